using MipKit.Fields;
using MipKit.Inputs.Grib;
using MipKit.Recipes;

namespace MipKit.Drafting;

/// <summary>Finds the fields of GRIB files.</summary>
internal static class GribSurvey
{
    /// <exception cref="MipKitException">A file is damaged, or no field can be read.</exception>
    public static List<RawField> Fields(IEnumerable<string> paths, IReadOnlyList<string> from, Action<string> reading)
    {
        List<GribMessage> all = [.. paths.SelectMany(path => GribIndex.Of(path, new(reading, () => { })).Messages)];
        List<GribField> asked = [.. from.Select(text => Selected(all, text)).OfType<GribField>()];
        List<RawField> fields = [.. asked.Select(field => Describe(field, all))];
        MipKitException? refusal = null;
        foreach (GribField field in GribFields.Of(all).ExceptBy(asked.Select(field => field.From), field => field.From))
        {
            try
            {
                fields.Add(Describe(field, all));
            }
            catch (MipKitException error)
            {
                // A file may hold spectral fields beside those on a grid.
                refusal ??= error;
            }
        }

        return fields.Count == 0 && refusal is not null ? throw refusal : fields;
    }

    private static GribField? Selected(List<GribMessage> all, string text)
    {
        try
        {
            GribSelector selector = new(text);
            List<GribField> fields = GribFields.Of(selector.Choose(all, () => { }), selector.JoinsParameters);
            return fields switch
            {
                [] => null,
                [var only] => only with { From = text },
                _ => throw new MipKitException(
                    $"{all[0].Place.Path}: several fields are '{text}'. Give --from one of: "
                        + string.Join(", ", fields.Select(field => $"'{selector.With(field.From)}'"))
                ),
            };
        }
        catch (FormatException)
        {
            return null;
        }
    }

    private static RawField Describe(GribField field, List<GribMessage> all)
    {
        GribCube cube = new(
            field.Messages,
            GribInputs.CalendarOf(field.Messages),
            DuplicateSteps.Refuse,
            totalsFromReference: false
        );
        GribDataset content = new(cube, new(cube.First.Time.Method), all);
        Field read = FieldReader.Read(content.Dataset, content.Field, Policy.Lenient);
        return new(read, [.. field.Messages.Select(message => message.Place.Path).Union(content.Paths)])
        {
            From = field.From,
            Step = NetCdfSurvey.StepOf(read.Domain, [.. read.Time?.Sources ?? []]),
            Reviewed = context => new GribReview(context, cube, field.From).Apply(),
        };
    }
}

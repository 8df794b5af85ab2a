using MipKit.Cf;
using MipKit.Findings;
using MipKit.Planning;
using MipKit.Recipes;
using MipKit.Support;

namespace MipKit.Inputs.Grib;

/// <summary>Finds an entry's messages in GRIB files, and presents them as one series.</summary>
internal sealed class GribInputs(PlanContext context, InputProgress progress)
{
    private const int MostListed = 60;

    private readonly VariableRecipe settings = context.Settings;
    private readonly Report report = context.Report;
    private List<GribIndex> files = [];

    private IEnumerable<GribMessage> All => files.SelectMany(file => file.Messages);

    /// <summary>GRIB's dates are Gregorian, also before that calendar began.</summary>
    public static CfCalendar CalendarOf(IEnumerable<GribMessage> messages) =>
        messages.Any(message => message.Time.Reference.Year < CfCalendar.FirstGregorianYear)
            ? CfCalendar.Proleptic
            : CfCalendar.Standard;

    /// <summary>
    /// A forecast's file holds one start, so each start of a lagged ensemble is planned as if the recipe had stated it.
    /// </summary>
    public IReadOnlyList<PlanContext> Forecasts(IReadOnlyList<string> paths)
    {
        if (context.Encoding.Time.Forecast?.StartAttribute is not { } attribute || !paths.All(GribScanner.IsGrib))
        {
            return [context];
        }

        List<CfDate> starts;
        try
        {
            Index(paths);
            starts = StartsOf(Selector()?.Choose(All, progress.Working) ?? [.. All]);
        }
        catch (Exception error) when (error is FormatException or (MipKitException and not SetupException))
        {
            // It shows again when the series is read, and is reported then.
            return [context];
        }

        if (context.Stated(attribute) is null && starts.Count > 0)
        {
            return starts.ConvertAll(start =>
                context with
                {
                    Settings = settings with
                    {
                        Attributes = new Dictionary<string, string>(settings.Attributes)
                        {
                            [attribute] = start.ToIso(),
                        },
                    },
                    Report = new(),
                }
            );
        }

        if (starts.Count > 1 && StatedStart() is { } stated && starts.Contains(stated))
        {
            report.Warn(
                Codes.Time,
                paths[0],
                $"The forecasts start at {Shown(starts)}. Only the members of {stated} are written.",
                $"To write every start, each under its own date, remove \"{attribute}\" from the recipe."
            );
        }

        return [context];
    }

    /// <summary>Null after an error.</summary>
    public InputSeries? Series(IReadOnlyList<string> paths)
    {
        if (paths.FirstOrDefault(path => !GribScanner.IsGrib(path)) is { } foreign)
        {
            report.Error(
                Codes.InputFile,
                foreign,
                "It is empty, unreadable or not GRIB, and other inputs are GRIB.",
                "Give files of one format."
            );
            return null;
        }

        try
        {
            Index(paths);
            return Choose() is { } field && OfStatedStart(field) is { } messages ? Present(field, messages) : null;
        }
        catch (MipKitException error) when (error is not SetupException)
        {
            report.Error(Codes.InputFile, null, error.Message);
            return null;
        }
    }

    private static string Shown(List<CfDate> dates) => dates.Select(date => date.ToString()).Listed();

    private void Index(IReadOnlyList<string> paths) => files = [.. paths.Select(path => GribIndex.Of(path, progress))];

    /// <exception cref="FormatException">The recipe's "from" has a faulty condition.</exception>
    private GribSelector? Selector()
    {
        IEnumerable<GribParameter> pressures = All.Select(message => message.Parameter)
            .Where(parameter => parameter.IsSurfacePressure);
        string? from =
            settings.From == GribDataset.SurfacePressure
                ? pressures.MinBy(parameter => parameter.ShortName == GribParameter.LogPressure)?.ShortName
                    ?? settings.From
                : settings.From;
        return from is null ? null : new(from);
    }

    private GribField? Choose()
    {
        GribSelector? selector;
        try
        {
            selector = Selector();
        }
        catch (FormatException error)
        {
            context.RecipeError(
                Codes.RecipeValue,
                $"\"from\" cannot be used: {error.Message}.",
                "Write it as \"2t\", or as \"shortName=t,level=850/500\"."
            );
            return null;
        }

        List<GribMessage> chosen = selector?.Choose(All, progress.Working)
            ??
            [
                .. All.Where(message =>
                    message.Parameter.StandardName is { } name && name == context.Entry.StandardName
                ),
            ];
        List<GribField> fields = GribFields.Of(chosen, selector?.JoinsParameters == true);
        if (fields is [var only])
        {
            return only with { From = settings.From ?? only.From };
        }

        string wanted = settings.From ?? context.Entry.StandardName ?? context.Entry.OutName;
        List<string> choices =
            fields.Count == 0
                ? GribFields.Of(All).ConvertAll(field => field.From)
                : fields.ConvertAll(field => selector?.With(field.From) ?? field.From);
        string listed = choices.Select(choice => $"'{choice}'").Listed(MostListed);
        report.Error(
            Codes.Variable,
            files[0].Path,
            fields.Count == 0
                ? $"No message is '{wanted}'.{Spelling.Suggest(wanted, choices)} The inputs hold: {listed}."
                : $"Several fields are '{wanted}', on different levels or grids or with different statistics: "
                    + $"{listed}.",
            Remedy.Set("from", $"\"{(choices is [var sole] ? sole : "<one of them>")}\"") + " (or use --from)"
        );
        return null;
    }

    private InputSeries? Present(GribField field, IReadOnlyList<GribMessage> messages)
    {
        int errors = report.ErrorCount;
        CfCalendar calendar = CfCalendar.Parse(settings.Calendar ?? "") ?? CalendarOf(messages);
        GribCube cube = new(messages, calendar, settings.Duplicates, settings.Accumulation == Accumulation.SinceStart);
        GribDataset content = new(cube, ViewOf(field, cube), All);
        PlanContext reviewed = new GribReview(context, cube, field.From).Apply();
        report.Changed($"read '{field.From}' from GRIB");
        GribSource source = new(
            content,
            [.. files.IntersectBy(content.Paths, file => file.Path)],
            $"{field.From} {settings.Duplicates}",
            progress.Opening
        );
        return report.ErrorCount > errors
            ? null
            : new(reviewed with { Settings = reviewed.Settings with { From = content.Field.Name } }, [source]);
    }

    private GribView ViewOf(GribField field, GribCube cube)
    {
        // The recipe may say that what is coded as an instant stands for a period.
        string? method = cube.First.Time.Method;
        bool isRelabelled =
            method == GribTime.Point && (settings.TimeStamps is not null || settings.Accumulation is not null);
        bool needsLabel =
            context.Stated(context.Encoding.Member.Fact) is null
            || field.Messages.DistinctBy(message => message.Member).Skip(1).Any();
        return new(
            isRelabelled ? null : method,
            StampsAtEnds: context.TimeAxis?.MustHaveBounds != true
                || settings.HasRunningTotals
                || settings.TimeStamps == StampPosition.End,
            NamesSoleMember: settings.Members is not null
                || (context.Encoding.Member.NumberedLike is not null && needsLabel),
            UndoesLogarithm: settings.From == GribDataset.SurfacePressure
                && cube.First.Parameter.ShortName == GribParameter.LogPressure
        );
    }

    /// <summary>All the field's messages, unless the standard is for forecasts. Null after an error.</summary>
    private IReadOnlyList<GribMessage>? OfStatedStart(GribField field)
    {
        if (StatedStart() is not { } stated || StartsOf(field.Messages) is not [_, ..] starts)
        {
            return field.Messages;
        }

        if (starts.Contains(stated))
        {
            return
            [
                .. field.Messages.Where(message => GribCube.SpanOf(message, CfCalendar.Standard).Reference == stated),
            ];
        }

        report.Error(
            Codes.Time,
            field.Messages[0].Place.Path,
            $"The forecast starts at {stated}, but those of '{field.From}' start at {Shown(starts)}.",
            $"Remove \"{context.Encoding.Time.Forecast!.StartAttribute}\" from the recipe, since GRIB gives it, "
                + "or give the inputs of that start."
        );
        return null;
    }

    /// <summary>A series of analyses, or a forecast whose steps have been dated as such, has none.</summary>
    private List<CfDate> StartsOf(IReadOnlyList<GribMessage> messages) =>
        [
            .. messages
                .Select(message => GribCube.SpanOf(message, CfCalendar.Standard))
                .Where(span => span.End > span.Reference || context.TimeAxis is null)
                .Select(span => span.Reference)
                .Distinct()
                .Order(),
        ];

    private CfDate? StatedStart()
    {
        try
        {
            return context.Encoding.Time.Forecast is { } forecast && context.Stated(forecast.StartAttribute) is { } text
                ? CfDate.Parse(text, CfCalendar.Standard)
                : null;
        }
        catch (FormatException)
        {
            // The reader of the series reports it.
            return null;
        }
    }
}

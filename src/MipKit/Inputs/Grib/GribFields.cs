namespace MipKit.Inputs.Grib;

/// <summary>The messages of one parameter, with one kind of level, one statistic and one grid.</summary>
/// <param name="From">What selects them among those with which they were sorted.</param>
internal sealed record GribField(string From, IReadOnlyList<GribMessage> Messages);

/// <summary>Sorts messages into fields.</summary>
internal static class GribFields
{
    /// <summary>
    /// What may tell fields of one name apart: each as the ecCodes keys of a message, the plainest first.
    /// </summary>
    private static readonly Func<GribMessage, string>[] Distinctions =
    [
        message => $"typeOfLevel={message.Level.Name}",
        message => $"stepType={message.Time.StepType}",
        message => message.Level.Type,
        message => $"paramId={message.Parameter.Id}",
        message => $"gridType={message.Grid.Type}",
        message => $"numberOfDataPoints={message.Grid.PointCount}",
        message => $"scanningMode={message.Grid["scanningMode"]}",
        message => $"latitudeOfFirstGridPointInDegrees={message.Grid["latitudeOfFirstGridPointInDegrees"]}",
        message => $"longitudeOfFirstGridPointInDegrees={message.Grid["longitudeOfFirstGridPointInDegrees"]}",
    ];

    /// <param name="joinsParameters">
    /// Parameters in the same units go into one field, as ECMWF's soil layers must.
    /// </param>
    public static List<GribField> Of(IEnumerable<GribMessage> messages, bool joinsParameters = false)
    {
        List<GribGrid> grids = [];
        Dictionary<GribGrid, int> numbers = [];
        int NumberOf(GribGrid grid)
        {
            if (!numbers.TryGetValue(grid, out int number))
            {
                if (!grids.Exists(grid.IsSameAs))
                {
                    grids.Add(grid);
                }

                number = numbers[grid] = grids.FindIndex(grid.IsSameAs);
            }

            return number;
        }

        List<List<GribMessage>> fields =
        [
            .. messages
                .GroupBy(message =>
                    (
                        joinsParameters ? "" : NameOf(message),
                        message.Parameter.Units,
                        message.Level.Family,
                        message.Time.Method,
                        message.Time.HasRange,
                        NumberOf(message.Grid)
                    )
                )
                .Select(field => field.ToList()),
        ];
        ILookup<string, List<GribMessage>> byName = fields.ToLookup(field => NameOf(field[0]));
        return fields.ConvertAll(field => new GribField(Selecting(field, byName[NameOf(field[0])]), field));
    }

    private static string NameOf(GribMessage message) =>
        message.Parameter.ShortName == GribParameter.Unknown ? message.Parameter.Code : message.Parameter.ShortName;

    private static string Selecting(List<GribMessage> field, IEnumerable<List<GribMessage>> namesakes)
    {
        List<List<GribMessage>> rivals = [.. namesakes.Where(other => other != field)];
        List<string> conditions = [];
        foreach (Func<GribMessage, string> distinction in Distinctions.TakeWhile(_ => rivals.Count > 0))
        {
            List<string> own = [.. field.Select(distinction).Distinct()];
            string key = own[0].Split('=')[0] + "=";
            bool isOneKey =
                own.Count == 1
                || own.TrueForAll(each => each.StartsWith(key, StringComparison.Ordinal) && !each.Contains(','));
            if (isOneKey && rivals.RemoveAll(rival => !rival.Select(distinction).Intersect(own).Any()) > 0)
            {
                conditions.Add(key + string.Join('/', own.Select(each => each[key.Length..])));
            }
        }

        string name = NameOf(field[0]);
        return string.Join(
            ',',
            conditions.Prepend(conditions.Count > 0 && !name.Contains('=') ? $"shortName={name}" : name)
        );
    }
}

using System.Text.RegularExpressions;
using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Fields;

internal enum TimePlace
{
    FileName,
    Attribute,
    Variable,
}

/// <summary>Where an input has its dates, if not in a numeric coordinate.</summary>
/// <param name="Name">The attribute or the variable; for a file's name, the <see cref="DatePattern"/>.</param>
internal sealed record TimeOrigin(TimePlace Place, string Name)
{
    /// <summary>As the value of the recipe's key.</summary>
    public string Json =>
        $"{{\"{(Place == TimePlace.FileName ? "file_name" : Place.ToString().ToLowerInvariant())}\": \"{Name}\"}}";

    public override string ToString() =>
        Place == TimePlace.FileName
            ? $"each file's name, as {Name}"
            : $"the {Place.ToString().ToLowerInvariant()} '{Name}'";
}

/// <summary>Reads dates that are written out: in a file's name, in an attribute, or in a variable of text.</summary>
internal static partial class WrittenDates
{
    private static readonly string[] UsualPatterns =
    [
        "YYYYMMDDhhmmss",
        "YYYYMMDDhhmm",
        "YYYYMMDDhh",
        "YYYYMMDDThhmm",
        "YYYYMMDD_hhmm",
        "YYYYMMDD_hh",
        "YYYY-MM-DD",
        "YYYY_MM_DD",
        "YYYY.MM.DD",
        "YYYYMMDD",
        "YYYYDDD",
        "YYYY-MM",
        "YYYY_MM",
        "YYYYMM",
        "YYYY",
    ];

    /// <exception cref="FormatException">Its message is a clause that says what is invalid.</exception>
    public static TimeCoordinate Read(Domain domain, TimeOrigin origin, Known<string> calendarName, Period? step)
    {
        CfCalendar calendar = CfCalendar.Parse(calendarName.Value)!;
        NamedDate[] dates = Dates(domain, origin, calendar)
            ?? throw new FormatException(
                $"there is no such {(origin.Place == TimePlace.Variable ? "text variable" : "attribute")}"
            );
        int count = TimeReader.StepCountOf(domain);
        if (dates.Length != count)
        {
            dates = Divided(dates, count, step);
        }

        DateList List(IEnumerable<CfDate> all) => new(calendar, [.. all.Select(date => date.Milliseconds)]);
        DateList stamps = List(dates.Select(date => date.Start));
        CfDate epoch = CfDate.Of(calendar, count > 0 ? stamps.Min().Date.Year : 1);
        CfDate[]? coverage = Coverage(domain, origin, calendar);
        bool isCovered = coverage?.Length == 2 * count;
        return new(domain.Path, new(Period.Of(CfDate.Day), epoch, epoch.ToString()), calendarName, stamps, null)
        {
            NamedPeriod = !isCovered && dates.DistinctBy(date => date.Period).ToList() is [var all] ? all.Period : null,
            Coverage = isCovered ? List(coverage!) : null,
            MarkedAs =
                EndWord().IsMatch(origin.Name) && origin.Place != TimePlace.FileName ? StampPosition.End
                : StartWord().IsMatch(origin.Name) && origin.Place != TimePlace.FileName ? StampPosition.Start
                : null,
        };
    }

    /// <summary>
    /// The places where an input without a time coordinate seems to have a date, with the first of each.
    /// </summary>
    public static List<(TimeOrigin Origin, CfDate First)> Candidates(Domain domain)
    {
        NcHeader header = domain.Dataset.Header;
        IEnumerable<TimeOrigin> variables = header
            .Variables.Where(each => each.Type.IsText() && TimeWord().IsMatch(each.Name))
            .Select(each => new TimeOrigin(TimePlace.Variable, each.Name));
        IEnumerable<TimeOrigin> attributes = header
            .Attributes.Concat(domain.Variable.Attributes)
            .Where(each => TimeWord().IsMatch(each.Name) && !NotOfTheData().IsMatch(each.Name))
            .Select(each => new TimeOrigin(TimePlace.Attribute, each.Name));
        IEnumerable<TimeOrigin> patterns = UsualPatterns
            .Where(pattern => DatePattern.Find(pattern, Path.GetFileName(domain.Path), CfCalendar.Standard).Count == 1)
            .Take(1)
            .Select(pattern => new TimeOrigin(TimePlace.FileName, pattern));
        List<(TimeOrigin, CfDate)> found = [];
        foreach (
            TimeOrigin origin in variables
                .Concat(attributes)
                .Concat(patterns)
                .Where(each => !EndWord().IsMatch(each.Name))
        )
        {
            try
            {
                found.AddRange(
                    Dates(domain, origin, CfCalendar.Standard)?.Take(1).Select(date => (origin, date.Start)) ?? []
                );
            }
            catch (FormatException)
            {
                // Its name speaks of time, but it holds no date.
            }
        }

        return found;
    }

    private static NamedDate[]? Dates(Domain domain, TimeOrigin origin, CfCalendar calendar)
    {
        switch (origin.Place)
        {
            case TimePlace.FileName:
                return DatePattern.Find(origin.Name, Path.GetFileName(domain.Path), calendar) switch
                {
                    [var only] => [only],
                    [] => throw new FormatException(
                        "the name holds no such date. The pattern must take in a whole run of digits"
                    ),
                    var several => throw new FormatException(
                        $"the pattern fits the name as {string.Join(" and as ", several.Select(date => date.Start))}. "
                            + "Put the text that stands before the right date into the pattern"
                    ),
                };
            case TimePlace.Attribute:
                NcAttribute? attribute = domain.Dataset.Header.Attributes[origin.Name]
                    ?? domain.Variable.Attributes[origin.Name];
                return attribute is null ? null : [Parse(attribute.ToString(), calendar)];
            default:
                return domain.Resolve(origin.Name) is { } variable && variable.Type.IsText()
                    ? [.. domain.Dataset.ReadText(variable).Select(text => Parse(text, calendar))]
                    : null;
        }
    }

    private static NamedDate Parse(string written, CfCalendar calendar)
    {
        string text = written.Trim().TrimEnd('Z');
        string? pattern = Array.Find(UsualPatterns, each =>
            each.Length == text.Length && DatePattern.Find(each, text, calendar).Count == 1
        );
        return pattern is null
            ? new(CfDate.Parse(written, calendar), null)
            : DatePattern.Find(pattern, text, calendar)[0];
    }

    // A file that is named for its year may hold that year's months or days, if it holds them all.
    private static NamedDate[] Divided(NamedDate[] dates, int count, Period? step)
    {
        if (
            dates is [{ Period: not null } whole]
            && step is { } length
            && length.After(whole.Start, count) == whole.End
        )
        {
            return
            [
                .. Enumerable.Range(0, count).Select(index => new NamedDate(length.After(whole.Start, index), length)),
            ];
        }

        throw new FormatException(
            $"it gives {dates.Length.Counted("date")}, but the variable has {count.Counted("step")}"
        );
    }

    // Beside time_coverage_start there is time_coverage_end, and the two say which period the data is of.
    private static CfDate[]? Coverage(Domain domain, TimeOrigin origin, CfCalendar calendar)
    {
        if (origin.Place == TimePlace.FileName)
        {
            return null;
        }

        Regex own = StartWord().IsMatch(origin.Name) ? StartWord() : EndWord();
        NamedDate[]? Twin(params string[] words) =>
            words
                .SelectMany(word => new[] { word, char.ToUpperInvariant(word[0]) + word[1..], word.ToUpperInvariant() })
                .Select(word => Dates(domain, origin with { Name = own.Replace(origin.Name, word, 1) }, calendar))
                .FirstOrDefault(dates => dates is not null);
        if (
            !own.IsMatch(origin.Name)
            || (Twin("start", "begin", "beginning"), Twin("end", "stop", "ending")) is not ({ } starts, { } ends)
        )
        {
            return null;
        }

        // "1 to 31 January" includes its last day; "1 January to 1 February" and "1 to 2 January" may not.
        static CfDate EndOf(NamedDate start, NamedDate end) =>
            end.Start == start.Start || end.Period?.Months > 0 || (end.End.Date.Day == 1 && start.Start.Date.Day == 1)
                ? end.End
                : end.Start;
        return starts.Length == ends.Length
            ? [.. starts.Zip(ends).SelectMany(pair => new[] { pair.First.Start, EndOf(pair.First, pair.Second) })]
            : null;
    }

    [GeneratedRegex("start|begin(ning)?", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex StartWord();

    [GeneratedRegex("(?<![a-z])(end(ing)?|stop)|End(ing)?|Stop|END|STOP")]
    private static partial Regex EndWord();

    [GeneratedRegex("time|date", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TimeWord();

    [GeneratedRegex(
        "creat|modif|issu|produc|process|generat|update|simulation|config",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NotOfTheData();
}

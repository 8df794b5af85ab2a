using MipKit.Cf;
using MipKit.Recipes;

namespace MipKit.Inputs.Grib;

/// <summary>The messages of one field, each at its place along the axes of member, time and level.</summary>
internal sealed class GribCube
{
    private readonly Dictionary<(long Member, int Step, int Level), GribMessage> places = [];

    /// <param name="keeps">Which of two messages is kept, if they are for one place and in different files.</param>
    /// <param name="totalsFromReference">The recipe says that instants are totals since their forecast's start.</param>
    /// <exception cref="MipKitException">A message's dates are invalid.</exception>
    public GribCube(
        IReadOnlyList<GribMessage> messages,
        CfCalendar calendar,
        DuplicateSteps keeps,
        bool totalsFromReference
    )
    {
        List<(GribMessage Message, GribSpan Span)> dated =
        [
            .. messages.Select(message => (message, SpanOf(message, calendar))),
        ];
        First = messages[0];
        HasRanges = First.Time.HasRange;
        if (totalsFromReference && !HasRanges && dated.Exists(each => each.Span.End > each.Span.Reference))
        {
            HasRanges = true;
            dated = dated.ConvertAll(each => (each.Message, each.Span with { Start = each.Span.Reference }));
        }

        // A forecast's step 0 has an empty range, which holds nothing.
        if (HasRanges && dated.Exists(each => each.Span.End > each.Span.Start))
        {
            dated.RemoveAll(each => each.Span.End == each.Span.Start);
        }

        Members = [.. dated.Select(each => each.Message.Member ?? 0).Distinct().Order()];
        Steps = [.. dated.Select(each => each.Span).DistinctBy(span => span.End).OrderBy(span => span.End)];
        Levels =
        [
            .. dated.Select(each => each.Message.Level).DistinctBy(level => level.Value).OrderBy(level => level.Value),
        ];
        Dictionary<CfDate, int> stepAt = Steps.Index().ToDictionary(step => step.Item.End, step => step.Index);
        Dictionary<double, int> levelAt = Levels.Index().ToDictionary(level => level.Item.Value, level => level.Index);
        Dictionary<int, GribMessage> firstOfStep = [];
        Dictionary<int, GribMessage> firstOfLevel = [];
        foreach ((GribMessage message, GribSpan span) in dated)
        {
            (int step, int level) = (stepAt[span.End], levelAt[message.Level.Value]);
            firstOfStep.TryAdd(step, message);
            firstOfLevel.TryAdd(level, message);
            Put(message, (message.Member ?? 0, step, level), keeps);
            GribMessage? rival =
                span.Start != Steps[step].Start ? firstOfStep[step]
                : message.Level.Bottom != Levels[level].Bottom ? firstOfLevel[level]
                : !message.Level.Coefficients.AsSpan().SequenceEqual(First.Level.Coefficients) ? First
                : null;
            Misfit ??= rival is null ? null : (rival, message);
        }
    }

    public GribMessage First { get; }

    public bool HasRanges { get; }

    public IReadOnlyList<long> Members { get; }

    public IReadOnlyList<GribSpan> Steps { get; }

    public IReadOnlyList<GribLevel> Levels { get; }

    public IEnumerable<GribMessage> Messages => places.Values;

    /// <summary>The first two messages for one place.</summary>
    public (GribMessage One, GribMessage Other)? Clash { get; private set; }

    /// <summary>The first two that share a step or a level, but not its bounds or its coefficients.</summary>
    public (GribMessage One, GribMessage Other)? Misfit { get; }

    /// <summary>A later step covers an earlier one too, from the same start.</summary>
    public bool IsRunning => HasRanges && Steps.Zip(Steps.Skip(1)).Any(pair => pair.First.Start == pair.Second.Start);

    /// <exception cref="MipKitException">The message's dates are invalid.</exception>
    public static GribSpan SpanOf(GribMessage message, CfCalendar calendar)
    {
        try
        {
            return message.Time.In(calendar);
        }
        catch (FormatException error)
        {
            throw new MipKitException(
                $"{message.Place.Path}: the time of message {message.Place.Number} cannot be read: {error.Message}. "
                    + "Correct it with grib_set, or leave the message out by a condition in \"from\".",
                error
            );
        }
    }

    /// <summary>Null where there is no message.</summary>
    public GribMessage? At(long member, int step, int level) => places.GetValueOrDefault((member, step, level));

    /// <summary>The places that have no message.</summary>
    public IEnumerable<(long Member, GribSpan Step, GribLevel Level)> Holes() =>
        from member in Members
        from step in Enumerable.Range(0, Steps.Count)
        from level in Enumerable.Range(0, Levels.Count)
        where At(member, step, level) is null
        select (member, Steps[step], Levels[level]);

    private void Put(GribMessage message, (long, int, int) place, DuplicateSteps keeps)
    {
        if (places.TryAdd(place, message))
        {
            return;
        }

        GribMessage earlier = places[place];
        if (keeps == DuplicateSteps.Refuse || earlier.Place.Path == message.Place.Path)
        {
            Clash ??= (earlier, message);
        }
        else if (keeps == DuplicateSteps.KeepLast)
        {
            places[place] = message;
        }
    }
}

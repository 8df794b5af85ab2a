using MipKit.Cf;
using MipKit.Drs;
using MipKit.Findings;
using MipKit.Standards;

namespace MipKit.Checking;

/// <summary>A file's name, taken apart, beside the name that its content gives.</summary>
internal sealed class FileName
{
    private readonly CheckedFile file;

    public FileName(CheckedFile file)
    {
        this.file = file;
        Form = file.Identity.GridForm ?? DrsForm.Named(file.Standard, DrsForm.File);
        Text = Path.GetFileName(file.Identity.Dataset.Path);
        Parts = NamePart.Of(file, Form);
        Found = [.. Path.GetFileNameWithoutExtension(Text).Split('_')];
        Geography = TakeLast(DrsComponent.Geography, part => part.StartsWith("g-", StringComparison.Ordinal));
        Range = TakeLast(DrsComponent.TimeRange, part => part.Length >= 4 && part[..4].All(char.IsAsciiDigit));
    }

    public DrsForm Form { get; }

    public string Text { get; }

    /// <summary>The places before the time range.</summary>
    public IReadOnlyList<NamePart> Parts { get; }

    /// <summary>What the name has before its time range.</summary>
    public List<string> Found { get; }

    public string? Range { get; }

    public string? Geography { get; }

    /// <summary>What the files of one dataset share.</summary>
    public string Series => string.Join('_', (Parts.All(part => part.IsSound) ? Parts.Select(part => part.Expected) : Found).Append(Geography).OfType<string>());

    public bool NeedsRange =>
        Has(DrsComponent.TimeRange) && file.Identity.Frequency?.IsFixed != true && (file.Identity.TimeVariable is not null || file.Layout.Time is not null);

    /// <summary>Why the time axis gives no range that can be trusted; null where it gives one.</summary>
    public string? RangeObstacle =>
        file.Identity is not { TimeVariable: { } variable, Time: { Stamps.Length: > 0 } time } ? "The time coordinate cannot be read as dates."
        : (time.IsClimatology && time.Bounds is null) || (file.Layout.Time?.Entry?.IsClimatology == true && !time.IsClimatology)
            ? "The climatology's bounds are absent, and only they tell the period that it covers."
        : time.IsClimatology && file.IsFaulty(variable.Name + ":bounds") ? "The climatology's bounds are at fault."
        : time.Stamps[0] > time.Stamps[^1] || file.IsFaulty(variable.Name + ":units") ? "The time coordinate is at fault."
        : OwnRange is null ? "The frequency is not known for certain."
        : null;

    /// <summary>The time axis's range. Where the frequency is in doubt, it has the precision of the name's.</summary>
    public TimeRange? OwnRange => file.Frequency is not null ? file.Identity.TimeRange
        : Range is not null && file.Identity.Time is { } time && RangeIsWellFormed ? TimeRange.Of(time, TimeRange.Parse(Range).Digits) : null;

    /// <summary>The name and the folder agree on a part against the attributes, so the attributes may be what is wrong.</summary>
    public bool IsDisputed => file.Given.Count == 0
        && Found.Count == Parts.Count
        && Parts.Zip(Found).Where(pair => !pair.First.Is(pair.Second, file.Standard) && pair.First.IsSound).ToList() is [_, ..] wrong
        && Path.GetFullPath(file.Identity.Dataset.Path).Split('/') is var folders
        && wrong.Exists(pair => folders.Contains(pair.Second) && !folders.Contains(pair.First.Expected));

    /// <summary>Where the time axis is at fault, or a climatology's bounds give other years, the name may be the better witness.</summary>
    public bool TrustsAxis => !file.IsFaulty(file.Identity.TimeVariable!.Name)
        && !(OwnRange is { IsClimatology: true } own && Range is not null && RangeIsWellFormed && TimeRange.Parse(Range) is var named
            && (named.Start[..4], named.End[..4]) != (own.Start[..4], own.End[..4]));

    private bool RangeIsWellFormed => new DrsComponent(file.Standard, DrsComponent.TimeRange).Fault(Range!) is null;

    /// <summary>The name that the content gives; null where that is not certain.</summary>
    public string? Right()
    {
        bool keepsRange = NeedsRange && (RangeObstacle is not null || !TrustsAxis || RangeFits());
        string? range = !NeedsRange ? null : keepsRange ? Range : OwnRange!.ToString();
        IEnumerable<string?> parts = Parts.Select((part, index) => index < Found.Count && part.Is(Found[index], file.Standard) ? Found[index] : part.Expected);
        return !IsDisputed && Parts.All(part => part.IsUsable(Found, file.Standard)) && (range is not null || !NeedsRange)
            ? string.Join('_', parts.Append(range).Append(Geography).OfType<string>()) + DrsForm.Extension : null;
    }

    public Mend? Mend() => Right() is { } right && right != Text ? new(MendKind.Rename, right) : null;

    /// <summary>Needs a time axis without a <see cref="RangeObstacle"/>. CMIP5 leaves the precision free, and does not say whether stamps or bounds are meant.</summary>
    public bool RangeFits()
    {
        TimeRange own = OwnRange!;
        if (Range == own.ToString() || Range is null || !file.Standard.Drs.AnyTimeDigits || !RangeIsWellFormed)
        {
            return Range == own.ToString();
        }

        (TimeRange named, TimeAxis time) = (TimeRange.Parse(Range), file.Identity.Time!);
        bool Spans(TimeRange? range) => range is not null && (range.Start, range.End) == (named.Start, named.End);
        return named.Digits >= Math.Min(own.Digits, 10) && named.IsClimatology == time.IsClimatology
            && ((!named.IsAverage && Spans(TimeRange.Of(time, named.Digits))) || Spans(TimeRange.Of(time with { IsClimatology = true }, named.Digits)));
    }

    private bool Has(string facet) => Form.Slots.Any(slot => slot.Facet == facet);

    private string? TakeLast(string facet, Func<string, bool> looksLike)
    {
        if (!Has(facet) || Found is not [_, .., var last] || !looksLike(last))
        {
            return null;
        }

        Found.RemoveAt(Found.Count - 1);
        return last;
    }
}

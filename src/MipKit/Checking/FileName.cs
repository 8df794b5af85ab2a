using MipKit.Drs;
using MipKit.Fields;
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
        (Found, Range, Geography) = Form.Cut(Text);
    }

    public DrsForm Form { get; }

    public string Text { get; }

    /// <summary>The places before the time range.</summary>
    public IReadOnlyList<NamePart> Parts { get; }

    /// <summary>What the name has before its time range.</summary>
    public List<string> Found { get; }

    public string? Range { get; }

    public string? Geography { get; }

    /// <summary>What the files of one dataset share. Each mean over many steps is a dataset of its own.</summary>
    public string Series =>
        string.Join(
            '_',
            (Parts.All(part => part.IsSound) ? Parts.Select(part => part.Expected) : Found)
                .Append(file.Identity.IsTimeAverage ? Range : null)
                .Append(Geography)
                .OfType<string>()
        );

    public bool NeedsRange =>
        Form.Has(DrsComponent.TimeRange)
        && file.Identity.Frequency?.IsFixed != true
        && (file.Identity.TimeVariable is not null || file.Layout.Time is not null);

    /// <summary>Why the time axis gives no range that can be trusted; null where it gives one.</summary>
    public string? RangeObstacle
    {
        get
        {
            if (file.Identity is not { TimeVariable: { } variable, Time: { Stamps.Count: > 0 } time })
            {
                return "The time coordinate cannot be read as dates.";
            }

            if (
                (time.IsClimatology && time.Bounds is null)
                || (file.Layout.Time?.Entry?.IsClimatology == true && !time.IsClimatology)
            )
            {
                return "The climatology's bounds are absent, and only they tell the period that it covers.";
            }

            if (time.IsClimatology && file.IsFaulty(variable.Name + ":bounds"))
            {
                return "The climatology's bounds are at fault.";
            }

            if (time.Stamps[0] > time.Stamps[^1] || file.IsFaulty(variable.Name + ":units"))
            {
                return "The time coordinate is at fault.";
            }

            return OwnRange is null ? "The frequency is not known for certain." : null;
        }
    }

    /// <summary>The time axis's range. Where the frequency is in doubt, it has the precision of the name's.</summary>
    public TimeRange? OwnRange =>
        file.Frequency is not null ? file.Identity.TimeRange
        : NamedRange is { } named && file.Identity.Time is { } time
            ? TimeRange.Of(time, named.Digits, file.Standard.Drs)
        : null;

    /// <summary>The name and the folder agree on a part against the attributes, which may be what is wrong.</summary>
    public bool IsDisputed
    {
        get
        {
            if (file.Given.Count > 0 || Found.Count != Parts.Count)
            {
                return false;
            }

            string[] folders = Path.GetFullPath(file.Identity.Dataset.Path).Split('/');
            return Differing.Any(each =>
                each.Part.IsSound && folders.Contains(each.Found) && !folders.Contains(each.Part.Expected)
            );
        }
    }

    /// <summary>The places in which the name has something other than the content gives.</summary>
    public IEnumerable<(NamePart Part, string Found)> Differing =>
        Parts.Zip(Found).Where(pair => !pair.First.Is(pair.Second, file.Standard));

    /// <summary>
    /// The name may know better where the axis is at fault, its stamps may end their periods, or a climatology's
    /// bounds give other years.
    /// </summary>
    public bool TrustsAxis =>
        !file.IsFaulty(file.Identity.TimeVariable!.Name)
        && EdgeStamps.Of(file)?.MayMisname != true
        && !(OwnRange is { IsClimatology: true } own && NamedRange is { } named && named.Years != own.Years);

    /// <summary>The suffix -clim or -avg that the time axis calls for and that the name leaves out.</summary>
    public string? LackingSuffix =>
        (OwnRange, NamedRange) switch
        {
            ({ IsClimatology: true }, { IsClimatology: false }) => "-clim",
            ({ IsAverage: true }, { IsAverage: false }) => "-avg",
            _ => null,
        };

    /// <summary>Null unless the name has a well-formed range.</summary>
    public TimeRange? NamedRange =>
        Range is not null && new DrsComponent(file.Standard, DrsComponent.TimeRange).Fault(Range) is null
            ? TimeRange.Parse(Range)
            : null;

    /// <summary>The name that the content gives; null where that is not certain.</summary>
    public string? Right()
    {
        bool keepsRange = NeedsRange && (RangeObstacle is not null || !TrustsAxis || RangeFits());
        string? range =
            !NeedsRange ? null
            : keepsRange ? Range
            : OwnRange!.ToString();
        IEnumerable<string?> parts = Parts.Select(
            (part, index) => index < Found.Count && part.Is(Found[index], file.Standard) ? Found[index] : part.Expected
        );
        return
            !IsDisputed && Parts.All(part => part.IsUsable(Found, file.Standard)) && (range is not null || !NeedsRange)
            ? DrsParts.Join(DrsKind.FileName, [.. parts, range, Geography])
            : null;
    }

    public Mend? Mend() => Right() is { } right && right != Text ? new(MendKind.Rename, right) : null;

    /// <summary>
    /// Needs a time axis without a <see cref="RangeObstacle"/>. CMIP5 leaves the precision free, and does not say
    /// whether stamps or bounds are meant.
    /// </summary>
    public bool RangeFits()
    {
        TimeRange own = OwnRange!;
        if (Range == own.ToString() || !file.Standard.Drs.AnyTimeDigits || NamedRange is not { } named)
        {
            return Range == own.ToString();
        }

        TimeCoordinate time = file.Identity.Time!;
        bool Spans(TimeRange? range) => range is not null && (range.Start, range.End) == (named.Start, named.End);
        bool hasOwnSuffix = (named.IsClimatology, named.IsAverage) == (own.IsClimatology, own.IsAverage);
        bool mayLackSuffix = file.Standard.Drs.TimeAverages && named is { IsClimatology: false, IsAverage: false };
        return named.Digits >= Math.Min(own.Digits, FacetAgreement.HourDigits)
            && (hasOwnSuffix || mayLackSuffix)
            && (
                (!own.IsAverage && Spans(TimeRange.Of(time, named.Digits)))
                || Spans(TimeRange.OfAverage(time, named.Digits))
            );
    }
}

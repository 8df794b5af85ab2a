using MipKit.Cf;
using MipKit.Inputs.Stations;
using MipKit.NetCdf;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Drafting;

/// <summary>Compares what a field says of itself with what a table's entries say.</summary>
internal sealed class Comparison
{
    /// <summary>Names that share less than this are not worth a mention.</summary>
    private const double LeastOverlap = 0.8;

    /// <summary>A variable of the entry's own name may have an older standard name, with so much in common.</summary>
    private const double LeastOverlapOfNamesake = 0.6;
    private const double NearSurfaceMetres = 10;
    private static readonly string[] RealmsOfTheAir = ["atmos", "atmosChem", "aerosol"];

    private readonly RawField field;
    private readonly TableSet tables;
    private readonly Traits own;
    private readonly string name;
    private readonly string[] usual;
    private readonly string[] ofStandardName;

    public Comparison(RawField field, TableSet tables)
    {
        (this.field, this.tables, own) = (field, tables, Traits.Of(field));
        name = ColumnNames.Bare(field.Source.Variable.BaseName);
        usual = Hints.VariablesCalled(name);
        ofStandardName = Hints.VariablesCalled(field.StandardName);
    }

    /// <summary>Null when they have too little in common.</summary>
    public Likeness? LikenessTo(VariableEntry entry, Traits traits)
    {
        bool isUsual = usual.Contains(entry.OutName);

        // At a station TA is the air beside it, not the table's field on pressure levels.
        if (field.Station is not null && usual.Length > 0 && !isUsual)
        {
            return null;
        }

        bool isNamed = name.Equals(entry.OutName, StringComparison.OrdinalIgnoreCase) || name == entry.Key;
        bool sharesStandardName =
            (field.StandardName is not null && field.StandardName == entry.StandardName)
            || ofStandardName.Contains(entry.OutName);
        double overlap = Math.Max(
            Traits.Overlap(own.TitleWords, traits.TitleWords),
            Traits.Overlap(own.TitleWords, traits.StandardWords)
        );
        if (!isNamed && !isUsual && !sharesStandardName && overlap < LeastOverlap)
        {
            return null;
        }

        Likeness likeness = sharesStandardName ? Likeness.StandardName : Likeness.Faint;
        bool Allows(double least) =>
            sharesStandardName
            || own.StandardWords.Count == 0
            || entry.StandardName is null
            || Traits.Overlap(own.StandardWords, traits.StandardWords) >= least
            || own.StandardWords.SetEquals(traits.TitleWords);
        if (isNamed && Allows(LeastOverlapOfNamesake) && (sharesStandardName || TitleAllows(traits, false)))
        {
            likeness |= Likeness.Name;
        }

        if (Allows(LeastOverlap))
        {
            bool isVague = field.Station is null && Hints.IsVague(name);
            likeness |= isUsual && (sharesStandardName || TitleAllows(traits, isVague)) ? Likeness.UsualName : 0;
            likeness |= own.Title.Length > 0 && own.Title == traits.Title ? Likeness.LongName : 0;
            likeness |= overlap == 1 ? Likeness.Words : 0;
        }

        return likeness;
    }

    /// <summary>What the field says that the entry cannot be; null for nothing.</summary>
    public string? ObjectionTo(Candidate candidate)
    {
        Traits traits = candidate.Traits;
        bool isSame = candidate.Has(Likeness.Name | Likeness.LongName);
        string? word = isSame ? null : own.TitleWords.Except(traits.Words).FirstOrDefault(Hints.Distinguishes);
        if (own.Nature is not null && own.Nature != traits.Nature)
        {
            return $"the input is {(own.Nature[0] is 'a' or 'u' ? "an" : "a")} {own.Nature}";
        }

        if (own.Statistic is not null && own.Statistic != traits.Statistic)
        {
            return $"the input is a {own.Statistic.Replace('_', ' ')}";
        }

        if (
            own.AreaType is not null
            && own.AreaType != traits.AreaType
            && !(traits.AreaType is null && IsBroad(own.AreaType))
        )
        {
            return $"the input is for the area type {own.AreaType}";
        }

        bool isExtremeOfMonths =
            own is { Statistic: not null, TimeMethods: [var only] } && only == own.Statistic && field.Step?.Months > 0;
        if (isExtremeOfMonths && traits.TimeMethods is [.., "mean"])
        {
            return $"it is the mean of each day's {own.Statistic}, "
                + $"and the input is the {own.Statistic} of a whole step";
        }

        return word is not null ? $"the input's long name says '{word}'" : ObjectionOfLevel(candidate.Entry);
    }

    /// <summary>The candidate, with how it is narrower than the plain quantity, and how far the field agrees.</summary>
    /// <param name="alike">All the candidates, among which the plain quantity may be.</param>
    public Candidate Judged(Candidate candidate, List<Candidate> alike)
    {
        (VariableEntry entry, Traits traits) = (candidate.Entry, candidate.Traits);
        List<Candidate> kin = alike.FindAll(other => other.Entry.StandardName == entry.StandardName);
        List<AxisEntry> scalars = tables.KnownAxesOf(entry).FindAll(axis => axis.IsScalar);
        int confirmations =
            scalars.Count(IsStated)
            + (own.AreaType is not null && own.AreaType == traits.AreaType ? 1 : 0)
            + (own.Statistic is not null ? 1 : 0)
            + (own.Nature is not null ? 1 : 0);

        // "Where sea" says nothing of an ocean's variable, unless there is the same for the whole cell.
        bool hasArea =
            traits.AreaType is null
            || traits.AreaType == own.AreaType
            || (
                IsBroad(traits.AreaType)
                    ? kin.TrueForAll(other => other.Traits.AreaType is not null || IsNamedAfter(other.Entry, entry))
                    : Says(traits.AreaType)
            );
        bool namesLevel = candidate.Has(Likeness.LongName) && !traits.HasPlainTitle;
        AxisEntry? level = namesLevel ? null : scalars.Find(axis => !IsStated(axis) && !IsNearSurface(axis));
        string? narrowing =
            traits.Nature != own.Nature && traits.Nature is not (null or "change") ? $"it is for the {traits.Nature}"
            : traits.Statistic != own.Statistic && traits.Statistic is not null
                ? $"it is a {traits.Statistic.Replace('_', ' ')}"
            : !hasArea ? $"it is for the area type {traits.AreaType}"
            : traits.IsOverDepth && !own.IsOverDepth && !namesLevel ? "it is a mean or a sum over depth"
            : level is not null ? $"it is for {level.OutName} = {level.Value} {level.Units}".TrimEnd()
            : null;
        Candidate? plain = kin.Find(other => IsVariantOf(candidate, other));
        bool isVariant = narrowing is null && plain is not null && !candidate.Has(Likeness.LongName);
        return candidate with
        {
            Narrowing = isVariant ? $"it is a special kind of {plain!.Entry.OutName}" : narrowing,
            IsVariant = isVariant,
            Confirmations = confirmations,
        };
    }

    private static bool IsBroad(string areaType) => areaType is "land" or "sea";

    private static bool IsNearSurface(AxisEntry axis) =>
        axis.StandardName == "height"
            ? axis.Value.ToNumber() <= NearSurfaceMetres
            : axis is { StandardName: "depth", ScalarBounds.Count: 0 } && axis.Value.ToNumber() == 0;

    // The tables name a special kind by adding letters to the plain variable's name.
    private static bool IsNamedAfter(VariableEntry special, VariableEntry plain) =>
        special.OutName.Length > plain.OutName.Length
        && special.OutName.StartsWith(plain.OutName, StringComparison.Ordinal);

    private bool IsVariantOf(Candidate candidate, Candidate plain)
    {
        List<AxisEntry> added =
        [
            .. tables
                .KnownAxesOf(candidate.Entry)
                .Except(tables.KnownAxesOf(plain.Entry))
                .Where(axis => axis.Kind != CoordinateKind.Time),
        ];
        bool differsByAnAxis = added.Exists(axis =>
            axis.Kind is not (CoordinateKind.Latitude or CoordinateKind.Longitude)
        );
        return IsNamedAfter(candidate.Entry, plain.Entry)
            && !differsByAnAxis
            && field.Footprint is not (Footprint.GlobalMean or Footprint.Zonal)
            && (candidate.Traits.AreaType, candidate.Traits.Statistic, candidate.Traits.Nature)
                == (plain.Traits.AreaType, plain.Traits.Statistic, plain.Traits.Nature);
    }

    // A name counts unless the long name is about something else. A vague one needs the long name's support.
    private bool TitleAllows(Traits traits, bool isVague)
    {
        bool IsTheName(string word) => word.StartsWith(name, StringComparison.OrdinalIgnoreCase);
        return isVague
            ? field.LongName is not null
                && own.TitleWords.Any(word => traits.Words.Contains(word) && (name.Length < 3 || !IsTheName(word)))
            : field.LongName is null
                || own.TitleWords.Count == 0
                || own.TitleWords.Overlaps(Traits.WordsOf(name))
                || own.TitleWords.Any(word => traits.Words.Contains(word) || (name.Length > 2 && IsTheName(word)));
    }

    private string? ObjectionOfLevel(VariableEntry entry)
    {
        List<AxisEntry> axes = tables.KnownAxesOf(entry);
        if (field.LiesAtDepth && entry.Realm.Words() is [_, ..] realms && realms.All(RealmsOfTheAir.Contains))
        {
            return "the input lies at a depth";
        }

        if (field.LiesAtOnePressure && !axes.Exists(axis => CoordinateKinds.IsPressure(axis.Units)))
        {
            return "the input lies at a pressure level";
        }

        List<string> types =
        [
            .. axes.Where(axis => axis is { IsScalar: true, Type: NcType.Char }).Select(axis => axis.Value!),
        ];
        return field.Labels.Count > 0 && types.Count > 0 && !types.Intersect(field.Labels).Any()
            ? $"the input is for {field.Labels.Listed()}"
            : null;
    }

    private bool Says(string type) => Traits.WordsOf(type).IsSubsetOf(own.Words);

    private bool IsStated(AxisEntry scalar) =>
        scalar.Type == NcType.Char
            ? field.Labels.Contains(scalar.Value!) || Says(scalar.Value!)
            : AxisMatcher.Clearest(scalar, field.Source.Coordinates, each => field.Source.Along(each).FirstOrDefault())
                is not null;
}

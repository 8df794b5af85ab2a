using System.Collections.Concurrent;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Drs;

/// <summary>One of a standard's templates, which both writes names and reads them back.</summary>
internal sealed class DrsForm
{
    public const string File = "file",
        Directory = "directory",
        ArchiveDirectory = "archive-directory",
        OtherDirectory = "other-directory",
        DatasetId = "dataset-id";

    /// <summary>What a wrong part adds to <see cref="DrsName.Misfit"/>. A legacy form adds 1, to lose a tie.</summary>
    public const int FaultWeight = 10;

    /// <summary>The misfit of text whose parts cannot be matched with the form's at all.</summary>
    public const int Unlike = 20 * FaultWeight;

    private static readonly ConcurrentDictionary<Standard, IReadOnlyList<DrsForm>> Known = new();
    private readonly Standard standard;
    private readonly FormSpec spec;
    private readonly IReadOnlyList<Slot>[] variants;
    private readonly Dictionary<string, DrsComponent> components;

    private DrsForm(Standard standard, string name, FormSpec spec)
    {
        (this.standard, Name, this.spec) = (standard, name, spec);
        Slots = Drs.Slots.Of(
            Kind == DrsKind.FileName ? spec.Template[..^NetCdfName.Extension.Length] : spec.Template,
            Separator
        );
        variants = [.. Drs.Slots.Variants(Slots)];
        components = Slots
            .Select(slot => slot.Facet)
            .OfType<string>()
            .Distinct()
            .ToDictionary(facet => facet, facet => new DrsComponent(standard, facet));
    }

    public string Name { get; }

    public DrsKind Kind => spec.Kind;

    public IReadOnlyList<Slot> Slots { get; }

    /// <summary>The tokens that every name of this form has.</summary>
    public IEnumerable<TokenPart> Required =>
        Slots.Where(slot => !slot.IsOptional).Select(slot => slot.Token).OfType<TokenPart>();

    /// <summary>The facets that its fixed text stands for.</summary>
    public IReadOnlyDictionary<string, string> Implied => spec.Implies;

    public bool IsLegacy => spec.Legacy is not null;

    private char Separator => DrsParts.SeparatorOf(Kind);

    public static IReadOnlyList<DrsForm> Of(Standard standard) => Known.GetOrAdd(standard, Load);

    /// <summary>The form of names that start with a fixed word, as those of CMIP5's gridspec files do.</summary>
    public static DrsForm? OfGridFile(Standard standard, string? word) =>
        Of(standard)
            .FirstOrDefault(form =>
                form is { Kind: DrsKind.FileName, Slots: [{ Token: null } first, ..] } && first.Prefix == word
            );

    /// <exception cref="SetupException">The standard has no such form.</exception>
    public static DrsForm Named(Standard standard, string name) =>
        Of(standard).FirstOrDefault(form => form.Name == name)
        ?? throw new SetupException(
            $"{standard} has no form '{name}'. "
                + $"Choose one of: {Of(standard).Select(form => form.Name).Listed()}, path, url."
        );

    /// <exception cref="MipKitException">A facet is absent or invalid.</exception>
    public string Format(Func<string, string?> values)
    {
        Dictionary<string, string> used = [];
        foreach (TokenPart token in Slots.Select(slot => slot.Token).OfType<TokenPart>())
        {
            if (TemplateFilters.Apply(token, values) is { } value)
            {
                used[token.Name] = value;
            }
        }

        DrsFault?[] faults =
        [
            .. used.Select(facet => components[facet.Key].Fault(facet.Value)),
            .. Absent(values).Select(facet => new DrsFault(facet, $"{facet} is not given.")),
            .. FacetAgreement.Faults(standard, used, needsRange: false),
        ];
        string reasons = string.Join(' ', faults.OfType<DrsFault>().Select(fault => fault.Message));
        return reasons.Length == 0
            ? Fill(values)!.With(used.GetValueOrDefault(DrsComponent.Version))
            : throw new MipKitException($"The {Name} of {standard} cannot be written: {reasons} Its form is {this}");
    }

    /// <summary>Puts each facet but the version in its place, once vetted. Null when one is absent.</summary>
    public DrsParts? Fill(Func<string, string?> values, Func<DrsComponent, string, string>? vet = null)
    {
        List<string?> parts = [];
        foreach (Slot slot in Slots)
        {
            if (slot.Token is null)
            {
                parts.Add(slot.Prefix);
            }
            else if (slot.Facet == DrsComponent.Version)
            {
                parts.Add(null);
            }
            else if (TemplateFilters.Apply(slot.Token, values) is { } value)
            {
                parts.Add(slot.Prefix + (vet?.Invoke(components[slot.Token.Name], value) ?? value));
            }
            else if (!slot.IsOptional)
            {
                return null;
            }
        }

        return new(Kind, parts);
    }

    /// <summary>The facets that the form needs and that have no value.</summary>
    public IEnumerable<string> Absent(Func<string, string?> values) =>
        Required.Where(token => TemplateFilters.Apply(token, values) is null).Select(token => token.Name).Distinct();

    public bool Has(string facet) => components.ContainsKey(facet);

    /// <summary>Cuts a file's name without judging it. What looks like an optional ending is set apart.</summary>
    public (List<string> Parts, string? Range, string? Geography) Cut(string name)
    {
        List<string> parts = [.. DrsParts.OfFileName(name)];
        string? TakeLast(string facet, Func<string, bool> looksLike)
        {
            if (!Has(facet) || parts is not [_, .., var last] || !looksLike(last))
            {
                return null;
            }

            parts.RemoveAt(parts.Count - 1);
            return last;
        }

        string? geography = TakeLast(DrsComponent.Geography, part => part.StartsWith("g-", StringComparison.Ordinal));
        string? range = TakeLast(DrsComponent.TimeRange, part => part.Length >= 4 && part[..4].All(char.IsAsciiDigit));
        return (parts, range, geography);
    }

    /// <summary>What a file's name has in the place of a facet, without judging it.</summary>
    public string? PartFor(string facet, string name)
    {
        (List<string> parts, _, string? geography) = Cut(name);
        if (facet == DrsComponent.Geography)
        {
            return geography;
        }

        List<Slot> slots = [.. Slots.Where(slot => !slot.IsOptional)];
        int place = slots.FindIndex(slot => slot.Facet == facet);
        return place >= 0 && parts.Count == slots.Count ? parts[place] : null;
    }

    /// <summary>True when the text could be this form's first part.</summary>
    public bool CanStartWith(string part) => Read([Slots[0]], [part]).IsValid;

    /// <summary>Reads text that is already cut at the separators.</summary>
    public DrsName Read(IReadOnlyList<string> parts) =>
        variants
            .Select(slots => Rejoined(slots, parts) is { } fitted ? Read(slots, fitted) : null)
            .OfType<DrsName>()
            .MinBy(reading => reading.Misfit)
        ?? Miscounted(parts);

    public override string ToString() => Template.Parse(spec.Template).ToString();

    private static List<DrsForm> Load(Standard standard)
    {
        DrsSpec drs = standard.Drs;
        OrderedDictionary<string, FormSpec> forms = new()
        {
            [File] = new() { Kind = DrsKind.FileName, Template = drs.FileName },
            [Directory] = new() { Kind = DrsKind.Directory, Template = drs.Directory },
            [ArchiveDirectory] = new() { Kind = DrsKind.Directory, Template = drs.ArchiveDirectory ?? drs.Directory },
            [DatasetId] = new() { Kind = DrsKind.DatasetId, Template = drs.DatasetId + "[.{version}]" },
        };
        foreach ((int index, string template) in drs.OtherDirectories.Index())
        {
            forms[index == 0 ? OtherDirectory : $"{OtherDirectory}-{index + 1}"] = new()
            {
                Kind = DrsKind.Directory,
                Template = template,
            };
        }

        foreach ((string name, FormSpec form) in drs.Forms)
        {
            forms[name] = form;
        }

        return [.. forms.Select(form => Parse(standard, form.Key, form.Value))];
    }

    private static DrsForm Parse(Standard standard, string name, FormSpec spec)
    {
        try
        {
            return new(standard, name, spec);
        }
        catch (Exception error) when (error is FormatException or ArgumentException && standard.Own is { } own)
        {
            string key = name switch
            {
                File => "drs.fileName",
                Directory => "drs.directory",
                ArchiveDirectory => "drs.archiveDirectory",
                DatasetId => "drs.datasetId",
                _ => "drs",
            };
            throw own.Fault(
                key,
                $"{error.Message.TrimEnd('.')}. Put one token, after any fixed text, "
                    + $"between each '{DrsParts.SeparatorOf(spec.Kind)}' and the next."
            );
        }
    }

    // A value that may hold the separator, as a C3S model id may hold dots, takes up the surplus parts.
    private IReadOnlyList<string>? Rejoined(IReadOnlyList<Slot> slots, IReadOnlyList<string> parts)
    {
        int surplus = parts.Count - slots.Count;
        if (surplus <= 0)
        {
            return surplus == 0 ? parts : null;
        }

        int wide = slots.ToList().FindIndex(slot => slot.Facet is { } facet && components[facet].Permits(Separator));
        return wide < 0
            ? null
            :
            [
                .. parts.Take(wide),
                string.Join(Separator, parts.Skip(wide).Take(surplus + 1)),
                .. parts.Skip(wide + surplus + 1),
            ];
    }

    private DrsName Read(IReadOnlyList<Slot> slots, IReadOnlyList<string> parts)
    {
        OrderedDictionary<string, string> facets = [];
        List<DrsFault> faults = [];
        foreach ((Slot slot, string part) in slots.Zip(parts))
        {
            if (Read(slot, part, facets) is { } fault)
            {
                faults.Add(fault);
            }
        }

        foreach ((string facet, string value) in spec.Implies)
        {
            facets.TryAdd(facet, value);
        }

        return Reading(faults, faults.Count * FaultWeight) with
        {
            Facets = facets,
        };
    }

    private DrsFault? Read(Slot slot, string part, OrderedDictionary<string, string> facets)
    {
        if (slot.Facet is not { } facet)
        {
            return part == slot.Prefix ? null : new(null, $"'{part}' stands where {slot.Prefix} is expected.");
        }

        if (!part.StartsWith(slot.Prefix, StringComparison.Ordinal))
        {
            return new(facet, $"'{part}' stands where {slot.Prefix}<{facet}> is expected.");
        }

        DrsComponent component = components[facet];
        string value = facets[facet] = component.Canonical(part[slot.Prefix.Length..]);
        bool isLatest = Kind == DrsKind.Directory && facet == DrsComponent.Version && value == DatasetVersion.Latest;
        if (!isLatest && component.Fault(value) is { } fault)
        {
            return fault;
        }

        foreach ((string name, string detail) in component.Details(value))
        {
            facets.TryAdd(name, detail);
        }

        return null;
    }

    // When the rest is in order, the part that is missing or spare can be named.
    private DrsName Miscounted(IReadOnlyList<string> parts)
    {
        static IReadOnlyList<T> Without<T>(IReadOnlyList<T> items, int index) =>
            [.. items.Take(index), .. items.Skip(index + 1)];
        List<string> missing =
        [
            .. variants
                .Where(slots => slots.Count == parts.Count + 1)
                .SelectMany(slots => slots.Where((_, index) => Read(Without(slots, index), parts).IsValid))
                .Select(slot => slot.ToString())
                .Distinct(),
        ];
        List<string> spare =
        [
            .. variants
                .Where(slots => slots.Count == parts.Count - 1)
                .SelectMany(slots => parts.Where((_, index) => Read(slots, Without(parts, index)).IsValid))
                .Select(part => $"'{part}'")
                .Distinct(),
        ];
        int[] counts = [.. variants.Select(slots => slots.Count).Distinct().Order()];
        string hint =
            missing.Count > 0 ? $": {string.Join(" or ", missing)} is missing"
            : spare.Count > 0 ? $": {string.Join(" or ", spare)} is one too many"
            : "";
        string subject = Kind switch
        {
            DrsKind.FileName => "file name",
            DrsKind.Directory => "directory",
            _ => "id",
        };
        string counted = $"{parts.Count.Counted("part")}, not {string.Join(" or ", counts)}";
        int misfit =
            hint.Length > 0 && !IsLegacy
                ? (FaultWeight * 3 / 2) + missing.Count + spare.Count
                : Unlike + counts.Min(count => Math.Abs(count - parts.Count));
        return Reading([new(null, $"The {subject} has {counted}{hint}. Its form is {this}")], misfit);
    }

    private DrsName Reading(List<DrsFault> faults, int misfit) =>
        new()
        {
            Kind = Kind,
            Standards = [standard.Name],
            Forms = [Name],
            Faults = faults,
            Notes = spec.Legacy is null ? [] : [spec.Legacy],
            IsLegacy = IsLegacy,
            Misfit =
                misfit
                + (
                    !IsLegacy ? 0
                    : faults.Count == 0 ? 1
                    : FaultWeight
                ),
        };
}

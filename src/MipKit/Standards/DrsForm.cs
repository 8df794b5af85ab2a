using System.Collections.Concurrent;
using MipKit.Drs;
using MipKit.Support;

namespace MipKit.Standards;

/// <summary>One of a standard's templates, which both writes names and reads them back.</summary>
internal sealed class DrsForm
{
    public const string File = "file", Directory = "directory", ArchiveDirectory = "archive-directory", DatasetId = "dataset-id";
    public const string Extension = ".nc";

    /// <summary>What a wrong part adds to <see cref="DrsName.Misfit"/>. A legacy form adds 1, so that a current one wins a tie.</summary>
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
        Slots = Drs.Slots.Of(Kind == DrsKind.FileName ? spec.Template[..^Extension.Length] : spec.Template, Separator);
        variants = [.. Drs.Slots.Variants(Slots)];
        components = Slots.Select(slot => slot.Facet).OfType<string>().Distinct().ToDictionary(facet => facet, facet => new DrsComponent(standard, facet));
    }

    public string Name { get; }

    public DrsKind Kind => spec.Kind;

    public IReadOnlyList<Slot> Slots { get; }

    public char Separator => Kind switch { DrsKind.FileName => '_', DrsKind.Directory => '/', _ => '.' };

    public static IReadOnlyList<DrsForm> Of(Standard standard) => Known.GetOrAdd(standard, Load);

    /// <exception cref="SetupException">The standard has no such form.</exception>
    public static DrsForm Named(Standard standard, string name) => Of(standard).FirstOrDefault(form => form.Name == name)
        ?? throw new SetupException($"{standard} has no form '{name}'. Choose one of: {Of(standard).Select(form => form.Name).Listed()}, path, url.");

    /// <exception cref="MipKitException">A facet is absent or invalid.</exception>
    public string Format(Func<string, string?> values)
    {
        List<DrsFault> faults = [];
        Dictionary<string, string> used = [];
        string? text = Render(values, (component, facet, value) =>
        {
            faults.AddRange(component.Fault(used[facet] = value) is { } fault ? [fault] : []);
            return value;
        });
        faults.AddRange(Absent(values).Select(facet => new DrsFault(facet, $"{facet} is not given.")));
        faults.AddRange(DrsComponent.FrequencyFault(standard, used) is { } unsuited ? [unsuited] : []);
        return faults.Count == 0
            ? text!
            : throw new MipKitException($"The {Name} of {standard} cannot be written: {string.Join(' ', faults.Select(fault => fault.Message))} Its form is {this}");
    }

    /// <summary>Writes the name, with each value as <paramref name="vet"/> returns it. Null when a facet is absent.</summary>
    public string? Render(Func<string, string?> values, Func<DrsComponent, string, string, string> vet)
    {
        List<string?> parts = [.. Slots.Select(slot => slot.Token is null ? slot.Prefix
            : TemplateFilters.Apply(slot.Token, values) is { } value ? slot.Prefix + vet(components[slot.Facet!], slot.Facet!, value) : null)];
        return parts.Zip(Slots).Any(part => part.First is null && !part.Second.IsOptional) ? null
            : string.Join(Separator, parts.OfType<string>()) + (Kind == DrsKind.FileName ? Extension : "");
    }

    /// <summary>The facets that the form needs and that have no value.</summary>
    public IEnumerable<string> Absent(Func<string, string?> values) =>
        Slots.Where(slot => slot is { IsOptional: false, Token: not null } && TemplateFilters.Apply(slot.Token, values) is null).Select(slot => slot.Facet!).Distinct();

    /// <summary>True when the text could be this form's first part.</summary>
    public bool CanStartWith(string part) => Read([Slots[0]], [part]).IsValid;

    /// <summary>Reads text that is already cut at the separators.</summary>
    public DrsName Read(IReadOnlyList<string> parts) =>
        variants.Select(slots => Rejoined(slots, parts) is { } fitted ? Read(slots, fitted) : null).OfType<DrsName>().MinBy(reading => reading.Misfit)
            ?? Miscounted(parts);

    public override string ToString() => Facts.TemplateOf(spec.Template).ToString();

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
            forms[index == 0 ? "other-directory" : $"other-directory-{index + 1}"] = new() { Kind = DrsKind.Directory, Template = template };
        }

        foreach ((string name, FormSpec form) in drs.Forms)
        {
            forms[name] = form;
        }

        return [.. forms.Select(form => new DrsForm(standard, form.Key, form.Value))];
    }

    // A value that may hold the separator, as a C3S model id may hold dots, takes up the surplus parts.
    private IReadOnlyList<string>? Rejoined(IReadOnlyList<Slot> slots, IReadOnlyList<string> parts)
    {
        int surplus = parts.Count - slots.Count;
        int wide = surplus <= 0 ? -1 : slots.ToList().FindIndex(slot => slot.Facet is { } facet && components[facet].Permits(Separator));
        return surplus == 0 ? parts
            : wide < 0 ? null
            : [.. parts.Take(wide), string.Join(Separator, parts.Skip(wide).Take(surplus + 1)), .. parts.Skip(wide + surplus + 1)];
    }

    private DrsName Read(IReadOnlyList<Slot> slots, IReadOnlyList<string> parts)
    {
        OrderedDictionary<string, string> facets = [];
        List<DrsFault> faults = [];
        foreach ((Slot slot, string part) in slots.Zip(parts))
        {
            if (slot.Facet is not { } facet || !part.StartsWith(slot.Prefix, StringComparison.Ordinal))
            {
                faults.AddRange(slot.Facet is null && part == slot.Prefix
                    ? []
                    : [new DrsFault(slot.Facet, $"'{part}' stands where {slot.Prefix}{(slot.Facet is null ? "" : $"<{slot.Facet}>")} is expected.")]);
                continue;
            }

            DrsComponent component = components[facet];
            string value = facets[facet] = component.Canonical(part[slot.Prefix.Length..]);
            if ((facet, value, Kind) is not (DrsComponent.Version, DrsComponent.Latest, DrsKind.Directory) && component.Fault(value) is { } fault)
            {
                faults.Add(fault);
                continue;
            }

            component.Details(value).ToList().ForEach(detail => facets.TryAdd(detail.Key, detail.Value));
        }

        spec.Implies.ToList().ForEach(implied => facets.TryAdd(implied.Key, implied.Value));
        return Reading(faults, faults.Count * FaultWeight) with { Facets = facets };
    }

    // When the rest is in order, the part that is missing or spare can be named.
    private DrsName Miscounted(IReadOnlyList<string> parts)
    {
        static IReadOnlyList<T> Without<T>(IReadOnlyList<T> items, int index) => [.. items.Take(index), .. items.Skip(index + 1)];
        List<string> missing = [.. variants.Where(slots => slots.Count == parts.Count + 1)
            .SelectMany(slots => slots.Where((_, index) => Read(Without(slots, index), parts).IsValid)).Select(slot => slot.ToString()).Distinct()];
        List<string> spare = [.. variants.Where(slots => slots.Count == parts.Count - 1)
            .SelectMany(slots => parts.Where((_, index) => Read(slots, Without(parts, index)).IsValid)).Select(part => $"'{part}'").Distinct()];
        int[] counts = [.. variants.Select(slots => slots.Count).Distinct().Order()];
        string hint = missing.Count > 0 ? $": {string.Join(" or ", missing)} is missing" : spare.Count > 0 ? $": {string.Join(" or ", spare)} is one too many" : "";
        string subject = Kind switch { DrsKind.FileName => "file name", DrsKind.Directory => "directory", _ => "id" };
        DrsFault fault = new(null, $"The {subject} has {parts.Count} part{(parts.Count == 1 ? "" : "s")}, not {string.Join(" or ", counts)}{hint}. Its form is {this}");
        int misfit = hint.Length > 0 && spec.Legacy is null
            ? (FaultWeight * 3 / 2) + missing.Count + spare.Count
            : Unlike + counts.Min(count => Math.Abs(count - parts.Count));
        return Reading([fault], misfit);
    }

    private DrsName Reading(List<DrsFault> faults, int misfit) => new()
    {
        Kind = Kind,
        Standards = [standard.Name],
        Forms = [Name],
        Faults = faults,
        Notes = spec.Legacy is null ? [] : [spec.Legacy],
        IsLegacy = spec.Legacy is not null,
        Misfit = misfit + (spec.Legacy is null ? 0 : faults.Count == 0 ? 1 : FaultWeight),
    };
}

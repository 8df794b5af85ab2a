using MipKit.Cf;
using MipKit.Drs;
using MipKit.Fields;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Checking;

/// <summary>What a finished or planned file is by its content: its field, table entry, time axis and facts.</summary>
internal sealed class FileIdentity
{
    private readonly Func<string, string?> inName;

    /// <param name="dataset">The file, which must stay open while this is in use.</param>
    /// <param name="entry">Its table entry, where that is known already.</param>
    /// <param name="inName">For a file that has no name yet, the facets that only its name will hold.</param>
    public FileIdentity(
        IDataset dataset,
        Standard standard,
        TableSet tables,
        VariableEntry? entry = null,
        Func<string, string?>? inName = null
    )
    {
        (Dataset, Standard, Tables) = (dataset, standard, tables);
        string name = Path.GetFileName(dataset.Path);
        this.inName = inName ?? (facet => DrsForm.Named(standard, DrsForm.File).PartFor(facet, name));
        GridForm = name.Split('_', 2) is [var word, _] ? DrsForm.OfGridFile(standard, word) : null;
        Geography = GeographicalIndicator.OrNull(
            standard.Facets.ContainsKey(DrsComponent.Geography) ? Stated(DrsComponent.Geography) : null
        );
        Field =
            GridForm is null && FindVariable(dataset) is { } variable
                ? FieldReader.Read(dataset, variable, Policy.Strict)
                : null;

        // The steps help to find the entry, which then says how to take climatology bounds.
        Time = Field?.Time?.Sources[0];
        Entry = entry ?? AsAveraged(FindEntry(new(standard, tables.Vocabulary, null, Stated)));
        VariableEntry? tolerated =
            Entry is null || standard.Checks.ToleratedFrequencies.Count == 0 || StepsBy(Entry.Frequency)
                ? null
                : standard.AtToleratedFrequencies(Entry).FirstOrDefault(other => StepsBy(other.Frequency));
        if (tolerated is not null && tolerated.Frequency!.Name == (Stated("frequency") ?? this.inName("frequency")))
        {
            Entry = tolerated;
        }

        Facts = new(standard, tables.Vocabulary, Entry, Stated);
        Time = TimeOf(Time);
        bool isUnconfirmed = Entry?.Properties["unconfirmed"] is not null;
        Frequency? preferred = isUnconfirmed ? Frequency.Parse(Stated("frequency")) : tolerated?.Frequency;
        Frequency = preferred ?? Frequency.Parse(Facts.Token("entry.frequency") ?? Stated("frequency"));
    }

    public IDataset Dataset { get; }

    public Standard Standard { get; }

    public TableSet Tables { get; }

    /// <summary>The file's one field; null when it cannot be told.</summary>
    public Field? Field { get; }

    public NcVariable? Variable => Field?.Variable;

    /// <summary>For a file that describes a grid and has no field, as CMIP5's gridspec: the form of its name.</summary>
    public DrsForm? GridForm { get; }

    /// <summary>The subset or the spatial mean that its name says it is.</summary>
    public GeographicalIndicator? Geography { get; }

    /// <summary>For a planned ocean field whose mask was heeded: its nominal resolution over the sea.</summary>
    public string? SeaResolution { get; init; }

    /// <summary>
    /// The file holds one mean over many steps of its frequency. Its name says so by -avg, or else its bounds do and
    /// its name does not give a single step.
    /// </summary>
    public bool IsTimeAverage
    {
        get
        {
            if (!Standard.Drs.TimeAverages || Time is not { Stamps.Count: 1, IsClimatology: false } time)
            {
                return false;
            }

            string[] named = DrsForm.Named(Standard, DrsForm.File).Cut(Dataset.Path).Range?.Split('-') ?? [];
            return named is [.., "avg"]
                || (time.SpansSeveral(Frequency?.Step) && !(named is [var first, var last] && first == last));
        }
    }

    public VariableEntry? Entry { get; }

    public Facts Facts { get; }

    public NcVariable? TimeVariable => Field?.Domain.Time;

    /// <summary>Null when there is no time coordinate, or <see cref="TimeFault"/> says why it cannot be read.</summary>
    public TimeCoordinate? Time { get; }

    public string? TimeFault => Field?.TimeFault?.Message;

    /// <summary>The table entry's frequency, unless the entry allows the attribute's too, or there is none.</summary>
    public Frequency? Frequency { get; }

    public TimeRange? TimeRange =>
        field ??=
            Standard.TimeDigits(Frequency) is not { } digits || Time is not { } axis ? null
            : IsTimeAverage ? TimeRange.OfAverage(axis, digits)
            : TimeRange.Of(axis, digits, Standard.Drs);

    /// <summary>The first time step is that of a frequency, judged by its bounds if it is the only one.</summary>
    public bool StepsBy(Frequency? frequency) =>
        frequency?.Step is { } step
        && Time is { IsClimatology: false } axis
        && (axis.Stamps.Count > 1 ? axis.Stamps : axis.Bounds) is [var first, var second, ..]
        && StepCount.IsAboutOne(first, second, step);

    /// <summary>What the file itself says of an attribute or facet.</summary>
    public string? Stated(string name) =>
        name switch
        {
            "field.name" => Field?.Name ?? GridForm?.Slots[0].Prefix,
            "time_range" => TimeRange?.ToString(),
            _ when Standard.Encoding.Member is { VariableLength: not null } spec && name == spec.Fact => Label(name),

            // A facet follows from the attributes, even when a stray attribute bears its name.
            _ when Standard.Facets.TryGetValue(name, out FactSpec? facet) => facet.OnlyInName ? inName(name) : null,
            _ => Dataset.Header.Attributes[name]?.ToString().NullIfBlank()?.Trim(),
        };

    // Climatology bounds on ordinary months leave a series like any other.
    private TimeCoordinate? TimeOf(TimeCoordinate? read) =>
        read is { IsClimatology: true }
        && Entry?.Dimensions.Any(key =>
            Tables.Axis(Entry.Table, key) is { HasClimatologyBounds: true, IsClimatology: false }
        ) == true
            ? read with
            {
                IsClimatology = false,
            }
            : read;

    private VariableEntry? AsAveraged(VariableEntry? entry)
    {
        bool IsKept(CoordinateKind kind) => Field!.Domain.OfKind(kind).Any(each => each.Dimensions.Count > 0);
        return entry is null || Geography is null ? entry : Geography.Applied(entry, Tables, IsKept);
    }

    private string? Label(string name) =>
        Dataset.Header.Variable(name) is { } variable && variable.Type.IsText()
            ? Dataset.ReadText(variable).FirstOrDefault().NullIfBlank()
            : null;

    private static NcVariable? FindVariable(IDataset dataset)
    {
        NcHeader header = dataset.Header;
        if (header.Variable(header.Attributes.Text("variable_id")) is { } named)
        {
            return named;
        }

        IReadOnlyList<NcVariable> candidates = FieldReader.DataVariables(header);
        string[] nameParts = DrsParts.OfFileName(dataset.Path);
        return candidates.FirstOrDefault(variable => nameParts.Contains(variable.Name))
            ?? candidates
                .Where(variable => !variable.Name.Contains("bnds") && !variable.Name.Contains("bounds"))
                .OrderByDescending(variable => variable.Dimensions.Count)
                .FirstOrDefault();
    }

    // Several entries may share an out_name; the one whose axes fit the file is meant.
    private VariableEntry? FindEntry(Facts facts)
    {
        if (Field is null)
        {
            return null;
        }

        string? frequency = facts.Stated("frequency");
        if (Standard.OpenEntries is { } open)
        {
            IEnumerable<string> keys = open.Keys.Select(key => key.Render(facts.Stated)).OfType<string>().Distinct();
            List<VariableEntry> keyed =
            [
                .. keys.SelectMany(key => Tables.Tables.Select(each => each.Variables.GetValueOrDefault(key)))
                    .OfType<VariableEntry>(),
            ];
            return Likeliest(keyed, facts) is { } found
                ? open.Complete(found, Standard, Tables, frequency, facts.Stated(OpenEntrySpec.Region))
                : null;
        }

        string? table = facts["table"];
        IEnumerable<VariableEntry> candidates = table is not null
            ? InTable(table)
            : Tables
                .Tables.SelectMany(each => each.Find(Field.Name))
                .Where(entry => frequency is null || entry.Frequency?.Name == frequency);
        if (!candidates.Any(entry => entry.OutName == Field.Name))
        {
            candidates = [.. Standard.Companions.EntriesNamed(Field.Name, frequency, Tables), .. candidates];
        }

        return Likeliest(candidates, facts);
    }

    private VariableEntry? Likeliest(IEnumerable<VariableEntry> candidates, Facts facts)
    {
        string? realm = facts.Stated("realm");
        return candidates
            .OrderBy(entry => entry.OutName != Field!.Name)
            .ThenBy(entry => AxisMatcher.Misfits(Field!.Domain, Tables.AxesOf(entry)))
            .ThenBy(entry => entry.StandardName != Field!.Variable.Attributes.Text("standard_name"))
            .ThenBy(entry => Standard.OpenEntries is not null && entry.CellMethods != Field!.CellMethods)
            .ThenBy(entry => entry.LongName != Field!.Variable.Attributes.Text("long_name"))
            .ThenBy(entry => !entry.Realm.Words().Intersect(realm.Words()).Any())
            .ThenBy(entry =>
                Standard.OpenEntries is not null
                && entry.Realm.Words().FirstOrDefault() != realm.Words().FirstOrDefault()
            )
            .FirstOrDefault();
    }

    // Where the name gives another table, the variable and the time axis tell which of the two is meant.
    private IReadOnlyList<VariableEntry> InTable(string table)
    {
        IReadOnlyList<VariableEntry> stated = Tables.Table(table)?.Find(Field!.Name) ?? [];
        bool namesTable = DrsForm.Named(Standard, DrsForm.File).Slots is [_, { Facet: "table" or "table_id" }, ..];
        if (!namesTable || Path.GetFileName(Dataset.Path).Split('_') is not [_, var named, ..] || named == table)
        {
            return stated;
        }

        bool Fits(IReadOnlyList<VariableEntry> entries) => entries.Any(entry => StepsBy(entry.Frequency));
        IReadOnlyList<VariableEntry> other = Tables.Table(named)?.Find(Field!.Name) ?? [];
        return stated.Count == 0 || (Fits(other) && !Fits(stated)) ? other : stated;
    }
}

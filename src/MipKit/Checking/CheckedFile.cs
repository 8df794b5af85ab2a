using MipKit.Cf;
using MipKit.Checking.Data;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Checking;

/// <summary>One file as the rules see it, with what they share and what the earlier ones have found.</summary>
internal sealed class CheckedFile(FileIdentity identity)
{
    private readonly HashSet<string> faultyPlaces = [];

    private readonly Dictionary<NcVariable, List<int>> strayCells = [];
    private FieldLayout? layout;
    private FileName? name;
    private FieldScan? scan;

    public FileIdentity Identity { get; } = identity;

    /// <summary>The recipe states the facts of a source that is not registered yet.</summary>
    public bool CarriesRegistration { get; init; }

    /// <summary>The attributes that a person has just stated, which outweigh the file's name and folder.</summary>
    public IReadOnlyCollection<string> Given { get; init; } = [];

    public Reading Reading { get; init; } = Reading.Plain;

    /// <summary>A picture will be taken, so the scan of the values takes each step's mean too.</summary>
    public bool IsDrawn { get; init; }

    /// <summary>The user asked for the values to be read too.</summary>
    public bool ReadsData { get; init; }

    public Standard Standard => Identity.Standard;

    public NcHeader Header => Identity.Dataset.Header;

    public Vocabulary Vocabulary => Identity.Tables.Vocabulary;

    /// <summary>The field, for rules of <see cref="RuleScope.Entry"/> and <see cref="RuleScope.Data"/>.</summary>
    public NcVariable Variable => Identity.Variable!;

    /// <summary>The table entry, for rules of <see cref="RuleScope.Entry"/>.</summary>
    public VariableEntry Entry => Identity.Entry!;

    public FieldLayout Layout => layout ??= new(Identity);

    /// <summary>For rules of <see cref="RuleScope.Disk"/>, which run once the attributes have been judged.</summary>
    public FileName Name => name ??= new(this);

    /// <summary>The size on disk; 0 for a plan.</summary>
    public long Bytes => Identity.Dataset is IOpenFile { Path: var path } ? RealPath.FileAt(path).Length : 0;

    public bool HasNumbers => Identity.Variable is { Length: > 0 } variable && variable.Type.IsNumeric();

    /// <summary>The field's values, for rules of <see cref="RuleScope.Data"/>.</summary>
    public FieldScan Scan => scan ??= new(this);

    /// <summary>The standard has official tables, and only the built-in ones are at hand.</summary>
    public bool LacksOfficialTables => Identity.Tables.LacksOfficial;

    /// <summary>The entry is known from a checker, not from the standard's text, so a departure is a warning.</summary>
    public bool IsUnconfirmed => Identity.Entry?.Properties["unconfirmed"] is not null;

    /// <summary>Null where the attribute and the table disagree, since neither can then judge the time axis.</summary>
    public Frequency? Frequency => IsFaulty(":frequency") ? null : Identity.Frequency;

    /// <summary>The global attributes that the standard describes and that the file has, each with its text.</summary>
    public IReadOnlyList<(string Name, FactSpec Spec, string Value)> Attributes =>
        field ??= [
            .. Standard
                .Attributes.Select(pair => (pair.Key, pair.Value, Text: Identity.Facts.Stated(pair.Key)!))
                .Where(each => each.Text is not null),
        ];

    /// <summary>An earlier rule found an error there, so what follows from it would be the same fault again.</summary>
    public bool IsFaulty(string place) => faultyPlaces.Contains(place);

    /// <summary>Marks further places as part of a fault that is being reported.</summary>
    public void Distrust(params IEnumerable<string> places) => faultyPlaces.UnionWith(places);

    /// <summary>What the facts give, or null if that rests on an attribute that is at fault.</summary>
    public string? FromSoundFacts(Func<Facts, string?> read) => Trace(read) is (var value, true) ? value : null;

    /// <summary>A template's token as the file gives it, and whether no attribute behind it is at fault.</summary>
    public (string? Value, bool IsSound) Token(TokenPart token) =>
        Trace(facts => TemplateFilters.Apply(token, facts.Token));

    /// <summary>A coordinate's values, unpacked, with NaN where they are missing.</summary>
    public double[] Values(NcVariable variable) => Identity.Field!.Domain.Values(variable);

    public List<int> StrayCells(NcVariable latitudeBounds) =>
        strayCells.TryGetValue(latitudeBounds, out List<int>? known)
            ? known
            : strayCells[latitudeBounds] = CellVertices.Strays(
                Values(latitudeBounds),
                (int)latitudeBounds.Dimensions[^1].Length
            );

    /// <summary>A coordinate's bounds, if they exist and have its shape with one more dimension.</summary>
    public NcVariable? BoundsOf(NcVariable variable)
    {
        string? boundsName = CoordinateKinds.BoundsName(variable);
        if (
            Header.Resolve(boundsName, variable) is not { Dimensions: [.., var edges] } bounds
            || !bounds.Type.IsNumeric()
            || !bounds.Dimensions.SkipLast(1).SequenceEqual(variable.Dimensions)
        )
        {
            return null;
        }

        return edges.Length == 2 || (edges.Length > 2 && Layout.IsAuxiliary(variable)) ? bounds : null;
    }

    /// <summary>Runs rules in order. One global attribute gets one error, from the first rule that sees it.</summary>
    public List<Finding> Run(IEnumerable<FileRule> rules)
    {
        List<Finding> findings = [];
        foreach (FileRule rule in rules.Where(rule => rule.AppliesTo(Standard)))
        {
            foreach (Finding finding in Apply(rule))
            {
                Finding settled = rule.Settle(finding, Standard);
                if ((finding.Place is [':', ..] && IsFaulty(finding.Place)) || findings.Contains(settled))
                {
                    continue;
                }

                findings.Add(settled);
                if (settled is { Severity: Severity.Error, Place: { } place })
                {
                    faultyPlaces.Add(place);
                }
            }
        }

        return findings;
    }

    private (string? Value, bool IsSound) Trace(Func<Facts, string?> read)
    {
        if (faultyPlaces.Count == 0)
        {
            return (read(Identity.Facts), true);
        }

        bool isSound = true;
        Facts watched = new(Standard, Vocabulary, Identity.Entry, attribute =>
        {
            isSound &= !IsFaulty(":" + attribute);
            return Identity.Stated(attribute);
        });
        string? value = read(watched);
        return (value, isSound);
    }

    private IEnumerable<Finding> Apply(FileRule rule) =>
        rule.Scope switch
        {
            RuleScope.Entry or RuleScope.Data when Identity.Variable is null =>
            [
                rule.Skip("The file has no data variable."),
            ],
            RuleScope.Entry when Identity.Entry is null =>
            [
                LacksOfficialTables ? rule.SkipForTables(this) : rule.Skip("The variable has no table entry."),
            ],
            RuleScope.Entry when IsUnconfirmed => rule.Check(this)
                .Select(finding =>
                    finding.Severity == Severity.Error ? finding with { Severity = Severity.Warning } : finding
                ),
            _ => rule.Check(this),
        };
}

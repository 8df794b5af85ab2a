using MipKit.Drs;
using MipKit.Tables;

// Released programs know this type by this namespace.
namespace MipKit.Standards;

/// <summary>A file name, directory, path, dataset id or URL, taken apart into its facets.</summary>
public sealed record DrsName
{
    internal DrsName() { }

    /// <summary>What the text is.</summary>
    public DrsKind Kind { get; internal init; }

    /// <summary>The standards that read it this way. Versions of one standard often share their names.</summary>
    public IReadOnlyList<string> Standards { get; internal init; } = [];

    /// <summary>The forms that it follows, such as <c>directory</c> and <c>file</c> for a path.</summary>
    public IReadOnlyList<string> Forms { get; internal init; } = [];

    /// <summary>What stands before the DRS part: an archive's root, or a site's address.</summary>
    public string Prefix { get; internal init; } = "";

    /// <summary>The facets, in the order in which they stand. Those at fault are given as found.</summary>
    public IReadOnlyDictionary<string, string> Facets { get; internal init; } = new OrderedDictionary<string, string>();

    /// <summary>What is wrong with it.</summary>
    public IReadOnlyList<DrsFault> Faults { get; internal init; } = [];

    /// <summary>What is worth knowing and is no fault.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>It follows a form that an earlier specification prescribed.</summary>
    public bool IsLegacy { get; internal init; }

    /// <summary>
    /// It has no fault. Whether its models, experiments and variables are registered is not looked up.
    /// </summary>
    public bool IsValid => Faults.Count == 0;

    /// <summary>How badly the text fits; the reading with the least is taken.</summary>
    internal int Misfit { get; init; }

    /// <summary>Reads any of the kinds, by the standard and form that fit best.</summary>
    /// <param name="text">A file name, directory, path, dataset id or URL. Nothing is opened or fetched.</param>
    /// <param name="standard">The standard to read it by, such as <c>CMIP6</c>; by default, any.</param>
    /// <exception cref="SetupException">There is no such standard.</exception>
    public static DrsName Parse(string text, string? standard = null)
    {
        List<DrsName> readings =
        [
            .. (standard is null ? StandardCatalog.All : [StandardCatalog.Named(standard)]).Select(each =>
                DrsParser.Parse(each, text)
            ),
        ];
        DrsName best = readings.MinBy(reading => reading.Misfit)!;
        var alike = readings.Where(other => other.Misfit == best.Misfit && other.Facets.SequenceEqual(best.Facets));
        return best with { Standards = [.. alike.SelectMany(other => other.Standards)] };
    }

    /// <summary>
    /// Writes a name from facets or global attributes. What follows from others, as <c>member_id</c> does, may be left
    /// out.
    /// </summary>
    /// <param name="standard">The standard, such as <c>CMIP6</c>.</param>
    /// <param name="form">
    /// <c>file</c>, <c>directory</c>, <c>archive-directory</c>, <c>path</c>, <c>dataset-id</c>, <c>url</c> (with the
    /// site's address as the facet <c>prefix</c>), or a form of this standard alone, such as CMIP5's
    /// <c>gridspec-file</c> and <c>atomic-id</c>.
    /// </param>
    /// <param name="facets">The values by name.</param>
    /// <exception cref="MipKitException">A facet is absent or invalid, or the standard or form is unknown.</exception>
    public static string Format(string standard, string form, IReadOnlyDictionary<string, string> facets)
    {
        Standard chosen = StandardCatalog.Named(standard);
        Facts facts = new(chosen, new Vocabulary([]), null, facets.GetValueOrDefault);
        string Render(string name) => DrsForm.Named(chosen, name).Format(facts.Token);
        string Site() =>
            facets.GetValueOrDefault("prefix")
            ?? throw new MipKitException("A URL needs 'prefix', the site's address.");
        string Path() => $"{Render(DrsForm.ArchiveDirectory)}/{Render(DrsForm.File)}";
        return form switch
        {
            "path" => Path(),
            "url" => $"{Site().TrimEnd('/')}/{Path()}",
            _ => Render(form),
        };
    }
}

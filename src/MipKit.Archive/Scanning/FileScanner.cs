using MipKit.Cf;
using MipKit.Checking;
using MipKit.Checking.Rules;
using MipKit.Drs;
using MipKit.Fields;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Archive.Scanning;

internal enum ScanPurpose
{
    /// <summary>Learn what the file is, without checking it.</summary>
    Identify,

    /// <summary>Check it too, where it lies.</summary>
    Check,

    /// <summary>Check it as a file on its way into an archive, so that its present folder does not count.</summary>
    Admit,
}

/// <param name="Tables">The folders of tables that the user named.</param>
/// <param name="Standard">Its standard; by default it is recognised.</param>
/// <param name="Product">The product to file it under, where its standard has a choice.</param>
/// <param name="WantsChecksum">Read it whole for its SHA-256.</param>
/// <param name="OnlyCompletes">See <see cref="ScannedFile.OnlyCompletes"/>.</param>
internal sealed record ScanRequest(
    FileStamp Stamp,
    ScanPurpose Purpose,
    IReadOnlyList<string> Tables,
    string? Standard = null,
    string? Product = null,
    bool WantsChecksum = false,
    bool OnlyCompletes = false
);

/// <summary>Reads one file's header and coordinates, and says where it belongs.</summary>
internal static class FileScanner
{
    public static ScannedFile Scan(
        ScanRequest request,
        TableLocator tables,
        Action<double> progress,
        CancellationToken cancellation
    )
    {
        FileStamp stamp = request.Stamp;
        try
        {
            ScannedFile scanned = Read(request, tables, new(1, progress, cancellation));
            return !request.WantsChecksum || scanned.Placement is null
                ? scanned
                : scanned with
                {
                    Checksum = FileDigest.Sha256(stamp.Path, progress, cancellation),
                };
        }
        catch (Exception error) when (error is NetCdfException or IOException or UnauthorizedAccessException)
        {
            return ScannedFile.Unreadable(
                stamp,
                error is NetCdfException ? error.Message : $"{stamp.Path}: cannot be read: {error.Message}"
            );
        }
    }

    private static ScannedFile Read(ScanRequest request, TableLocator tables, Reading reading)
    {
        string path = request.Stamp.Path;
        using IOpenFile file = IOpenFile.OpenQuickly(path);
        ScannedFile scanned = new(request.Stamp)
        {
            TrackingId = file.Header.Attributes.Text("tracking_id"),
            OnlyCompletes = request.OnlyCompletes,
        };
        Detection detection = Detection.Of(file.Header, tables, request.Standard);
        if (detection.Standard is not { } standard)
        {
            Finding unknown = RuleCatalog.Recognised.Explain(detection);
            return scanned with { Problem = $"{path}: {unknown.Message} {unknown.Remedy}" };
        }

        // An incoming file's folder does not count, and a catalogue does not read every byte to test a checksum file.
        CheckOptions options = new()
        {
            Ignore = [request.Purpose == ScanPurpose.Admit ? new FolderAgrees().Code : new ChecksumFile().Code],
        };
        FileIdentity identity = new(file, standard, tables.For(standard));
        FileResult? result =
            request.Purpose == ScanPurpose.Identify
                ? null
                : new FileChecker(options, tables) { Reading = reading }.Check(new(path, request.Stamp.Name), identity);
        (Placement? placement, string[] absent) = Place(identity, request);
        return scanned with
        {
            Placement = placement,
            Problem = placement is null
                ? $"{path}: it lacks {absent.Listed()}, which {standard} needs to tell its dataset. "
                    + "See what 'mipkit check' says of it."
                : null,
            Coverage = identity.Time is { } time ? CoverageOf(time) : null,
            TimeRange = identity.TimeRange?.ToString(),
            Findings = result?.Findings.Select(finding => finding with { Mend = null }).ToArray(),
            Traits = result?.Traits,
            Extent = identity.Field is null ? null : BoundingBox.Of(new(identity)).ToString(),
        };
    }

    private static (Placement?, string[] Absent) Place(FileIdentity identity, ScanRequest request)
    {
        Standard standard = identity.Standard;
        string? product = Product(identity, request);
        string? Value(string name) =>
            name switch
            {
                DrsComponent.Version => null,
                "product" => product,
                _ => identity.Facts.Token(name),
            };

        List<string> faults = [];
        string Vet(DrsComponent component, string value)
        {
            if (component.CharacterFault(value) is not { } fault)
            {
                return value;
            }

            faults.Add(fault.Message);
            return TemplateFilters.Label(value).NullIfBlank() ?? "-";
        }

        DrsForm idForm = DrsForm.Named(standard, DrsForm.DatasetId);
        DrsForm directoryForm = DrsForm.Named(standard, DrsForm.ArchiveDirectory);
        if (idForm.Fill(Value, Vet) is not { } id || directoryForm.Fill(Value, Vet) is not { Parts: var levels })
        {
            return (null, [.. idForm.Absent(Value).Union(directoryForm.Absent(Value)).Except([DrsComponent.Version])]);
        }

        string?[] above = [.. levels.TakeWhile(level => level is not null)];
        List<string> folders = FoldersOf(standard, request, form => form.Fill(Value, Vet));
        Placement placement = new(
            standard.Name,
            id.With(version: null),
            VersionOf(standard, request.Stamp.Path),
            Folder: folders[0],
            Subfolder: string.Concat(levels.Skip(above.Length + 1).Select(level => level + "/")),
            FacetsOf(identity, Value),
            [.. faults.Distinct()]
        );
        return (placement with { OtherFolders = folders.Count > 1 ? [.. folders.Skip(1)] : null }, []);
    }

    // The layout that a file lies in comes first, unless it is on its way into an archive and may get a better one.
    private static List<string> FoldersOf(Standard standard, ScanRequest request, Func<DrsForm, DrsParts?> fill)
    {
        DatasetFolders datasets = new(standard);
        List<string> folders = [DatasetFolders.AboveVersion(fill(DrsForm.Named(standard, DrsForm.ArchiveDirectory))!)];
        foreach (DrsForm layout in datasets.Others)
        {
            if (fill(layout) is { } levels)
            {
                string folder = DatasetFolders.AboveVersion(levels);
                bool stays =
                    request.Stamp.Path.Contains($"/{folder}/", StringComparison.Ordinal)
                    && (request.Purpose != ScanPurpose.Admit || datasets.Separates(layout));
                folders.Insert(stays ? 0 : folders.Count, folder);
            }
        }

        return folders;
    }

    private static string VersionOf(Standard standard, string path)
    {
        string? named = DrsParser
            .Directory(standard, Path.GetDirectoryName(path)!)
            ?.Facets.GetValueOrDefault(DrsComponent.Version);
        return named is not null && DatasetVersion.IsNumbered(named) ? named : DatasetVersion.OfDatedFolder(path);
    }

    // A file says only "output"; whether that is output1 or output2 is the archive's choice, which its folder records.
    private static string? Product(FileIdentity identity, ScanRequest request)
    {
        List<string> choices = identity.Standard.Archive.Products;
        string[] folders = request.Stamp.Path.Split('/');
        string? own = identity.Facts["product"];
        string? institute = identity.Standard.Archive.Aliases.GetValueOrDefault("institution_id") is { } facet
            ? identity.Facts.Token(facet)
            : null;
        string? filed = folders
            .Zip(folders.Skip(1))
            .LastOrDefault(pair => pair.Second == institute && choices.Contains(pair.First))
            .First;
        string? Choice(string? product) => choices.Find(choice => choice == product);
        return choices.Count == 0
            ? own
            : request.Product
                ?? Choice(filed)
                ?? Choice(own)
                ?? (request.Purpose == ScanPurpose.Admit ? choices[0] : own);
    }

    private static Dictionary<string, string[]> FacetsOf(FileIdentity identity, Func<string, string?> value)
    {
        Standard standard = identity.Standard;
        string[] Values(string name) =>
            name.Split('|') is [var several, "first"] ? [.. Values(several).Take(1)]
            : value(name) is not { } text ? []
            : standard.Fact(name)?.Multiple == true ? [.. text.Replace(',', ' ').Words().Distinct()]
            : [text];
        (string Name, string[] Values)[] facets =
        [
            ("project", [standard.Project]),
            ("standard", [standard.Name]),
            .. standard.Archive.Catalogued.Select(name => (name, Values(name))),
            .. standard.Archive.Aliases.Select(alias => (alias.Key, Values(alias.Value))),
            .. FacetNames.OfField.Select(facet =>
                (facet.Key, identity.Variable?.Attributes.Text(facet.Value) is { } text ? new[] { text } : [])
            ),
        ];
        return facets.Where(facet => facet.Values.Length > 0).DistinctBy(facet => facet.Name).ToDictionary();
    }

    // Bounds that do not hold their stamps are wrong, and the stamps are the better guide.
    private static CoveredTime? CoverageOf(TimeCoordinate time)
    {
        if (time.Stamps.Count == 0)
        {
            return null;
        }

        IReadOnlyList<CfDate>? bounds =
            time.Bounds is { } all
            && time.Stamps.Index()
                .All(step => all[2 * step.Index] <= step.Item && step.Item <= all[(2 * step.Index) + 1])
                ? all
                : null;
        CfDate first = (bounds ?? time.Stamps).Min().RoundTo(CfDate.Second);
        CfDate lastStamp = time.Stamps.Max().RoundTo(CfDate.Second);
        CfDate last = bounds?.Max().RoundTo(CfDate.Second) is { } end && end > first ? end - CfDate.Second : lastStamp;
        return new(first.ToIso(), last.ToIso(), time.Units.Calendar.ToString()!);
    }
}

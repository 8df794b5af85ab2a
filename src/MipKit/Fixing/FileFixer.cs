using MipKit.Checking;
using MipKit.Checking.Rules;
using MipKit.Drs;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Fixing;

/// <summary>Plans the mending of one file, and writes its copy.</summary>
internal sealed class FileFixer(FixOptions options, TableLocator tables, Reading reading)
{
    private const string Name = "name",
        Folder = "folder",
        Checksum = "checksum";

    /// <summary>A file of the same dataset, whose coordinates are taken where they differ by rounding alone.</summary>
    public string? GridFile { get; init; }

    /// <summary>The caller sees to it that the copy's path is free, and no input's.</summary>
    /// <exception cref="SetupException">The tables cannot be read, or the copy cannot be written.</exception>
    public FixResult Fix(FoundFile found, bool writes)
    {
        try
        {
            using NetCdfFile source = NetCdfFile.Open(found.Path);
            Detection detection = Detection.Of(source.Header, tables, options.Check.Standard);
            string? own = detection.Predecessor?.Name ?? detection.Standard?.Name;
            Standard? to = options.To is null ? null : StandardCatalog.Named(options.To);

            if (to is not null && to.Migration.From.Contains(own!))
            {
                return Fix(found, source, detection.Standard, to, writes);
            }

            if (detection.Standard is not { } standard)
            {
                return new(found.Path, own, null, [], [RuleCatalog.Recognised.Explain(detection)]);
            }

            return to is not null && to != standard && to.Project == standard.Project
                ? throw new MipKitException($"{standard} cannot be migrated to {to}.")
                : Fix(found, source, standard, standard, writes);
        }
        catch (NetCdfException error) when (error.Fault != FileFault.Unwritable)
        {
            return new(found.Path, null, null, [], [RuleCatalog.Readable.Explain(found.Path, error)]);
        }
    }

    private FixResult Fix(FoundFile found, NetCdfFile source, Standard? own, Standard standard, bool writes)
    {
        Draft draft = new(source);
        List<string> unmatched = Restate(draft, source, own, standard);
        if (GridFile is not null)
        {
            using NetCdfFile other = NetCdfFile.Open(GridFile);
            RoundedCoordinates.Take(new(new(source, standard, tables.For(standard))), other, draft);
        }

        List<string> given = [.. options.Set.Keys.Except(unmatched).Concat(own == standard ? [] : [":Conventions"])];
        Judged mended = new Mender(standard, tables.For(standard), options.Check, given).MendAll(draft);
        (string target, Change? move) = Place(found, mended, isMigrated: own != standard);
        List<Change> changes = Describe(source, mended.Draft);
        Repacking? repacking = Repacking.Plan(source, mended, options.Check, isChanged: changes.Count > 0);
        Change[] storage = repacking?.Change is { } repacked ? [repacked] : [];
        changes.AddRange(storage);
        if (changes.Count > 0)
        {
            Stamp(mended.Draft, source, standard, changes, own == standard ? null : standard);
            changes = [.. Describe(source, mended.Draft), .. storage];
        }

        changes.AddRange(new[] { move, ChecksumChange(source, standard, changes.Count > 0) }.OfType<Change>());
        Judged copy = new Mender(standard, tables.For(standard), options.Check, []).Judge(
            new(mended.Draft) { Path = target }
        );
        if (writes && repacking is not null)
        {
            repacking.Write(mended.Draft, target, standard.Encoding.ChecksumPath(target), reading);
        }
        else if (writes)
        {
            CopyWriter.Write(found.Path, mended.Draft, target, standard.Encoding.ChecksumPath(target), reading);
        }

        return new(found.Path, standard.Name, target, changes, copy.Findings)
        {
            Unmatched = unmatched,
            Traits = TraitReader.Read(copy.File) with { Bytes = RealPath.FileAt(found.Path).Length },
            Recipe = MendingRecipe.For(copy, options.Check.Tables),
        };
    }

    /// <summary>Migrates, and sets what a person gives. Returns the places that the file lacks.</summary>
    private List<string> Restate(Draft draft, NetCdfFile source, Standard? own, Standard standard)
    {
        List<string> SetGiven() =>
            [
                .. options
                    .Set.Where(pair => !draft.Set(pair.Key, pair.Value.NullIfBlank(), standard))
                    .Select(pair => pair.Key),
            ];
        RefuseMisspelt(source.Header, standard);
        List<string> unmatched = SetGiven();
        if (own != standard)
        {
            Migration.Apply(
                draft,
                own is null ? null : new(source, own, tables.For(own)),
                standard,
                tables.For(standard)
            );
            SetGiven();
        }

        // What is cut out of a given attribute follows it, as the four indices follow a variant label.
        Facts facts = new FileIdentity(draft, standard, tables.For(standard)).Facts;
        foreach (
            (string name, FactSpec spec) in standard.Attributes.Where(pair => !options.Set.ContainsKey(":" + pair.Key))
        )
        {
            if (
                spec.Derive is [{ Parts: [TokenPart { Filters: [{ Name: "match" }, ..] } whole, ..] }]
                && options.Set.ContainsKey(":" + whole.Name)
                && facts.Derived(name) is { } value
            )
            {
                draft.Set(":" + name, value, standard);
            }
        }

        return unmatched;
    }

    private void RefuseMisspelt(NcHeader header, Standard standard)
    {
        foreach (
            string name in options
                .Set.Where(pair => pair.Key[0] == ':' && pair.Value.Length > 0)
                .Select(pair => pair.Key[1..])
        )
        {
            if (
                !header.Attributes.Has(name)
                && !standard.Attributes.ContainsKey(name)
                && Spelling.Nearest(name, standard.Attributes.Keys, 1, name.Length > 8 ? 2 : 1) is [var near]
            )
            {
                throw new MipKitException($"--set {name}: {standard} has no such attribute. Did you mean '{near}'?");
            }
        }
    }

    /// <summary>
    /// A file of a tree goes to its place in one; any other keeps its path below the named folder.
    /// </summary>
    private (string Target, Change? Move) Place(FoundFile found, Judged mended, bool isMigrated)
    {
        string name = Path.GetFileName(mended.Draft.Path);
        if (TreePlace.Of(mended.File) is not { } place)
        {
            return (Path.Join(options.Out, Path.GetDirectoryName(found.Relative), name), null);
        }

        string? linked = DatasetVersion.OfFolder(RealPath.Of(Path.GetDirectoryName(Path.GetFullPath(found.Path))!));
        string today = "v" + options.Now[..10].Replace("-", "");
        bool isLatest = linked is ['v', ..] && place.Found.Contains(DatasetVersion.Latest);
        string version = options.Version ?? place.Version ?? (isLatest ? linked! : today);
        TreePlace meant = isMigrated
            ? place with
            {
                Parts = NamePart.Of(mended.File, DrsForm.Named(place.Standard, DrsForm.ArchiveDirectory)),
            }
            : place;
        string was = string.Join('/', place.Found);
        bool mayMove = options.Check.Reports(RuleCatalog.Folder.Code) && !mended.File.Name.IsDisputed;
        string folder = mayMove ? meant.Right(version) ?? was : was;
        return (Path.Join(options.Out, folder, name), folder == was ? null : new(Folder, was, folder));
    }

    private static List<Change> Describe(NetCdfFile source, Draft draft)
    {
        static string? Shown(NcAttribute? attribute) =>
            attribute is null ? null
            : attribute.Type == NcType.Char ? $"\"{attribute}\""
            : $"{attribute} ({attribute.Type.CdlName()})";
        (string old, string name) = (Path.GetFileName(source.Path), Path.GetFileName(draft.Path));
        return
        [
            .. draft.Edits.Select(edit => new Change(
                $"{edit.Variable}:{edit.Name}",
                Shown(edit.Old),
                Shown(edit.Value)
            )),
            .. draft.NewVariables.Select(added => new Change(added.Name, null, $"{added}, {Start(draft, added)}")),
            .. draft.Revalued.Select(coordinate => Revaluation(source, draft, coordinate)),
            .. old == name ? (Change[])[] : [new(Name, old, name)],
        ];
    }

    private static string Start(Draft draft, NcVariable variable) =>
        variable.Type == NcType.Char ? $"\"{draft.ReadText(variable)[0]}\""
        : variable.Length == 1 ? draft.ReadNumbers(variable)[0].Show()
        : $"starting [{draft.ReadNumbers(variable).Take(2).Select(edge => edge.Show()).Listed()}]";

    private static Change Revaluation(NetCdfFile source, Draft draft, NcVariable coordinate)
    {
        (double old, double now) = source
            .ReadNumbers(source.Header.Variable(coordinate.Name)!)
            .Zip(draft.ReadNumbers(coordinate))
            .MaxBy(pair => Math.Abs(pair.First - pair.Second));
        return new(coordinate.Name, old.Exact(), $"{now.Exact()}, as in the dataset's other files");
    }

    /// <summary>A changed file is another file: it gets an id of its own, and a line on its origin.</summary>
    private void Stamp(Draft draft, NetCdfFile source, Standard standard, List<Change> changes, Standard? migratedTo)
    {
        NcAttributes attributes = draft.Header.Attributes;
        List<string> notes = migratedTo is null ? [] : [$"migrated to {migratedTo}"];
        List<string> places =
        [
            .. changes.Where(change => change.Place != Name).Select(change => change.Place.TrimStart(':')),
        ];
        if (places.Count > 0)
        {
            notes.Add($"changed {places.Listed(int.MaxValue)}");
        }

        notes.AddRange(changes.Where(change => change.Place == Name).Select(change => $"renamed from {change.From}"));
        foreach ((string name, FactSpec spec) in standard.Attributes.Where(pair => pair.Value.IsUniqueId))
        {
            if (source.Header.Attributes.Text(name) is { } old)
            {
                notes.Add($"{name} was {old}");
            }

            attributes.Add(name, options.Set.GetValueOrDefault(":" + name).NullIfBlank() ?? Mender.NewId(spec));
        }

        string log = standard.Encoding.ChangesAttribute;
        string line = $"{options.Now} {Product.NameAndVersion} fix: {string.Join("; ", notes)}.";
        attributes.Add(
            log,
            attributes[log]?.ToString().NullIfBlank() is { } earlier ? $"{earlier.TrimEnd('\n')}\n{line}" : line
        );
    }

    // A digest that differs may mean damaged data, which a new checksum would hide.
    private Change? ChecksumChange(NetCdfFile source, Standard standard, bool isChanged)
    {
        CheckedFile file = new(new(source, standard, tables.For(standard))) { Reading = reading };
        bool isFaulty = file.Run([new ChecksumFile()]).Count > 0;
        return isFaulty && file.HasNumbers && file.Scan.Damage is [var damage, ..]
                ? throw new NetCdfException(source.Path, FileFault.Damaged, damage)
            : standard.Encoding.ChecksumExtension is not null && (isFaulty || isChanged)
                ? new(Checksum, null, "written anew")
            : null;
    }
}

using System.Text.RegularExpressions;
using MipKit.NetCdf;
using MipKit.Standards;

namespace MipKit.Drs;

/// <summary>Reads names by one standard, each by the form that fits it best.</summary>
internal static partial class DrsParser
{
    private const int LongestText = 4096;
    private const int MisfitOutsideTree = 30 * DrsForm.FaultWeight,
        MostMisfitOfName = 5 * DrsForm.FaultWeight;

    /// <summary>Reads any kind of text, and holds its facets against each other too.</summary>
    /// <param name="mayLackRange">A file name without its time range stands for all the files of a series.</param>
    public static DrsName Parse(Standard standard, string text, bool mayLackRange = false)
    {
        DrsName reading = ByLook(standard, text);
        bool needsRange = !mayLackRange && reading.Forms.Contains(DrsForm.File);
        return reading is { IsValid: true, IsLegacy: false }
            ? FacetAgreement.Faults(standard, reading.Facets, needsRange).Aggregate(reading, With)
            : reading;
    }

    private static DrsName ByLook(Standard standard, string text)
    {
        if (text.Length > LongestText)
        {
            return new()
            {
                Standards = [standard.Name],
                Faults = [new(null, $"The text is longer than {LongestText} characters, which no name is.")],
            };
        }

        if (Url().Match(text) is { Success: true } url)
        {
            DrsName located = Located(standard, Uri.UnescapeDataString(url.Groups["path"].Value));
            return located with { Kind = DrsKind.Url, Prefix = url.Groups["site"].Value + located.Prefix };
        }

        if (text.Contains('/'))
        {
            return Located(standard, text);
        }

        // ESGF's id of a file is its dataset's, a dot and its name; either may be followed by a bar and the data node.
        string id = text.Split('|')[0];
        if (FileId().Match(id) is { Success: true } file)
        {
            DrsName dataset = DatasetId(standard, file.Groups["dataset"].Value);
            return Joined(standard, dataset, FileName(standard, file.Groups["name"].Value), "id");
        }

        bool isFileName = NetCdfName.HasExtension(text) || text.Count('_') > text.Count('.');
        return isFileName ? FileName(standard, text) : DatasetId(standard, id);
    }

    public static DrsName FileName(Standard standard, string name)
    {
        string[] parts = DrsParts.OfFileName(name);
        DrsName reading = Best(standard, DrsKind.FileName, form => form.Read(parts))!;
        if (!NetCdfName.HasExtension(name))
        {
            reading = With(reading, new(null, $"The file name does not end in {NetCdfName.Extension}."));
        }

        return With(reading, DrsComponent.FrequencyFault(standard, reading.Facets));
    }

    /// <summary>Null when the path lacks the standard's top folder, or is two levels or more out.</summary>
    public static DrsName? Directory(Standard standard, string path)
    {
        string[] folders = Folders(path, out bool isStore);
        DrsName? reading = Best(standard, DrsKind.Directory, form =>
            Enumerable
                .Range(0, folders.Length)
                .Reverse()
                .Where(top => form.CanStartWith(folders[top]))
                .Select(top => Below(form, path, folders, top))
                .MinBy(each => each.Misfit)
        );
        if (reading is null or { Misfit: >= DrsForm.Unlike })
        {
            return null;
        }

        if (isStore)
        {
            return Noted(
                reading,
                "The folder files/dVERSION holds the real files of that version, as esgdrs lays them out."
            );
        }

        bool isLatest = reading.Facets.GetValueOrDefault(DrsComponent.Version) == DatasetVersion.Latest;
        return isLatest ? Noted(reading, "'latest' is a link to the newest version.") : reading;
    }

    /// <summary>Reads an id whose version, if any, follows as <c>.vYYYYMMDD</c> or <c>#YYYYMMDD</c>.</summary>
    public static DrsName DatasetId(Standard standard, string id) =>
        Best(standard, DrsKind.DatasetId, form => form.Read(id.Replace("#", ".v").Split('.')))!;

    private static DrsName Located(Standard standard, string path)
    {
        int slash = path.LastIndexOf('/');
        (string above, string last) = (path[..(slash + 1)], path[(slash + 1)..]);
        if (!NetCdfName.HasExtension(last) && !last.Contains('_'))
        {
            return Directory(standard, path) ?? Headless(standard, path);
        }

        // A tree whose top folder is misspelt is still a tree; any other folder is just where the file happens to lie.
        DrsName name = FileName(standard, last);
        DrsName? folder = Directory(standard, above)
            ?? (Headless(standard, above) is { Misfit: DrsForm.FaultWeight } near ? near : null);
        if (folder is not null)
        {
            return Joined(standard, folder, name, "directory") with { Kind = DrsKind.Path };
        }

        DrsName alone = name with { Prefix = above, Misfit = name.Misfit + MisfitOutsideTree };
        return Noted(alone, "The folder is no DRS directory, so only the file name was read.");
    }

    private static DrsName Headless(Standard standard, string path)
    {
        string[] folders = Folders(path, out _);
        return Best(standard, DrsKind.Directory, form =>
            Below(form, path, folders, Math.Max(0, folders.Length - form.Slots.Count))
        )!;
    }

    private static DrsName Below(DrsForm form, string path, string[] folders, int top) =>
        form.Read(folders[top..]) with
        {
            Prefix = (path.StartsWith('/') ? "/" : "") + string.Concat(folders[..top].Select(folder => folder + "/")),
        };

    private static string[] Folders(string path, out bool isStore)
    {
        string[] folders = DrsParts.OfFolder(path);
        int store = DatasetVersion.StoreAt(folders);
        isStore = store > 0 && folders.Length - (store + 1) <= DatasetVersion.MostLevelsUp;
        return isStore ? DatasetVersion.WithoutStore(folders) : folders;
    }

    private static DrsName Joined(Standard standard, DrsName holder, DrsName file, string holderName)
    {
        OrderedDictionary<string, string> facets = new(holder.Facets);
        List<DrsFault> faults = [.. holder.Faults, .. file.Faults];
        List<string> notes = [.. holder.Notes.Union(file.Notes)];
        foreach ((string facet, string value) in file.Facets)
        {
            // A member_id that differs also has a variant_label that does, which is the same fault.
            bool isOwnPart = DrsForm
                .Named(standard, file.Forms[0])
                .Slots.Any(slot => slot.Facet == facet || slot.Prefix == value);
            if (
                !facets.TryAdd(facet, value)
                && facets[facet] != value
                && isOwnPart
                && !faults.Exists(fault => fault.Part == facet)
            )
            {
                string difference =
                    $"{facet} is '{facets[facet]}' in the {holderName}, but '{value}' in the file name.";
                if (new DrsComponent(standard, facet).AreSame(facets[facet], value))
                {
                    notes.Add(difference);
                }
                else
                {
                    faults.Add(new(facet, difference));
                }
            }
        }

        DrsName joined = holder with
        {
            Forms = [.. holder.Forms, .. file.Forms],
            Facets = facets,
            Faults = faults,
            Notes = notes,
            IsLegacy = holder.IsLegacy || file.IsLegacy,
            Misfit =
                holder.Misfit
                + Math.Min(file.Misfit, MostMisfitOfName)
                + (faults.Count - holder.Faults.Count - file.Faults.Count),
        };
        return With(
            joined,
            faults.Exists(fault => fault.Part == DrsComponent.TimeRange)
                ? null
                : DrsComponent.FrequencyFault(standard, facets)
        );
    }

    private static DrsName Noted(DrsName reading, string note) => reading with { Notes = [.. reading.Notes, note] };

    private static DrsName With(DrsName reading, DrsFault? fault) =>
        fault is null || reading.IsLegacy && fault.Part is not null
            ? reading
            : reading with
            {
                Faults = [.. reading.Faults, fault],
                Misfit = reading.Misfit + (DrsForm.FaultWeight / 2),
            };

    private static DrsName? Best(Standard standard, DrsKind kind, Func<DrsForm, DrsName?> read) =>
        DrsForm
            .Of(standard)
            .Where(form => form.Kind == kind)
            .Select(read)
            .OfType<DrsName>()
            .MinBy(reading => reading.Misfit);

    // OPeNDAP's form for a file is the file's address with .html added.
    [GeneratedRegex(
        @"\A(?<site>[a-zA-Z][a-zA-Z0-9+.-]*://[^/?#]*)(?<path>[^?#]*?)(?:(?<=\.nc)\.html)?(?:[?#].*)?\z",
        RegexOptions.Singleline
    )]
    private static partial Regex Url();

    [GeneratedRegex(@"\A(?<dataset>[^_]+\.v[0-9]+)\.(?<name>[^.]+_.+\.nc)\z")]
    private static partial Regex FileId();
}

using System.Text.RegularExpressions;
using MipKit.Drs;

namespace MipKit.Standards;

/// <summary>Reads names by one standard, each by the form that fits it best.</summary>
internal static partial class DrsParser
{
    /// <summary>The folder in which esgdrs keeps the real files, under <c>dYYYYMMDD</c>.</summary>
    public const string StoreFolder = "files";

    private const int LongestText = 4096;

    /// <summary>Tells the kind from the look of the text.</summary>
    public static DrsName Parse(Standard standard, string text)
    {
        if (text.Length > LongestText)
        {
            return new() { Standards = [standard.Name], Faults = [new(null, $"The text is longer than {LongestText} characters, which no name is.")] };
        }

        if (Url().Match(text) is { Success: true } url)
        {
            DrsName located = Located(standard, Uri.UnescapeDataString(url.Groups["path"].Value));
            return located with { Kind = DrsKind.Url, Prefix = url.Groups["site"].Value + located.Prefix };
        }

        // ESGF's id of a file is its dataset's, a dot and its name; either may be followed by a bar and the data node.
        string id = text.Split('|')[0];
        return text.Contains('/', StringComparison.Ordinal) ? Located(standard, text)
            : FileId().Match(id) is { Success: true } file
                ? Joined(standard, DatasetId(standard, file.Groups["dataset"].Value), FileName(standard, file.Groups["name"].Value), "id")
            : text.EndsWith(DrsForm.Extension, StringComparison.Ordinal) || text.Count('_') > text.Count('.') ? FileName(standard, text)
            : DatasetId(standard, id);
    }

    public static DrsName FileName(Standard standard, string name)
    {
        bool hasExtension = name.EndsWith(DrsForm.Extension, StringComparison.Ordinal);
        string[] parts = (hasExtension ? name[..^DrsForm.Extension.Length] : Path.GetFileNameWithoutExtension(name)).Split('_');
        DrsName reading = Best(standard, DrsKind.FileName, form => form.Read(parts))!;
        return With(
            With(reading, hasExtension ? null : new(null, $"The file name does not end in {DrsForm.Extension}.")),
            DrsComponent.FrequencyFault(standard, reading.Facets));
    }

    /// <summary>Null when the path is nothing like one of this standard's trees: it lacks the top folder, or is two levels or more out.</summary>
    public static DrsName? Directory(Standard standard, string path)
    {
        string[] folders = Folders(path, out bool isStore);
        DrsName? reading = Best(standard, DrsKind.Directory, form => Enumerable.Range(0, folders.Length).Reverse()
            .Where(top => form.CanStartWith(folders[top])).Select(top => Below(form, path, folders, top)).MinBy(each => each.Misfit));
        return reading is null or { Misfit: >= DrsForm.Unlike } ? null
            : isStore ? reading with { Notes = [.. reading.Notes, "The folder files/dVERSION holds the real files of that version, as esgdrs lays them out."] }
            : reading.Facets.GetValueOrDefault(DrsComponent.Version) == DrsComponent.Latest
                ? reading with { Notes = [.. reading.Notes, "'latest' is a link to the newest version."] }
            : reading;
    }

    /// <summary>Reads an id whose version, if any, follows as <c>.vYYYYMMDD</c> or as a mapfile's <c>#YYYYMMDD</c>.</summary>
    public static DrsName DatasetId(Standard standard, string id) =>
        Best(standard, DrsKind.DatasetId, form => form.Read(id.Replace("#", ".v", StringComparison.Ordinal).Split('.')))!;

    private static DrsName Located(Standard standard, string path)
    {
        int slash = path.LastIndexOf('/');
        string last = path[(slash + 1)..];
        if (!last.EndsWith(DrsForm.Extension, StringComparison.Ordinal) && !last.Contains('_', StringComparison.Ordinal))
        {
            return Directory(standard, path) ?? Headless(standard, path);
        }

        // A tree whose top folder is misspelt is still a tree; any other folder is just where the file happens to lie.
        DrsName name = FileName(standard, last);
        DrsName? folder = Directory(standard, path[..(slash + 1)]) ?? (Headless(standard, path[..(slash + 1)]) is { Misfit: DrsForm.FaultWeight } near ? near : null);
        return folder is not null ? Joined(standard, folder, name, "directory") with { Kind = DrsKind.Path }
            : name with
            {
                Prefix = path[..(slash + 1)],
                Notes = [.. name.Notes, "The folder is no DRS directory, so only the file name was read."],
                Misfit = name.Misfit + (DrsForm.FaultWeight * 30),
            };
    }

    private static DrsName Headless(Standard standard, string path)
    {
        string[] folders = Folders(path, out _);
        return Best(standard, DrsKind.Directory, form => Below(form, path, folders, Math.Max(0, folders.Length - form.Slots.Count)))!;
    }

    private static DrsName Below(DrsForm form, string path, string[] folders, int top) =>
        form.Read(folders[top..]) with { Prefix = (path.StartsWith('/') ? "/" : "") + string.Concat(folders[..top].Select(folder => folder + "/")) };

    private static string[] Folders(string path, out bool isStore)
    {
        string[] folders = path.Split('/', StringSplitOptions.RemoveEmptyEntries);
        int store = Array.LastIndexOf(folders, StoreFolder);
        isStore = store > 0 && store >= folders.Length - 3 && folders.ElementAtOrDefault(store + 1) is ['d', _, ..] stored && stored[1..].All(char.IsAsciiDigit);
        return isStore ? [.. folders[..store], "v" + folders[store + 1][1..], .. folders[(store + 2)..]] : folders;
    }

    private static DrsName Joined(Standard standard, DrsName holder, DrsName file, string holderName)
    {
        OrderedDictionary<string, string> facets = new(holder.Facets);
        List<DrsFault> faults = [.. holder.Faults, .. file.Faults];
        List<string> notes = [.. holder.Notes.Union(file.Notes)];
        foreach ((string facet, string value) in file.Facets)
        {
            // A member_id that differs also has a variant_label that does, which is the same fault.
            bool isOwnPart = DrsForm.Named(standard, file.Forms[0]).Slots.Any(slot => slot.Facet == facet || slot.Prefix == value);
            if (!facets.TryAdd(facet, value) && facets[facet] != value && isOwnPart && !faults.Exists(fault => fault.Part == facet))
            {
                string difference = $"{facet} is '{facets[facet]}' in the {holderName}, but '{value}' in the file name.";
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
            Misfit = holder.Misfit + Math.Min(file.Misfit, DrsForm.FaultWeight * 5) + (faults.Count - holder.Faults.Count - file.Faults.Count),
        };
        return With(joined, faults.Exists(fault => fault.Part == DrsComponent.TimeRange) ? null : DrsComponent.FrequencyFault(standard, facets));
    }

    private static DrsName With(DrsName reading, DrsFault? fault) =>
        fault is null || reading.IsLegacy && fault.Part is not null
            ? reading
            : reading with { Faults = [.. reading.Faults, fault], Misfit = reading.Misfit + (DrsForm.FaultWeight / 2) };

    private static DrsName? Best(Standard standard, DrsKind kind, Func<DrsForm, DrsName?> read) =>
        DrsForm.Of(standard).Where(form => form.Kind == kind).Select(read).OfType<DrsName>().MinBy(reading => reading.Misfit);

    // OPeNDAP's form for a file is the file's address with .html added.
    [GeneratedRegex(@"\A(?<site>[a-zA-Z][a-zA-Z0-9+.-]*://[^/?#]*)(?<path>[^?#]*?)(?:(?<=\.nc)\.html)?(?:[?#].*)?\z", RegexOptions.Singleline)]
    private static partial Regex Url();

    [GeneratedRegex(@"\A(?<dataset>[^_]+\.v[0-9]+)\.(?<name>[^.]+_.+\.nc)\z")]
    private static partial Regex FileId();
}

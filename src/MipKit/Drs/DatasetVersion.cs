namespace MipKit.Drs;

/// <summary>
/// A dataset's version, spelt as its folder is: <c>v</c> and an integer, which is mostly a date. In an archive it may
/// also be a real folder named <c>latest</c>, or empty for none.
/// </summary>
internal static class DatasetVersion
{
    /// <summary>The link that stands for a dataset's newest version.</summary>
    public const string Latest = "latest";

    /// <summary>Stands for a version that is not known yet. It is as long as a dated one.</summary>
    public const string Placeholder = "vYYYYMMDD";

    /// <summary>The folder in which esgdrs keeps the real files, under <c>dYYYYMMDD</c>.</summary>
    public const string Store = "files";

    /// <summary>A file lies in its version's folder, or in CMIP5 one further down.</summary>
    public const int MostLevelsUp = 2;

    private const int MostDigits = 18;

    public static string Of(DateTimeOffset day) =>
        day.UtcDateTime.ToString("'v'yyyyMMdd", CultureInfo.InvariantCulture);

    /// <summary>Takes a date with or without its v; null when the text is no date.</summary>
    public static string? ParseDated(string text)
    {
        string digits = text.TrimStart('v');
        bool isDate = DateTime.TryParseExact(
            digits,
            "yyyyMMdd",
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out _
        );
        return isDate ? "v" + digits : null;
    }

    /// <summary>Takes any integer with or without its v, as archives hold versions that are no dates.</summary>
    /// <exception cref="SetupException">It is not an integer.</exception>
    public static string ParseNumbered(string text) =>
        IsNumbered(text) ? text
        : IsNumbered("v" + text) ? "v" + text
        : throw new SetupException($"--dataset-version '{text}' is not of the form {Placeholder}.");

    public static bool IsNumbered(string name) => IsIntegerAfter('v', name);

    /// <summary>The name is that of a version's folder within the <see cref="Store"/>.</summary>
    public static bool IsStored(string name) => IsIntegerAfter('d', name);

    /// <summary>Sorts versions from old to new.</summary>
    public static long Rank(string version) =>
        version switch
        {
            "" => -1,
            Latest => long.MaxValue,
            _ => long.Parse(version[1..], CultureInfo.InvariantCulture),
        };

    /// <summary>The dataset's id with its version, which ESGF calls the instance id.</summary>
    public static string InstanceId(string datasetId, string version) =>
        version.Length == 0 ? datasetId : $"{datasetId}.{version}";

    /// <summary>Where the real files of a version lie, below the dataset's folder.</summary>
    public static string StoreOf(string version) => $"{Store}/d{version[1..]}";

    /// <summary>The index of the <see cref="Store"/> among a path's folders; -1 where there is none.</summary>
    public static int StoreAt(string[] folders)
    {
        int store = Array.LastIndexOf(folders, Store);
        return store >= 0 && store + 1 < folders.Length && IsStored(folders[store + 1]) ? store : -1;
    }

    public static bool IsInStore(string path) => StoreAt(path.Split('/')) >= 0;

    /// <summary>The folders with esgdrs's <c>files/dN</c> read as <c>vN</c>.</summary>
    public static string[] WithoutStore(string[] folders)
    {
        int store = StoreAt(folders);
        return store < 0 ? folders : [.. folders[..store], "v" + folders[store + 1][1..], .. folders[(store + 2)..]];
    }

    /// <summary>The version that the files of a folder seem to be of, in whatever layout.</summary>
    public static string? OfFolder(string folder) =>
        WithoutStore(DrsParts.OfFolder(folder))
            .TakeLast(MostLevelsUp)
            .LastOrDefault(name => name == Latest || IsNumbered(name));

    /// <summary>
    /// The version that a path gives beyond doubt: by the store, a date or <c>latest</c>. Else empty.
    /// </summary>
    public static string OfDatedFolder(string path)
    {
        string[] folders = path.Split('/')[..^1];
        int store = StoreAt(folders);
        if (store >= 0 && folders.Length - (store + 1) <= MostLevelsUp)
        {
            return WithoutStore(folders)[store];
        }

        static bool IsDated(string name) => IsNumbered(name) && name.Length == Placeholder.Length;
        return folders.TakeLast(MostLevelsUp).LastOrDefault(name => name == Latest || IsDated(name)) ?? "";
    }

    private static bool IsIntegerAfter(char letter, string name) =>
        name.Length is > 1 and <= 1 + MostDigits
        && name[0] == letter
        && !name.AsSpan(1).ContainsAnyExceptInRange('0', '9');
}

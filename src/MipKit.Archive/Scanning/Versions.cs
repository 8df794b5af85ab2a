using MipKit.Standards;

namespace MipKit.Archive.Scanning;

/// <summary>Dataset versions: <c>v</c> and an integer, a real folder named <c>latest</c>, or empty for none.</summary>
internal static class Versions
{
    public static bool IsNumbered(string name, char letter = 'v') => name.Length is > 1 and < 20 && name[0] == letter && name[1..].All(char.IsAsciiDigit);

    /// <summary>Sorts versions from old to new.</summary>
    public static long Rank(string version) =>
        version.Length == 0 ? -1
        : version == DrsComponent.Latest ? long.MaxValue
        : long.Parse(version[1..], CultureInfo.InvariantCulture);

    /// <summary>The dataset's id with its version, which ESGF calls the instance id.</summary>
    public static string InstanceId(string datasetId, string version) => version.Length == 0 ? datasetId : $"{datasetId}.{version}";

    /// <summary>The version that one of the two folders above a file names by a date or as <c>latest</c>, in whatever layout.</summary>
    public static string OfDatedFolder(string path) => path.Split('/') switch
    {
        [.., DrsParser.StoreFolder, var stored, _] when IsNumbered(stored, 'd') => "v" + stored[1..],
        [.., DrsParser.StoreFolder, var stored, _, _] when IsNumbered(stored, 'd') => "v" + stored[1..],
        var parts => parts.SkipLast(1).TakeLast(2)
            .LastOrDefault(folder => folder == DrsComponent.Latest || (IsNumbered(folder) && folder.Length == "vYYYYMMDD".Length)) ?? "",
    };

    /// <summary>Takes a version with or without its v.</summary>
    /// <exception cref="SetupException">It is not an integer.</exception>
    public static string Given(string text) => IsNumbered(text) ? text : IsNumbered("v" + text) ? "v" + text
        : throw new SetupException($"--dataset-version '{text}' is not of the form vYYYYMMDD.");
}

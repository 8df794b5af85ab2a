using Microsoft.Win32.SafeHandles;
using MipKit.Support;

namespace MipKit.Inputs.Grib;

/// <summary>What the header of one message says.</summary>
/// <param name="Member">Null where it is no member of an ensemble.</param>
internal sealed record GribMessage(
    GribPlace Place,
    GribParameter Parameter,
    GribTime Time,
    GribLevel Level,
    GribGrid Grid,
    long? Member
);

/// <summary>The messages of one file.</summary>
/// <param name="Stamp">That of the file before it was read.</param>
internal sealed record GribIndex(string Path, string Stamp, IReadOnlyList<GribMessage> Messages)
{
    private const int MostKeptMessages = 200_000;

    /// <summary>Many entries of a recipe read the same files, whose headers take long to parse.</summary>
    private static readonly Dictionary<string, GribIndex> Kept = [];

    private static int keptMessages;

    public string? Identity { get; } = Posix.IdentityOf(Path);

    /// <exception cref="MipKitException">The file is truncated or damaged.</exception>
    public static GribIndex Of(string path, InputProgress progress)
    {
        string stamp = NetCdfSource.StampOf(path);
        lock (Kept)
        {
            if (
                Kept.GetValueOrDefault(path) is { } known
                && known.Stamp == stamp
                && known.Identity == Posix.IdentityOf(path)
            )
            {
                return known;
            }
        }

        progress.Opening(path);
        GribIndex index = new(path, stamp, Describe(Scan(path), progress.Working));
        lock (Kept)
        {
            if (keptMessages > MostKeptMessages)
            {
                Kept.Clear();
                keptMessages = 0;
            }

            keptMessages += index.Messages.Count;
            return Kept[path] = index;
        }
    }

    private static IReadOnlyList<GribPlace> Scan(string path)
    {
        try
        {
            using SafeFileHandle file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
            return new GribScanner(path, file).Scan();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new MipKitException($"{path}: cannot be read: {error.Message}", error);
        }
    }

    // Messages share what they have in common, which saves both ecCodes' searches and memory.
    private static List<GribMessage> Describe(IReadOnlyList<GribPlace> places, Action working)
    {
        Dictionary<string, GribParameter> parameters = [];
        Dictionary<string, GribGrid> grids = [];
        double[] coefficients = [];
        List<GribMessage> messages = [];
        foreach (GribPlace place in places)
        {
            working();
            using GribHandle keys = new(place, withValues: false);
            string code = GribParameter.CodeOf(keys);
            if (!parameters.TryGetValue(code, out GribParameter? parameter))
            {
                parameter = parameters[code] = GribParameter.Read(keys);
            }

            string section = keys.Text(keys.Edition == 1 ? "md5Section2" : "md5Section3")
                ?? $"{keys.Text("gridDefinition")}";
            if (!grids.TryGetValue(section, out GribGrid? grid))
            {
                grid = grids[section] = new(keys);
            }

            GribLevel level = GribLevel.Read(keys, parameter, ref coefficients);
            long? member = keys.Integer("perturbationNumber") ?? keys.Integer("number");
            messages.Add(new(place, parameter, GribTime.Read(keys, parameter), level, grid, member));
        }

        return messages;
    }
}

using MipKit.Checking;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Fixing;

/// <param name="Check">The rules whose findings are mended, and the tables.</param>
/// <param name="Now">The time for the line of history, as YYYY-MM-DDThh:mm:ssZ.</param>
internal sealed record FixOptions(CheckOptions Check, string Out, string Now)
{
    private static readonly string[] Encodings =
    [
        "_FillValue",
        "missing_value",
        "scale_factor",
        "add_offset",
        "_Unsigned",
    ];

    /// <summary>The standard to migrate to.</summary>
    public string? To { get; init; }

    /// <summary>
    /// Values that a person gives, by place: <c>:contact</c> or <c>plev:units</c>. An empty one removes the attribute.
    /// </summary>
    public IReadOnlyDictionary<string, string> Set { get; init; } = new Dictionary<string, string>();

    /// <summary>The copies' version. By default each file's own, else the day of <see cref="Now"/>.</summary>
    public string? Version { get; init; }

    /// <summary>Reads <c>name=value</c> and <c>variable:name=value</c>.</summary>
    /// <exception cref="SetupException">One is malformed, or would change what the stored numbers mean.</exception>
    public static Dictionary<string, string> ParseSet(IEnumerable<string> settings)
    {
        Dictionary<string, string> set = [];
        foreach (string setting in settings)
        {
            if (
                Patterns.Of(@"\A(?:([^:=]*):)?([A-Za-z_][A-Za-z0-9_.-]*)=(.*)\z").Match(setting)
                is not { Success: true, Groups: var parts }
            )
            {
                throw new SetupException($"--set '{setting}' is not of the form name=value or variable:name=value.");
            }

            if (parts[1].Length > 0 && Encodings.Contains(parts[2].Value))
            {
                throw new SetupException(
                    $"--set {parts[1].Value}:{parts[2].Value} would change the values that readers see. "
                        + "'mipkit rewrite' converts the data to match."
                );
            }

            if (!set.TryAdd($"{parts[1].Value}:{parts[2].Value}", parts[3].Value))
            {
                throw new SetupException($"--set gives '{parts[2].Value}' twice.");
            }
        }

        return set;
    }

    /// <exception cref="SetupException">No migration leads to that standard, or the version is malformed.</exception>
    public void Verify()
    {
        Check.Verify();
        if (To is not null && StandardCatalog.Named(To).Migration.From.Count == 0)
        {
            string targets = StandardCatalog
                .All.Where(standard => standard.Migration.From.Count > 0)
                .Select(standard => standard.Name)
                .Listed();
            throw new SetupException($"Nothing can be migrated to {To}. --to takes: {targets}.");
        }

        if (
            Version is not null
            && !DateOnly.TryParseExact(Version, "'v'yyyyMMdd", CultureInfo.InvariantCulture, DateTimeStyles.None, out _)
        )
        {
            throw new SetupException($"--dataset-version '{Version}' is not a date of the form vYYYYMMDD.");
        }
    }
}

namespace MipKit.Checking;

/// <summary>What to check, and against what.</summary>
public sealed class CheckOptions
{
    /// <summary>
    /// The standard of every file, such as <c>CMIP6</c>, or a .json file that describes it. By default each file's own
    /// is detected.
    /// </summary>
    public string? Standard { get; set; }

    /// <summary>Folders of official tables. By default those of MIPKIT_TABLES, then the installed ones.</summary>
    public IReadOnlyList<string> Tables { get; set; } = [];

    /// <summary>Read every value of each field too.</summary>
    public bool Data { get; set; }

    /// <summary>
    /// Report only the rules whose codes start with one of these. A file that cannot be checked at all is still
    /// reported.
    /// </summary>
    public IReadOnlyList<string> Select { get; set; } = [];

    /// <summary>Do not report the rules whose codes start with one of these.</summary>
    public IReadOnlyList<string> Ignore { get; set; } = [];

    /// <summary>
    /// Take only the files whose name, folder or path matches one of these patterns, in which <c>*</c> and <c>?</c> are
    /// wildcards.
    /// </summary>
    public IReadOnlyList<string> Include { get; set; } = [];

    /// <summary>Leave out the files whose name, folder or path matches one of these patterns.</summary>
    public IReadOnlyList<string> Exclude { get; set; } = [];

    /// <exception cref="SetupException">The standard or a rule does not exist.</exception>
    internal void Verify()
    {
        if (
            Standard is not null
            && Standards.StandardCatalog.Named(Standard) is { Own: { } own } described
            && described.Checks.Warnings.Find(code => RuleCatalog.Named(code)?.Code != code) is { } unknown
        )
        {
            throw own.Fault("checks.warnings", $"there is no rule '{unknown}'. 'mipkit rules' lists them.");
        }

        foreach (string start in Select.Concat(Ignore))
        {
            if (start.Length == 0 || !RuleCatalog.All.Any(rule => Starts(rule.Code, start)))
            {
                throw new SetupException($"No rule's code starts with '{start}'. 'mipkit rules' lists them.");
            }

            if (!RuleCatalog.OfChecker.Any(rule => Starts(rule.Code, start)))
            {
                throw new SetupException(
                    $"No rule of the checker starts with '{start}': "
                        + "such codes are for recipes and inputs. Leave it out."
                );
            }
        }
    }

    internal bool Reports(string code) =>
        (Select.Count == 0 || Select.Any(start => Starts(code, start)) || RuleCatalog.Named(code) is Rules.OpeningRule)
        && (Ignore.Count == 0 || !Ignore.Any(start => Starts(code, start)));

    private static bool Starts(string code, string start) => code.StartsWith(start, StringComparison.OrdinalIgnoreCase);
}

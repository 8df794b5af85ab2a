using System.Text;
using MipKit.Checking;

namespace MipKit.Tests.Requirements;

/// <summary>Writes <c>docs/requirements.md</c> from the cases that <see cref="RequirementTests"/> runs.</summary>
internal static class RequirementsPage
{
    private const string Opening = """
        # Requirements

        This page lists each requirement of the specifications with the [rule](rules.md) that checks it, or with the reason
        why no file can show it. A breach is an error unless it is marked as a warning. Where the sources disagree, the pages
        on [obs4MIPs](standards/obs4mips.md), [CMIP7](standards/cmip7.md), [CMIP6](standards/cmip6.md),
        [CORDEX](standards/cordex.md), [CMIP5](standards/cmip5.md) and [C3S](standards/c3s.md) say which is followed.

        The page is generated from the tests in `tests/MipKit.Tests/Requirements`. For every row that names a rule, they
        check a legal file, which must draw no finding, and a file with the breach, which that rule must report.

        """;

    private const string OtherRules = """

        ## Other rules

        These follow from the netCDF format, the CF conventions, the MIP tables and the faults of published files, rather
        than from one clause. Each has a passing and a failing file in `tests/MipKit.Tests/Checking`. MipKit is not a full
        CF checker, and without the source data it cannot tell whether values were averaged as `cell_methods` says.

        | Requirement | Rule |
        |---|---|

        """;

    public static string Of(IReadOnlyList<Specification> specifications)
    {
        StringBuilder page = new(Opening);
        foreach (Specification specification in specifications)
        {
            page.Append(Section(specification));
        }

        HashSet<string?> named =
        [
            .. specifications
                .SelectMany(each => each.Requirements)
                .SelectMany(row => row.Cases)
                .Select(each => each.Rule),
        ];
        page.Append(OtherRules);
        foreach (Rule rule in RuleCatalog.OfChecker.Where(rule => !named.Contains(rule.Code)))
        {
            page.Append(Line(rule.Title, rule.Code));
        }

        return page.ToString();
    }

    private static string Section(Specification specification)
    {
        bool hasVersions = specification.SoundFiles.Count > 1;
        StringBuilder text = new($"\n## {specification.Title}\n\n");
        text.Append(specification.Preface is null ? "" : specification.Preface + "\n\n");
        text.Append(Line("Clause", hasVersions ? "Versions" : null, "Requirement", "Rule"));
        text.Append(hasVersions ? "|---|---|---|---|\n" : "|---|---|---|\n");
        foreach (Requirement row in specification.Requirements)
        {
            string versions = string.Join(", ", row.Standards?.Select(name => name.Split('-', 2)[1]) ?? ["all"]);
            text.Append(Line(row.Clause, hasVersions ? versions : null, row.Text, Verdict(row)));
        }

        return text.ToString();
    }

    private static string Verdict(Requirement row)
    {
        IEnumerable<string> rules = row
            .Cases.Where(each => each.Rule is not null)
            .GroupBy(each => each.Rule, each => each.Severity)
            .Select(rule =>
                rule.Key
                + (
                    !rule.Contains(Severity.Warning) ? ""
                    : rule.Contains(Severity.Error) ? " (error or warning)"
                    : " (warning)"
                )
            );
        return row.Cases.Count == 0
            ? "Not checkable: " + char.ToLowerInvariant(row.Limit![0]) + row.Limit[1..]
            : string.Join(". ", new[] { string.Join(", ", rules), row.Limit }.OfType<string>());
    }

    private static string Line(params string?[] cells) => $"| {string.Join(" | ", cells.OfType<string>())} |\n";
}

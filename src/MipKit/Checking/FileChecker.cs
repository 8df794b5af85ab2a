using MipKit.Checking.Data;
using MipKit.NetCdf;
using MipKit.Standards;

namespace MipKit.Checking;

/// <summary>How a file's bulk data may be read.</summary>
/// <param name="Threads">How many may decompress at once.</param>
/// <param name="Progress">Hears the fraction done, from any thread.</param>
internal sealed record Reading(int Threads, Action<double> Progress, CancellationToken Cancellation)
{
    public static Reading Plain { get; } = new(1, _ => { }, CancellationToken.None);
}

/// <summary>Opens one file, tells its standard, and runs the rules that need no other file.</summary>
internal sealed class FileChecker(CheckOptions options, TableLocator tables)
{
    public Reading Reading { get; init; } = Reading.Plain;

    /// <summary>With the data, take a map and a time series too.</summary>
    public bool TakesPictures { get; init; }

    /// <summary>The result for a file on which no rule could run.</summary>
    public static FileResult Stopped(FoundFile found, Finding finding, CheckOptions options, string? standard = null) =>
        new(
            found.Path,
            standard,
            [
                options.Reports(finding.Rule)
                    ? finding
                    : RuleCatalog.Named(finding.Rule)!.Skip("The file was not checked. " + finding.Message),
            ]
        );

    /// <exception cref="SetupException">The tables or the netCDF library cannot be loaded.</exception>
    public FileResult Check(FoundFile found)
    {
        Reading.Cancellation.ThrowIfCancellationRequested();
        try
        {
            using IOpenFile source = options.Data ? NetCdfFile.Open(found.Path) : IOpenFile.OpenQuickly(found.Path);
            Detection detection = Detection.Of(source.Header, tables, options.Standard);
            return detection.Standard is { } standard
                ? Check(found, new(source, standard, tables.For(standard)))
                : Stopped(found, RuleCatalog.Recognised.Explain(detection), options, detection.Predecessor?.Name);
        }
        catch (Exception error) when (error is not (SetupException or OperationCanceledException))
        {
            return Stopped(
                found,
                error is NetCdfException fault
                    ? RuleCatalog.Readable.Explain(found.Path, fault)
                    : RuleCatalog.Finishes.Explain(error),
                options
            );
        }
    }

    /// <summary>Checks an open file. For its data to be read, it must be an <see cref="IOpenFile"/>.</summary>
    public FileResult Check(FoundFile found, FileIdentity identity)
    {
        CheckedFile file = new(identity)
        {
            Reading = Reading,
            IsDrawn = TakesPictures,
            ReadsData = options.Data,
        };

        // Rules that are not reported still run where that is cheap, so that a later rule does not repeat their fault.
        bool readsData =
            options.Data
            && (
                TakesPictures
                || RuleCatalog.FileRules.Any(rule => rule.Scope == RuleScope.Data && options.Reports(rule.Code))
            );
        List<Finding> findings = file.Run(
            RuleCatalog.FileRules.Where(rule =>
                rule.Scope == RuleScope.Data
                    ? readsData
                    : rule.Scope != RuleScope.Companion || options.Reports(rule.Code)
            )
        );
        string? version = file.Identity.Entry?.Table.Header is { } header
            ? header["data_specs_version"] ?? header["table_date"]
            : null;
        return new(found.Path, file.Standard.Name, findings.FindAll(finding => options.Reports(finding.Rule)))
        {
            Aliases = found.Aliases,
            Tables = file.Identity.Tables.Origin + (version is null || file.LacksOfficialTables ? "" : $" ({version})"),
            Traits = TraitReader.Read(file),
            Picture = readsData && TakesPictures && file.HasNumbers ? Picture.Take(file) : null,
        };
    }
}

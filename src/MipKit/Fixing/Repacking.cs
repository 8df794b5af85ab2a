using MipKit.Checking;
using MipKit.Checking.Rules;
using MipKit.NetCdf;
using MipKit.NetCdf.Packing;
using MipKit.Support;

namespace MipKit.Fixing;

/// <summary>Writes the copy of a file whose standard prescribes a layout, which an edit in place would spoil.</summary>
internal sealed class Repacking
{
    private const string Place = "storage";

    private readonly NetCdfFile source;
    private readonly string? field;

    private Repacking(NetCdfFile source, string? field, Change? change) =>
        (this.source, this.field, Change) = (source, field, change);

    /// <summary>Null where the source has the layout already.</summary>
    public Change? Change { get; }

    /// <summary>Gives the draft the storage that its copy will have. Null where the file is copied as it is.</summary>
    /// <param name="isChanged">The draft differs from the source.</param>
    /// <exception cref="MipKitException">The file needs repacking, and holds what cannot be copied.</exception>
    public static Repacking? Plan(NetCdfFile source, Judged mended, CheckOptions options, bool isChanged)
    {
        FileIdentity identity = new(source, mended.File.Standard, mended.File.Identity.Tables);
        List<PackingRule> rules =
        [
            .. RuleCatalog
                .FileRules.OfType<PackingRule>()
                .Where(rule => rule.AppliesTo(identity.Standard) && options.Reports(rule.Code)),
        ];
        List<Finding> faults = new CheckedFile(identity).Run(rules).FindAll(finding => finding.Mend is not null);
        if (rules.Count == 0 || (faults.Count == 0 && !isChanged))
        {
            return null;
        }

        string codes = faults.Select(fault => fault.Rule).Listed();
        if (Repacker.Obstacle(source) is { } obstacle)
        {
            return faults.Count == 0
                ? null
                : throw new MipKitException(
                    $"It cannot be repacked, since it holds {obstacle}. Write it again with 'mipkit rewrite', "
                        + "or leave its layout as it is with --ignore "
                        + $"{string.Join(',', rules.Select(rule => rule.Code))}."
                );
        }

        bool hasSmallChunks = rules.OfType<ChunksAreLarge>().Any(rule => rule.Check(mended.File).Any());
        string? field = hasSmallChunks ? mended.File.Variable.Name : null;
        NcHeader header = mended.Draft.Header;
        header.Variables.ForEach(variable => variable.Storage = PackedStorage.Of(variable, header, field));
        header.Format = Repacker.FormatOfCopy(source.Header.Format);
        return new(source, field, faults.Count == 0 ? null : new(Place, null, $"repacked, for {codes}"));
    }

    public void Write(Draft draft, string target, string? checksumPath, Reading reading)
    {
        double total = Math.Max(1, draft.Header.Variables.Sum(variable => (double)variable.Length));
        long done = 0;
        using PendingFile copy = new(target);
        using (BackgroundFlush flush = new(copy.Temporary, isReadAgain: checksumPath is not null))
        {
            Repacker repacker = new(source, field, reading.Threads, reading.Cancellation)
            {
                Wanted = draft,
                Changed = [.. draft.NewVariables, .. draft.Revalued],
                Wrote = values =>
                {
                    flush.Wrote(values * sizeof(float));
                    reading.Progress(Math.Min(1, Interlocked.Add(ref done, values) / total));
                },
            };
            repacker.Write(copy.Temporary);
            flush.Complete();
        }

        CopyWriter.Commit(copy, checksumPath, reading);
    }
}

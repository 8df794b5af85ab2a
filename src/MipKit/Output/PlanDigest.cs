using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using MipKit.Fields;
using MipKit.NetCdf;
using MipKit.Planning;
using MipKit.Planning.Space;
using MipKit.Support;

namespace MipKit.Output;

/// <summary>
/// A short hash of everything that decides a file's content, apart from the time of the run and its tracking id.
/// Files record it, so a change to what is hashed makes a rerun take them for another plan's.
/// </summary>
internal static class PlanDigest
{
    /// <summary>Stands for every release, so that an upgrade alone does not make a file another plan's.</summary>
    private const string FirstRelease = "0.1.0";
    private const int DigestBytes = 8;
    private const int ItemsAtOnce = 4096;
    private static readonly StepSource NoStep = new(-1, 0);

    public static string Of(
        MemoryDataset dataset,
        IReadOnlyList<OutputVariable> streamed,
        IReadOnlyList<string> ofTheRun
    )
    {
        using IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AddText(FirstRelease);
        hash.AddAttributes(dataset.Header.Attributes, ofTheRun);
        foreach (NcVariable variable in dataset.Header.Variables)
        {
            // A time coordinate's chunks follow from its length.
            bool isTime = variable.IsAlongTime && dataset.HasValues(variable);
            IReadOnlyList<long> chunks = isTime ? variable.Shape : variable.Storage.Chunks ?? [];
            hash.AddText($"{variable} {string.Join(' ', chunks)} {variable.Storage.DeflateLevel}");
            hash.AddAttributes(variable.Attributes, ofTheRun);
            if (dataset.HasValues(variable) && variable.Type == NcType.Char)
            {
                hash.AppendData(Encoding.UTF8.GetBytes(string.Join('\0', dataset.ReadText(variable))));
            }
            else if (dataset.HasValues(variable))
            {
                hash.AddNumbers<double>(dataset.ReadNumbers(variable));
            }
        }

        foreach (OutputVariable variable in streamed)
        {
            hash.AddOrigins(variable);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset(), 0, DigestBytes);
    }

    /// <summary>How the digest stands in the file's record of changes.</summary>
    public static string Mark(string digest) => $"[plan {digest}]";

    /// <summary>
    /// How the record tells just which files were read, and by which release. The digest knows files only by name, size
    /// and time, so that it holds for a copy. Where this mark differs, a rerun compares the values. Null where the
    /// system cannot tell one file from another.
    /// </summary>
    public static string? InputsMark(IReadOnlyList<OutputVariable> streamed)
    {
        string?[] identities =
        [
            .. streamed.SelectMany(variable => variable.Reads).Select(read => read.Stored.Source.Identity),
        ];
        byte[] all = Encoding.UTF8.GetBytes(string.Join('\0', identities.Prepend(Product.Version)));
        return identities.Contains(null) ? null
            : identities.All(identity => identity == "") ? ""
            : $"[inputs {Convert.ToHexStringLower(SHA256.HashData(all), 0, DigestBytes)}] ";
    }

    // Where each value comes from, and how it is converted.
    private static void AddOrigins(this IncrementalHash hash, OutputVariable variable)
    {
        IEnumerable<string?> selected = variable.Field.Domain.Selected.Select(pair => $"{pair.Key}={pair.Value}");
        hash.AddText(string.Join(' ', selected.Concat(variable.Axes.Select(axis => axis.Source))));
        foreach (OutputAxis axis in variable.Axes)
        {
            hash.AddNumbers<int>(axis.Order);
        }

        IEnumerable<(StepSource, StepSource)> origins = variable.Field.Steps.Select(step =>
            (step.Source ?? NoStep, step.Baseline ?? NoStep)
        );
        foreach ((StepSource, StepSource)[] batch in origins.Chunk(ItemsAtOnce))
        {
            hash.AddNumbers<(StepSource, StepSource)>(batch);
        }

        if (variable.Field.Derivation is { } derivation)
        {
            hash.AddText(derivation);
        }

        foreach ((StoredValues stored, ValuePlan plan) in variable.Reads)
        {
            hash.AddText($"{Path.GetFileName(stored.Source.Path)} {stored.Source.Stamp} {stored.Variable}");
            hash.AddNumbers([plan.FromStored.Scale, plan.FromStored.Offset, plan.StepPower, plan.Per?.Months ?? 0]);
            hash.AddNumbers([plan.Encoding.ValidMin, plan.Encoding.ValidMax, .. plan.Encoding.Missing]);
        }
    }

    private static void AddAttributes(
        this IncrementalHash hash,
        NcAttributes attributes,
        IReadOnlyList<string> ofTheRun
    )
    {
        string text = string.Join('\0', attributes.Select(attribute => $"{attribute.Name}={attribute}"));
        text = text.Replace(Product.NameAndVersion, Product.NameAndVersion.Replace(Product.Version, FirstRelease));
        hash.AddText(ofTheRun.Aggregate(text, (rest, part) => rest.Replace(part, "")));
    }

    private static void AddText(this IncrementalHash hash, string text) =>
        hash.AppendData(Encoding.UTF8.GetBytes(text + "\0"));

    private static void AddNumbers<T>(this IncrementalHash hash, ReadOnlySpan<T> numbers)
        where T : unmanaged
    {
        // A span of bytes ends at 2 GiB.
        for (int first = 0; first < numbers.Length; first += ItemsAtOnce)
        {
            hash.AppendData(MemoryMarshal.AsBytes(numbers.Slice(first, Math.Min(ItemsAtOnce, numbers.Length - first))));
        }
    }
}

using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using MipKit.NetCdf;
using MipKit.Inputs;
using MipKit.Planning;
using MipKit.Support;

namespace MipKit.Output;

/// <summary>A short hash of everything that decides a file's content, apart from the time of the run and its tracking id.</summary>
internal static class PlanDigest
{
    public static string Of(MemoryDataset dataset, IReadOnlyList<Transfer> transfers, IReadOnlyList<IInput> inputs, IEnumerable<string> ofTheRun)
    {
        using IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        void Text(string text) => hash.AppendData(Encoding.UTF8.GetBytes(text + "\0"));
        void Attributes(NcAttributes attributes) =>
            Text(ofTheRun.Aggregate(
                string.Join('\0', attributes.Select(attribute => $"{attribute.Name}={attribute}")),
                (text, part) => text.Replace(part, "", StringComparison.Ordinal)));

        Text(Product.Version);
        Attributes(dataset.Header.Attributes);
        foreach (NcVariable variable in dataset.Header.Variables)
        {
            Text($"{variable} {string.Join(' ', variable.Storage.Chunks ?? [])} {variable.Storage.DeflateLevel}");
            Attributes(variable.Attributes);
            if (dataset.HasValues(variable))
            {
                hash.AppendData(variable.Type == NcType.Char
                    ? Encoding.UTF8.GetBytes(string.Join('\0', dataset.ReadText(variable)))
                    : MemoryMarshal.AsBytes(dataset.ReadNumbers(variable).AsSpan()));
            }
        }

        foreach (Transfer transfer in transfers)
        {
            Text(string.Join(' ', transfer.Fixed.Select(pair => $"{pair.Key}={pair.Value}").Concat(transfer.Axes.Select(axis => axis.Source))));
            hash.AppendData(MemoryMarshal.AsBytes<int>([.. transfer.Axes.SelectMany(axis => axis.Order)]));
            hash.AppendData(MemoryMarshal.AsBytes<StepSource>(
                [.. transfer.Steps?.SelectMany(step => new[] { step.Source ?? new(-1, 0), step.Baseline ?? new(-1, 0) }) ?? []]));
            foreach ((IInput input, (string name, _, ValuePlan plan)) in inputs.Zip(transfer.Reads))
            {
                Text($"{Path.GetFileName(input.Path)} {input.Stamp} {name}");
                double[] decoding =
                [
                    plan.FromStored.Scale, plan.FromStored.Offset, plan.StepPower, plan.Per?.Months ?? 0,
                    plan.Encoding.ValidMin, plan.Encoding.ValidMax, .. plan.Encoding.Missing,
                ];
                hash.AppendData(MemoryMarshal.AsBytes<double>(decoding));
            }
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset(), 0, 8);
    }

    /// <summary>How the digest stands in the file's record of changes.</summary>
    public static string Mark(string digest) => $"[plan {digest}]";
}

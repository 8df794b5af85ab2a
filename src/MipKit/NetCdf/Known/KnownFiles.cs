using System.Runtime.InteropServices;
using MipKit.Support;

namespace MipKit.NetCdf.Known;

/// <summary>
/// The inputs whose headers this process has read. A model's history file holds hundreds of fields, and reading its
/// header takes longer than rewriting one of them. Files that come after the limits are read again each time.
/// </summary>
/// <param name="mostBytes">For the headers and the coordinates.</param>
internal sealed class KnownFiles(long mostBytes)
{
    private const long DefaultBytes = 128 << 20;
    private const int MostHandles = 4096;

    private readonly Dictionary<(string Path, string State), KnownFile> files = [];
    private readonly Dictionary<string, NcVariable> lastVariables = [];
    private readonly Dictionary<string, Array> lastValues = [];
    private Dictionary<string, int> lastPositions = [];
    private long freeBytes = mostBytes;

    // The rest is for outputs, scratch files and the libraries.
    private int freeHandles = (int)Math.Min(Posix.OpenFileLimit() / 8, MostHandles);

    /// <summary>Null in a process that keeps none, such as a program that uses the library.</summary>
    public static KnownFiles? OfThisProcess { get; private set; }

    public static void KeepInThisProcess(long? memoryBytes) => OfThisProcess ??= new(memoryBytes / 4 ?? DefaultBytes);

    /// <param name="state">Changes when the file does.</param>
    /// <param name="reading">Told before any byte of the file is read.</param>
    public IOpenFile Open(string path, string state, Action<string> reading)
    {
        lock (files)
        {
            if (files.TryGetValue((path, state), out KnownFile? known))
            {
                return known;
            }

            reading(path);
            IOpenFile file = IOpenFile.OpenQuickly(path);
            if (Volatile.Read(ref freeBytes) <= 0)
            {
                return file;
            }

            using (file)
            {
                return files[(path, state)] = new(file, this, reading, keepsHandle: freeHandles-- > 0);
            }
        }
    }

    /// <summary>
    /// An equal header that shares all it can with the last one, so that memory hardly grows with the files.
    /// </summary>
    public NcHeader Shared(NcHeader own)
    {
        const int BytesOfAVariable = 400;
        const int BytesOfAShare = 112;
        NcHeader header = new() { Format = own.Format, Attributes = own.Attributes };
        header.Dimensions.AddRange(own.Dimensions);
        header.Variables.Capacity = own.Variables.Count;
        Spend(BytesOf(own.Attributes) + (BytesOfAShare * own.Variables.Count));
        foreach (NcVariable variable in own.Variables)
        {
            if (!lastVariables.TryGetValue(variable.Name, out NcVariable? last) || !AreEqual(last, variable))
            {
                last = lastVariables[variable.Name] = variable;
                Spend(BytesOfAVariable + BytesOf(variable.Attributes));
            }

            // Each file keeps variables of its own, since code may take one object for one set of values.
            header.Variables.Add(
                new(last.Name, last.Type, last.Dimensions, last.Attributes) { Storage = last.Storage }
            );
        }

        if (!lastPositions.Keys.SequenceEqual(own.Variables.Select(variable => variable.Name)))
        {
            lastPositions = own
                .Variables.Index()
                .DistinctBy(each => each.Item.Name)
                .ToDictionary(each => each.Item.Name, each => each.Index);
        }

        header.Positions = lastPositions;
        return header;
    }

    /// <summary>The equal values of an earlier file, else these; null where there is no room to keep them.</summary>
    public Array? Shared(string variable, Array values)
    {
        lock (lastValues)
        {
            Array? last = lastValues.GetValueOrDefault(variable);
            if (
                (last is double[] numbers && values is double[] own && AreEqual(numbers, own))
                || (last is string[] texts && values is string[] rows && texts.SequenceEqual(rows))
            )
            {
                return last;
            }

            long bytes = values is string[] all ? all.Sum(text => 24 + (2L * text.Length)) : 8 * values.LongLength;
            if (bytes > Volatile.Read(ref freeBytes))
            {
                return null;
            }

            Spend(bytes);
            return lastValues[variable] = values;
        }
    }

    private static long BytesOf(NcAttributes attributes) =>
        attributes.Sum(each => 150 + (2L * (each.Text?.Length ?? 0)) + (8 * each.Numbers.Count));

    private static bool AreEqual(ReadOnlySpan<double> one, ReadOnlySpan<double> other) =>
        MemoryMarshal.Cast<double, long>(one).SequenceEqual(MemoryMarshal.Cast<double, long>(other));

    private static bool AreEqual(NcVariable one, NcVariable other) =>
        one.Type == other.Type
        && one.Dimensions.SequenceEqual(other.Dimensions)
        && one.Storage with { Chunks = null } == other.Storage with { Chunks = null }
        && (one.Storage.Chunks ?? []).SequenceEqual(other.Storage.Chunks ?? [])
        && one.Attributes.Count == other.Attributes.Count
        && one.Attributes.Zip(other.Attributes)
            .All(pair =>
                pair.First with { Numbers = pair.Second.Numbers } == pair.Second
                && pair.First.Numbers.SequenceEqual(pair.Second.Numbers)
            );

    private void Spend(long bytes) => Interlocked.Add(ref freeBytes, -bytes);
}

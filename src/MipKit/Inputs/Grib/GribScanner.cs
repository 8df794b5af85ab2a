using System.Collections.Concurrent;
using Microsoft.Win32.SafeHandles;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Inputs.Grib;

/// <summary>
/// Finds a file's messages by their sections' lengths. ecCodes' own reader passes over whatever it does not recognise,
/// so that a damaged message would be lost unseen.
/// </summary>
internal sealed class GribScanner(string path, SafeFileHandle file)
{
    /// <summary>A bulletin's heading, or Fortran's record marks, may stand between messages.</summary>
    private const int LongestHeading = 256;
    private const int LongestMessage = 1 << 30;
    private const int IndicatorLength = 16;

    /// <summary>Each entry of a recipe asks again about the same files.</summary>
    private static readonly ConcurrentDictionary<string, (string Stamp, bool IsGrib)> Recognised = [];

    private readonly long fileLength = RandomAccess.GetLength(file);
    private readonly List<GribPlace> places = [];
    private readonly byte[] window = new byte[1024];

    private static ReadOnlySpan<byte> StartMark => "GRIB"u8;

    /// <summary>
    /// By its first bytes. A file with netCDF's extension is not opened, since there may be thousands.
    /// </summary>
    public static bool IsGrib(string path)
    {
        if (path.EndsWith(NetCdfName.Extension, StringComparison.Ordinal))
        {
            return false;
        }

        string stamp = NetCdfSource.StampOf(path);
        if (!Recognised.TryGetValue(path, out (string Stamp, bool IsGrib) known) || known.Stamp != stamp)
        {
            known = Recognised[path] = (stamp, StartsAsGrib(path));
        }

        return known.IsGrib;
    }

    private static bool StartsAsGrib(string path)
    {
        Span<byte> start = stackalloc byte[LongestHeading + IndicatorLength];
        try
        {
            // A pipe or a device has no length, and opening one may block for ever.
            if (!File.Exists(path) || RealPath.FileAt(path).Length == 0)
            {
                return false;
            }

            using SafeFileHandle file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
            start = start[..RandomAccess.Read(file, start, 0)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }

        // Archives and netCDF files may hold a message, or the word, near their start.
        int at = start.IndexOf(StartMark);
        bool isOther = start.StartsWith("CDF"u8) || start.StartsWith("PK"u8) || start is [0x89 or 0x1F, ..];
        return at >= 0 && !isOther && (start.Length < at + 8 ? at == 0 : start[at + 7] is 1 or 2);
    }

    /// <exception cref="MipKitException">The file is truncated or damaged.</exception>
    public IReadOnlyList<GribPlace> Scan()
    {
        for (long start = NextStart(0); start < fileLength; )
        {
            start = NextStart(
                Unsigned(start + 7, 1) switch
                {
                    1 => ScanEdition1(start),
                    2 => ScanEdition2(start),
                    long other => throw Damaged(start, $"it claims to be of edition {other}"),
                }
            );
        }

        return places;
    }

    private long NextStart(long from)
    {
        List<byte> between = [];
        for (long at = from; at < fileLength; )
        {
            ReadOnlySpan<byte> bytes = window.AsSpan(0, RandomAccess.Read(file, window, at));
            int found = bytes.IndexOf(StartMark);
            bool isLast = bytes.Length < window.Length;
            int passed =
                found >= 0 ? found
                : isLast ? bytes.Length
                : bytes.Length - StartMark.Length;
            if (bytes[..passed].ContainsAnyExcept((byte)0))
            {
                between.AddRange(bytes[..passed].Trim((byte)0));
            }

            if (between.Count > LongestHeading || bytes[..passed].IndexOf(GribPlace.EndMark) >= 0)
            {
                throw Damaged(from, "it does not start with 'GRIB'");
            }

            if (found >= 0)
            {
                return at + found;
            }

            if (isLast && (bytes.EndsWith("G"u8) || bytes.EndsWith("GR"u8) || bytes.EndsWith("GRI"u8)))
            {
                throw Truncated();
            }

            at = isLast ? fileLength : at + passed;
        }

        return fileLength;
    }

    private long ScanEdition1(long start)
    {
        const int LargeFlag = 0x800000;
        const int LargeUnit = 120;
        long length = Unsigned(start + 4, 3);
        long flags = Unsigned(start + 15, 1);
        long data = start + 8 + Unsigned(start + 8, 3);
        foreach (int optionalSection in (int[])[0x80, 0x40])
        {
            data += (flags & optionalSection) == 0 ? 0 : Unsigned(data, 3);
        }

        // ECMWF counts the length of a message of over 8 MiB in larger units, and corrects it in the data section.
        long dataLength = Unsigned(data, 3);
        bool isLarge = (length & LargeFlag) != 0 && dataLength < LargeUnit;
        length = isLarge ? ((length - LargeFlag) * LargeUnit) - dataLength + 4 : length;
        long end = EndOfSections(start, length);
        if (data >= end || (!isLarge && data + dataLength != end))
        {
            throw Damaged(start, "the lengths of its sections do not add up");
        }

        places.Add(new(path, places.Count + 1, [new(start, (int)(data - start))], new(data, (int)(end - data))));
        return start + length;
    }

    // Sections 2 to 7, 3 to 7, or 4 to 7 may be repeated, each time for a further field.
    private long ScanEdition2(long start)
    {
        const int EarlierBitmap = 254;
        long length = Unsigned(start + 8, 8);
        long end = EndOfSections(start, length);
        ByteRange[] sections = new ByteRange[8];
        sections[0] = new(start, IndicatorLength);
        (long last, ByteRange? bitmap) = (0, null);
        for (long at = start + IndicatorLength; at < end || last != 7; )
        {
            (long size, long number) = at + 5 <= end ? (Unsigned(at, 4), Unsigned(at + 4, 1)) : (0, 0);
            bool isInOrder = last == 7 ? number is 2 or 3 or 4 : number == last + 1 || (last, number) == (1, 3);
            if (size < 5 || at + size > end || !isInOrder)
            {
                throw Damaged(start, "its sections are out of order, or their lengths do not add up");
            }

            sections[number] = new(at, (int)size);
            if (number == 6 && Unsigned(at + 5, 1) is var indicator)
            {
                bitmap = indicator == 0 ? sections[6] : bitmap;
                sections[6] =
                    indicator is 0 or 255 ? sections[6]
                    : indicator == EarlierBitmap && bitmap is { } earlier ? earlier
                    : throw Damaged(start, "it refers to a bitmap that it does not hold");
            }
            else if (number == 7)
            {
                places.Add(new(path, places.Count + 1, Joined(sections.AsSpan(0, 7)), sections[7]));
            }

            (at, last) = (at + size, number);
        }

        return start + length;
    }

    private static ByteRange[] Joined(ReadOnlySpan<ByteRange> sections)
    {
        List<ByteRange> ranges = [sections[0]];
        foreach (ByteRange section in sections[1..])
        {
            if (section.Offset == ranges[^1].End)
            {
                ranges[^1] = ranges[^1] with { Length = ranges[^1].Length + section.Length };
            }
            else if (section.Length > 0)
            {
                ranges.Add(section);
            }
        }

        return [.. ranges];
    }

    private long EndOfSections(long start, long length)
    {
        const long Sevens = 0x37373737;
        if (length is < IndicatorLength or > LongestMessage)
        {
            throw Damaged(start, $"it claims a length of {length} bytes");
        }

        long end = start + length - GribPlace.EndMark.Length;
        return Unsigned(end, 4) == Sevens ? end : throw Damaged(start, "it does not end with '7777'");
    }

    private long Unsigned(long offset, int length)
    {
        Span<byte> bytes = stackalloc byte[sizeof(long)];
        return RandomAccess.Read(file, bytes[^length..], offset) == length
            ? System.Buffers.Binary.BinaryPrimitives.ReadInt64BigEndian(bytes)
            : throw Truncated();
    }

    private MipKitException Truncated() =>
        new(
            $"{path}: the file is truncated: it ends within message {places.Count + 1}, after {fileLength} bytes. "
                + "Copy or make it again."
        );

    private MipKitException Damaged(long start, string fault) =>
        new($"{path}: message {places.Count + 1}, at byte {start}, is damaged: {fault}. Copy or make the file again.");
}

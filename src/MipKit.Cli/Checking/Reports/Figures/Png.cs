using System.Buffers.Binary;
using System.IO.Compression;
using MipKit.Checking.Data;

namespace MipKit.Cli.Checking.Reports.Figures;

/// <summary>A raster's shades as a PNG image: clear, grey, then from dark blue through green to yellow.</summary>
internal static class Png
{
    private const int Colours = 256 - Raster.FirstShade;
    private const uint CrcPolynomial = 0xEDB88320;
    private static readonly byte[][] Ramp =
    [
        [40, 20, 95],
        [50, 90, 150],
        [30, 150, 140],
        [110, 200, 95],
        [250, 230, 50],
    ];

    public static string DataUri(int width, byte[] shades)
    {
        using MemoryStream rows = new();
        using (ZLibStream deflater = new(rows, CompressionLevel.Optimal, leaveOpen: true))
        {
            deflater.Write([.. shades.Chunk(width).SelectMany(row => row.Prepend((byte)0))]);
        }

        byte[] image =
        [
            0x89,
            .. "PNG\r\n\u001A\n"u8,
            .. Chunk("IHDR"u8, [.. BigEndian((uint)width), .. BigEndian((uint)(shades.Length / width)), 8, 3, 0, 0, 0]),
            .. Chunk("PLTE"u8, [255, 255, 255, 200, 200, 200, .. Enumerable.Range(0, Colours).SelectMany(Colour)]),
            .. Chunk("tRNS"u8, [0]),
            .. Chunk("IDAT"u8, rows.ToArray()),
            .. Chunk("IEND"u8, []),
        ];
        return "data:image/png;base64," + Convert.ToBase64String(image);
    }

    private static IEnumerable<byte> Colour(int shade)
    {
        double place = shade / (double)Colours * (Ramp.Length - 1);
        return Ramp[(int)place].Zip(Ramp[(int)place + 1], (from, to) => (byte)(from + ((to - from) * (place % 1))));
    }

    private static byte[] Chunk(ReadOnlySpan<byte> type, byte[] content)
    {
        byte[] body = [.. type, .. content];
        uint crc = uint.MaxValue;
        foreach (byte value in body)
        {
            crc ^= value;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ (crc % 2 * CrcPolynomial);
            }
        }

        return [.. BigEndian((uint)content.Length), .. body, .. BigEndian(~crc)];
    }

    private static byte[] BigEndian(uint value)
    {
        byte[] bytes = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}

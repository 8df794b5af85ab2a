using System.Buffers;
using System.Runtime.InteropServices;
using MipKit.NetCdf;

namespace MipKit.Inputs.Grib;

/// <summary>One message, parsed by ecCodes. It belongs to one thread.</summary>
internal sealed unsafe class GribHandle : IDisposable
{
    private const long MissingLong = int.MaxValue;
    private const double MissingDouble = -1e100;
    private const int InvalidMessage = -12;
    private const int MostListedNumbers = 1 << 16;

    /// <summary>ecCodes may read a few words beyond the last packed value.</summary>
    private const int Margin = 16;

    private readonly GribPlace place;
    private readonly byte[] bytes;
    private MemoryHandle pin;
    private nint handle;

    /// <param name="withValues">Without them, most of the message's bytes are not read.</param>
    /// <exception cref="MipKitException">The message cannot be read.</exception>
    public GribHandle(GribPlace place, bool withValues)
    {
        this.place = place;
        bytes = ArrayPool<byte>.Shared.Rent(place.Length + Margin);
        place.Read(bytes, withValues);
        using Lock.Scope gate = EcCodes.Gate.EnterScope();
        EcCodes.Initialise();
        pin = bytes.AsMemory().Pin();
        handle = EcCodes.codes_handle_new_from_message(0, (byte*)pin.Pointer, (nuint)place.Length);
        if (handle == 0)
        {
            Dispose();
            throw place.Damaged($"ecCodes cannot parse it ({EcCodes.Explain(InvalidMessage)})");
        }
    }

    public int Edition => bytes[7];

    /// <summary>Null where the key is absent, or marked as missing.</summary>
    public long? Integer(string key)
    {
        using Lock.Scope gate = EcCodes.Gate.EnterScope();
        return
            Has(key)
            && EcCodes.codes_get_long(handle, key, out long value) == 0
            && Math.Abs((double)value) != MissingLong
            ? value
            : null;
    }

    public double? Number(string key)
    {
        using Lock.Scope gate = EcCodes.Gate.EnterScope();
        return
            Has(key)
            && EcCodes.codes_get_double(handle, key, out double value) == 0
            && value is not (MissingDouble or MissingLong)
            ? value
            : null;
    }

    public string? Text(string key)
    {
        const int Room = 1024;
        byte* text = stackalloc byte[Room + 1];
        nuint length = Room;
        using Lock.Scope gate = EcCodes.Gate.EnterScope();
        return Has(key) && EcCodes.codes_get_string(handle, key, text, ref length) == 0
            ? Marshal.PtrToStringUTF8((nint)text)
            : null;
    }

    /// <summary>A short list, such as the levels' coefficients; empty where the key is absent.</summary>
    public double[] Numbers(string key)
    {
        using Lock.Scope gate = EcCodes.Gate.EnterScope();
        if (!Has(key) || EcCodes.codes_get_size(handle, key, out nuint count) != 0 || count > MostListedNumbers)
        {
            return [];
        }

        double[] numbers = new double[count];
        return EcCodes.codes_get_double_array(handle, key, numbers, ref count) == 0 ? numbers : [];
    }

    /// <summary>Unpacks the values in their stored order. Missing ones become netCDF's default fill value.</summary>
    /// <exception cref="MipKitException">They are damaged, or are not as many as the target.</exception>
    public void Decode(Span<double> target)
    {
        // These packings use nothing that threads share. Some JPEG libraries, for one, do.
        bool isIndependent =
            Text("packingType")
            is "grid_simple"
                or "grid_ccsds"
                or "grid_complex"
                or "grid_complex_spatial_differencing";
        nuint count;
        int status;
        lock (EcCodes.Gate)
        {
            // By default ecCodes marks missing values with 9999, which may as well be a pressure or a height.
            Verify(EcCodes.codes_set_double(handle, "missingValue", NcType.Double.DefaultFill()));
            Verify(EcCodes.codes_get_size(handle, "values", out count));
            if (count != (nuint)target.Length)
            {
                throw place.Damaged($"it holds {count} values for a grid of {target.Length} points");
            }

            status = isIndependent ? 0 : EcCodes.codes_get_double_array(handle, "values", target, ref count);
        }

        Verify(isIndependent ? EcCodes.codes_get_double_array(handle, "values", target, ref count) : status);
        if (count != (nuint)target.Length)
        {
            throw place.Damaged($"only {count} of its {target.Length} values can be unpacked");
        }
    }

    public void Dispose()
    {
        if (handle != 0)
        {
            using Lock.Scope gate = EcCodes.Gate.EnterScope();
            _ = EcCodes.codes_handle_delete(handle);
            handle = 0;
        }

        pin.Dispose();
        ArrayPool<byte>.Shared.Return(bytes);
    }

    private bool Has(string key) => EcCodes.codes_is_defined(handle, key) != 0;

    private void Verify(int status)
    {
        if (status != 0)
        {
            throw place.Damaged($"ecCodes cannot unpack its values ({EcCodes.Explain(status)})");
        }
    }
}

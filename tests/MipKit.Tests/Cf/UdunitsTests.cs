using System.Runtime.InteropServices;
using MipKit.Cf;

namespace MipKit.Tests.Cf;

public sealed class UdunitsTests
{
    [SkippableFact]
    public void Numbers_are_read_alike_where_the_caller_has_a_decimal_comma()
    {
        const int NumericMask = 2;
        using Scratch scratch = new();
        Skip.IfNot(File.Exists("/usr/share/i18n/locales/de_DE"), "It needs the package locales.");
        scratch.Run(Needs.Program("localedef"), "-i", "de_DE", "-f", "ISO-8859-1", scratch["de_DE"]).Exits(0);
        Assert.Equal(0, setenv("LOCPATH\0"u8.ToArray(), System.Text.Encoding.UTF8.GetBytes(scratch["."] + "\0"), 1));
        nint german = newlocale(NumericMask, "de_DE\0"u8.ToArray(), 0);
        Assert.NotEqual(0, german);
        nint former = uselocale(german);
        try
        {
            Assert.Equal([0.5], Udunits.Convert("0.5 m", "m", 1));
            Assert.Equal([274.15], Udunits.Convert("degC", "K", 1));
            Assert.Equal(german, uselocale(0));
        }
        finally
        {
            uselocale(former);
        }
    }

    [Theory]
    [InlineData("K\n1")]
    [InlineData("K\0junk")]
    public void Units_with_a_line_break_or_a_null_are_not_valid(string units) => Assert.False(Udunits.Parses(units));

    [DllImport("libc")]
    private static extern int setenv(byte[] name, byte[] value, int overwrite);

    [DllImport("libc")]
    private static extern nint newlocale(int mask, byte[] name, nint basis);

    [DllImport("libc")]
    private static extern nint uselocale(nint locale);
}

using MipKit.Checking;
using MipKit.NetCdf;
using MipKit.Standards;

namespace MipKit.Tests.NetCdf;

public class RealFileTests
{
    [SkippableFact]
    public void Direct_reads_equal_the_library_on_every_real_variable()
    {
        int compared = 0;
        foreach (string path in Directory.GetFiles(Needs.Shared("real"), "*.nc", SearchOption.AllDirectories))
        {
            using NetCdfFile file = NetCdfFile.Open(path);
            foreach (
                NcVariable variable in file.Header.Variables.Where(variable =>
                    variable.Type.IsNumeric() && variable.Length > 0
                )
            )
            {
                using ISlabReader? direct = SlabReaders.Direct(file, variable);
                long[] start = [.. variable.Shape.Select(length => length / 3)],
                    count = [.. variable.Shape.Select(length => Math.Max(1, length / 2))];
                byte[] expected = new byte[Boxes.Length(count) * variable.Type.Size()],
                    actual = new byte[expected.Length];
                file.Read(variable, start, count, expected);
                direct?.Read(start, count, actual);
                Assert.True(direct is null || expected.AsSpan().SequenceEqual(actual), $"{path}: {variable}");
                compared += direct is null ? 0 : 1;
            }
        }

        Assert.True(compared > 300, $"Only {compared} variables were read directly.");
    }

    [SkippableTheory]
    [InlineData("cmip6", "CMIP6")]
    [InlineData("cmip5", "CMIP5")]
    public void Real_files_are_recognised_with_their_table_entries(string folder, string name)
    {
        TableLocator tables = new([Needs.Shared("tables")]);
        foreach (string path in Directory.GetFiles(Needs.Shared("real", folder), "*.nc", SearchOption.AllDirectories))
        {
            using NetCdfFile file = NetCdfFile.Open(path);
            IReadOnlyList<Standard> found = StandardCatalog.Recognise(file.Header);
            Assert.True(found is [{ } only] && only.Name == name, $"{path}: {string.Join(", ", found)}");
            FileIdentity identity = new(file, found[0], tables.For(found[0]));
            Assert.True(
                identity.Entry is null
                    || Path.GetFileName(path).StartsWith(identity.Entry.OutName, StringComparison.Ordinal),
                $"{path}: {identity.Entry}"
            );
        }
    }
}

using System.Text.Json.Nodes;
using MipKit.Cf;
using MipKit.Checking;
using MipKit.Rewriting;
using MipKit.Tests.Providing;
using MipKit.Tests.Rewriting;

namespace MipKit.Tests.Grib;

/// <summary>Makes GRIB with ecCodes' own tools, and rewrites it.</summary>
public abstract class GribTest : SmallTablesTest
{
    /// <summary>Two rows, at 10 and 0 north, of three points, at 0, 10 and 20 east.</summary>
    private protected const string SmallGrid =
        "Ni=3 Nj=2 latitudeOfFirstGridPointInDegrees=10 latitudeOfLastGridPointInDegrees=0 longitudeOfFirstGridPointInDegrees=0 "
        + "longitudeOfLastGridPointInDegrees=20 iDirectionIncrementInDegrees=10 jDirectionIncrementInDegrees=10";

    private protected const string Tas = """ "table": "3hr", "variable": "tas", "from": "2t" """;

    private static string? samples;

    /// <summary>Rules for grib_filter that set keys, given as "key=value key='text'".</summary>
    internal static string Set(string keys) =>
        string.Concat(
            keys.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(key => $"set {key.Replace('\'', '"')};\n")
        );

    /// <summary>Rules that write a message. Keys keep their values from the message before.</summary>
    internal static string Message(string keys, params IEnumerable<double> values) =>
        $"{Set(keys)}set bitsPerValue=24;\nset values={{{string.Join(',', values)}}};\nwrite;\n";

    /// <summary>A message on the small grid, with one value throughout.</summary>
    private protected static string Flat(string keys, double value) => Message(keys, Enumerable.Repeat(value, 6));

    internal static string Make(Scratch scratch, string name, string sample, params IEnumerable<string> rules)
    {
        samples ??= scratch.Run(Needs.Program("codes_info"), "-s").Exits(0).Output.Trim();
        Directory.CreateDirectory(Path.GetDirectoryName(scratch[name])!);
        scratch
            .Run(
                Needs.Program("grib_filter"),
                "-o",
                name,
                scratch.Write("rules", string.Concat(rules)),
                $"{samples}/{sample}.tmpl"
            )
            .Exits(0);
        return scratch[name];
    }

    /// <summary>A file on the small grid, of a forecast from 2000-01-01.</summary>
    private protected string Small(int edition, string name, params IEnumerable<string> rules) =>
        Make(
            Scratch,
            name,
            $"regular_ll_sfc_grib{edition}",
            [Set($"{SmallGrid} dataDate=20000101 dataTime=0"), .. rules]
        );

    /// <summary>The folder of tables for CMIP6.</summary>
    private protected virtual string Tables => SmallTables.Of("CMIP6");

    /// <summary>Rewrites the files named *.grb into an empty folder, without starting the command.</summary>
    /// <param name="keys">Those of the entry.</param>
    /// <param name="standard">For a forecast's, the recipe states neither the start nor the member.</param>
    private protected Ran Run(string keys, string standard = "CMIP6")
    {
        if (Directory.Exists(Scratch["out"]))
        {
            Directory.Delete(Scratch["out"], recursive: true);
        }

        JsonObject recipe = SampleAttributes.For(standard);
        recipe.Remove("forecast_reference_time");
        recipe.Remove("realization");
        recipe["variables"] = new JsonArray(new JsonObject { ["inputs"] = "*.grb" }.With($"{{{keys}}}"));
        string[] tables = standard == "CMIP6" ? [Tables] : [];
        RewriteJob job = new(Scratch.Write("recipe.json", recipe.ToJsonString()), standard, Scratch["out"], "v20240101")
        {
            Entry = 0,
            Tables = tables,
        };
        RewriteResult result = new Rewriter(job, new(tables), _ => { }, _ => { }, default).Run(DateTimeOffset.UtcNow);
        return new(
            result.HasErrors ? 1 : 0,
            string.Join('\n', result.Files.Select(file => file.Path)),
            string.Join('\n', result.Findings.Select(finding => $"{finding.Message}\n{finding.Remedy}"))
        );
    }

    /// <summary>The one file that is written, which must check, with its values, without an error.</summary>
    private protected Written Write(string keys)
    {
        string path = Assert.Single(Run(keys).Exits(0).Lines);
        Assert.DoesNotContain(
            Checker.Check([path], new() { Data = true, Tables = [Tables] }).Files[0].Findings,
            finding => finding.Severity == Severity.Error
        );
        return Providing.Written.Read(path);
    }

    private protected void Refuses(string keys, params string[] words)
    {
        string said = Run(keys).Exits(1).Error;
        Assert.All(words, word => Assert.Contains(word, said, StringComparison.Ordinal));
        Assert.Empty(Scratch.Files("out"));
    }

    /// <summary>The first value of each map of the small grid.</summary>
    private protected static double[] Firsts(IEnumerable<double> values) => [.. values.Chunk(6).Select(map => map[0])];

    /// <summary>The points of some messages as grib_get_data lists them, with NaN for what is missing.</summary>
    private protected List<(double North, double East, double Value)> Points(string path, string? where = null) =>
        [
            .. Scratch
                .Run(
                    Needs.Program("grib_get_data"),
                    [
                        "-m",
                        "NaN",
                        "-F",
                        "%.17g",
                        "-L",
                        "%.6f %.6f",
                        .. where is null ? [] : (string[])["-w", where],
                        path,
                    ]
                )
                .Exits(0)
                .Lines.Where(line => !line.StartsWith("Latitude", StringComparison.Ordinal))
                .Select(line =>
                    Array.ConvertAll(line.Split(' ', StringSplitOptions.RemoveEmptyEntries), word =>
                        double.Parse(word, CultureInfo.InvariantCulture)
                    )
                )
                .Select(numbers => (numbers[0], CellBounds.WrapLongitude(numbers[1]), numbers[2])),
        ];

    /// <summary>Asserts that a file of one map has the positions and the values that ecCodes gives.</summary>
    private protected void SameAsEcCodes(string raw, Written file, string? where = null)
    {
        List<(double North, double East, double Value)> expected = Points(raw, where);
        bool isRectilinear = file.Latitudes.Length > 0;
        expected = isRectilinear ? [.. expected.OrderBy(point => point.North).ThenBy(point => point.East)] : expected;
        IEnumerable<(double, double)> written = isRectilinear
            ? file.Latitudes.SelectMany(north => file.Longitudes.Select(east => (north, east)))
            : Numbers(file.Path, "latitude").Zip(Numbers(file.Path, "longitude"));
        Assert.Equal(expected.Select(point => (point.North, point.East)), written, (a, b) =>
            Math.Abs(a.Item1 - b.Item1) + Math.Abs(Math.IEEERemainder(a.Item2 - b.Item2, 360)) < 1e-3
        );
        file.Holds([.. expected.Select(point => point.Value)]);
    }
}

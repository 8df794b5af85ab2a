using System.Text.Json.Nodes;
using MipKit.NetCdf;
using MipKit.Tests.Rewriting;

namespace MipKit.Tests.Parsers;

/// <summary>Weights in ESMF's form, by which each of 2 x 2 cells is the mean of two neighbours among 2 x 4.</summary>
public sealed class MangledWeightTests : MangledJobTest
{
    private const double Unwritten = 9.969209968386869e36;
    private static readonly double[] Means = [280.5, 282.5, 284.5, 286.5];
    private static readonly double[] Odd = [0, -1, 0.5, 2, 9, 400, 3e9, Unwritten, double.NaN, double.NegativeInfinity];

    public MangledWeightTests() =>
        Scratch.Write(
            "raw.nc",
            new Raw().Axis("time", "days since 2000-01-01", [15]).Grid(90).Field("K", at => 280 + (4 * at[1]) + at[2])
        );

    [Fact]
    public void Sound_weights_give_the_means() => Assert.Equal(Means, Numbers(Regrid(Sound()).Path, "tas"));

    [Theory]
    [InlineData("S", Unwritten)]
    [InlineData("S", 1e20)]
    [InlineData("S", double.NaN)]
    [InlineData("col", 2.5)]
    [InlineData("col", 0)]
    [InlineData("row", 1.5)]
    [InlineData("row", 5)]
    [InlineData("yc_a", double.NaN)]
    [InlineData("xc_a", 50)]
    public void A_value_that_would_give_other_means_is_refused(string variable, double value)
    {
        Dictionary<string, double[]> weights = Sound();
        weights[variable][0] = value;

        Assert.Contains("weights.nc", Regrid(weights).Refusal);
    }

    [Theory]
    [InlineData("S", 7)]
    [InlineData("S", 9)]
    [InlineData("S", 25)]
    [InlineData("row", 7)]
    public void Lists_of_unlike_lengths_are_refused(string variable, int length)
    {
        Dictionary<string, double[]> weights = Sound();
        weights[variable] = [.. Enumerable.Repeat(1.0, length)];

        Assert.Contains("weights.nc", Regrid(weights).Refusal);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void Senseless_weights_are_used_or_refused() =>
        Fuzz.Trials(
            600,
            random =>
            {
                Dictionary<string, double[]> weights = Sound();
                string name = random.Pick([.. weights.Keys]);
                double[] values = weights[name];
                int at = random.Next(values.Length);
                weights[name] = random.Next(6) switch
                {
                    0 => null,
                    1 => values[..at],
                    2 => [.. values, .. values[at..]],
                    3 => [.. Enumerable.Repeat(random.Pick(Odd), values.Length)],
                    _ => [.. values[..at], random.Pick(Odd), .. values[(at + 1)..]],
                };
                return (Weights: weights, Name: name, Shown: string.Join(' ', weights[name] ?? []));
            },
            trial =>
            {
                // Other links or shares are other weights. Other positions can only move the means, or merge cells.
                if (Regrid(trial.Weights).Path is { } path && trial.Name is not ("S" or "row" or "col" or "frac_b"))
                {
                    Assert.Empty(Numbers(path, "tas").Except(Means));
                }
            }
        );

    [Fact]
    public void A_file_that_is_cut_short_is_refused()
    {
        Regrid(Sound());
        byte[] whole = File.ReadAllBytes(Scratch["weights.nc"]);
        for (int length = 0; length < whole.Length; length += 61)
        {
            File.WriteAllBytes(Scratch["weights.nc"], whole[..length]);

            Assert.Contains("weights.nc", Regrid().Refusal);
        }
    }

    private static Dictionary<string, double[]> Sound() =>
        new()
        {
            ["S"] = [0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5],
            ["col"] = [1, 2, 3, 4, 5, 6, 7, 8],
            ["row"] = [1, 1, 2, 2, 3, 3, 4, 4],
            ["yc_a"] = [-45, -45, -45, -45, 45, 45, 45, 45],
            ["xc_a"] = [45, 135, 225, 315, 45, 135, 225, 315],
            ["mask_a"] = [1, 1, 1, 1, 1, 1, 1, 1],
            ["yc_b"] = [-45, -45, 45, 45],
            ["xc_b"] = [90, 270, 90, 270],
            ["yv_b"] = [-90, -90, 0, 0, -90, -90, 0, 0, 0, 0, 90, 90, 0, 0, 90, 90],
            ["xv_b"] = [0, 180, 180, 0, 180, 360, 360, 180, 0, 180, 180, 0, 180, 360, 360, 180],
            ["frac_b"] = [1, 1, 1, 1],
            ["dst_grid_dims"] = [2, 2],
        };

    private (string Path, string Refusal) Regrid(Dictionary<string, double[]> weights)
    {
        MemoryDataset file = new("weights") { Header = { Format = NcFormat.Classic } };
        foreach ((string name, double[] values) in weights.Where(pair => pair.Value is not null))
        {
            string dimension = name switch
            {
                "yc_a" => "n_a",
                "yc_b" => "n_b",
                _ => $"n_{name}",
            };
            NcAttributes units = new() { { "units", name[0] is 'x' or 'y' ? "degrees" : null } };
            file.Add(
                name,
                NcType.Double,
                [file.Dimension(dimension, values.Length, values.Length == 0)],
                units,
                values
            );
        }

        Scratch.Write("weights.nc", file);
        return Regrid();
    }

    private (string Path, string Refusal) Regrid() =>
        Attempt(RecipeWith(new JsonObject().With("""{"from": "field", "regrid": {"weights": "weights.nc"}}""")));
}

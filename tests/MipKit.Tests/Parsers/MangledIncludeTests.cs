using MipKit.Tests.Rewriting;

namespace MipKit.Tests.Parsers;

public sealed class MangledIncludeTests : MangledJobTest
{
    private const string Mapping = """
        {"$include": ["../site/base.json", "base.json"], "_case": "raw",
         "$defaults": {"table": "Amon", "units": "K", "attributes": {"comment": "shared"}, "inputs": "../<_case>.nc"},
         "variables": [{"variable": "tas", "from": "field", "attributes": {"variant_label": "r2i1p1f1"}}]}
        """;

    private const string Recipe =
        """{"$include": "site/mapping.json", "$defaults": {"attributes": {"title": "own"}}}""";

    public MangledIncludeTests()
    {
        Scratch.Write("raw.nc", new Raw().Axis("time", "days since 2000-01-01", [15]).Grid(90).Field("K", _ => 280));
        Scratch.Write("site/base.json", SampleAttributes.For("CMIP6").ToJsonString());
    }

    [Fact]
    public void A_mangled_included_recipe_gives_the_inputs_values_or_is_refused()
    {
        Scratch.Write("site/mapping.json", Mapping);
        Assert.Null(Attempt(Recipe).Refusal);
        Fuzz.Trials(
            400,
            random => random.Next(2) == 0 ? random.Mangled(Mapping) : random.Senseless(Mapping).Json,
            mapping =>
            {
                Scratch.Write("site/mapping.json", mapping);
                (string path, string refusal) = Attempt(Recipe);
                if (path is null)
                {
                    Assert.Contains(Scratch.Folder, refusal);
                }
                else
                {
                    Assert.Equal([280], Numbers(path, "tas").Distinct());
                }
            }
        );
    }
}

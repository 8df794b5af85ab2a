namespace MipKit.Tests.Computing;

/// <summary>The cases are in the Python files beside this one, where NumPy and CDO give the expected values.</summary>
[Trait("Speed", "Medium")]
public sealed class ComputingTests
{
    [SkippableTheory]
    [InlineData("expressions")]
    [InlineData("times")]
    [InlineData("levels")]
    [InlineData("grids")]
    [InlineData("geography")]
    [InlineData("models")]
    [InlineData("threads")]
    [InlineData("manual")]
    public void Computed_variables_agree_with_peers_and_pass_the_checker(string group)
    {
        Needs.Program("cdo");
        using Scratch scratch = new();
        string cases = Path.Combine(Needs.Root, "tests", "MipKit.Tests", "Computing", "cases.py");
        scratch.Run(Needs.Peer("python"), "-B", cases, group, Scratch.Command, Needs.Shared()).Exits(0);
    }
}

namespace MipKit.Tests.Cmor;

/// <summary>Programs in Python, C and Fortran that call CMOR, run with MipKit in its place.</summary>
[Trait("Speed", "Slow")]
public sealed class CmorProgramTests : IDisposable
{
    private const int EndedBySigterm = 128 + 15;
    private readonly Scratch here = new();

    public void Dispose() => here.Dispose();

    [SkippableTheory]
    [InlineData("kinds.py", 19)]
    [InlineData("kinds.c", 12)]
    [InlineData("kinds.f90", 12)]
    public void Every_kind_of_axis_and_grid_gives_CMORs_file(string program, int count)
    {
        (string python, string[] flags) = (Needs.Peer("python"), Flags());
        string peers = Path.GetDirectoryName(Path.GetDirectoryName(python))!;
        string[] arguments = ["input.json", "Tables"];
        using Scratch theirs = new() { Variables = { ["UDUNITS2_XML_PATH"] = $"{peers}/share/udunits/udunits2.xml" } };
        CmorProgram.Prepare(theirs, Needs.Shared("tables", "CMIP6"));
        CmorProgram.Prepare(here, Needs.Shared("tables", "CMIP6"));
        if (Path.GetExtension(program) == ".py")
        {
            theirs.Run(python, [CmorProgram.Named(program), .. arguments]).Exits(0);
            here.MipKit(["cmor", python, CmorProgram.Named(program), .. arguments]).Exits(0);
        }
        else
        {
            string[] cmors =
            [
                $"-I{peers}/include",
                $"-I{peers}/include/cdTime",
                $"-I{peers}/include/json-c",
                $"-L{peers}/lib",
                $"-Wl,-rpath,{peers}/lib",
                .. "-lcmor -lnetcdf -ludunits2 -ljson-c -luuid".Split(' '),
            ];
            theirs.Run(CmorProgram.Compile(theirs, program, cmors), arguments).Exits(0);
            here.Run(CmorProgram.Compile(here, program, flags), arguments).Exits(0);
        }

        Assert.Equal(count, theirs.Files("out").Length);
        Assert.Equal(theirs.Files("out").Select(Path.GetFileName), here.Files("out").Select(Path.GetFileName));
        Ran compared = here.Python(
            """
            import pathlib, runpy, sys, netCDF4
            differences = runpy.run_path(sys.argv[1])["differences"]
            for expected in pathlib.Path(sys.argv[2]).iterdir():
                actual = pathlib.Path("out", expected.name)
                assert "cmor_version" in netCDF4.Dataset(expected).ncattrs()
                assert "cmor_version" not in netCDF4.Dataset(actual).ncattrs()
                for difference in differences(expected, actual):
                    print(expected.name, difference)
            """,
            Needs.Shared("tools", "compare.py"),
            theirs["out"]
        );
        Assert.True(compared.Output.Length == 0, compared.Output);
    }

    [SkippableFact]
    public void A_script_gets_the_right_values_or_an_exception()
    {
        Flags();
        CmorProgram.Prepare(here);
        here.MipKit("cmor", Needs.Peer("python"), CmorProgram.Named("behaviour.py")).Exits(0);
    }

    [SkippableTheory]
    [InlineData("21", "closed 0\ntraps 1\nminor 1\n", "lattitude")]
    [InlineData("0", "closed 0\ntraps 1\n", "absent.json")]
    public void A_program_keeps_its_signals_and_traps_and_ends_as_it_asked(string control, string output, string fault)
    {
        CmorProgram.Prepare(here);
        Ran ran = here.Run(CmorProgram.Compile(here, "host.c", Flags()), control).Exits(EndedBySigterm);

        Assert.Equal(output, ran.Output);
        Assert.Contains(fault, ran.Error.TrimEnd().Split('\n')[^1], StringComparison.Ordinal);
        Assert.Single(here.Files("out"));
    }

    [SkippableFact]
    public void The_command_passes_on_the_arguments_and_the_exit_status()
    {
        Flags();
        here.Variables["PYTHONPATH"] = "own";
        Ran ran = here.MipKit("cmor", "sh", "-c", "echo $0 $1 ${PYTHONPATH#*:}; exit 7", "--help", "--flags");

        Assert.Equal("--help --flags own\n", ran.Exits(7).Output);
        Assert.Contains(
            "'absent' cannot be run",
            here.MipKit("cmor", "absent").Exits(127).Error,
            StringComparison.Ordinal
        );
        here.MipKit("cmor").Exits(2);
    }

    private string[] Flags()
    {
        Ran ran = here.MipKit("cmor", "--flags");
        Skip.If(ran.Status != 0, "The command has no CMOR interface: run scripts/test --all.");
        return ran.Output.Trim().Split(' ');
    }
}

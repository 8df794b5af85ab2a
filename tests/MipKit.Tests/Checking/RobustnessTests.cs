using System.Text.Json.Nodes;
using MipKit.Checking;
using MipKit.NetCdf;

namespace MipKit.Tests.Checking;

public sealed class RobustnessTests : IDisposable
{
    public const string CrashRule = "FIL002";

    private readonly Scratch here = new();

    [SkippableTheory]
    [InlineData("crash.nc", 1, "crashed")]
    [InlineData("crash.nc", 40, "crashed")]
    [InlineData("cpu.nc", 1, "used up its processor time")]
    [InlineData("hang.nc", 1, "no progress for 8 seconds")]
    [Trait("Speed", "Medium")]
    public void A_crash_or_a_hang_costs_one_file(string name, int others, string says)
    {
        // No file is known to crash every build of netCDF-C, so a preloaded library does it when a marked file is
        // opened.
        here.Write(
            "faults.c",
            """
            #define _GNU_SOURCE
            #include <dlfcn.h>
            #include <signal.h>
            #include <string.h>
            #include <unistd.h>
            int open64(const char *path, int flags, int mode) {
                if (strstr(path, "crash.nc")) kill(getpid(), SIGABRT);
                if (strstr(path, "cpu.nc")) kill(getpid(), SIGXCPU);
                while (strstr(path, "hang.nc")) pause();
                return ((int (*)(const char *, int, int))dlsym(RTLD_NEXT, "open64"))(path, flags, mode);
            }
            """
        );
        here.Run(Needs.Program("gcc"), "-shared", "-fPIC", "faults.c", "-o", "faults.so").Exits(0);
        here.Variables["LD_PRELOAD"] = here["faults.so"];
        File.Copy(Sound.Cmip6().WriteTo(here, "in/0"), here["in/" + name]);
        Enumerable.Range(0, others).ToList().ForEach(index => Sound.Cmip6().WriteTo(here, $"in/later-{index}"));

        JsonNode report = Check("--jobs", "1", "--timeout", "8").Exits(1).Json,
            finding = report["files"][1]["findings"][0];
        Assert.Equal(
            (others + 2, 1, CrashRule),
            ((int)report["summary"]["files"], (int)report["summary"]["errors"], (string)finding["rule"])
        );
        Assert.Contains(says, (string)finding["message"], StringComparison.Ordinal);
        Assert.DoesNotContain("damaged", (string)finding["message"], StringComparison.Ordinal);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void Damage_anywhere_in_a_file_never_stops_the_run_or_shows_a_fault_of_the_checker()
    {
        Random random = new(1);
        foreach (NcFormat format in new[] { NcFormat.Classic, NcFormat.NetCdf4Classic })
        {
            byte[] sound = File.ReadAllBytes(Sound.OnModelLevels().With(file => file.Format = format).WriteTo(here));
            for (int count = 0; count < 150; count++)
            {
                byte[] bytes = [.. sound];
                random.NextBytes(bytes.AsSpan(random.Next(bytes.Length - 4), 4));
                File.WriteAllBytes(here[$"in/{format}-{count}.nc"], bytes);
            }
        }

        Ran ran = Check("--data", "--timeout", "20").Exits(1);
        Assert.Equal(301, (int)ran.Json["summary"]["files"]);
        Assert.DoesNotContain(ran.Lines, line => line.Contains("broke off", StringComparison.Ordinal));

        // With --data every file goes through netCDF-C, and without it most are read directly. Whether netCDF-C refuses
        // a file or crashes on it can vary.
        static IEnumerable<string> Verdicts(Ran each) =>
            each.Json["files"]
                .AsArray()
                .SelectMany(file =>
                    file["findings"]
                        .AsArray()
                        .Select(finding =>
                            (string)finding["rule"] is "FIL001" or CrashRule
                                ? $"unreadable {file["path"]}"
                                : $"{finding["rule"]} {file["path"]} {finding["message"]}"
                        )
                );
        Assert.Equal(
            Verdicts(ran).Where(verdict => !verdict.StartsWith("DAT", StringComparison.Ordinal)),
            Verdicts(Check("--timeout", "20").Exits(1))
        );
    }

    [Fact]
    public void The_output_does_not_depend_on_the_number_of_jobs()
    {
        foreach (
            (int index, Fixture fixture) in RuleFixtures
                .All.Where(fixture => fixture.Passing != Sound.C3S)
                .Index()
                .Where(each => each.Index % 4 == 0)
        )
        {
            fixture.Spoil(fixture.Passing()).WriteTo(here, $"in/{index}");
        }

        Assert.Equal(Check("--jobs", "1").Exits(1).Output, Check("--jobs", "3").Exits(1).Output);
        Assert.Equal(Check("--data", "--jobs", "1").Exits(1).Output, Check("--data", "--jobs", "2").Exits(1).Output);
    }

    [Fact]
    public void Links_cause_no_loop_and_no_double_count()
    {
        string path = Sound.Cmip6().In(Sound.Tree).WriteTo(here),
            dataset = Path.GetDirectoryName(Path.GetDirectoryName(path))!;
        Directory.CreateSymbolicLink(Path.Join(dataset, "latest"), "v20240101");
        Directory.CreateSymbolicLink(Path.Join(dataset, "up"), here["in"]);
        Directory.CreateDirectory(Path.Join(dataset, "v20240202"));
        File.CreateSymbolicLink(Path.Join(dataset, "v20240202", Path.GetFileName(path)), path);

        FileReport file = Assert.Single(
            Checker.Check([here["in"], here["in"], path], new() { Tables = [Sound.Tables] }).Files
        );
        Assert.Equal(path, file.Path);
        Assert.Empty(file.Findings);
    }

    [SkippableFact]
    public void A_dangling_link_a_link_to_itself_and_a_pipe_each_get_a_finding()
    {
        Directory.CreateDirectory(here["in"]);
        File.CreateSymbolicLink(here["in/dangling.nc"], "gone.nc");
        File.CreateSymbolicLink(here["in/self.nc"], "self.nc");
        here.Run(Needs.Program("mkfifo"), "in/pipe.nc").Exits(0);
        Assert.Equal(
            ["FIL001", "FIL001", "FIL001"],
            Checker.Check([here["in"]]).Files.Select(file => Assert.Single(file.Findings).Rule)
        );
    }

    [Theory]
    [InlineData("absent", "there is no such file or folder")]
    [InlineData("in", "holds no netCDF file")]
    public void A_path_that_holds_no_file_is_an_error(string path, string message)
    {
        here.Write("in/notes.txt", "");
        Assert.Contains(message, here.MipKit("check", path).Exits(2).Error, StringComparison.Ordinal);
    }

    public void Dispose() => here.Dispose();

    private Ran Check(params string[] options) =>
        here.MipKit(["check", "in", "--tables", Sound.Tables, "--format", "json", .. options]);
}

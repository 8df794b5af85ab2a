using System.Formats.Tar;
using System.IO.Compression;
using MipKit.Support;
using MipKit.Tests.Cmor;
using MipKit.Tests.Faults;
using MipKit.Tests.Manual;

namespace MipKit.Tests.Packages;

/// <summary>Installs each package outside the checkout, and runs the main job with it.</summary>
[Trait("Speed", "Slow")]
public sealed class PackageTests : IDisposable
{
    private const string Written = "tos_mon_Example-SST-1-0_Example-Centre_gn_202001-202012.nc";
    private static readonly string Conda = Path.Combine(Needs.Root, "artifacts", "package", "conda");
    private readonly Scratch here = new()
    {
        Variables = { ["MSBUILDDISABLENODEREUSE"] = "1", ["UseSharedCompilation"] = "false" },
    };

    private static string Packages
    {
        get
        {
            string folder = Environment.GetEnvironmentVariable("MIPKIT_PACKAGES");
            Skip.If(folder is null, "Run scripts/package DIR, and set MIPKIT_PACKAGES to that folder.");
            return folder;
        }
    }

    public void Dispose() => here.Dispose();

    [SkippableFact]
    public void The_tool_installs_and_runs()
    {
        here.Run("dotnet", "tool", "install", "MipKit.Cli", "--tool-path", "tool", "--source", Packages).Exits(0);
        string made = AssertMainJob(
            here.Run(here["tool/mipkit"], "rewrite", Path.Combine(Sst.Example, "recipe.json"), "--out", "out")
        );
        here.Run(here["tool/mipkit"], "catalog", made, "--db", "a.db").Exits(0);
    }

    [SkippableFact]
    public void A_new_project_uses_the_libraries_and_writes_the_same_in_any_culture()
    {
        string packages = Packages,
            cache = here.Run("dotnet", "nuget", "locals", "global-packages", "--list")
                .Exits(0)
                .Output.Split(": ", 2)[1]
                .Trim();
        here.Run("dotnet", "new", "console", "--output", "App", "--no-restore").Exits(0);
        here.Run("dotnet", "add", "App", "package", "MipKit.Archive", "--version", Product.Version, "--no-restore")
            .Exits(0);
        here.Write(
            "App/Program.cs",
            File.ReadAllText(Path.Combine(Needs.Root, "examples", "ModelOutput", "Program.cs"))
                + """
                Console.WriteLine(MipKit.Checking.Checker.Check([args[0]], new() { Data = true }).Files.Single().Findings.Count(finding => finding.Severity == MipKit.Checking.Severity.Error));
                Console.WriteLine($"{0.5} {typeof(MipKit.Archive.Catalogs.Catalog).Name}");
                """
        );

        // A folder of its own keeps an older build of this version, and this one, out of the user's cache.
        here.Run(
                "dotnet",
                "restore",
                "App",
                "--packages",
                "packages",
                "--source",
                packages,
                "--source",
                cache,
                "-p:NuGetAudit=false"
            )
            .Exits(0);
        here.Run("dotnet", "build", "App", "--no-restore", "--output", "bin").Exits(0);
        string Essence(string locale, string half)
        {
            here.Variables["LC_ALL"] = locale;
            string[] lines = here.Run("dotnet", "bin/App.dll", locale).Exits(0).Lines;
            Assert.Equal(["0", half + " Catalog"], lines[1..]);
            return Path.GetFileName(lines[0]) + Sst.Essence(lines[0]);
        }

        string plain = Essence("en_US.UTF-8", "0.5");
        Assert.StartsWith("tas_Amon_PCMDI-test-1-0_amip_r1i1p1f1_gn_200001-200012.nc", plain, StringComparison.Ordinal);
        Assert.All(["tr_TR.UTF-8", "de_DE.UTF-8", "sv_SE.UTF-8"], locale =>
            Assert.Equal(plain, Essence(locale, "0,5"))
        );
    }

    [SkippableFact]
    public void The_archive_runs_on_a_system_that_has_only_glibc_2_28()
    {
        Unpack("system/opt");
        string glibc = Path.Combine(Conda, "x86_64-conda-linux-gnu", "sysroot", "lib64");
        here.Variables["MIPKIT_NATIVE"] = null;
        Ran ran = here.RunWithOwnMounts(
            """
            cd system && mkdir lib64 proc dev bin && mkdir -m 777 tmp && ln -s ../opt/mipkit/mipkit bin/mipkit
            cp -L "$1"/{ld-linux-x86-64.so.2,libc.so.6,libm.so.6,libdl.so.2,libpthread.so.0,librt.so.1,libresolv.so.2} lib64
            mount --rbind /proc proc && mount --rbind /dev dev
            run() { /usr/sbin/chroot $user . /bin/mipkit "$@"; }
            user=$2
            run rewrite /opt/mipkit/examples/sst/recipe.json --out /tmp/out
            run catalog /tmp/out --db /tmp/a.db --checksums >&2
            run mapfile /tmp/out --out /tmp/maps >&2
            """,
            glibc,
            Environment.IsPrivilegedProcess ? "--userspec=65534:65534" : ""
        );
        AssertMainJob(ran with { Output = here["system"] + ran.Output });
    }

    [SkippableFact]
    public void The_archive_reads_GRIB_with_its_own_ecCodes()
    {
        string folder = Unpack("a cluster/home");
        Grib.GribTest.Make(here, "raw.grb", "regular_ll_sfc_grib2", Grib.GribTest.Set("shortName='2t'"), "write;");
        here.Variables["MIPKIT_NATIVE"] = null;

        // The definitions of the system's ecCodes are hidden, as are those that the archive's own remembers.
        here.RunWithOwnMounts(
                "mount -t tmpfs none \"$1\"; mount -t tmpfs none /usr/share/eccodes; \"$2/mipkit\" init raw.grb --standard CMIP6 --no-input --out draft.json",
                Conda,
                folder
            )
            .Exits(0);

        Assert.Contains("\"from\": \"2t\"", File.ReadAllText(here["draft.json"]), StringComparison.Ordinal);
    }

    [SkippableFact]
    public void The_archive_reads_zstd_wherever_it_is_unpacked_and_has_its_licences()
    {
        string folder = Unpack("a cluster/home");
        here.Run(
                Path.Combine(Conda, "bin", "nccopy"),
                "-k",
                "nc4",
                "-c",
                "time/12,latitude/36,longitude/72",
                "-F",
                "sst,32015,3",
                Path.Combine(Sst.Example, "raw_sst.nc"),
                "zstd.nc"
            )
            .Exits(0);
        here.Variables["MIPKIT_NATIVE"] = null;

        // The folder in which the libraries were installed is hidden, since they remember it.
        AssertMainJob(
            here.RunWithOwnMounts(
                "mount -t tmpfs none \"$1\"; \"$2/mipkit\" rewrite \"$2/examples/sst/recipe.json\" zstd.nc --out out",
                Conda,
                folder
            )
        );
        Assert.Contains(
            folder + "/native/lib/libnetcdf",
            here.Run(folder + "/mipkit", "--version").Output,
            StringComparison.Ordinal
        );

        string[] listed = [.. File.ReadLines(folder + "/licenses/INDEX").Select(line => line.Split(':')[0])];
        Assert.All(["libnetcdf-", "hdf5-", "libudunits2-", "eccodes-", "openssl-", "dotnet", "sep-"], name =>
            Assert.Contains(listed, package => package.StartsWith(name, StringComparison.Ordinal))
        );
        Assert.All(listed, package => Assert.NotEmpty(Directory.GetFileSystemEntries($"{folder}/licenses/{package}")));
    }

    [SkippableFact]
    public void The_wheel_installs_beside_CMOR_and_runs_the_command_and_a_script()
    {
        // The system's Python has NumPy, CMOR, and a netCDF-C and an OpenSSL that are older than the wheel's.
        string wheel = Directory.GetFiles(Packages, "*.whl").Single();
        here.Run("/usr/bin/python3", "-m", "venv", "--system-site-packages", "venv").Exits(0);
        here.Run(here["venv/bin/pip"], "install", "--no-index", "--disable-pip-version-check", wheel).Exits(0);
        (string mipkit, string python) = (here["venv/bin/mipkit"], here["venv/bin/python"]);
        (here.Variables["MIPKIT_NATIVE"], here.Variables["DOTNET_ROOT"]) = (null, null);

        Block copyExamples = Block.AllOn("docs/install.md").Single(block => block.Text.Contains("import mipkit;"));
        here.Run("/bin/sh", "-ec", $". venv/bin/activate; {copyExamples.Text}").Exits(0);
        AssertMainJob(here.Run(mipkit, "rewrite", "examples/sst/recipe.json", "--out", "first"));
        CmorProgram.Prepare(here);
        here.Run(mipkit, "cmor", python, CmorProgram.Named("behaviour.py")).Exits(0);
        Ran found = here.Run(
            python,
            "-c",
            "import importlib.util, mipkit.cmor; mipkit.cmor.setup(); print(importlib.util.find_spec('cmor').origin)"
        );
        Assert.StartsWith("/usr/lib/", found.Exits(0).Output, StringComparison.Ordinal);

        // A model is linked with a netCDF-C of its own.
        string peers = Path.GetFullPath(Path.Combine(Needs.Peer("python"), "../../lib"));
        string[] flags =
        [
            .. here.Run(mipkit, "cmor", "--flags").Exits(0).Output.Trim().Split(' '),
            "-Wl,--no-as-needed",
            $"-L{peers}",
            $"-Wl,-rpath,{peers}",
            "-lnetcdf",
        ];
        Assert.StartsWith(
            "closed 0\n",
            here.Run(CmorProgram.Compile(here, "host.c", flags), "0").Output,
            StringComparison.Ordinal
        );
    }

    [SkippableFact]
    public void A_clone_builds_once_and_runs_from_any_folder()
    {
        Skip.IfNot(Path.Exists(Path.Combine(Needs.Root, ".git")), "This is not a git checkout.");
        here.Run(Needs.Program("git"), "clone", "--quiet", "--depth=1", "file://" + Needs.Root, "my clone").Exits(0);

        // The way taken on a machine without a C compiler. The native build is the one that .ci/run tests.
        here.Variables["MIPKIT_COMPILE"] = "ready-to-run";
        string[] job = ["rewrite", "my clone/examples/sst/recipe.json"];
        Ran first = here.Run(here["my clone/mipkit"], job),
            second = here.Run(here["my clone/mipkit"], job);
        AssertMainJob(first);
        Assert.Contains("Building", first.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("Building", second.Exits(0).Error, StringComparison.Ordinal);
        Assert.Empty(here.Run("git", "-C", "my clone", "status", "--porcelain").Exits(0).Output);
    }

    private string Unpack(string parent)
    {
        using GZipStream archive = new(
            File.OpenRead(Path.Combine(Packages, $"mipkit-{Product.Version}-linux-x64.tar.gz")),
            CompressionMode.Decompress
        );
        TarFile.ExtractToDirectory(archive, Directory.CreateDirectory(here[parent]).FullName, overwriteFiles: false);
        Directory.Move(Directory.GetDirectories(here[parent]).Single(), here[parent + "/mipkit"]);
        return here[parent + "/mipkit"];
    }

    private string AssertMainJob(Ran ran)
    {
        string made = Assert.Single(ran.Exits(0).Lines);
        Assert.Equal(Written, Path.GetFileName(made));
        Assert.Equal(
            Sst.Essence(
                here.MipKit("rewrite", Path.Combine(Sst.Example, "recipe.json"), "--out", "reference")
                    .Exits(0)
                    .Lines.Single()
            ),
            Sst.Essence(made)
        );
        return made;
    }
}

using Microsoft.Playwright;
using MipKit.Checking;
using MipKit.Cli.Checking.Reports;
using MipKit.Tests.Checking;
using static Microsoft.Playwright.Assertions;

namespace MipKit.Tests.Pages;

[Trait("Speed", "Slow")]
public sealed class ReportPageTests(ReportPageTests.Checked report) : IClassFixture<ReportPageTests.Checked>
{
    public static TheoryData<int> Widths => [Browser.Desktop, Browser.Phone];

    [SkippableTheory]
    [MemberData(nameof(Widths))]
    public Task The_first_screen_ranks_lost_data_first_and_counts_a_fault_once(int width) => Visit(width, async page =>
        {
            Assert.Equal(
                ["Truncated", "Empty", "Varied", "Repeated"],
                (await page.Locator(".dataset").EvaluateAllAsync<string[]>(Folders)).Take(4)
            );
            await Expect(Dataset(page, "Truncated").Locator("> summary")).ToContainTextAsync("2 files unreadable");
            await Expect(Dataset(page, "Empty").Locator("> summary")).ToContainTextAsync("all values missing");
            await Expect(Dataset(page, "Empty").Locator("> summary")).ToBeInViewportAsync();
            await Expect(Dataset(page, "Empty").Locator(".fault").First).ToContainTextAsync("DAT006");
            await Expect(Dataset(page, "Repeated").Locator(".state")).ToHaveTextAsync("1 error");
            await Expect(Dataset(page, "Skipped").Locator(".state")).ToContainTextAsync("skipped");
            await Expect(Dataset(page, "Skipped").Locator(".state")).Not.ToContainTextAsync("passed");
            await Expect(Dataset(page, "Sound").Locator(".state")).ToHaveTextAsync("passed");
        });

    [SkippableTheory]
    [MemberData(nameof(Widths))]
    public Task A_fault_has_its_count_its_remedy_and_a_command_that_fixes_it(int width) => Visit(width, async page =>
        {
            await page.TabTo(page.Locator("#words"));
            await page.Keyboard.TypeAsync("repeated");
            await Expect(page.Locator("#shown")).ToHaveTextAsync("1 dataset");
            await page.TabTo(page.Locator(".dataset > summary"));
            await page.Keyboard.PressAsync("Enter");
            await Expect(page.Locator(".fault summary")).ToHaveTextAsync("In 6 of 6 files");
            await Expect(page.Locator(".fault .remedy")).ToBeVisibleAsync();
            await page.TabTo(page.Locator(".copy"));
            await page.Keyboard.PressAsync("Enter");
            await Expect(page.Locator(".copy")).ToHaveTextAsync("Copied");

            string command = await page.EvaluateAsync<string>("navigator.clipboard.readText()");
            Scratch here = report.Here;
            here.Run("bash", "-ec", $"rm -rf fixed; mipkit() {{ \"$0\" \"$@\"; }}; {command}", Scratch.Command)
                .Exits(0);
            Assert.Equal(6, here.Files("fixed").Count(path => path.EndsWith(".nc", StringComparison.Ordinal)));
            here.MipKit("check", "fixed", "--tables", Sound.Tables).Exits(0);
        });

    [SkippableTheory]
    [MemberData(nameof(Widths))]
    public Task Pictures_have_coastlines_a_key_and_labels_that_fit(int width) => Visit(width, async page =>
        {
            await page.PressAsync("#unfold", "Enter");
            ILocator sound = Dataset(page, "Sound");
            await Expect(sound.Locator(".map figcaption")).ToContainTextAsync("Natural Earth");
            await Expect(sound.Locator(".key")).ToContainTextAsync("missing");
            await Expect(sound.Locator(".series figcaption")).ToContainTextAsync("each time step, weighted by area");
            await Expect(sound.Locator(".series svg")).ToContainTextAsync("2000-0");
            Assert.True(await sound.Locator(".coast").EvaluateAsync<double>("node => node.getBBox().width") >= 3600);
            Assert.Empty(await page.EvaluateAsync<string[]>(ClippedLabels));
            Assert.Empty(await page.Misfits());
        });

    [SkippableTheory]
    [MemberData(nameof(Widths))]
    public async Task Ten_thousand_datasets_are_paged_filtered_and_sorted(int width)
    {
        using Scratch here = new();
        IEnumerable<FileResult> results = Enumerable
            .Range(0, 10_000)
            .Select(number => new FileResult(
                $"in/run{number}.nc",
                "CMIP6",
                [
                    .. Enumerable
                        .Range(0, number == 7777 ? 3 : number % 2)
                        .Select(fault => new Finding("ATT001", Severity.Error, $"Fault {fault} of <b>{number}</b>.")
                        {
                            Place = $":a{fault}",
                        }),
                ]
            )
            {
                Traits = new($"run{number}", 1, null, null, null, null),
            });
        using (StreamWriter writer = new(here["large.html"]))
        {
            HtmlReport.Write(new(results, new()), new(), writer);
        }

        await Browser.Drive(
            async page =>
            {
                ILocator names = page.Locator(".dataset > summary b");
                await page.GotoAsync("file://" + here["large.html"]);
                await Expect(page.Locator("#shown")).ToHaveTextAsync("100 of 10,000 datasets");
                await Expect(names.First).ToHaveTextAsync("run7777");
                await page.PressAsync("#more", "Enter");
                await Expect(names).ToHaveCountAsync(200);

                await page.SelectOptionAsync("#state", "passed");
                await page.SelectOptionAsync("#order", "name");
                await Expect(page.Locator("#shown")).ToHaveTextAsync("100 of 5,000 datasets");
                await Expect(names.Nth(5)).ToHaveTextAsync("run10");

                await page.SelectOptionAsync("#state", "errors");
                await page.FillAsync("#words", "run9999");
                await page.PressAsync(".dataset > summary", "Enter");
                await Expect(page.Locator(".fault")).ToContainTextAsync("Fault 0 of <b>9999</b>.");
            },
            width
        );
    }

    private const string Folders = "nodes => nodes.map(node => node.querySelector('.paths').textContent.split('/')[1])";

    private const string ClippedLabels = """
        [...document.querySelectorAll("figure text")].filter(text => {
            const [box, view] = [text.getBBox(), text.ownerSVGElement.viewBox.baseVal];
            return box.x < 0 || box.y < 0 || box.x + box.width > view.width || box.y + box.height > view.height;
        }).map(text => text.textContent)
        """;

    private static ILocator Dataset(IPage page, string folder) => page.Locator($".dataset[data-words*='in/{folder}/']");

    private Task Visit(int width, Func<IPage, Task> steps) =>
        Browser.Drive(
            async page =>
            {
                await page.GotoAsync("file://" + report.Here["report.html"]);
                await steps(page);
            },
            width
        );

    /// <summary>The report on some datasets, each in a folder that is named for what is wrong with it.</summary>
    public sealed class Checked : IDisposable
    {
        public Checked()
        {
            void Write(string folder, params Specimen[] files) =>
                Array.ForEach(files, file => file.WriteTo(Here, $"in/{folder}/v20240101"));
            int[] starts = [0, 31, 59, 90, 120, 151, 181];
            Specimen Month(int month) =>
                Sound
                    .Cmip6()
                    .Cells("time", starts[month - 1], starts[month])
                    .InName("200001-200003", $"20000{month}-20000{month}");

            Write("Sound", Sound.Cmip6());
            Write("Skipped", Sound.Cmip5());
            Write("Repeated", [.. Enumerable.Range(1, 6).Select(month => Month(month).Set(":forcing_index", "1"))]);
            Write("Varied", Sound.Cmip6().Set(":grid", null).Set(":creation_date", "soon").Set(":physics_index", "1"));
            Write("Empty", Sound.Cmip6().Map("tas", _ => 1e20));
            Write(
                "Truncated",
                Sound.Cmip6(),
                Sound.Sequel().Then(path => File.WriteAllBytes(path, File.ReadAllBytes(path)[..2000]))
            );
            Write("Zonal", Sound.OnPressures().Cells("lon", 0, 360).Map("ta", kelvin => kelvin * 1e-7));
            Ran check = Here.MipKit("check", "in", "--data", "--tables", Sound.Tables, "--format", "html").Exits(1);
            Here.Write("report.html", check.Output);
        }

        internal Scratch Here { get; } = new();

        public void Dispose() => Here.Dispose();
    }
}

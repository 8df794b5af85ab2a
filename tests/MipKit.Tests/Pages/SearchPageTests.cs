using System.Text.RegularExpressions;
using Microsoft.Playwright;
using MipKit.Tests.Archive;
using static Microsoft.Playwright.Assertions;

namespace MipKit.Tests.Pages;

[Collection(nameof(ServedArchive))]
[Trait("Speed", "Slow")]
public sealed class SearchPageTests(ServedArchive archive)
{
    private static readonly Sample Long = new(1995);

    public static TheoryData<int> Widths => [Browser.Desktop, Browser.Phone];

    [SkippableTheory]
    [MemberData(nameof(Widths))]
    public Task The_box_finds_ids_names_terms_phrases_and_everyday_words(int width) => Visit("", width, async page =>
        {
            (string Words, string Found)[] searches =
            [
                (Long.DatasetId, "1 dataset, 40 files"),
                (Long.Name, "1 dataset, 1 file"),
                ("variable_id=tas", "2 datasets, 2 files"),
                ("monthly", "32 datasets, 72 files"),
                ("Sea-Ice", "3 datasets, 3 files"),
                ("\"ice at sea\"", "1 dataset, 1 file"),
            ];
            await page.Keyboard.PressAsync("/");
            foreach ((string words, string found) in searches)
            {
                await page.Keyboard.PressAsync("Control+A");
                await page.Keyboard.InsertTextAsync(words);
                await page.Keyboard.PressAsync("Enter");
                await Expect(page.Locator("h1")).ToHaveTextAsync(found);
            }
        });

    [SkippableTheory]
    [MemberData(nameof(Widths))]
    public Task A_facet_keeps_what_was_typed_and_a_ticked_value_stays_at_zero(int width) =>
        Visit("", width, async page =>
        {
            await page.FillAsync("#query", "surface");
            await page.FillAsync("[name=start]", "2000");
            await Unfold(page, width);
            ILocator project = page.Locator("#facet-project input[value=obs4MIPs]");
            await project.ClickAsync();
            await Expect(page.Locator("h1")).ToHaveTextAsync("1 dataset, 1 file");
            await Expect(page.Locator("#query")).ToHaveValueAsync("surface");
            await Expect(page.Locator("[name=start]")).ToHaveValueAsync("2000");
            await Expect(page).ToHaveURLAsync(new Regex("query=surface&start=2000"));

            await page.FillAsync("#query", "Sea-Ice");
            await page.PressAsync("#query", "Enter");
            await Expect(page.Locator("h1")).ToHaveTextAsync("0 datasets, 0 files");
            await Expect(project).ToBeCheckedAsync();
            await project.ClickAsync();
            await Expect(page.Locator("h1")).ToHaveTextAsync("3 datasets, 3 files");
        });

    [SkippableTheory]
    [MemberData(nameof(Widths))]
    public Task Three_values_of_a_long_facet_take_few_keys_and_the_count_stays_in_view(int width) =>
        Visit("", width, async page =>
        {
            int presses = 0;
            if (width == Browser.Phone)
            {
                presses += await page.TabTo(page.Locator("#unfold"));
                await page.Keyboard.PressAsync("Enter");
            }

            presses += await page.TabTo(page.Locator("#facet-member_id summary"));
            await page.Keyboard.PressAsync("Enter");
            presses += await page.TabTo(page.GetByLabel("Filter member_id"));
            foreach ((int index, string member) in ((string[])["r30i", "r17i", "r29i"]).Index())
            {
                await page.Keyboard.TypeAsync(member + "\n");
                await Expect(page.Locator("h1")).ToContainTextAsync($"{index + 1} dataset");
            }

            Assert.InRange(presses, 1, 25);
            ILocator count = page.Locator(width == Browser.Phone ? "#unfold" : "h1");
            await Expect(count).ToContainTextAsync("3 datasets, 3 files");
            await Expect(count).ToBeInViewportAsync();

            await page.Keyboard.PressAsync("ArrowDown");
            await page.Keyboard.PressAsync("ArrowDown");
            await page.Keyboard.PressAsync("Space");
            await Expect(page.Locator("#chosen button")).ToHaveCountAsync(4);
            await Expect(page.Locator("#facet-member_id input:checked:focus")).ToHaveCountAsync(1);
        });

    [SkippableFact]
    public Task A_facet_that_is_ticked_far_down_brings_the_results_back_into_view() =>
        Visit("", Browser.Desktop, async page =>
        {
            await page.EvaluateAsync("scrollTo(0, document.body.scrollHeight)");
            await Expect(page.Locator("h1")).Not.ToBeInViewportAsync();
            await page.ClickAsync("#facet-project input[value=CMIP6]");
            await Expect(page.Locator("h1")).ToHaveTextAsync("31 datasets, 70 files");
            await Expect(page.Locator("h1")).ToBeInViewportAsync();
        });

    [SkippableTheory]
    [MemberData(nameof(Widths))]
    public Task A_dataset_opens_on_the_variable_and_the_period_that_were_searched_for(int width) =>
        Visit("?project=CMIP5&variable_id=tas", width, async page =>
        {
            await page.PressAsync("#datasets a", "Enter");
            await Expect(page.Locator("#map figcaption")).ToContainTextAsync("tas (K), 2000-01-16");

            await page.GotoAsync(archive.Server.Url + "?member_id=r1i1p1f1&start=1995-07&end=1996");
            await page.PressAsync("#datasets a", "Enter");
            await Expect(page.Locator("#file h2")).ToHaveTextAsync(Long.Name);
            await Expect(page.Locator("#map figcaption")).ToContainTextAsync("ts (K), 1995-07-16");
            await Expect(page.Locator("#files > li:visible")).ToHaveCountAsync(2);
        });

    [SkippableTheory]
    [MemberData(nameof(Widths))]
    public Task A_dataset_shows_its_gap_and_a_chosen_file_comes_into_view(int width) =>
        Visit("?dataset=" + Long.DatasetId, width, async page =>
        {
            await Expect(page.Locator("#between")).ToContainTextAsync("SET001 There is a gap of 12 steps");
            await page.GetByRole(AriaRole.Link, new() { NameRegex = new("^ts_.*199501") }).PressAsync("Enter");
            await Expect(page.Locator("#map figcaption")).ToContainTextAsync("1995-01-16");
            await Expect(page.Locator("#file h2")).ToHaveTextAsync(Long.Name);
            await Expect(page.Locator("#file h2")).ToBeInViewportAsync();
            await Expect(page.Locator("#files .current > a")).ToBeFocusedAsync();
            await Expect(page.Locator("#files .current > a")).ToBeInViewportAsync();
        });

    [SkippableFact]
    public Task On_a_phone_nothing_is_off_the_screen_cut_or_in_a_scroller_of_its_own() =>
        Visit("", Browser.Phone, async page =>
        {
            await Expect(page.Locator("#datasets .state").First).ToBeInViewportAsync();
            await Unfold(page, Browser.Phone);
            Assert.Empty(await page.Misfits());

            await page.GotoAsync($"{archive.Server.Url}?dataset={ServedArchive.Cmip5Id}");
            await page.ClickAsync("#attributes summary");
            await Expect(page.Locator("#findings li").First).ToBeVisibleAsync();
            await Expect(page.Locator("#files a[download]")).ToHaveCountAsync(2);
            Assert.Empty(await page.Misfits());
        });

    [SkippableTheory]
    [MemberData(nameof(Widths))]
    public Task Loading_shows_and_neither_a_lost_connection_nor_a_wrong_date_drops_the_filters(int width) =>
        Visit("?project=CMIP6", width, async page =>
        {
            TaskCompletionSource<IRoute> held = new();
            await page.RouteAsync("**/page/search*", route => held.TrySetResult(route), new() { Times = 1 });
            await Expect(page.Locator("#loading")).ToBeHiddenAsync();
            await page.FillAsync("#query", "Sea-Ice");
            await page.PressAsync("#query", "Enter");
            await Expect(page.Locator("#loading")).ToBeInViewportAsync();

            await (await held.Task).AbortAsync();
            await Expect(page.Locator("#problem")).ToContainTextAsync("cannot be reached");
            await Expect(page.Locator("#chosen")).ToContainTextAsync("project: CMIP6");
            await page.PressAsync("#problem button", "Enter");
            await Expect(page.Locator("h1")).ToHaveTextAsync("3 datasets, 3 files");

            await page.FillAsync("[name=end]", "200O");
            await page.PressAsync("[name=end]", "Enter");
            await Expect(page.Locator("#problem")).ToContainTextAsync("200O");
            await Expect(page.Locator("#problem")).ToBeInViewportAsync();
            await page.FillAsync("[name=end]", "2000");
            await page.PressAsync("[name=end]", "Enter");
            await Expect(page.Locator("#problem")).ToBeHiddenAsync();
            await Expect(page).ToHaveURLAsync(new Regex("project=CMIP6&query=Sea-Ice&end=2000"));
        });

    [SkippableTheory]
    [MemberData(nameof(Widths))]
    public Task A_shared_address_survives_a_tracker_and_an_offset_past_the_end(int width) =>
        Visit("?project=CMIP6&utm_source=x&offset=500", width, async page =>
        {
            await Expect(page.Locator("h1")).ToHaveTextAsync("31 datasets, 70 files");
            await Expect(page.Locator(".pages")).ToContainTextAsync("26 to 31 of 31");
            await Expect(page.Locator("#datasets tbody tr")).ToHaveCountAsync(6);
            await Expect(page.Locator("#problem")).ToBeHiddenAsync();
            await Expect(page).ToHaveURLAsync(archive.Server.Url + "?project=CMIP6&offset=25");
        });

    [SkippableFact]
    public async Task Behind_a_proxy_the_page_the_download_and_the_script_use_the_public_address()
    {
        using Proxy proxy = new(archive.Here);
        await Browser.Drive(async page =>
        {
            List<string> requests = [];
            page.Request += (_, request) => requests.Add(request.Url);
            await page.GotoAsync($"{proxy.Url}?query={Long.Name}");
            IDownload script = await page.RunAndWaitForDownloadAsync(() => page.ClickAsync("text=Download script"));
            string text = await File.ReadAllTextAsync(await script.PathAsync());
            Assert.Contains(proxy.Url.TrimEnd('/'), text, StringComparison.Ordinal);

            await page.ClickAsync("#datasets a");
            await Expect(page.Locator("#map image")).ToBeVisibleAsync();
            IDownload file = await page.RunAndWaitForDownloadAsync(() => page.ClickAsync(".current a[download]"));
            Assert.Equal(
                await File.ReadAllBytesAsync(archive.Here[$"a/{Long.Folder}/v20240101/{Long.Name}"]),
                await File.ReadAllBytesAsync(await file.PathAsync())
            );
            Assert.All(requests, url => Assert.Matches($"^(data:|{Regex.Escape(proxy.Url)})", url));

            string next = await page.EvaluateAsync<string>(
                "fetch('stac/search').then(reply => reply.json()).then(found => found.links.at(-1).href)"
            );
            Assert.Equal(proxy.Url + "stac/search?token=10", next);
        });
    }

    [SkippableFact]
    public async Task Both_pages_work_in_Firefox_by_keyboard()
    {
        static string Holds(string selector, string text) =>
            $"document.querySelector('{selector}').textContent.includes('{text}')";
        const string Fits = "document.documentElement.scrollWidth <= innerWidth";
        using Scratch here = new();
        string report = here.Write(
            "report.html",
            archive.Here.MipKit("check", "a", "--data", "--format", "html").Output
        );
        using Firefox firefox = new(here);
        await firefox.Connect();
        foreach (int width in (int[])[Browser.Desktop, Browser.Phone])
        {
            await firefox.Open(archive.Server.Url, width);
            await firefox.Type("#query", "variable_id=tas" + Firefox.Enter);
            await firefox.Until(Holds("h1", "2 datasets"));
            if (width == Browser.Phone)
            {
                await firefox.Type("#unfold", Firefox.Enter);
            }

            await firefox.Type("#facet-project [value=CMIP5]", " ");
            await firefox.Until(Holds("h1", "1 dataset,") + " && document.activeElement.checked && " + Fits);
            await firefox.Type("#datasets a", Firefox.Enter);
            await firefox.Until(Holds("#map figcaption", "tas (K)") + " && " + Fits);

            await firefox.Open("file://" + report, width);
            await firefox.Type("#words", "SET001");
            await firefox.Until("document.querySelectorAll('.dataset').length === 1");
            await firefox.Type(".dataset > summary", Firefox.Enter);
            await firefox.Until("document.querySelector('.dataset[open] .coast').getBBox().width > 0 && " + Fits);
        }
    }

    private static Task Unfold(IPage page, int width) =>
        width == Browser.Phone ? page.ClickAsync("#unfold") : Task.CompletedTask;

    private Task Visit(string address, int width, Func<IPage, Task> steps) =>
        Browser.Drive(
            async page =>
            {
                await page.GotoAsync(archive.Server.Url + address);
                await page.WaitForSelectorAsync("h1");
                await steps(page);
            },
            width
        );
}

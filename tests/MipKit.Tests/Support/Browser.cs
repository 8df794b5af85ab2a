using Microsoft.Playwright;

namespace MipKit.Tests.Support;

/// <summary>The system's Chromium. All tests share one, which ends with the tests' process.</summary>
internal static class Browser
{
    public const int Desktop = 1280,
        Phone = 375,
        Height = 720;

    private static readonly Lazy<Task<IBrowser>> Shared = new(Launch);

    /// <summary>Drives a page in a window of its own, and fails on any script error in it.</summary>
    public static async Task Drive(Func<IPage, Task> steps, int width = Desktop)
    {
        Needs.Program("chromium");
        IBrowser browser = await Shared.Value;
        await using IBrowserContext window = await browser.NewContextAsync(
            new()
            {
                ViewportSize = new() { Width = width, Height = Height },
                Permissions = ["clipboard-read", "clipboard-write"],
            }
        );
        IPage page = await window.NewPageAsync();
        List<string> errors = [];
        page.PageError += (_, error) => errors.Add(error);
        await steps(page);
        Assert.Empty(errors);
    }

    /// <summary>The elements that reach beyond the window's sides, cut their text, or scroll by themselves.</summary>
    public static Task<string[]> Misfits(this IPage page) =>
        page.EvaluateAsync<string[]>(
            """
            [...document.querySelectorAll("body *:not(svg *, input, select, option, .skip, .unseen, .span)")]
                .filter(node => node.checkVisibility())
                .filter(node => {
                    const box = node.getBoundingClientRect();
                    const hasMore = node.scrollWidth > node.clientWidth + 1 || node.scrollHeight > node.clientHeight + 1;
                    const cuts = node instanceof HTMLElement && getComputedStyle(node).overflow !== "visible" && hasMore;
                    return box.left < -1 || box.right > innerWidth + 1 || cuts;
                })
                .map(node => node.outerHTML.slice(0, 100))
            """
        );

    /// <summary>Presses Tab until the element has the focus, and counts the presses.</summary>
    public static async Task<int> TabTo(this IPage page, ILocator target)
    {
        for (int presses = 1; presses <= 200; presses++)
        {
            await page.Keyboard.PressAsync("Tab");
            if (await target.EvaluateAsync<bool>("node => node === document.activeElement"))
            {
                return presses;
            }
        }

        throw new InvalidOperationException($"Tab does not reach {target}.");
    }

    private static async Task<IBrowser> Launch()
    {
        Assertions.SetDefaultExpectTimeout(30_000);
        IPlaywright playwright = await Playwright.CreateAsync();

        // Chromium's sandbox cannot run as root. No name is resolved, so a page can reach loopback alone.
        return await playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = Needs.Program("chromium"),
                ChromiumSandbox = !Environment.IsPrivilegedProcess,
                Args = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
            }
        );
    }
}

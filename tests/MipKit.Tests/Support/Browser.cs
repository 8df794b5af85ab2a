using Microsoft.Playwright;

namespace MipKit.Tests.Support;

internal static class Browser
{
    /// <summary>Drives a page of the system's Chromium, and fails on any script error in it.</summary>
    public static async Task Drive(Func<IPage, Task> steps)
    {
        string chromium = Needs.Program("chromium");
        using IPlaywright playwright = await Playwright.CreateAsync();

        // Chromium's sandbox cannot run as root. No name is resolved, so a page can reach loopback alone.
        await using IBrowser browser = await playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = chromium,
                ChromiumSandbox = !Environment.IsPrivilegedProcess,
                Args = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
            }
        );
        IPage page = await browser.NewPageAsync();
        List<string> errors = [];
        page.PageError += (_, error) => errors.Add(error);
        await steps(page);
        Assert.Empty(errors);
    }
}

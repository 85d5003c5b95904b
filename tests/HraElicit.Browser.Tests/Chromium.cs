using Deque.AxeCore.Commons;
using Deque.AxeCore.Playwright;
using HraElicit.Testing;
using Microsoft.Playwright;

namespace HraElicit.Browser.Tests;

/// <summary>One Chromium for the test process. Each visitor gets a context of their own, with its own cookies.</summary>
internal static class Chromium
{
    private static readonly (string Name, int Width, int Height)[] Screens = [("phone", 375, 740), ("desktop", 1280, 860)];
    private static readonly List<string> Wcag22AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
    private static readonly Lazy<Task<IBrowser>> Instance = new(LaunchAsync);

    private static string Program => Environment.GetEnvironmentVariable("CHROMIUM") ?? Needs.Program("chromium", "chromium-browser", "google-chrome");

    /// <summary>A visitor who is not signed in. Addresses may be relative to the server. End it with <c>page.Context.CloseAsync()</c>.</summary>
    public static async Task<IPage> NewPageAsync(TestServer server, bool phone = false, bool javaScript = true)
    {
        Needs.That(File.Exists(Program), "Chromium is not installed.");
        var screen = Screens[phone ? 0 : 1];
        var context = await (await Instance.Value).NewContextAsync(new()
        {
            BaseURL = server.Url,
            ViewportSize = new() { Width = screen.Width, Height = screen.Height },
            HasTouch = phone,
            JavaScriptEnabled = javaScript,
        });
        context.SetDefaultTimeout(60_000);
        return await context.NewPageAsync();
    }

    /// <summary>Signs in through the real form, and arrives at <paramref name="path"/>.</summary>
    public static async Task SignInAsync(this IPage page, TestAccount account, string path = "/")
    {
        await page.GotoAsync($"/sign-in?returnUrl={Uri.EscapeDataString(path)}");
        await page.GetByLabel("E-mail address").FillAsync(account.Email);
        await page.GetByLabel("Password").FillAsync(TestAccount.Password);
        await page.GetByRole(AriaRole.Button, new() { Name = "Sign in" }).ClickAsync();
        await page.WaitForURLAsync(url => !url.Contains("/sign-in", StringComparison.Ordinal));
    }

    /// <summary>
    /// At phone and desktop width, fails on a WCAG 2.2 AA violation, sideways scrolling, or anything that the content security policy blocked.
    /// Saves NAME-phone.png and NAME-desktop.png when the variable SCREENSHOTS names a folder.
    /// </summary>
    public static async Task CheckAsync(IPage page, string name)
    {
        var before = page.ViewportSize;
        var faults = (await page.ConsoleMessagesAsync()).Select(message => message.Text)
            .Where(text => text.Contains("Content Security Policy", StringComparison.Ordinal))
            .ToList();
        foreach (var (screen, width, height) in Screens)
        {
            await page.SetViewportSizeAsync(width, height);
            if (Environment.GetEnvironmentVariable("SCREENSHOTS") is { Length: > 0 } folder)
            {
                await page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"{name}-{screen}.png"), FullPage = true, Caret = ScreenshotCaret.Initial });
            }

            var result = await page.RunAxe(
                new AxeRunOptions { RunOnly = new RunOnlyOptions { Type = "tag", Values = Wcag22AA }, ResultTypes = [ResultType.Violations] });
            faults.AddRange(
                result.Violations.Select(rule => $"{screen}: {rule.Id}: {rule.Help}: {string.Join(" | ", rule.Nodes.Take(3).Select(node => node.Html))}"));
            if (await page.EvaluateAsync<int>("document.documentElement.scrollWidth - document.documentElement.clientWidth") is > 1 and var excess)
            {
                faults.Add($"{screen}: the page is {excess} px wider than the screen.");
            }
        }

        await page.SetViewportSizeAsync(before.Width, before.Height);
        Assert.True(faults.Count == 0, $"{name} ({page.Url}):\n{string.Join('\n', faults)}");
    }

    private static async Task<IBrowser> LaunchAsync()
    {
        Assertions.SetDefaultExpectTimeout(60_000);
        var playwright = await Playwright.CreateAsync();
        return await playwright.Chromium.LaunchAsync(new() { ExecutablePath = Program, Args = ["--no-proxy-server", "--disable-quic", "--disable-gpu"] });
    }
}

using PuppeteerSharp;

namespace GraphFields.Tests;

/// <summary>One headless browser for a class of tests. It is found through GRAPHFIELDS_CHROMIUM, or on the PATH.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    private static readonly string? Executable = Environment.GetEnvironmentVariable("GRAPHFIELDS_CHROMIUM")
        ?? (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(folder => Names.Select(name => Path.Combine(folder, name))).FirstOrDefault(File.Exists);

    private IBrowser? browser;

    /// <summary>Why a browser test is skipped; null where it must run, as it always must under CI.</summary>
    public static string? SkipReason { get; } = Executable is not null || Environment.GetEnvironmentVariable("CI") == "true"
        ? null
        : "Chromium is absent. Put it on the PATH, or set GRAPHFIELDS_CHROMIUM to its executable.";

    public async Task<IPage> NewPageAsync()
    {
        browser ??= await Puppeteer.LaunchAsync(new()
        {
            ExecutablePath = Executable ?? throw new InvalidOperationException("Chromium is absent, and CI needs it."),
            Timeout = 120_000,
            DefaultViewport = new() { Width = 1300, Height = 900 },
            Args =
            [
                "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
                "--disable-component-update", "--disable-sync",

                // Chromium does not start as root with its sandbox.
                .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : (string[])[],
            ],
        });
        return await browser.NewPageAsync();
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public Task DisposeAsync() => browser?.DisposeAsync().AsTask() ?? Task.CompletedTask;
}

internal sealed class ChromiumFactAttribute : FactAttribute
{
    public ChromiumFactAttribute() => Skip = Chromium.SkipReason;
}

using PuppeteerSharp;

namespace ModelDsl.Browser.Tests;

/// <summary>One headless Chromium for all the tests, which can look up no host.</summary>
public sealed class Chromium : IAsyncLifetime
{
    public IBrowser Browser { get; private set; }

    public async Task InitializeAsync() => Browser = await Puppeteer.LaunchAsync(new LaunchOptions
    {
        ExecutablePath = Environment.GetEnvironmentVariable("CHROMIUM") ?? "/usr/bin/chromium",
        Headless = true,
        Timeout = 120_000,

        // Chromium's sandbox refuses to start as root, which CI is.
        Args = ["--no-sandbox", "--disable-gpu", "--host-resolver-rules=\"MAP * ~NOTFOUND\""],
    });

    public async Task DisposeAsync() => await Browser.DisposeAsync();
}

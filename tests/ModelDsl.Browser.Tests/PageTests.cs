using System.Collections.Concurrent;
using ModelDsl.Reports;
using PuppeteerSharp;

namespace ModelDsl.Browser.Tests;

/// <summary>Opens reports as a reader would. Set SCREENSHOTS to a folder to keep a picture of each.</summary>
public sealed class PageTests(Chromium chromium) : IClassFixture<Chromium>, IDisposable
{
    /// <summary>Lists each label that leaves its figure or covers another, and anything wider than the screen.</summary>
    private const string LayoutFaults = """
        () => {
          const faults = document.documentElement.scrollWidth > innerWidth ? ['the page scrolls sideways'] : [];
          for (const svg of document.querySelectorAll('figure > svg')) {
            const frame = svg.getBoundingClientRect();
            const labels = [...svg.querySelectorAll('text')].map(text => ({ text: text.textContent, box: text.getBoundingClientRect() }));
            if (labels.length < 4 || frame.width < 280) faults.push('a figure is empty or tiny');
            labels.forEach(({ text, box }, i) => {
              if (box.left < frame.left - 1 || box.right > frame.right + 1 || box.top < frame.top - 1 || box.bottom > frame.bottom + 1)
                faults.push(`'${text}' is cut off`);
              for (const other of labels.slice(0, i))
                if (Math.min(box.right, other.box.right) - Math.max(box.left, other.box.left) > 1 && Math.min(box.bottom, other.box.bottom) - Math.max(box.top, other.box.top) > 2)
                  faults.push(`'${text}' covers '${other.text}'`);
            });
          }
          return faults;
        }
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("simulate Izhikevich --time 300", 4)]
    [InlineData("simulate HodgkinHuxley --time 20000", 6)]
    [InlineData("reduce Izhikevich --coupling Kick", 7)]
    [InlineData("reduce HodgkinHuxley --diffusive V", 11)]
    [InlineData("follow Izhikevich --vary d=8:0.5 --vary c=-65:-55", 3)]
    [InlineData("lock Izhikevich --coupling Gap --strength 0.01:0.02", 4)]
    [InlineData("isostable VanDerPol --diffusive x --strength 0.05:0.1", 16)]
    [InlineData("pulse Izhikevich --coupling Kick --strength 2", 4)]
    [InlineData("shapes HodgkinHuxley", 7)]
    [InlineData("sweep Izhikevich --vary I=0:15:6 --vary d=2:8:3 --coupling Gap --out OUT", 5)]
    [InlineData("network three-cells.json", 6)]
    [InlineData("spike-response --drive 1.51,1.49 --strength -0.5 --rise 4 --decay 0.5", 2)]
    public async Task A_command_s_report_shows_its_figures(string command, int leastFigures)
    {
        string[] words = command.Split(' ');
        string first = words[1].EndsWith(".json", StringComparison.Ordinal) ? Path.Combine(Modeldsl.Repository, "samples", "Networks", words[1])
            : words[1][0] == '-' ? words[1] : Modeldsl.Sample(words[1]);
        IEnumerable<string> options = words[2..].Select(word => word == "OUT" ? scratch["sweep"] : word);
        Modeldsl.Run([words[0], first, .. options, "--report", scratch["page.html"]]).Expect(0);
        Assert.InRange(await Open($"{words[0]}-{words[1]}"), leastFigures, int.MaxValue);
    }

    [Fact]
    public async Task Every_kind_of_figure_holds_long_names_and_awkward_numbers()
    {
        string name = "<img src=x.png> " + new string('W', 60);
        double[] x = [.. Enumerable.Range(0, 200).Select(i => 1e6 + i / 199.0)];
        double[,] grid = new double[40, 30], kinds = new double[40, 30];
        for (int i = 0; i < grid.Length; i++)
            (grid[i / 30, i % 30], kinds[i / 30, i % 30]) = (i % 30 > i / 30 + 10 ? double.NaN : 1e-5 * Math.Sin(i / 200.0), (i / 30 + i % 30) / 24);
        var lines = new LinePlot("lines", "Lines", name, name) { Baseline = 0 };
        var raster = new RasterPlot("raster", "Raster", "time", "cell");
        for (int k = 1; k <= 5; k++)
            lines.Line($"harmonic {k}", x, [.. x.Select(at => 1.2345e-7 * Math.Sin(k * at))]);
        for (int k = 0; k < 500; k++)
            raster.Row($"{k}", Enumerable.Range(0, 8).Select(spike => spike + k / 500.0));

        new Report(name, name) { Warnings = { name } }
            .Add(lines.Points(name, [(x[0], 0)], Marker.Open)).Add(raster)
            .Add(new HeatMap("map", "Map", new("a", -0.001, 0.001), new("b", 5, 1), name, grid))
            .Add(new HeatMap("kinds", "Kinds", new("a", 0, 1), new("b", 0, 1), "kind", kinds) { Categories = ["synchrony", "antiphase", "both"] })
            .Add(new Table("table", name, name, "value").Row(name, Math.PI))
            .SaveHtml(scratch["page.html"]);
        Assert.Equal(4, await Open("kinds"));
    }

    /// <summary>Checks the page on a desk and on a phone, and counts its figures.</summary>
    private async Task<int> Open(string name)
    {
        await using IPage page = await chromium.Browser.NewPageAsync();
        ConcurrentBag<string> requests = [], errors = [];
        page.Request += (_, sent) => requests.Add(sent.Request.Url);
        page.Console += (_, logged) => errors.Add(logged.Message.Text);
        page.PageError += (_, thrown) => errors.Add(thrown.Message);

        string address = new Uri(scratch["page.html"]).AbsoluteUri;
        await page.GoToAsync(address);
        foreach (int width in new[] { 1100, 360 })
        {
            await page.SetViewportAsync(new ViewPortOptions { Width = width, Height = 800 });
            if (Environment.GetEnvironmentVariable("SCREENSHOTS") is { } folder)
                await page.ScreenshotAsync(Path.Combine(folder, $"{name}-{width}.png"), new ScreenshotOptions { FullPage = true });
            Assert.Empty(await page.EvaluateFunctionAsync<string[]>(LayoutFaults));
        }

        Assert.Empty(errors);
        Assert.Equal([address], requests.Where(url => !url.StartsWith("data:", StringComparison.Ordinal)));
        return await page.EvaluateExpressionAsync<int>("document.querySelectorAll('figure > svg').length");
    }
}

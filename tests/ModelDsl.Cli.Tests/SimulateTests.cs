using System.Globalization;
using System.Text.Json;

namespace ModelDsl.Cli.Tests;

public sealed class SimulateTests : IDisposable
{
    /// <summary>v = 2(1 − e⁻ᵗ) until it fires, every ln 2.</summary>
    private const string Leaky = """
        [State] public double v;
        [Derivative(nameof(v))] double Dv => 2 - v;
        [Threshold] double Spike => v - 1;
        [Reset(nameof(Spike))] void Fire() => v = 0;
        """;

    private static readonly double Period = Math.Log(2);
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("automatic")]
    [InlineData("radau")]
    public void Events_samples_and_the_end_match_the_closed_form(string method)
    {
        JsonElement run = Modeldsl.Answer("simulate", scratch.Model(Leaky), "--time", "5", "--samples", "20", "--method", method);
        Assert.Equal(5, run.Number("time"));
        Assert.Equal(Exact(5), run.Number("state", "v"), 1e-9);
        Assert.Equal(Enumerable.Repeat("Spike", 7), run.Items("events").Select(fired => fired.Text("name")));
        Assert.All(run.Items("events"), (fired, k) => Assert.Equal((k + 1) * Period, fired.Number("time"), 1e-9));
        Assert.Equal(Enumerable.Range(0, 20).Select(k => k / 4.0), run.Numbers("samples", "time"));
        Assert.All(run.Numbers("samples", "values", "v"), (v, k) => Assert.Equal(Exact(k / 4.0), v, 1e-9));
    }

    [Fact]
    public void The_trace_has_both_sides_of_every_reset()
    {
        Modeldsl.Answer("simulate", scratch.Model(Leaky), "--time", "500", "--csv", scratch["out"]);
        double[][] trace = Rows("out/trace.csv");
        var jumps = trace.Zip(trace.Skip(1)).Where(pair => pair.Second[1] < pair.First[1]).ToArray();
        Assert.Equal((int)(500 / Period), jumps.Length);
        Assert.All(jumps, jump => Assert.Equal((jump.First[0], 1, 0), (jump.Second[0], Math.Round(jump.First[1], 9), Math.Round(jump.Second[1], 9))));
    }

    [Fact]
    public void A_long_trace_is_thinned_to_its_peaks_and_keeps_every_event()
    {
        Modeldsl.Answer("simulate", scratch.Model(Leaky), "--time", "30000", "--csv", scratch["out"]);
        double[][] trace = Rows("out/trace.csv");
        Assert.InRange(trace.Length, 2400, 20_000);
        Assert.All(trace.GroupBy(row => (int)(row[0] / 30.0001)), stretch => Assert.Equal(1, stretch.Max(row => row[1]), 1e-9));
        Assert.Equal((int)(30000 / Period), File.ReadLines(scratch["out/events.csv"]).Count() - 1);
    }

    [Fact]
    public void A_run_that_ends_early_gives_its_verdict_and_what_it_saw()
    {
        string ball = scratch.Model("""
            [State] public double y = 1, v;
            [Derivative(nameof(y))] double Dy => v;
            [Derivative(nameof(v))] double Dv => -9.8;
            [Threshold(Crossing.Falling)] double Floor => y;
            [Reset(nameof(Floor))] void Bounce() => v *= -0.5;
            """);
        JsonElement run = Modeldsl.Run("simulate", ball, "--time", "5", "--json", "--report", scratch["ball.html"]).Expect(1).Json;
        Assert.Equal("zeno", run.Text("status"));
        Assert.Equal(Math.Sqrt(2 / 9.8), run.Number("events", 0, "time"), 1e-10);
        Assert.Equal(3 * Math.Sqrt(2 / 9.8), run.Number("time"), 1e-5);
        Assert.Contains("Floor", File.ReadAllText(scratch["ball.html"]));
    }

    [Theory]
    [InlineData("-1", "only runs forwards")]
    [InlineData("1e300", "too long")]
    public void A_time_that_cannot_be_reached_is_refused(string time, string cause) =>
        Assert.Contains(cause, Modeldsl.Refusal("simulate", scratch.Model(Leaky), "--time", time));

    [Fact]
    public void An_interrupted_run_says_so_and_writes_nothing()
    {
        using var interrupt = new CancellationTokenSource(TimeSpan.FromMilliseconds(50));
        Outcome outcome = Modeldsl.Run(["simulate", scratch.Model(Leaky), "--time", "5e6", "--report", scratch["page.html"], "--json"], interrupt.Token);
        Assert.Equal("interrupted", outcome.Expect(130).Json.Text("status"));
        Assert.Single(Directory.GetFiles(scratch.Folder));
    }

    [Fact]
    public void No_output_replaces_the_input()
    {
        string path = scratch.Model(Leaky), text = File.ReadAllText(path), disguised = scratch.Write("trace.csv", text);
        Assert.Contains("is an input", Modeldsl.Refusal("simulate", path, "--time", "1", "--report", Path.Combine(scratch.Folder, ".", "Cell.cs")));
        Assert.Contains("is an input", Modeldsl.Refusal("simulate", disguised, "--time", "1", "--csv", scratch.Folder));
        Assert.Contains("is a file", Modeldsl.Refusal("simulate", path, "--time", "1", "--csv", path));
        Assert.Contains("is a folder", Modeldsl.Refusal("simulate", path, "--time", "1", "--report", scratch.Folder));
        if (!OperatingSystem.IsWindows())
        {
            Directory.CreateSymbolicLink(scratch["link"], ".");
            Assert.Contains("is an input", Modeldsl.Refusal("simulate", path, "--time", "1", "--report", scratch["link/Cell.cs"]));
        }

        Assert.Equal([text, text], Directory.GetFiles(scratch.Folder).Select(File.ReadAllText));
    }

    private static double Exact(double time) => 2 * (1 - Math.Exp(-(time % Period)));

    private double[][] Rows(string name) =>
        [.. File.ReadLines(scratch[name]).Skip(1).Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))];
}

using System.Globalization;
using System.Text.Json;

namespace ModelDsl.Cli.Tests;

public sealed class ReduceTests : IDisposable
{
    /// <summary>T = ln 2, S = 2, v = 2(1 − e⁻ᵗ) and Z = eᵗ/2.</summary>
    private const string Leaky = """
        [Parameter] public double I = 2;
        [State] public double v;
        [Derivative(nameof(v))] double Dv => I - v;
        [Threshold] double Spike => v - 1;
        [Reset(nameof(Spike))] void Fire() => v = 0;
        """;

    /// <summary>The unit circle, x = cos t, where Z for x is −sin t.</summary>
    private const string Circle = """
        [Parameter] public double E = 3;
        [State] public double x = 0.5, y;
        [Derivative(nameof(x))] double Dx => x * (1 - x * x - y * y) - y;
        [Derivative(nameof(y))] double Dy => y * (1 - x * x - y * y) + x;
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_first_command_of_the_readme_prints_the_period_and_four_locked_states()
    {
        string command = File.ReadLines(Path.Combine(Modeldsl.Repository, "README.md")).First(line => line.StartsWith("dotnet ", StringComparison.Ordinal));
        string[] args = command.Split(" -- ")[1].Split(' ');
        string summary = Modeldsl.Run([args[0], Path.Combine(Modeldsl.Repository, args[1]), .. args[2..]]).Expect(0).Output;
        Assert.Contains("44.81241367", summary);
        Assert.Matches(@"(?s)0\.00000 +stable.*0\.43530 +unstable.*0\.50000 +stable.*0\.56470 +unstable", summary);
        Assert.InRange(summary.Split('\n').Length, 1, 24);
    }

    [Fact]
    public void Every_key_matches_the_closed_form_across_a_reset()
    {
        JsonElement answer = Modeldsl.Answer("reduce", scratch.Model(Leaky), "--kick", "v", "--samples", "8");
        Assert.Equal(Math.Log(2), answer.Number("period"), 1e-11);
        Assert.Equal(1, answer.Number("multipliers", 0, 0), 1e-10);
        Assert.Equal((1, "Spike", 0), (answer.Number("resetsPerCycle"), answer.Text("events", 0, "name"), answer.Number("events", 0, "phase")));
        Assert.Equal(2, answer.Number("events", 0, "saltation", 0, 0), 1e-10);
        Assert.Equal(1, answer.Number("events", 0, "prcBefore", "v"), 1e-10);
        for (int k = 0; k < 8; k++)
        {
            Assert.Equal(2 - Math.Pow(2, 1 - k / 8.0), answer.Number("cycle", "v", k), 1e-10);
            Assert.Equal(Math.Pow(2, k / 8.0 - 1), answer.Number("prc", "v", k), 1e-10);
            Assert.Equal(Math.Pow(2, -k / 8.0) / Math.Log(2), answer.Number("h", k), 1e-10);
        }

        Assert.Equal([(0, true), (0.5, false)], answer.Items("locked").Select(state => (state.Number("phase"), state.At("stable").GetBoolean())));
        Assert.InRange(answer.Number("error", "period"), 0, 1e-9);
    }

    [Theory]
    [InlineData("--diffusive", "x", 0.5)]
    [InlineData("--synapse", "x,x,-2", -1)]
    [InlineData("--synapse", "x, x, E", 1.5)]
    public void Any_model_takes_the_common_couplings(string option, string value, double amplitude) =>
        Assert.All(Modeldsl.Answer("reduce", scratch.Model(Circle), option, value, "--samples", "8").Numbers("h"),
            (h, k) => Assert.Equal(amplitude * Math.Sin(Math.Tau * k / 8), h, 1e-9));

    [Theory]
    [InlineData("--coupling Gap", "--diffusive STATE")]
    [InlineData("--kick z", "It has x and y")]
    [InlineData("--kick x --diffusive x", "give one")]
    [InlineData("--synapse x,y", "GATE,VOLTAGE,REVERSAL")]
    [InlineData("--synapse x,y,NaN", "no finite number")]
    public void A_wrong_coupling_is_refused_with_the_right_ones(string options, string cause) =>
        Assert.Contains(cause, Modeldsl.Refusal(["reduce", scratch.Model(Circle), .. options.Split(' ')]));

    [Fact]
    public void An_unknown_coupling_is_refused_before_the_search() =>
        Assert.Contains("Gap and Kick", Modeldsl.Refusal("reduce", Modeldsl.Sample("Izhikevich"), "--set", "I=0", "--coupling", "kick"));

    [Fact]
    public void A_cell_at_rest_has_a_verdict_and_no_report()
    {
        Assert.Equal("equilibrium", Modeldsl.Verdict("reduce", scratch.Model(Leaky), "--set", "I=0.5", "--report", scratch["page.html"]));
        Assert.False(File.Exists(scratch["page.html"]));
    }

    [Fact]
    public void The_files_hold_the_curves_with_both_limits_of_each_jump()
    {
        Modeldsl.Answer("reduce", scratch.Model(Leaky), "--kick", "v", "--csv", scratch["out"], "--svg", scratch["out"]);
        string[] lines = File.ReadAllLines(scratch["out/prc.csv"]);
        double[][] rows = [.. lines.Skip(1).Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))];
        Assert.Equal(("phase,v", 0, 1), (lines[0], rows[0][0], rows[^1][0]));
        Assert.All(rows, row => Assert.Equal(Math.Pow(2, row[0] - 1), row[1], 1e-10));
        Assert.Contains("unstable", File.ReadAllText(scratch["out/drift.svg"]));
    }
}

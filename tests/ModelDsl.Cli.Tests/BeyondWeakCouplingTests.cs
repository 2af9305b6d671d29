using System.Text.Json;

namespace ModelDsl.Cli.Tests;

public sealed class BeyondWeakCouplingTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>Both folds are from an independent computation by shooting with complex-step derivatives.</summary>
    [Fact]
    public void Isostable_sets_the_three_thalamic_theories_side_by_side()
    {
        JsonElement json = Modeldsl.Answer("isostable", Modeldsl.Sample("Thalamic"), "--coupling", "Synapse", "--strength", "0.02:0.07", "--samples", "16", "--report", scratch["page.html"]);
        Assert.Equal(-0.02538854867251, json.Number("exponent"), 1e-10);
        Assert.All(new[] { "q", "irc", "b", "c" }, key => Assert.Equal(16, json.Numbers(key, "V").Length));
        Assert.Empty(json.Items("firstOrder", "folds"));
        Assert.Equal(0.05881538619292, Assert.Single(json.Items("folds")).Number("strength"), 1e-9);
        Assert.Equal(0.04634737957205, Assert.Single(json.Items("fullPair", "folds")).Number("strength"), 1e-8);
        Assert.Equal([2, 6, 6], new[] { json.Items("firstOrder", "locked"), json.Items("locked"), json.Items("fullPair", "locked") }.Select(states => states.Length));
        Assert.Matches("(?s)<svg.*first order.*second order.*full pair.*</svg>", File.ReadAllText(scratch["page.html"]));
    }

    [Fact]
    public void Isostable_says_why_a_model_has_no_such_coordinate() =>
        Assert.Contains("one state", Modeldsl.Run("isostable", Modeldsl.Sample("Theta")).Expect(1).Error);

    [Fact]
    public void Pulse_warns_that_the_linearised_theta_neuron_misleads()
    {
        JsonElement json = Modeldsl.Answer("pulse", Modeldsl.Sample("Theta"), "--coupling", "Kick", "--strength", "0.125", "--samples", "4", "--report", scratch["page.html"]);
        Assert.Equal(Math.Atan(0.5) / Math.PI, json.Numbers("shift")[2], 1e-10);
        Assert.Equal(("neutral", "weakly attracting"), (json.Text("synchrony", "exact", "verdict"), json.Text("synchrony", "infinitesimal", "verdict")));
        Assert.Contains("verdicts differ", Assert.Single(json.Items("warnings")).GetString());
        Assert.Matches("(?s)Response to a pulse.*Strobe maps", File.ReadAllText(scratch["page.html"]));
    }

    /// <summary>Inside r = 1/2 the cell comes to rest, and a kick of 1 puts it at r = 2 |cos πφ|.</summary>
    [Fact]
    public void Pulse_names_the_phases_at_which_the_cell_is_silenced()
    {
        string model = scratch.Model("""
            [State] public double x = 1, y;
            double Growth => (x * x + y * y - 0.25) * (1 - x * x - y * y);
            [Derivative(nameof(x))] double Dx => Growth * x - y;
            [Derivative(nameof(y))] double Dy => Growth * y + x;
            """);
        JsonElement json = Modeldsl.Answer("pulse", model, "--kick", "x", "--strength", "1", "--samples", "20", "--report", scratch["page.html"]);
        JsonElement lost = Assert.Single(json.Items("lost"));
        Assert.Equal(("silenced", 0.45, 0.55), (lost.Text("fate"), lost.Number("from"), lost.Number("to")));
        Assert.Equal(3, json.Items("shift").Count(shift => shift.ValueKind == JsonValueKind.Null));
        Assert.Contains(json.Items("warnings"), warning => warning.GetString().Contains("silences the cell at phases 0.45000 to 0.55000"));
    }

    [Theory]
    [InlineData("--strength is needed", "pulse", "--coupling", "Kick")]
    [InlineData("A coupling is needed", "pulse", "--strength", "1")]
    [InlineData("has no pulse", "pulse", "--coupling", "Gap", "--strength", "1")]
    [InlineData("A coupling is needed", "isostable", "--strength", "1")]
    [InlineData("not coupled", "isostable", "--coupling", "Gap", "--strength", "0")]
    public void What_is_missing_is_named(string cause, params string[] args) =>
        Assert.Contains(cause, Modeldsl.Refusal([args[0], Modeldsl.Sample("Izhikevich"), .. args[1..]]));
}

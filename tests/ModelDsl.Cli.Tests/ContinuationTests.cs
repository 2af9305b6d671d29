using System.Text.Json;

namespace ModelDsl.Cli.Tests;

public sealed class ContinuationTests : IDisposable
{
    private static readonly string Resonator = Modeldsl.Sample("ResonateAndFire"), Leaky = Modeldsl.Sample("LeakyIntegrateAndFire");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Follow_gives_the_bifurcations_the_ends_and_the_boundary()
    {
        JsonElement answer = Modeldsl.Answer("follow", Resonator, "--vary", "veq=-0.5:-2", "--vary", "wR=0:1", "--report", scratch["page.html"], "--csv", scratch["csv"]);

        // The values are roots of v = 0 at an extremum of the closed-form flow.
        JsonElement grazing = Assert.Single(answer.Items("bifurcations"));
        Assert.Equal("grazing", grazing.Text("kind"));
        Assert.Equal(-1.499283513461, grazing.Number("value"), 1e-9);
        Assert.Equal(["range", "grazing"], answer.Items("ends").Select(end => end.Text("reason")));
        Assert.Equal(-1.15590542653, answer.Number("boundaries", 0, "points", 0, 0), 1e-9);
        Assert.Contains("<svg", File.ReadAllText(scratch["page.html"]));
        Assert.Equal(answer.Items("branch").Length + 1, File.ReadAllLines(Path.Combine(scratch["csv"], "branch.csv")).Length);
    }

    /// <summary>By Liouville's formula the second multiplier is exp ∫ mu (1 − x²) dt, here from SciPy's DOP853.</summary>
    [Theory]
    [InlineData(5, -85.452018545)]
    [InlineData(20, -1194.764379910)]
    public void Follow_and_reduce_give_the_same_multipliers(int mu, double logModulus)
    {
        string model = Modeldsl.Sample("VanDerPol");
        double reduced = Modeldsl.Answer("reduce", model, "--set", $"mu={mu}").Number("logModuli", 1);
        JsonElement followed = Modeldsl.Answer("follow", model, "--vary", $"mu={mu}:{mu + 1}").Items("branch")[0];

        Assert.Equal(logModulus, reduced, 1e-7);
        Assert.Equal(logModulus, followed.Number("logModuli", 1), 1e-7);
        Assert.Equal(Math.Exp(logModulus), followed.Number("multipliers", 1, 0), 1e-7 * Math.Exp(logModulus));
    }

    /// <summary>The phase model's cells would run backwards: 1 + strength · H is below 0.</summary>
    [Fact]
    public void Lock_gives_no_negative_period()
    {
        JsonElement[] predicted = Modeldsl.Answer("lock", Leaky, "--coupling", "Kick", "--strength", "-1.5").Items("phaseModel");
        Assert.Equal([JsonValueKind.Null, JsonValueKind.Null], predicted.Select(state => state.GetProperty("period").ValueKind));
    }

    [Fact]
    public void Follow_says_why_a_branch_ends_and_when_there_is_none()
    {
        Assert.Contains("The period grows without bound near I = 1,", Modeldsl.Run("follow", Leaky, "--vary", "I=2:0").Expect(0).Output);
        Assert.Equal("equilibrium", Modeldsl.Verdict("follow", Leaky, "--vary", "I=0:0.5"));
    }

    [Theory]
    [InlineData("Give --vary")]
    [InlineData("NAME=A:B", "--vary", "I=1:2:10")]
    [InlineData("NAME=A:B", "--vary", "I")]
    [InlineData("is empty", "--vary", "I=2:2")]
    [InlineData("not a finite number", "--vary", "I=2:x")]
    [InlineData("no parameter named 'v'", "--vary", "v=0:1")]
    [InlineData("given twice", "--vary", "I=2:3", "--vary", "I=3:4")]
    public void Follow_refuses_a_bad_range(string cause, params string[] options) => Assert.Contains(cause, Modeldsl.Refusal(["follow", Leaky, .. options]));

    [Fact]
    public void Lock_gives_the_states_at_a_strength()
    {
        JsonElement[] locked = Modeldsl.Answer("lock", Leaky, "--coupling", "Kick", "--strength", "0.05", "--report", scratch["page.html"]).Items("locked");

        Assert.Equal([(0, true), (0.5, false)], locked.Select(state => (state.Number("phase"), state.At("stable").GetBoolean())));
        Assert.Equal(Math.Log(1.45 / 0.5), locked[0].Number("period"), 1e-10);
        Assert.Equal([1, 0], locked[1].Numbers("multipliers", 1));
    }

    [Fact]
    public void Lock_follows_a_range_and_says_how_far_first_order_holds()
    {
        JsonElement answer = Modeldsl.Answer("lock", Resonator, "--coupling", "Gap", "--strength", "0:0.2", "--report", scratch["page.html"]);

        JsonElement fold = Assert.Single(answer.Items("folds"));
        Assert.Equal(0.5, fold.Number("phase"));

        // Between spikes the pair is linear, so its matrix exponential gives one equation for antiphase's half period.
        // SciPy finds the strength at which two of its roots meet.
        Assert.Equal(0.13292679296025, fold.Number("strength"), 1e-10);
        Assert.Equal(5.383193682, fold.Number("period"), 1e-7);
        Assert.InRange(answer.Number("firstOrder", 0, "strength"), 0.1, fold.Number("strength"));
        Assert.Contains("Locked states against strength", File.ReadAllText(scratch["page.html"]));
    }

    [Theory]
    [InlineData("A strength is needed", "--coupling", "Kick")]
    [InlineData("A coupling is needed", "--strength", "0.1")]
    [InlineData("not coupled", "--coupling", "Kick", "--strength", "0")]
    public void Lock_refuses_what_is_missing(string cause, params string[] options) => Assert.Contains(cause, Modeldsl.Refusal(["lock", Leaky, .. options]));
}

using System.Text.Json;
using static System.FormattableString;

namespace ModelDsl.Cli.Tests;

/// <summary>The expected values were solved independently of this project, and confirmed by exact event-driven simulation.</summary>
public sealed class SpikeResponseTests : IDisposable
{
    private static readonly string[] Inhibition = ["spike-response", "--strength", "-0.5", "--rise", "4", "--decay", "0.5"];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void An_unequal_pair_has_its_states_its_limit_and_a_page()
    {
        JsonElement answer = Modeldsl.Answer([.. Inhibition, "--drive", "1.51,1.49", "--saturating", "--report", scratch["page.html"]]);
        Assert.Equal([true, false], answer.Items("locked").Select(state => state.At("stable").GetBoolean()));
        Assert.Equal([0, 0.05192116887971], answer.Numbers("locked", 0, "phases"), (a, b) => Math.Abs(a - b) < 1e-10);
        Assert.Equal([1, 0.6299947834752, 0.0005283360328709], answer.Items("locked", 0, "multipliers").Select(value => value.Number(0)), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(0.03318548726418, answer.Number("limit", "difference"), 1e-10);
        Assert.Contains("I1 − I2", File.ReadAllText(scratch["page.html"]));
    }

    [Fact]
    public void A_root_at_which_a_cell_fires_early_is_set_apart()
    {
        JsonElement answer = Modeldsl.Answer([.. Inhibition, "--drive", "1.505,1.495"]);
        Assert.Single(answer.Items("locked"));
        Assert.Equal(0.1847680905189, answer.Number("spurious", 0, "phases", 1), 1e-10);
    }

    [Fact]
    public void Far_apart_drives_lock_harmonically_or_are_suppressed()
    {
        JsonElement harmonic = Modeldsl.Answer([.. Inhibition, "--saturating", "--drive", "1.6,1.35", "--ratio", "2:1"]);
        Assert.Empty(harmonic.Items("locked"));
        Assert.Contains(harmonic.Items("harmonic"), state => Math.Abs(state.Number("period") - 2.625290192601) < 1e-9);

        JsonElement suppressed = Modeldsl.Answer([.. Inhibition, "--saturating", "--drive", "1.2,1.5"]);
        Assert.Equal(1.257773531049, suppressed.Number("suppression", "criticalDrive"), 1e-10);
        Assert.True(suppressed.At("suppression", "suppressed").GetBoolean());
    }

    [Fact]
    public void Clusters_have_the_multipliers_that_split_them()
    {
        JsonElement answer = Modeldsl.Answer("spike-response", "--drive", "1.1", "--cells", "4", "--clusters", "3,1", "--strength", "-1", "--rise", "30", "--decay", "12");
        JsonElement state = Assert.Single(answer.Items("locked"), state => state.At("stable").GetBoolean());
        Assert.Equal([0.675660164154, 0.675660164154], state.Items("splitting").Select(value => value.Number(0)), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void A_table_of_the_kernel_gives_the_built_in_answer()
    {
        string kernel = scratch.Write("eps.csv", "t,eps\n" + string.Concat(Enumerable.Range(0, 5000).Select(k => k / 100.0)
            .Select(t => Invariant($"{t},{2 * (Math.Exp(-t / 2) - Math.Exp(-t)) + (Math.Exp(-4 * t) - Math.Exp(-t)) / 3}\n"))));
        JsonElement answer = Modeldsl.Answer("spike-response", "--drive", "1.505,1.495", "--strength", "-0.5", "--synaptic-kernel", kernel);
        Assert.Equal(0.02864104190448, answer.Number("locked", 0, "phases", 1), 1e-7);
        Assert.Equal(0.5125685176328, answer.Number("locked", 0, "leading", 0), 1e-5);
    }

    [Theory]
    [InlineData("1.2", "0.8", "10", "4", false)]
    [InlineData("1.2", "0.4", "6", "2", true)]
    public void The_same_pair_as_a_model_locks_as_the_kernels_say(string drive, string strength, string rise, string decay, bool saturating)
    {
        JsonElement[] theory = Modeldsl.Answer(["spike-response", "--drive", drive, "--cells", "2", "--strength", strength, "--rise", rise, "--decay", decay, .. saturating ? ["--saturating"] : Array.Empty<string>()]).Items("locked");
        JsonElement[] full = Modeldsl.Answer("lock", Modeldsl.Sample("SynapticIntegrateAndFire"), "--coupling", "Synapse", "--strength", strength,
            "--set", $"I={drive}", "--set", $"alpha={rise}", "--set", $"beta={decay}", "--set", $"memory={(saturating ? 0 : 1)}").Items("locked");

        Assert.Equal(theory.Length, full.Length);
        Assert.All(theory.Zip(full), states =>
        {
            Assert.Equal(states.First.Number("phases", 1), states.Second.Number("phase"), 1e-7);
            Assert.Equal(states.First.Number("period"), states.Second.Number("period"), 1e-7);
            Assert.Equal(states.First.At("stable").GetBoolean(), states.Second.At("stable").GetBoolean());
            if (!states.Second.At("isolated").GetBoolean())
                Assert.All(states.First.Items("multipliers"), (value, k) => Assert.Equal(value.Number(0), states.Second.Number("multipliers", k, 0), 1e-7));
        });
    }

    [Fact]
    public void An_unequal_pair_of_models_settles_where_the_kernels_say()
    {
        JsonElement theory = Modeldsl.Answer([.. Inhibition, "--drive", "1.51,1.49", "--saturating"]).At("locked", 0);
        JsonElement full = Modeldsl.Answer("network", Path.Combine(Modeldsl.Repository, "samples", "Networks", "integrate-and-fire-pair.json")).At("full");
        Assert.Equal("locked", full.Text("state"));
        Assert.Equal(theory.Number("period"), full.Number("period"), 1e-7);
        Assert.Equal(theory.Number("phases", 1), full.Number("lags", 1), 1e-7);
    }

    [Fact]
    public void Cells_below_threshold_rest() => Assert.Equal("equilibrium", Modeldsl.Verdict([.. Inhibition, "--drive", "0.9,1"]));

    [Theory]
    [InlineData("--drive is needed")]
    [InlineData("'x' is not a finite number", "--drive", "1.5,x")]
    [InlineData("--ratio is for two cells", "--drive", "1.5,1.5,1.5", "--ratio", "2:1")]
    [InlineData("add up to their number, 3", "--drive", "1.5,1.5,1.5", "--clusters", "2,2")]
    [InlineData("does not go with --synaptic-kernel", "--drive", "1.5,1.5", "--synaptic-kernel", "eps.csv")]
    public void Bad_options_are_refused(string message, params string[] options) => Assert.Contains(message, Modeldsl.Refusal([.. Inhibition, .. options]));
}

using System.Text.Json.Nodes;

namespace ModelDsl.Analysis.Tests;

/// <summary>The samples against independently computed values. Each file in Data says how they were computed.</summary>
public class PaperTests
{
    [Fact]
    public void Izhikevich_is_right_across_its_reset()
    {
        JsonNode data = Check.Data("izhikevich");
        var cycle = LimitCycle.Find(new Izhikevich());
        Check.Relative((double)data["period"], cycle.Period, 1e-11);
        Check.Relative((double)data["multiplier"], cycle.Multipliers[1].Value.Real, 1e-8);
        Assert.Equal([true, false], cycle.Multipliers.Select(multiplier => multiplier.IsTrivial));
        Check.Curve(data["v"], cycle["v"]);
        Check.Curve(data["u"], cycle["u"]);
        Check.Values(Check.Numbers(data["before"]), [.. cycle.States.Select(state => state.LeftLimit(0))]);

        CycleEvent spike = Assert.Single(cycle.Events);
        Assert.Equal(("Spike", CycleEventKind.Reset, 0, 1), (spike.Name, spike.Kind, spike.Phase, cycle.ResetsPerCycle));
        Check.Values(Check.Numbers(data["saltation"]), [.. spike.Saltation.SelectMany(row => row)]);
        Assert.Empty(cycle.Warnings);

        var response = PhaseResponse.Of(cycle);
        Check.Curve(data["Zv"], response["v"]);
        Check.Curve(data["Zu"], response["u"]);
        Check.Values(Check.Numbers(data["ZBefore"]), [.. response.Components.Select(z => z.LeftLimit(0))]);
        Assert.Single(response["v"].Jumps);
        Assert.Empty(response["u"].Jumps);

        var interaction = Interaction.Of(response, Izhikevich.Couplings.Kick);
        Check.Curve(data["H"], interaction.H);
        Check.Relative((double)data["HBefore"], interaction.H.LeftLimit(0), 1e-9);
        Check.Locked(data["locked"], interaction.LockedStates());
    }

    [Theory]
    [InlineData("snic", 5)]
    [InlineData("snic", 15)]
    [InlineData("hopf", 5)]
    [InlineData("hopf", 15)]
    public void Morris_Lecar_locks_as_computed_for_both_synapses(string regime, int tau)
    {
        JsonNode data = Check.Data("morris-lecar")[regime];
        var cycle = LimitCycle.Find(regime == "snic"
            ? new MorrisLecar { tau = tau }
            : new MorrisLecar { tau = tau, I = 92, phi = 0.04, gCa = 4.4, V3 = 2, V4 = 30 });
        Check.Relative((double)data["period"], cycle.Period, 1e-10);
        double[] multipliers = [.. new[] { 1, (double)data["multiplier"], Exp(-cycle.Period / tau) }.OrderDescending()];
        Assert.All(multipliers.Zip(cycle.Multipliers), pair => Check.Relative(pair.First, pair.Second.Value.Real, 1e-8));
        Check.Curve(data["V"], cycle["V"]);
        Check.Curve(data["w"], cycle["w"]);

        var response = PhaseResponse.Of(cycle);
        Check.Curve(data["Zv"], response["V"]);
        Check.Curve(data["Zw"], response["w"]);
        Check.Curve(_ => 0, response["s"]);
        foreach ((string name, string coupling) in new[] { ($"e{tau}", "Excite"), ($"i{tau}", "Inhibit") })
        {
            var interaction = Interaction.Of(response, coupling);
            Check.Curve(data[name]["s"], cycle["s"]);
            Check.Curve(data[name]["H"], interaction.H);
            Check.Locked(data[name]["locked"], interaction.LockedStates());
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Resonate_and_fire_matches_its_closed_forms(int index)
    {
        JsonNode data = Check.Data("resonate-and-fire")["cases"][index];
        double vR = (double)data["vR"];
        var cycle = LimitCycle.Find(data["delta_w"] is { } deltaW
            ? new SoftResonateAndFire { vR = vR, v = vR, deltaW = (double)deltaW }
            : new ResonateAndFire { vR = vR, v = vR });
        Check.Relative((double)data["period"], cycle.Period, 1e-10);
        Check.Relative((double)data["multiplier"], cycle.Multipliers[1].Value.Real, 1e-9);
        Check.Curve(data["v"], cycle["v"]);
        Check.Curve(data["w"], cycle["w"]);

        var response = PhaseResponse.Of(cycle);
        Check.Curve(data["Zv"], response["v"]);
        Check.Curve(data["Zw"], response["w"]);
        Check.Values(Check.Numbers(data["Z_just_before_reset"]), [.. response.Components.Select(z => z.LeftLimit(0))]);

        var gap = Interaction.Of(response, "Gap");
        Check.Curve(data["Hsub"], gap.Terms);
        Check.Curve(data["Hspike"], gap.Pulses);
        Check.Values([.. Check.Numbers(data["Hsub"]).Zip(Check.Numbers(data["Hspike"]), (a, b) => a + b)], gap.H.Sample(16));
        Check.Relative((double)data["Hspike_left_limit_at_0"], gap.H.LeftLimit(0), 1e-8);
        Check.Relative((double)data["Hsub_slope_right_of_0"], gap.Terms.Slope(0) / cycle.Period, 1e-8);
        Check.Relative((double)data["Hsub_slope_left_of_0"], gap.Terms.LeftSlope(0) / cycle.Period, 1e-8);
    }

    [Fact]
    public void The_thalamic_cell_has_three_slow_multipliers_and_locks_in_antiphase()
    {
        JsonNode data = Check.Data("thalamic");
        var cycle = LimitCycle.Find(new Thalamic());
        Check.Relative((double)data["period"], cycle.Period, 1e-10);
        Check.Values(Check.Numbers(data["multipliers"]), [.. cycle.Multipliers.Select(multiplier => multiplier.Value.Real)]);
        var response = PhaseResponse.Of(cycle);
        foreach (string state in cycle.StateNames)
        {
            Check.Curve(data["X"][state], cycle[state]);
            Check.Curve(data["Z"][state], response[state]);
        }

        var interaction = Interaction.Of(response, "Synapse");
        Check.Curve(data["H"], interaction.H);
        Check.Locked(data["locked"], interaction.LockedStates());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Hodgkin_Huxley_is_bistable_under_a_gap_junction(int index)
    {
        JsonNode data = Check.Data("hodgkin-huxley")["cases"][index];
        var cycle = LimitCycle.Find(new HodgkinHuxley { EL = (double)data["EL"] });
        Check.Relative((double)data["period"], cycle.Period, 1e-11);
        Check.Relative((double)data["second_multiplier"], cycle.Multipliers[1].Value.Real, 1e-9);
        Check.Curve(data["V"], cycle["V"]);
        Assert.Equal((0, CycleEventKind.Mark), (cycle.ResetsPerCycle, Assert.Single(cycle.Events).Kind));

        var response = PhaseResponse.Of(cycle);
        foreach (string state in cycle.StateNames)
            Check.Curve(data["Z" + state.ToLowerInvariant()], response[state]);
        Assert.Equal((double)data["Zv_maximum"]["phase"], response["V"].Maximum().Phase, 1e-7);
        Assert.Equal((double)data["Zv_minimum"]["value"], response["V"].Minimum().Value, 1e-9);

        var interaction = Interaction.Of(response, "Gap");
        Check.Curve(data["H"], interaction.H);
        Check.Locked(data["locked"], interaction.LockedStates(), slopeUnit: cycle.Period);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e-8)]
    [InlineData(1e-10)]
    public void The_error_estimates_cover_the_true_errors_without_gross_excess(double tolerance)
    {
        JsonNode data = Check.Data("hodgkin-huxley")["cases"][0];
        var cycle = LimitCycle.Find(new HodgkinHuxley(), tolerance);
        var response = PhaseResponse.Of(cycle);

        // From a Taylor integration in long double.
        Assert.InRange(Abs(cycle.Period / 14.636209989831556 - 1), 0, cycle.Error.Period);
        Assert.InRange(cycle.Error.Period, 0, 10 * tolerance);
        foreach ((string name, PeriodicCurve curve) in new[] { ("V", cycle["V"]), ("Zv", response["V"]), ("H", Interaction.Of(response, "Gap").H) })
        {
            Assert.InRange(Check.Numbers(data[name]).Zip(curve.Sample(16), (a, b) => Abs(a - b)).Max(), 0, curve.Error);
            Assert.InRange(curve.Error, 0, 1000 * tolerance * curve.Maximum().Value);
        }
    }

    [Fact]
    public void The_theta_neuron_is_neutral_and_says_so()
    {
        var cycle = LimitCycle.Find(new Theta());
        Check.Relative(2 * PI, cycle.Period, 1e-11);
        var interaction = Interaction.Of(PhaseResponse.Of(cycle), "Kick");

        // tan(θ/2) = −√I cot(πφ) obeys u' = u² + I and is kicked by 2, so Z·kick = 2 sin²(πφ) / I.
        Check.Curve(phase => 8 * Pow(Sin(PI * phase), 2) / cycle.Period, interaction.H);
        Assert.True(interaction.IsNeutral);
        Assert.Empty(interaction.LockedStates());
        Assert.Contains("neutral", Assert.Single(interaction.Warnings));
    }
}

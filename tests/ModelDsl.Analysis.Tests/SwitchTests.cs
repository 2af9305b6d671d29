namespace ModelDsl.Analysis.Tests;

public class SwitchTests
{
    [Fact]
    public void A_neuron_with_a_discontinuous_field_matches_its_linear_flows_and_direct_kicks()
    {
        var cycle = LimitCycle.Find(new McKean());
        CycleEvent[] switches = [.. cycle.Events.Where(crossing => crossing.Kind == CycleEventKind.Switch)];
        Assert.Equal((2, 0), (switches.Length, cycle.ResetsPerCycle));
        Assert.Equal(cycle["v"].Maximum().Value, cycle["v"][0], 1e-10);

        // From matrix exponentials, with the crossing times by Brent's method.
        Check.Relative(7.2551974569369, cycle.Period, 1e-10);

        // Liouville: the trace is −1, and each switch multiplies areas by the ratio of the speeds across it.
        double Ratio(CycleEvent at, double before) => (1 - before + 0.25 - at.Before[1]) / (before + 0.25 - at.Before[1]);
        Check.Relative(Exp(-cycle.Period) * Ratio(switches[0], 1) * Ratio(switches[1], 0), cycle.Multipliers[1].Value.Real, 1e-9);
        var response = PhaseResponse.Of(cycle);
        Assert.Equal(switches.Select(crossing => crossing.Phase), response["v"].Jumps.Select(jump => jump.Phase), (a, b) => Abs(a - b) < 1e-14);
        Check.AgainstKicks(response, "Spike", cycles: 12);
    }

    [Fact]
    public void A_network_of_step_functions_has_the_golden_period()
    {
        var cycle = LimitCycle.Find(new Repressilator());
        double golden = (1 + Sqrt(5)) / 2;
        Check.Relative(6 * Log(golden), cycle.Period, 1e-11);
        Assert.Equal(6, cycle.Events.Count(crossing => crossing.Kind == CycleEventKind.Switch));

        // x peaks at a switch, which is then at phase 0.
        Assert.Equal(0, cycle.Events[0].Phase);
        Assert.Equal(golden / 2, cycle["x"][0], 1e-11);

        // A sixth of a turn has the eigenvalues 1, −1/φ and 1/φ².
        Check.Values([1, Pow(golden, -6), Pow(golden, -12)], [.. cycle.Multipliers.Select(multiplier => multiplier.Value.Real)]);
        Check.AgainstKicks(PhaseResponse.Of(cycle), "High", cycles: 12);
    }

    [Fact]
    public void A_refractory_cell_does_not_respond_while_it_is_held()
    {
        var cycle = LimitCycle.Find(new Refractory());
        double period = 0.5 + Log(3);
        Check.Relative(period, cycle.Period, 1e-11);
        Assert.Equal(["Spike", "Recovered"], cycle.Events.Select(crossing => crossing.Name));
        Check.Values([1, 0], [.. cycle.Multipliers.Select(multiplier => multiplier.Value.Real)]);

        var response = PhaseResponse.Of(cycle);
        double Z(double phase) => phase * period < 0.5 ? 0 : Exp(phase * period - 0.5) / 1.5;
        Check.Curve(Z, response["v"]);
        Check.Curve(phase => Z(1 - phase) / period, Interaction.Of(response, "Kick").H);
        Check.Curve(phase => Z(1 - phase) / period, Interaction.Of(response, CouplingRule.Kick("v")).H);
    }

    [Fact]
    public void A_stretch_on_which_neither_cell_responds_is_one_neutral_state()
    {
        var cycle = LimitCycle.Find(new Refractory { refractoryTime = 3 });
        LockedState stretch = Interaction.Of(PhaseResponse.Of(cycle), "Kick").LockedStates().Single(state => state.Width > 0);
        Assert.Equal((0.5, false), (stretch.Phase, stretch.IsStable));
        Assert.Equal(2 * 3 / cycle.Period - 1, stretch.Width, 1e-10);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.9)]
    public void A_reset_with_a_maximum_is_differentiated_on_the_branch_taken(double floor)
    {
        var cycle = LimitCycle.Find(new FlooredReset { floor = floor });
        double period = cycle.Period, decay = Exp(-period), w = Max(0.5 / (1 - 0.5 * decay), floor);
        Assert.Equal(1, 2 * period - w * (1 - decay), 1e-11);
        double lengthening = (1 - decay) / (2 - w * decay);
        Assert.Equal(w == floor ? 0 : 0.5 * decay * (1 - w * lengthening), cycle.Multipliers[1].Value.Real, 1e-10);
        Check.AgainstKicks(PhaseResponse.Of(cycle), "Spike", cycles: 20);
    }

    [Fact]
    public void Guards_on_the_rate_functions_change_nothing()
    {
        var data = Check.Data("hodgkin-huxley")["cases"][0];
        var cycle = LimitCycle.Find(new GuardedSquid());
        Check.Relative((double)data["period"], cycle.Period, 1e-10);
        Check.Relative((double)data["second_multiplier"], cycle.Multipliers[1].Value.Real, 1e-8);
        var response = PhaseResponse.Of(cycle);
        Check.Curve(data["Zv"], response["V"]);
        Check.Curve(data["H"], Interaction.Of(response, CouplingRule.Diffusive("V")).H);
    }

    [Fact]
    public void A_state_that_repeats_in_another_mode_is_not_a_return()
    {
        var cycle = LimitCycle.Find(new Thermostat());
        Check.Relative(Log(1.5) + Log(2), cycle.Period, 1e-11);
        Assert.Equal(["Cold", "Hot"], cycle.Events.Select(crossing => crossing.Name));
        Check.Curve(phase => 1 / ((phase * cycle.Period < Log(1.5) ? 3 : -1) - cycle["x"][phase]), PhaseResponse.Of(cycle)["x"]);
    }
}

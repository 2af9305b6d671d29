using MathNet.Numerics.Integration;

namespace ModelDsl.Analysis.Tests;

public class InteractionTests
{
    /// <summary>X = (cos, sin) and Z = (−sin, cos) of 2π·phase.</summary>
    private static readonly Lazy<PhaseResponse> Circle = new(() => PhaseResponse.Of(LimitCycle.Find(new StuartLandau())));

    [Fact]
    public void Terms_that_share_a_name_add_up()
    {
        var both = Interaction.Of(Circle.Value, StuartLandau.Couplings.Both);
        Check.Curve(phase => Sin(2 * PI * phase), both.H);
        Assert.Equal([(0, true), (0.5, false)], both.LockedStates().Select(state => (state.Phase, state.IsStable)));
        Assert.Equal(-4 * PI, both.LockedStates()[0].Slope.Value, 1e-7);
    }

    [Fact]
    public void A_coupling_that_is_not_affine_is_integrated() =>
        Check.Curve(phase => 3 * Sin(2 * PI * phase) / 8, Interaction.Of(Circle.Value, "Cube").H);

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.99999)]
    public void The_quadrature_splits_at_a_conditional_on_the_sender(double level)
    {
        var response = PhaseResponse.Of(LimitCycle.Find(new StuartLandau { level = level }));
        Check.Curve(phase => Sqrt(1 - level * level) * Sin(2 * PI * phase) / PI, Interaction.Of(response, "Gate").H, 1e-7);
    }

    /// <summary>The difference is a sinusoid, and its positive half has half its first harmonic.</summary>
    [Fact]
    public void The_quadrature_splits_at_a_conditional_on_both_cells() =>
        Check.Curve(phase => Sin(2 * PI * phase) / 4, Interaction.Of(Circle.Value, "Rectify").H);

    [Fact]
    public void A_conditional_in_a_pulse_is_a_jump_of_H()
    {
        PeriodicCurve h = Interaction.Of(Circle.Value, "Sometimes").H;
        Check.Curve(phase => Cos(2 * PI * phase) > 0.5 ? Cos(2 * PI * phase) / (2 * PI) : 0, h);
        Check.Values([1.0 / 6, 5.0 / 6], [.. h.Jumps.Select(jump => jump.Phase)]);
    }

    [Fact]
    public void A_coupling_that_gives_no_number_says_where() =>
        Assert.Contains("'Broken' gives no finite number", Assert.Throws<DynamicsException>(() => Interaction.Of(Circle.Value, "Broken")).Message);

    [Fact]
    public void The_gap_junction_of_leaky_cells_matches_its_closed_form()
    {
        var cycle = LimitCycle.Find(new LeakyIntegrateAndFire());
        double period = Log(3);
        Check.Curve(phase => (1 - phase) * (1 - Exp(-phase * period)) + phase * (1 - Exp((1 - phase) * period)), Interaction.Of(PhaseResponse.Of(cycle), "Gap").H);
    }

    [Fact]
    public void A_burst_has_a_jump_or_a_corner_for_each_pair_of_spikes()
    {
        var cycle = LimitCycle.Find(new Izhikevich { c = -50, d = 2 });
        var response = PhaseResponse.Of(cycle);
        (PeriodicCurve z, PeriodicCurve v) = (response["v"], cycle["v"]);
        double[] spikes = [.. cycle.Events.Select(spike => spike.Phase)];
        PeriodicCurve pulses = Interaction.Of(response, "Kick").H;
        Assert.Equal(21, pulses.Jumps.Count);
        Check.Values([spikes.Sum(spike => z[spike - 0.3]) / cycle.Period], [pulses[0.3]]);

        double Direct(double lag)
        {
            double[] cuts = [.. spikes.Concat(spikes.Select(spike => (spike - lag + 1) % 1)).Append(1).Order()];
            return cuts.Zip(cuts.Skip(1), (from, to) => GaussLegendreRule.Integrate(phase => z[phase] * (v[phase + lag] - v[phase]), from, to, 512)).Sum();
        }

        Check.Curve(Direct, Interaction.Of(response, "Gap").H);
    }

    [Fact]
    public void The_built_in_couplings_equal_the_declared_ones()
    {
        var response = PhaseResponse.Of(LimitCycle.Find(new MorrisLecar()));
        var data = Check.Data("morris-lecar")["snic"];
        Check.Curve(data["i5"]["H"], Interaction.Of(response, CouplingRule.Synapse("s", "V", -75)).H);
        Check.Curve(data["e5"]["H"], Interaction.Of(response, CouplingRule.Synapse("s", "V", "Eexc")).H);

        // With no reset the kick is sent at the threshold, and with no threshold at phase 0.
        double spike = response.Cycle.Events[0].Phase;
        Check.Curve(phase => response["V"][spike - phase] / response.Cycle.Period, Interaction.Of(response, CouplingRule.Kick("V")).H);
        Check.Curve(phase => Sin(2 * PI * phase) / (4 * PI), Interaction.Of(PhaseResponse.Of(LimitCycle.Find(new Nested())), CouplingRule.Kick("x")).H);
        Assert.True(Interaction.Of(response, CouplingRule.Kick("s")).IsNeutral);
    }
}

namespace ModelDsl.Networks.Tests;

/// <summary>Every theory's locked states through one interface.</summary>
public class LockedStateTests
{
    private static readonly Interaction Rotors = Interaction.Of(PhaseResponse.Of(LimitCycle.Find(new StuartLandau())), "Both");

    /// <summary>H = sin 2πφ, so φ' = −2 g sin(2πφ) / 2π, and neither state changes the period.</summary>
    [Theory]
    [InlineData(0.1)]
    [InlineData(-0.1)]
    public void A_pair_has_its_periods_and_eigenvalues_at_a_strength(double strength)
    {
        IReadOnlyList<PairLock> states = Rotors.LockedStates(strength);
        Assert.Equal([0, 0.5], states.Select(state => state.Phase));
        Assert.Equal([strength > 0, strength < 0], states.Select(state => state.IsStable));
        Assert.Equal(-2 * strength, states[0].Eigenvalue.Value, 1e-8);
        Assert.All(states, state => Assert.Equal(2 * PI, state.Period.Value, 1e-9));
    }

    /// <summary>The faster second cell leads by arcsin(Δω / 2g).</summary>
    [Fact]
    public void The_phase_is_a_lead_for_a_pair_and_for_a_network()
    {
        PeriodicCurve h = 1 / (2 * PI) * Rotors.H;
        double[] frequencies = [1 / (2 * PI), 1.1 / (2 * PI)];
        ILockedState[] states =
        [
            new PhasePair(h, (frequencies[0], frequencies[1]), (0.1, 0.1)).LockedStates().Single(state => state.IsStable),
            new PhaseNetwork(h, Topology.AllToAll(2), frequencies, 0.1).LockedStates().Single(state => state.IsStable),
        ];
        foreach (ILockedState state in states)
        {
            Assert.Equal(Asin(0.5) / (2 * PI), state.Phase, 1e-9);
            Assert.Equal([0, state.Phase], state.Leads);
            Assert.Equal(2 * PI / 1.05, state.Period.Value, 1e-9);
        }
    }

    [Fact]
    public void Cells_that_run_backwards_have_no_period()
    {
        var pair = new PhasePair(Rotors.H, (-1, -1), (0.1, 0.1));
        Assert.Equal([null, null], pair.LockedStates().Select(state => state.Period));
    }
}

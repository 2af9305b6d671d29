using ModelDsl.Stepping;

namespace ModelDsl.Networks.Tests;

/// <summary>A network as one hybrid system, under the cycle finder and the monodromy matrix.</summary>
public class HybridNetworkTests
{
    public static TheoryData<string> Systems => ["gap", "cascade", "heaviside", "staircase", "modes", "synapse", "diffusive", "peak"];

    [Theory]
    [MemberData(nameof(Systems))]
    public void The_monodromy_matrix_matches_finite_differences(string name)
    {
        (IModel model, CouplingRule rule, double strength, double lag) = name switch
        {
            "gap" => (new SoftResonateAndFire(), CouplingRule.Named("Gap"), 0.1, 0.3),
            "cascade" => (new Izhikevich(), CouplingRule.Named("Kick"), 60.0, 0.002),
            "heaviside" => (new StuartLandau { shear = 0.5 }, CouplingRule.Named("Heaviside"), 0.2, 0.3),
            "staircase" => (new StuartLandau(), CouplingRule.Named("Staircase"), 0.1, 0.3),
            "modes" => (new Guarded(), CouplingRule.Named("Shunt"), 0.1, 0.3),
            "synapse" => (new Thalamic(), CouplingRule.Synapse("w", "V", "Vsyn"), 0.05, 0.3),
            "diffusive" => (new VanDerPol(), CouplingRule.Diffusive("x"), 0.1, 0.3),
            _ => ((IModel)new StuartLandau(), CouplingRule.Kick("y"), 0.1, 0.3),
        };
        var cycle = LimitCycle.Find(model);
        var kernel = NetworkKernel.Of(Interaction.Of(PhaseResponse.Of(cycle), rule), Topology.Of(3, [new(0, 1), new(1, 0, 0.5), new(1, 2, -0.3), new(2, 2, 0.2)]));
        Cell start = kernel.Join(strength, cycle.CellAt(0.6), cycle.CellAt(0.6 - lag), cycle.CellAt(0.43));
        var shooter = new Shooter(kernel, 1e-13);
        Orbit orbit = shooter.Shoot(start, cycle.Period);
        var monodromy = new Monodromy(orbit, 1e-12);
        if (name == "cascade")
            Assert.Contains(orbit.Events, crossing => crossing.Fired.Length == 2);

        double[] End(int state, double by)
        {
            Cell moved = start.Copy();
            moved.Point[state] += by;
            shooter.Shoot(moved, cycle.Period);
            return shooter.End.States.ToArray();
        }

        for (int j = 0; j < orbit.Dimension; j++)
        {
            double h = 1e-6 * orbit.Scales[j];
            (double[] above, double[] below) = (End(j, h), End(j, -h));
            for (int i = 0; i < orbit.Dimension; i++)
                Assert.Equal((above[i] - below[i]) / (2 * h), monodromy[i, j], 2e-5 * (orbit.Scales[i] / orbit.Scales[j] + Abs(monodromy[i, j])));
        }
    }

    [Fact]
    public void Synchrony_of_a_smooth_pair_has_its_exact_multipliers()
    {
        var cycle = LimitCycle.Find(new StuartLandau());
        var kernel = NetworkKernel.Pair(Interaction.Of(PhaseResponse.Of(cycle), "Both"));
        var pair = LimitCycle.Find(kernel.Join(0.1, cycle.CellAt(0), cycle.CellAt(0.2)));

        Assert.Equal(2 * PI, pair.Period, 1e-10);
        Assert.All(pair.Multipliers.Zip([0, -0.2, -2, -2.2]), both => Assert.Equal(2 * PI * both.Second, both.First.LogModulus, 1e-8));
    }

    [Theory]
    [InlineData(0.5, 44.81696997721, true)]
    [InlineData(0.4355, 44.81635417513, false)]
    public void Newton_finds_the_locked_states_of_a_pulse_coupled_pair(double lag, double period, bool isStable)
    {
        // The periods are from SciPy's DOP853 with event location.
        var cycle = LimitCycle.Find(new Izhikevich());
        var kernel = NetworkKernel.Pair(Interaction.Of(PhaseResponse.Of(cycle), "Kick"));
        var pair = LimitCycle.Near(kernel.Join(0.1, cycle.CellAt(0.2), cycle.CellAt(0.2 + lag)), cycle.Period);

        Assert.Equal(period, pair.Period, 1e-7);
        Assert.Equal(isStable, pair.IsStable);
    }

    [Fact]
    public void Cells_that_fire_together_are_isolated_only_if_their_order_matters()
    {
        bool IsIsolated(double spike)
        {
            var cycle = LimitCycle.Find(new ResonateAndFire { M = spike });
            var kernel = NetworkKernel.Pair(Interaction.Of(PhaseResponse.Of(cycle), "Gap"));
            return new Shooter(kernel, 1e-12).Shoot(kernel.Join(0.1, cycle.CellAt(0.5), cycle.CellAt(0.5)), cycle.Period).Events.Single().IsIsolated;
        }

        Assert.True(IsIsolated(0.2));
        Assert.False(IsIsolated(0));
    }
}

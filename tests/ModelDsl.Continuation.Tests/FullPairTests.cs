using System.Text.Json.Nodes;

namespace ModelDsl.Continuation.Tests;

public class FullPairTests
{
    private static Interaction Coupled(IModel model, string coupling) => Interaction.Of(PhaseResponse.Of(LimitCycle.Find(model)), coupling);

    private static double[] Moduli(PairState state) => [.. state.Multipliers.Where(multiplier => !multiplier.IsTrivial).Select(multiplier => multiplier.Value.Magnitude)];

    [Theory]
    [InlineData(0.02)]
    [InlineData(0.06)]
    public void The_thalamic_pair_has_the_states_of_the_reference(double strength)
    {
        JsonNode[] expected = [.. Reference.Of("thalamic")["states"].AsArray().Where(row => row.Number("rho") == strength)];
        IReadOnlyList<PairState> states = FullPair.LockedStates(Coupled(new Thalamic(), "Synapse"), strength);

        Assert.Equal(2 * expected.Length - 2, states.Count);
        foreach ((JsonNode row, PairState state) in expected.Zip(states))
        {
            Assert.Equal(row.Number("phi"), state.Phase, 1e-9);
            Assert.Equal(row.Number("period"), state.Period, 1e-8);
            Assert.Equal((bool)row["stable"], state.IsStable);
            Assert.All(row["moduli"].AsArray().Zip(Moduli(state)), both => Assert.Equal((double)both.First, both.Second, 1e-8));
        }
    }

    [Fact]
    public void Synchrony_on_a_switch_of_the_coupling_is_given_no_multiplier_for_the_lag()
    {
        PairState synchrony = FullPair.LockedStates(Coupled(new RectifyingCell(), "Gap"), 0.1)[0];

        Assert.Equal((0, true, true), (synchrony.Phase, synchrony.IsIsolated, synchrony.IsStable));
        Assert.Equal(LimitCycle.Find(new RectifyingCell()).Period, synchrony.Period, 1e-9);
    }

    [Fact]
    public void A_kick_at_the_peak_gives_only_states_that_the_network_keeps()
    {
        var kick = CouplingRule.Kick("x");
        var states = FullPair.LockedStates(Interaction.Of(PhaseResponse.Of(LimitCycle.Find(new VanDerPol { mu = 1 })), kick), -0.05);

        FullRun run = new Network([new VanDerPol { mu = 1 }, new VanDerPol { mu = 1, x = -1 }], kick, Topology.AllToAll(2), -0.05).Simulate(time: 6000);
        Assert.Contains(states, state => state.IsStable && Math.Abs(state.Period - run.Period.Value) < 1e-6);
    }

    [Fact]
    public void The_thalamic_pair_has_a_fold_that_its_phase_model_lacks()
    {
        JsonNode expected = Reference.Of("thalamic")["fold"];
        PairDiagram diagram = FullPair.Follow(Coupled(new Thalamic(), "Synapse"), 0.04, 0.05);

        PairState fold = Assert.Single(diagram.Folds);
        Assert.Equal(expected.Number("rho"), fold.Strength, 1e-10);
        Assert.Equal(expected.Number("phi"), fold.Phase, 1e-9);
        Assert.Equal(expected.Number("period"), fold.Period, 1e-8);
        Assert.Equal(fold.Strength, Assert.Single(diagram.FirstOrder).Strength);
        Assert.Equal(6, diagram.LastStates.Count);
    }

    /// <summary>The values are from the exact map from spike to spike, solved and differenced in 50 digits.</summary>
    [Theory]
    [InlineData("Alpha", -0.2, 0, 0, 1.297186918916, 0.68496508971, 0.036966327793)]
    [InlineData("Alpha", -0.2, 1, 0.1857932423796, 1.335153103674, 1.2700836965, 0.043415395953)]
    [InlineData("Alpha", -0.2, 2, 0.5, 1.388740337587, 0.86764520066, 0.039302634853)]
    [InlineData("Exponential", -0.1, 0, 0, 1.182122401872, 3.1065636603, 0.013539639533)]
    [InlineData("Exponential", -0.1, 1, 0.5, 1.235222211512, 0.83199557415, 0.010238398763)]
    public void A_pair_with_synaptic_states_matches_its_exact_map(string synapse, double strength, int index, double phase, double period, double first, double second)
    {
        PairState state = FullPair.LockedStates(Coupled(new Synaptic(), synapse), strength)[index];

        Assert.Equal([phase, period, first, second], [state.Phase, state.Period, .. Moduli(state)[..2]], (a, b) => Abs(a - b) < 1e-9);
        Assert.Equal(first < 1, state.IsStable);
    }

    [Fact]
    public void A_state_too_unstable_to_hold_is_reached_through_its_pitchfork()
    {
        IReadOnlyList<PairState> states = FullPair.LockedStates(Coupled(new SlowSynapse(), "Synapse"), -0.5);

        // The phases and the period are from the locking equations of the spike-response form.
        Assert.Equal([0, 0.274042, 0.5, 0.725958], states.Select(state => Round(state.Phase, 6)));
        Assert.Equal(2.30836129, states[1].Period, 1e-8);
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(-0.05)]
    public void Kicked_cells_match_the_closed_form_in_antiphase_and_together(double kick)
    {
        const double drive = 1.5;
        IReadOnlyList<PairState> states = FullPair.LockedStates(Coupled(new LeakyIntegrateAndFire { I = drive }, "Kick"), kick);

        // With x = exp(−T/2): I (1 − x²) + kick·x = 1.
        double x = (kick + Sqrt(kick * kick + 4 * drive * (drive - 1))) / (2 * drive);
        Assert.Equal([0, 0.5], states.Select(state => state.Phase));
        Assert.Equal(-2 * Log(x), states[1].Period, 1e-10);
        Assert.Equal(Pow(drive * x / (drive * x - kick), 2), Moduli(states[1])[0], 1e-9);
        Assert.Equal(Log((drive - kick) / (drive - 1)), states[0].Period, 1e-10);

        // Excitation fires the laggard at once; inhibition pushes it back by a finite amount, however small its lag.
        Assert.Equal((kick > 0, kick < 0), (states[0].IsStable, states[0].IsIsolated));
    }

    [Fact]
    public void Synchrony_under_a_gap_junction_has_the_multiplier_of_an_ordered_pair_of_resets()
    {
        const double drive = 1.5, g = 0.1;
        PairState synchrony = FullPair.LockedStates(Coupled(new LeakyIntegrateAndFire { I = drive }, "Gap"), g)[0];

        // Between the resets the laggard closes in at I − 1 − g, while the leader climbs at I + g.
        Assert.Equal(Exp(-(1 + 2 * g) * Log(3)) * (drive + g) / (drive - 1 - g), Moduli(synchrony)[0], 1e-9);
        Assert.Equal((0, false), (synchrony.Phase, synchrony.IsIsolated));
    }

    [Fact]
    public void Antiphase_of_a_smooth_pair_breaks_its_symmetry_and_dies_where_the_closed_form_says()
    {
        PairDiagram diagram = FullPair.Follow(Coupled(new Sheared(), "Both"), 0.2, 0.7);

        // The determinant across the symmetry vanishes at s (1 + twist²) = (1 − 2s)(1 + shear·twist).
        Assert.Equal([(BifurcationKind.BranchPoint, 0.375), (BifurcationKind.Hopf, 0.5)], diagram.Bifurcations.Select(at => (at.Kind, Round(at.State.Strength, 8))));
        Assert.Contains(diagram.Branches, branch => branch.States.Any(state => state.Phase is > 0.01 and < 0.49));
        Assert.Equal(2 * PI, Assert.Single(diagram.LastStates).Period, 1e-9);
    }

    [Theory]
    [InlineData("smooth")]
    [InlineData("reset")]
    [InlineData("pulse")]
    public void The_gap_to_the_phase_model_shrinks_in_proportion_to_the_strength(string kind)
    {
        Interaction interaction = kind switch
        {
            "smooth" => Coupled(new Sheared { shear = 0.5 }, "Both"),
            "reset" => Coupled(new ResonateAndFire { M = 0 }, "Gap"),
            _ => Coupled(new Izhikevich(), "Kick"),
        };
        double slope = interaction.LockedStates().Single(state => state.Phase == 0.5).Slope.Value;
        double Gap(double strength) =>
            FullPair.LockedStates(interaction, strength).Single(state => state.Phase == 0.5).Multipliers.Where(multiplier => !multiplier.IsTrivial).First().LogModulus / strength - slope;

        double unit = kind == "pulse" ? 0.02 : 0.0005;
        Assert.Equal(4, Gap(4 * unit) / Gap(unit), 0.1);
    }

    [Fact]
    public void A_range_through_zero_is_followed_on_each_side()
    {
        PairDiagram diagram = FullPair.Follow(Coupled(new LeakyIntegrateAndFire(), "Kick"), 0.1, -0.1);

        Assert.Equal([0.1, -0.1], diagram.FirstOrder.Select(limit => limit.Strength));
        Assert.Equal([false, true], diagram.LastStates.Select(state => state.IsStable));
        Assert.Throws<ArgumentException>(() => FullPair.LockedStates(Coupled(new LeakyIntegrateAndFire(), "Kick"), 0));
    }
}

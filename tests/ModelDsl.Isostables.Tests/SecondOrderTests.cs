using System.Text.Json.Nodes;
using static ModelDsl.Isostables.Tests.Reference;

namespace ModelDsl.Isostables.Tests;

public class SecondOrderTests
{
    private static readonly JsonNode Data = Read("thalamic");
    private static readonly Lazy<SecondOrderPair> ThalamicPair = new(() => SecondOrderPair.Of(IsostableTests.ThalamicCell, Thalamic.Couplings.Synapse));

    [Fact]
    public void The_six_thalamic_functions_match_the_reference() =>
        Assert.All(Enumerable.Range(0, 6), i => Within(1e-9, Data["interaction"][$"H{i + 1}"].Numbers(), ThalamicPair.Value.Functions[i].Sample(16)));

    [Fact]
    public void The_thalamic_pair_has_one_fold_where_the_reference_puts_it()
    {
        ReducedState fold = Assert.Single(ThalamicPair.Value.Folds(0.07, 0.02));
        Within(1e-9, [(double)Data["fold"]["rho"], (double)Data["fold"]["phi"]], [fold.Strength, fold.Phase]);
        Within(1e-7, [.. Data["fold"]["Psi"].Numbers(), (double)Data["fold"]["period"]], [fold.Psi1, fold.Psi2, fold.Period.Value]);
        Assert.Empty(ThalamicPair.Value.Folds(0, 0.058));
    }

    [Fact]
    public void The_thalamic_locked_states_match_the_reference_and_are_at_rest()
    {
        foreach (JsonNode row in Data["locked"].AsArray())
        {
            IReadOnlyList<ReducedState> states = ThalamicPair.Value.LockedStates((double)row["rho"]);
            Assert.Equal(2 * row["states"].AsArray().Count - 2, states.Count);
            foreach ((JsonNode expected, ReducedState state) in row["states"].AsArray().Zip(states))
            {
                Assert.Equal((double)expected["phi"], state.Phase, 1e-9);
                Assert.Equal((bool)expected["stable"], state.IsStable);
                Within(1e-7, [.. expected["Psi"].Numbers(), (double)expected["period"]], [state.Psi1, state.Psi2, state.Period.Value]);
                Within(1e-8, expected["eigenvalue_real_parts"].Numbers(), state.Eigenvalues.Select(value => value.Real));
            }

            Assert.All(states.Select(state => ThalamicPair.Value.Rates(state.Strength, state.Phase, state.Psi1, state.Psi2)),
                rates => Within(1e-11, [0, 0, 0], [rates.Phase, rates.Psi1, rates.Psi2]));
        }
    }

    [Fact]
    public void Two_thalamic_branches_span_the_range_and_two_begin_at_the_fold()
    {
        IReadOnlyList<IReadOnlyList<ReducedState>> branches = ThalamicPair.Value.Branches(0.02, 0.07);
        double fold = (double)Data["fold"]["rho"];
        Within(1e-6, [0.02, 0.02, fold, fold], branches.Select(branch => branch[0].Strength));
        Assert.Equal([false, true, true, false], branches.Select(branch => branch[^1].IsStable));
        Assert.All(branches, branch => Assert.Equal(0.07, branch[^1].Strength));
    }

    /// <summary>With ψ = a the sawtooth runs from a to 1 + a, so its mean is 1/2 + a.</summary>
    [Fact]
    public void Resets_that_psi_moves_enter_the_averages()
    {
        SecondOrderPair pair = Sawteeth("Both");
        Matches(_ => -1, pair.H2);
        Matches(_ => 1, pair.H3);
        Matches(lag => 1.0 / 3 - lag * (1 - lag) / 2, pair.H4);
        Matches(lag => lag, pair.H5);
        Matches(lag => 2 - lag, pair.H6);
    }

    /// <summary>The sender's gate is open from 1/2 + 2a to 1 + a.</summary>
    [Fact]
    public void A_coupling_whose_own_switch_psi_moves_enters_the_averages()
    {
        SecondOrderPair pair = Sawteeth("Gated");
        Matches(lag => lag < 0.5 ? 0 : 1, pair.H2);
        Matches(lag => 1 - lag - 2 * (lag < 0.5 ? 0.5 - lag : 1.5 - lag), pair.H3);
    }

    /// <summary>The pulse finds the receiver at v = 1 − φ + the sender's a.</summary>
    [Fact]
    public void A_pulse_depends_on_the_senders_psi_through_its_timing()
    {
        SecondOrderPair pair = Sawteeth("Kick");
        Matches(lag => 1 - lag, pair.H2);
        Matches(_ => 1, pair.H3);
        Matches(lag => Pow(1 - lag, 2), pair.H4);
        Matches(lag => 3 * Pow(1 - lag, 2), pair.H5);
        Matches(lag => 2 * (1 - lag), pair.H6);
    }

    [Fact]
    public void With_a_negative_multiplier_the_second_order_locks_where_the_first_does()
    {
        var pair = SecondOrderPair.Of(Isostable.Of(ResponseOf(new Izhikevich())), "Kick");
        Assert.Contains("negative", Assert.Single(pair.Warnings));
        Assert.Equal(pair.FirstOrder.LockedStates().Select(state => (state.Phase, state.IsStable)), pair.LockedStates(0.1).Select(state => (state.Phase, state.IsStable)),
            (a, b) => Abs(a.Phase - b.Phase) < 1e-12 && a.IsStable == b.IsStable);
        Assert.Empty(pair.Folds(-1, 1));
    }

    [Fact]
    public void A_cycle_that_blows_up_has_averages_that_agree_between_tolerances()
    {
        static SecondOrderPair Pair(double tolerance) => SecondOrderPair.Of(Isostable.Of(ResponseOf(new Exponential(), tolerance)), CouplingRule.Diffusive("v"));
        Assert.All(Pair(1e-11).Functions.Zip(Pair(1e-9).Functions), both => Matches(both.First.Shift(0.03).Sample(16), both.Second.Shift(0.03), 1e-4));
    }

    /// <summary>The reference displaces whole orbits in SciPy and differences their averages; its file says how.</summary>
    [Fact]
    public void A_cycle_that_blows_up_has_the_averages_of_displaced_orbits()
    {
        JsonNode data = Read("exponential");
        var pair = SecondOrderPair.Of(Isostable.Of(ResponseOf(new Exponential())), CouplingRule.Diffusive("v"));
        foreach ((PeriodicCurve curve, int i) in pair.Functions.Select((curve, i) => (curve.Shift(0.03), i)))
        {
            Matches(data[$"H{i + 1}"].Numbers(), curve, 1e-6);
            Within(curve.Error, data[$"H{i + 1}"].Numbers(), curve.Sample(8));
        }
    }

    private static SecondOrderPair Sawteeth(string coupling) => SecondOrderPair.Of(Isostable.Of(ResponseOf(new Sawtooth())), coupling);
}

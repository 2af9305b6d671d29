using System.Text.Json.Nodes;
using static ModelDsl.Analysis.BifurcationKind;

namespace ModelDsl.Continuation.Tests;

public class BranchTests
{
    [Theory]
    [InlineData("rest", -1)]
    [InlineData("block", 1)]
    public void The_grazings_of_the_hard_reset_match_the_reference(string list, int outwards)
    {
        foreach (JsonNode row in Reference.Of("resonate-and-fire")[list].AsArray())
        {
            var cell = new ResonateAndFire { vR = row.Number("vR"), v = row.Number("vR"), wR = row.Number("wR"), w = row.Number("wR") };
            double inside = row.Number("veq") - 0.3 * outwards, outside = row.Number("veq") + 0.23 * outwards;
            foreach (Branch branch in new[] { Branch.Follow(cell, "veq", inside, outside), Branch.Follow(cell, "veq", outside, inside) })
            {
                Bifurcation grazing = Assert.Single(branch.Bifurcations);
                Assert.Equal((BifurcationKind.Grazing, "Spike"), (grazing.Kind, grazing.Guard));
                Assert.Equal(row.Number("veq"), grazing.Value, 1e-9);
                Assert.Equal(row.Number("time_of_tangency"), grazing.Cycle.Period, 1e-7);
                Assert.Contains(branch.Ends, end => end.Reason == BranchEndReason.Grazing);
            }
        }
    }

    [Theory]
    [InlineData("doubling", PeriodDoubling)]
    [InlineData("fold", Fold)]
    public void The_doublings_and_folds_of_the_soft_reset_match_the_reference(string list, BifurcationKind kind)
    {
        foreach (JsonNode row in Reference.Of("resonate-and-fire")[list].AsArray())
        {
            var cell = new SoftResonateAndFire { vR = row.Number("vR"), v = row.Number("vR"), deltaW = row.Number("delta_w"), w = row.Number("w0") };
            foreach (double reach in (double[])[0.002, -0.002, 0.05, -0.05])
            {
                Branch branch = Branch.Follow(cell, "veq", row.Number("veq") - reach, row.Number("veq") + 1.3 * reach);
                Assert.True(
                    branch.Bifurcations.Any(at => at.Kind == kind && Abs(at.Value - row.Number("veq")) < 1e-9 && Abs(at.Cycle.Period - row.Number("period")) < 1e-7),
                    $"{row.ToJsonString()} over {reach}: {string.Join(", ", branch.Bifurcations.Select(at => (at.Kind, at.Value, at.Cycle.Period)))}; {string.Join(' ', branch.Ends.Select(end => end.Message))}");
            }
        }
    }

    [Theory]
    [InlineData(1, -1)]
    [InlineData(-1, 1)]
    [InlineData(1, 0)]
    public void A_normal_form_ends_at_its_Hopf_point(double from, double to)
    {
        Branch branch = Branch.Follow(new Bautin(), "mu", from, to);

        Bifurcation hopf = Assert.Single(branch.Bifurcations);
        Assert.Equal(Hopf, hopf.Kind);
        Assert.Equal(0, hopf.Value, 1e-12);
        Assert.All(branch.Cycles, cycle =>
        {
            Assert.Equal(2 * PI / (1 + 0.3 * cycle.Value), cycle.Period, 1e-8);
            Assert.Equal(Sqrt(Abs(cycle.Value)), cycle.Maxima[0], 1e-6);
            Assert.Equal(-2 * cycle.Value * cycle.Period, cycle.Multipliers.Sum(multiplier => multiplier.LogModulus), 1e-8);
        });
    }

    [Fact]
    public void A_branch_between_two_Hopf_points_is_found_from_outside_them()
    {
        Branch branch = Branch.Follow(new Bautin { mu = 5, d = 1 }, "mu", -1, 2);

        Assert.Equal([0, 1], branch.Bifurcations.Select(at => Round(at.Value, 10)));
        Assert.All(branch.Ends, end => Assert.Equal(BranchEndReason.Hopf, end.Reason));
    }

    [Fact]
    public void A_fold_leads_onto_the_unstable_branch_and_is_traced_as_a_parabola()
    {
        Branch branch = Branch.Follow(new Bautin { b = 1, c = 1 }, "mu", 1, -1);
        Boundary boundary = branch.Trace(branch.Bifurcations[0], "b", 0.5, 3);

        Assert.Equal([Fold, Hopf], branch.Bifurcations.Select(at => at.Kind));
        Assert.Equal(-0.25, branch.Bifurcations[0].Value, 1e-10);
        Assert.All(branch.Cycles.Except(branch.Bifurcations.Select(at => at.Cycle)), cycle => Assert.Equal(cycle.Maxima[0] > Sqrt(0.5), cycle.IsStable));
        Assert.All(boundary.Points, point => Assert.Equal(-point.Second * point.Second / 4, point.First, 1e-9));
        Assert.Equal([0.5, 2], boundary.Ends.Select(end => Round(end.Value, 8)));
    }

    /// <summary>
    /// The values are from SciPy: shooting on eight segments with DOP853 at 1e-13 and the variational equations, for I
    /// at a given period T. A fold is a root of dI/dT, and a doubling one of det(M + 1). The Hopf point is a root of
    /// the real part of the equilibrium's leading eigenvalue.
    /// </summary>
    [Fact]
    public void Hodgkin_Huxley_folds_near_6_26_and_reaches_its_Hopf_point()
    {
        Branch branch = Branch.Follow(new HodgkinHuxley(), "I", 10, 6);

        Assert.Equal([Fold, Fold, PeriodDoubling, PeriodDoubling, Fold, Hopf], branch.Bifurcations.Select(at => at.Kind));
        (double Current, double Period)[] expected =
        [
            (6.26032127451, 19.895240713), (7.91778549434, 20.707294193), (7.91777767573, 20.682164729),
            (7.84533739785, 17.158520594), (7.84234712019, 16.713796713), (9.77543799539, 10.717882808),
        ];
        Assert.All(expected.Zip(branch.Bifurcations), pair =>
        {
            Assert.Equal(pair.First.Current, pair.Second.Value, 1e-9);
            Assert.Equal(pair.First.Period, pair.Second.Cycle.Period, 1e-8);
        });
        double fold = branch.Bifurcations[0].Value;
        Assert.Equal(6.26, fold, 0.005);

        // A simulation from the cycle at the fold keeps firing just above it, and stops just below.
        bool KeepsFiring(double current)
        {
            IReadOnlyList<double> start = branch.Bifurcations[0].Cycle.State;
            var solver = new HodgkinHuxley { I = current, V = start[0], m = start[1], h = start[2], n = start[3] }.CreateSolver();
            solver.AdvanceTo(40_000);
            return solver.AdvanceToEvent(40_100);
        }

        Assert.True(KeepsFiring(fold + 1e-5));
        Assert.False(KeepsFiring(fold - 1e-5));
    }

    [Fact]
    public void A_torus_is_located_and_traced()
    {
        Branch branch = Branch.Follow(new Focus(), "mu", -0.5, 0.5);
        Bifurcation torus = Assert.Single(branch.Bifurcations);
        Boundary boundary = branch.Trace(torus, "k", 0, 0.4);

        Assert.Equal((Torus, -0.3), (torus.Kind, Round(torus.Value, 9)));
        Assert.Equal([0, 0.4], boundary.Ends.Select(end => end.Value));
        Assert.All(boundary.Points, point => Assert.Equal(-point.Second, point.First, 1e-9));
    }

    [Fact]
    public void A_doubled_cycle_goes_on_as_the_cycle_that_it_came_from()
    {
        Branch down = Branch.Follow(new Logistic(), "r", 3.5, 2.5), up = Branch.Follow(new Logistic(), "r", 2.5, 3.5);

        Assert.Equal([(PeriodDoubling, Round(1 + Sqrt(6), 8)), (PeriodDoubling, 3)], down.Bifurcations.Select(at => (at.Kind, Round(at.Value, 8))));
        Assert.Equal([4, 1], new[] { down.Cycles[0], down.Cycles[^1] }.Select(cycle => cycle.ResetsPerCycle));
        Assert.Equal(3, Assert.Single(up.Bifurcations).Value, 1e-10);
        Assert.Equal(2 - 3.5, up.Cycles[^1].Multipliers[0].Value.Real, 1e-10);
    }

    [Theory]
    [InlineData(0.25, 3)]
    [InlineData(3, 0.25)]
    public void A_branch_goes_on_through_the_grazing_of_a_switch(double from, double to)
    {
        Branch branch = Branch.Follow(new Wall(), "mu", from, to);
        Bifurcation grazing = Assert.Single(branch.Bifurcations);
        Boundary boundary = branch.Trace(grazing, "edge", 0.8, 1.5);

        Assert.Equal((BifurcationKind.Grazing, 1.21), (grazing.Kind, Round(grazing.Value, 8)));
        Assert.Equal(LimitCycle.Find(new Wall { mu = to }).Period, branch.Cycles[^1].Period, 1e-9);
        Assert.Equal([0.8, 1.5], boundary.Ends.Select(end => end.Value));
        Assert.All(boundary.Points, point => Assert.Equal(point.Second * point.Second, point.First, 1e-9));
    }

    [Fact]
    public void A_grazing_boundary_joins_the_reference_points()
    {
        Branch branch = Branch.Follow(new ResonateAndFire { wR = 0, w = 0 }, "veq", -0.5, -2);
        Boundary boundary = branch.Trace(branch.Bifurcations[0], "wR", -1, 1);

        JsonNode rows = Reference.Of("resonate-and-fire")["rest"];
        Assert.Equal(rows[0].Number("veq"), boundary.Points[0].First, 1e-9);
        Assert.Equal(rows[2].Number("veq"), boundary.Points[^1].First, 1e-9);
    }

    [Fact]
    public void A_hump_that_reaches_threshold_is_a_new_crossing()
    {
        // From (−1, −1) the cell spirals outwards, and fires on its second hump until the first reaches 0.
        var cell = new ResonateAndFire { lambda = -0.1, vR = -1, v = -1, wR = -1, w = -1 };
        Branch branch = Branch.Follow(cell, "veq", -3, -1);

        BranchEnd end = branch.Ends[1];
        Assert.Contains("gains a crossing", end.Message);
        double PeriodAt(double veq) => LimitCycle.Find(new ResonateAndFire { lambda = -0.1, veq = veq, vR = -1, v = -1, wR = -1, w = -1 }).Period;
        Assert.True(PeriodAt(end.Value - 1e-8) - PeriodAt(end.Value + 1e-8) > 4);
    }

    [Fact]
    public void A_closed_branch_is_gone_round_once()
    {
        Branch branch = Branch.Follow(new Isola(), "mu", -2, 2);

        Assert.Equal([(Fold, 1), (Fold, -1)], branch.Bifurcations.Select(at => (at.Kind, Round(at.Value, 9))));
        Assert.Equal(BranchEndReason.Closed, branch.Ends[1].Reason);
    }

    [Fact]
    public void A_canard_explosion_is_passed_without_a_false_fold()
    {
        Bifurcation hopf = Assert.Single(Branch.Follow(new Canard(), "a", 0.5, 1.2).Bifurcations);

        Assert.Equal((Hopf, 1), (hopf.Kind, Round(hopf.Value, 10)));
        Assert.Equal(2 * PI * Sqrt(0.02), hopf.Cycle.Period, 1e-9);
    }

    [Fact]
    public void A_burst_has_the_period_of_the_simulation_until_it_doubles()
    {
        Izhikevich Burster(double d) => new() { c = -50, d = d };
        Branch branch = Branch.Follow(Burster(2), "d", 2, 1.6);

        BranchCycle early = branch.Cycles[3];
        var simulated = LimitCycle.Find(Burster(early.Value));
        Assert.Equal(simulated.Period, early.Period, 1e-8);
        Assert.Equal(simulated.ResetsPerCycle, early.ResetsPerCycle);
        Assert.Equal(PeriodDoubling, branch.Bifurcations[0].Kind);
        (double doubling, IReadOnlyList<double> start) = (branch.Bifurcations[0].Value, branch.Bifurcations[0].Cycle.State);
        LimitCycle Near(double d) => LimitCycle.Near(new Izhikevich { c = -50, d = d, v = start[0], u = start[1] }, branch.Bifurcations[0].Cycle.Period);
        Assert.Equal((true, false), (Near(doubling + 1e-6).IsStable, Near(doubling - 1e-6).IsStable));
    }

    public static TheoryData<string, double, double, double> Onsets => new() { { "leaky", 2, 0, 1 }, { "theta", 0.1, -0.1, 0 }, { "explosive", 2, -2, -1 } };

    [Theory]
    [MemberData(nameof(Onsets))]
    public void A_period_that_grows_without_bound_ends_the_branch(string name, double from, double to, double onset)
    {
        Branch branch = Branch.Follow(name switch { "leaky" => new LeakyIntegrateAndFire(), "theta" => new Theta(), _ => (IModel)new Explosive() }, "I", from, to);

        Assert.Empty(branch.Bifurcations);
        Assert.Equal(BranchEndReason.InfinitePeriod, branch.Ends[1].Reason);
        Assert.Equal(onset, branch.Ends[1].Value, 1e-7);
    }

    /// <summary>
    /// The onset is the peak of the steady current, by SciPy's brentq on its slope. Near it the centre manifold has
    /// C v' = I − onset + k v², so T √(I − onset) tends to π C / √k, with C and k from the equations' derivatives there.
    /// </summary>
    [Fact]
    public void A_long_period_is_not_mistaken_for_several_turns()
    {
        const double onset = 39.963153092745344, passage = 176.6175867;
        Branch branch = Branch.Follow(new MorrisLecar(), "I", 45, -155);
        double[] values = [.. branch.Cycles.Select(cycle => cycle.Value)];

        Assert.Equal(values.OrderDescending(), values);
        Assert.Equal(BranchEndReason.InfinitePeriod, branch.Ends[1].Reason);
        Assert.InRange(values[^1] - onset, 0, 1e-6);

        // The rest of the cycle takes a few tens of ms, whatever the period.
        Assert.All(branch.Cycles, cycle => Assert.InRange(cycle.Period - passage / Sqrt(cycle.Value - onset), 15, 35));
    }

    [Fact]
    public void A_reset_that_reaches_its_threshold_is_a_collision()
    {
        BranchEnd end = Branch.Follow(new Refractory(), "vReset", 0, 2).Ends[1];

        Assert.Equal((BranchEndReason.Collision, 1), (end.Reason, Round(end.Value, 8)));
    }

    [Fact]
    public void What_cannot_be_followed_is_refused_with_its_cause()
    {
        Assert.Equal(DynamicsStatus.Equilibrium, Assert.Throws<DynamicsException>(() => Branch.Follow(new Bautin(), "mu", -2, -1)).Status);
        Assert.Contains("mu, b, c, d", Assert.Throws<ArgumentException>(() => Branch.Follow(new Bautin(), "x", 0, 1)).Message);
        Assert.Throws<ArgumentException>(() => Branch.Follow(new Bautin(), "mu", 1, 1));
        Assert.Throws<OperationCanceledException>(() => Branch.Follow(new Bautin(), "mu", 1, 2, cancellation: new CancellationToken(true)));
    }
}

using System.Numerics;

namespace ModelDsl.Analysis.Tests;

public class CycleTests
{
    [Fact]
    public void The_gradient_of_a_curved_threshold_is_taken_before_the_reset()
    {
        var cycle = LimitCycle.Find(new CurvedThreshold());
        Check.Relative(Log(2), cycle.Period, 1e-11);
        Assert.Equal(2, cycle.Events[0].Saltation[0][0], 1e-10);
        PeriodicCurve z = PhaseResponse.Of(cycle)["v"];
        Check.Curve(phase => Exp(phase * Log(2)) / 2, z);
        CurveJump jump = Assert.Single(z.Jumps);
        Check.Values([0, 1, 0.5], [jump.Phase, jump.Left, jump.Right]);
    }

    [Fact]
    public void A_hard_reset_has_a_multiplier_of_exactly_zero() =>
        Assert.Equal(new FloquetMultiplier(0, double.NegativeInfinity, false, true), LimitCycle.Find(new ResonateAndFire()).Multipliers[1]);

    [Theory]
    [InlineData(-50, 2, 5)]
    [InlineData(-55, 4, 1)]
    public void A_burst_is_one_period_that_begins_with_its_first_spike(double c, double d, int spikes)
    {
        var model = new Izhikevich { c = c, d = d };
        var cycle = LimitCycle.Find(model);
        double[] times = Firings(model.CreateSolver(1e-14), 3000);
        Assert.Equal(spikes, cycle.ResetsPerCycle);
        Check.Relative(times[^1] - times[^(spikes + 1)], cycle.Period, 1e-10);
        double[] intervals = [.. cycle.Events.Zip(cycle.Events.Skip(1).Select(next => next.Phase).Append(1), (spike, next) => next - spike.Phase)];
        Assert.Equal(intervals.Max(), intervals[^1]);
        Check.AgainstKicks(PhaseResponse.Of(cycle), "Spike", cycles: 6, kick: 2e-5);
    }

    [Theory]
    [InlineData(2.5, 1)]
    [InlineData(2.83, 1)]
    [InlineData(2.84, 2)]
    [InlineData(3.5, 2)]
    [InlineData(4, 4)]
    [InlineData(4.15, 8)]
    [InlineData(5.2, 3)]
    public void A_doubled_orbit_has_its_least_period(double c, int turns)
    {
        var model = new Rossler { c = c };
        var cycle = LimitCycle.Find(model);
        double[] times = Firings(model.CreateSolver(1e-13), Abs(c - 2.832) < 0.01 ? 100_000 : 5000);
        Assert.Equal(turns, cycle.Events.Count);
        Check.Relative(times[^1] - times[^(turns + 1)], cycle.Period, 1e-9);
        Assert.True(cycle.IsStable);
        Assert.Equal(cycle["x"].Maximum().Value, cycle["x"][0], 1e-9);
    }

    [Fact]
    public void A_smooth_burst_is_not_mistaken_for_its_spikes()
    {
        var cycle = LimitCycle.Find(new HindmarshRose());
        double[] times = Firings(new HindmarshRose().CreateSolver(1e-14), 10_000);
        Assert.InRange(cycle.Events.Count, 5, 30);
        Check.Relative(times[^1] - times[^(cycle.Events.Count + 1)], cycle.Period, 1e-9);
        Check.AgainstKicks(PhaseResponse.Of(cycle), "Spike", cycles: 4, kick: 1e-5);
    }

    [Theory]
    [InlineData(0.99, 0)]
    [InlineData(0.99, 0.01)]
    [InlineData(0.9999, 0)]
    [InlineData(0.01, 2)]
    public void A_weakly_attracting_cycle_converges(double multiplier, double shear)
    {
        double rate = -Log(multiplier) / (4 * PI);
        var cycle = LimitCycle.Find(new StuartLandau { rate = rate, shear = shear });
        Check.Relative(2 * PI, cycle.Period, 1e-9);
        Check.Relative(multiplier, cycle.Multipliers[1].Value.Real, 1e-9);
        Check.Curve(phase => Cos(2 * PI * phase), cycle["x"], 1e-7);

        // The asymptotic phase is θ − (shear / rate) ln r.
        var response = PhaseResponse.Of(cycle);
        Check.Curve(phase => -Sin(2 * PI * phase) - shear / rate * Cos(2 * PI * phase), response["x"], 1e-7);
        Assert.InRange(response.Drift, 0, 1e-9);
        Assert.InRange(cycle.Error.TrivialMultiplier, 0, 1e-8);
    }

    [Fact]
    public void An_unstable_cycle_is_found_from_a_guess_and_never_by_the_search()
    {
        Assert.Equal(2, LimitCycle.Find(new Nested { x = 1.0001 })["x"][0], 1e-10);
        var cycle = LimitCycle.Near(new Nested(), period: 6);
        Assert.Equal(1, cycle["x"][0], 1e-10);
        Check.Relative(Exp(0.6 * PI), cycle.Multipliers[0].Value.Real, 1e-9);
        Assert.False(cycle.IsStable);
        Assert.Contains("unstable", Assert.Single(cycle.Warnings));
        Check.Curve(phase => -Sin(2 * PI * phase), PhaseResponse.Of(cycle)["x"]);
    }

    [Fact]
    public void A_guess_of_several_turns_gives_the_least_period() => Check.Relative(2 * PI, LimitCycle.Near(new Nested { x = 2 }, 19).Period, 1e-11);

    [Fact]
    public void Multipliers_far_below_rounding_and_complex_ones_keep_their_digits()
    {
        var cycle = LimitCycle.Find(new Followers());
        double[] exponents = [0, -0.1, -0.1, -0.5, -2, -20, -50];
        Assert.All(exponents.Zip(cycle.Multipliers), pair => Assert.Equal(2 * PI * pair.First, pair.Second.LogModulus, 1e-7));
        Assert.InRange((cycle.Multipliers[1].Value - Complex.Exp(2 * PI * new Complex(-0.1, 0.3))).Magnitude, 0, 1e-9);

        // The first state is still, so the next one places phase 0.
        Assert.Equal(1, cycle["x"][0], 1e-10);
    }

    [Fact]
    public void Multipliers_that_cannot_be_resolved_are_marked()
    {
        var cycle = LimitCycle.Find(new Followers { fast = 1e5, faster = 1e7 });
        Assert.Equal([true, true, true, true, true, false, false], cycle.Multipliers.Select(multiplier => multiplier.IsResolved));
        Assert.Equal(-4 * PI, cycle.Multipliers[4].LogModulus, 1e-7);
        Assert.Equal(0, cycle.Multipliers[^1].Value);
        Assert.Contains("too small to resolve", Assert.Single(cycle.Warnings));
    }

    /// <summary>The periods and ∫ trace dt are from SciPy's Radau at a relative tolerance of 1e-13, with the exact Jacobian.</summary>
    [Theory]
    [InlineData(20, 34.682323311654, -1194.76437991)]
    [InlineData(1000, 1614.4011258084, -2886973.41309)]
    public void Van_der_Pol_is_reduced_however_stiff(double mu, double period, double logMultiplier)
    {
        var cycle = LimitCycle.Find(new VanDerPol { mu = mu });
        Check.Relative(period, cycle.Period, 1e-10);
        Assert.True(cycle.Multipliers[1].IsResolved);
        Check.Relative(logMultiplier, cycle.Multipliers[1].LogModulus, 1e-8);

        // A constant added to y' only moves the origin of the restoring force, and by symmetry leaves the period as it was.
        var response = PhaseResponse.Of(cycle);
        Assert.Equal(0, response["y"].Mean, 1e-8);
        Assert.InRange(response.Error, 0, 1e-7);

        // Scaling the restoring force by 1 + ε is a change of time and of mu, so ⟨Z·(0, −x)⟩ = (1 + mu T'/T) / 2.
        double slope = (LimitCycle.Find(new VanDerPol { mu = 1.0001 * mu }).Period - LimitCycle.Find(new VanDerPol { mu = 0.9999 * mu }).Period) / 2e-4;
        Assert.Equal((1 + slope / period) / 2, Interaction.Of(response, "Spring").H[0.5] / 2, 1e-7);
    }

    /// <summary>
    /// The multiplier is the slope of the map from w to w at the next reset, by SciPy's DOP853 at 1e-13 on the variational
    /// equations, in a time that the exponential current slows. The two peaks give it alike to 1e-13.
    /// </summary>
    [Theory]
    [InlineData(0)]
    [InlineData(30)]
    public void A_blow_up_to_the_reset_costs_no_accuracy(double peak)
    {
        var cycle = LimitCycle.Find(new AdaptiveExponential { peak = peak });
        Assert.Equal(peak, cycle["V"].LeftLimit(0), 1e-8);
        Check.Relative(0.463500962619, cycle.Multipliers[1].Value.Real, 1e-9);
        var response = PhaseResponse.Of(cycle);
        Check.AgainstKicks(response, "Spike", cycles: 40);
        Assert.Equal(0, Interaction.Of(response, CouplingRule.Diffusive("V")).H[0], 1e-8);
    }

    [Fact]
    public void Cells_that_fire_at_one_instant_each_get_their_saltation_matrix()
    {
        var cycle = LimitCycle.Find(new Twins());
        Check.Relative(Log(2), cycle.Period, 1e-11);
        Assert.Equal(["First", "Second"], cycle.Events.Select(crossing => crossing.Name));

        // u fires first: its rate goes from 1 to 2.3, while v's falls to 0.7; then both become 2.
        double[][] first = [[2.3, 0], [-0.3, 1]], second = [[1, -0.3 / 0.7], [0, 2 / 0.7]];
        Check.Values(
            [.. from i in Enumerable.Range(0, 2) from j in Enumerable.Range(0, 2) select second[i][0] * first[0][j] + second[i][1] * first[1][j]],
            [.. cycle.Events[0].Saltation.SelectMany(row => row)]);
    }

    [Fact]
    public void A_reset_that_lands_on_its_threshold_has_a_cycle()
    {
        var cycle = LimitCycle.Find(new Ball { push = 1 });
        Check.Relative(4 / 9.8, cycle.Period, 1e-11);
        Assert.Equal(0.5, cycle.Multipliers[1].Value.Real, 1e-10);
    }

    [Fact]
    public void A_slow_crossing_and_a_near_miss_are_warned_of()
    {
        Assert.Contains("crosses 'Spike' almost at a tangent", Assert.Single(LimitCycle.Find(new LeakyIntegrateAndFire { I = 1.0001 }).Warnings));

        // This cell stops firing at veq = −1.2815764, where its spiral only touches the threshold.
        Assert.Contains("near grazing", Assert.Single(LimitCycle.Find(new ResonateAndFire { wR = -1, w = -1, veq = -1.28157 }).Warnings));
        Assert.Contains("just short of 'Spike'", Assert.Single(LimitCycle.Find(new ResonateAndFire { lambda = -0.1, vR = -0.5, wR = NearMiss, v = -0.5, w = NearMiss }).Warnings));
    }

    /// <summary>The start below the centre from which a growing spiral's first peak, at t = π/2 + atan 0.1, is 0.9999 of the way to the threshold.</summary>
    private static double NearMiss => -0.9999 * 0.5 / (Exp(0.1 * (PI / 2 + Atan(0.1))) * Cos(Atan(0.1)));

    private static double[] Firings(Solver solver, double until)
    {
        var times = new List<double>();
        while (solver.AdvanceToEvent(until))
            times.Add(solver.Time);
        return [.. times];
    }
}

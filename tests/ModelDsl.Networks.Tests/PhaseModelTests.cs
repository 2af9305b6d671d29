using System.Numerics;

namespace ModelDsl.Networks.Tests;

public class PhaseModelTests
{
    /// <summary>Falls from 1/2 to −1/2 round the cycle, and jumps back at 0.</summary>
    private static readonly PeriodicCurve Saw = PeriodicCurve.FromPoints([new(0, 0.5), new(1, -0.5)]);

    [Fact]
    public void The_sine_model_locks_at_Kuramotos_critical_strength()
    {
        // Every cell has ω = K r sin ψ, with r the mean of cos ψ; the least such K is found by a scan of K r.
        const int cells = 40;
        double[] detunings = [.. Enumerable.Range(0, cells).Select(i => (2.0 * i + 1) / cells - 1)];
        double exact = Enumerable.Range(0, 100_000).Select(k => detunings[^1] + 1e-6 * k).Min(u => u / detunings.Average(w => Sqrt(1 - w * w / (u * u))));
        PhaseNetwork At(double strength) => new(Cases.Sine, Topology.AllToAll(cells), detunings.Select(w => (10 + w) / (2 * PI)), strength / cells);

        Assert.Equal(exact, At(1).CriticalStrength().Value * cells, 1e-7);
        Assert.Equal(4 / PI, exact, 0.03);
        Assert.Equal(NetworkState.Locked, At(1.01 * exact).Simulate(new double[cells], 600).State);
        Assert.Equal(NetworkState.Unlocked, At(0.99 * exact).Simulate(new double[cells], 600).State);
    }

    [Theory]
    [InlineData(1.5, 0)]
    [InlineData(4, 0.70710678)]
    public void A_Lorentzian_population_has_Kuramotos_order(double strength, double order)
    {
        // r = √(1 − 2γ/K) above K = 2γ. The tails are cut, since the fastest cell sets the step.
        const int cells = 1000;
        IEnumerable<double> frequencies = Enumerable.Range(0, cells).Select(i => Clamp(Tan(PI * ((i + 0.5) / cells - 0.5)), -40 - i % 7, 40 + i % 7) / (2 * PI));
        PhaseRun run = new PhaseNetwork(Cases.Sine, Topology.AllToAll(cells), frequencies, strength / cells).Simulate(new double[cells], 40, 1e-6);
        Assert.Equal(order, run.Order, order == 0 ? 0.08 : 0.01);
    }

    [Fact]
    public void Three_sine_cells_need_the_strength_that_the_fold_gives()
    {
        // From Newton's method on the fold's equations, in SciPy.
        var network = new PhaseNetwork(Cases.Sine, Topology.AllToAll(3), new[] { 1.067, 1.017, 0.917 }.Select(omega => omega / (2 * PI)), 1);
        Assert.Equal(0.04361968979198, network.CriticalStrength().Value, 1e-9);
    }

    [Fact]
    public void Summing_by_harmonics_agrees_with_summing_by_connections()
    {
        PeriodicCurve h = PeriodicCurve.FromFunction(phase => Exp(Sin(2 * PI * phase + 0.4)));
        var random = new Random(3);
        double[] Draw() => [.. Enumerable.Range(0, 41).Select(_ => random.NextDouble())];
        (double[] frequencies, double[] start) = (Draw(), Draw());
        IReadOnlyList<double> End(Topology topology) => new PhaseNetwork(h, topology, frequencies, 0.004).Simulate(start, 2).Phases;

        Cases.Close(End(Topology.Of(41, Topology.AllToAll(41).Connections)), End(Topology.AllToAll(41)), 1e-9);
    }

    [Fact]
    public void A_ring_wave_has_its_dispersion_relation_and_the_Jacobians_eigenvalues()
    {
        // H = sin x + 0.5 cos x + 0.3 sin 2x − 0.2 cos 2x, with x and the frequencies in radians.
        PeriodicCurve h = 1 / (2 * PI) * PeriodicCurve.FromFunction(phase => 2 * PI * phase is var x ? Sin(x) + 0.5 * Cos(x) + 0.3 * Sin(2 * x) - 0.2 * Cos(2 * x) : 0, tolerance: 1e-14);
        var first = new RingWave(h, 8, 1, 1 / (2 * PI), 1);
        Assert.Equal(1.7071067812, 2 * PI * first.Frequency, 1e-9);
        Assert.Equal(0, (first.Eigenvalues[1] - new Complex(-0.4142135624, 0.0656854249)).Magnitude, 1e-9);

        var ring = new PhaseNetwork(h, Topology.Ring(8), Enumerable.Repeat(1 / (2 * PI), 8), 1);
        for (int winding = 0; winding < 8; winding++)
        {
            var wave = new RingWave(h, 8, winding, 1 / (2 * PI), 1);
            NetworkLock state = ring.LockedStateNear(Enumerable.Range(0, 8).Select(j => j * wave.PhaseStep));
            Assert.Equal(wave.Frequency, state.Frequency, 1e-11);
            Assert.Equal(wave.IsStable, state.IsStable);
            Assert.All(wave.Eigenvalues.Skip(1), value => Assert.Equal(0, state.Eigenvalues.Min(other => (other - value).Magnitude), 1e-8));
        }
    }

    [Fact]
    public void An_unequal_pair_has_the_lag_and_frequency_of_the_closed_form_and_of_the_full_pair()
    {
        // The full pair's values are from the exact linear flow with resets, to t = 20000.
        Interaction gap = Cases.Reduce(new ResonateAndFire { M = 0 }, "Gap");
        double shift = 0.00025 * FrequencyShift.Of(gap.Response, "omega"), period = gap.Response.Cycle.Period;
        PairLock state = PhasePair.Of(gap, (shift, -shift), (0.0015, 0.0005)).LockedStates().Single(state => state.IsStable);
        FullRun full = new Network(
            [new ResonateAndFire { M = 0, omega = 1.00025 }, new ResonateAndFire { M = 0, omega = 0.99975 }], CouplingRule.Named("Gap"),
            Topology.Of(2, [new(1, 0, 0.0015), new(0, 1, 0.0005)]), 1).Simulate(20000);

        Assert.Equal(0.09597762523443, 1 - state.Phase, 1e-7);
        Assert.Equal(-0.0001149982068115, state.Frequency * period - 1, 1e-10);
        Assert.Equal(0.09591174658189, full.Lags[1], 1e-7);
        Assert.Equal(-0.0001151151850027, period / full.Period.Value - 1, 1e-9);
    }

    [Fact]
    public void A_jump_at_zero_holds_a_pair_up_to_the_mismatch_that_it_spans()
    {
        // In synchrony the first cell's input is some x in (−1/2, 1/2) and the second's is −x: 1 + 0.3x = 1.1 − 0.1x.
        var pair = new PhasePair(Saw, (1, 1.1), (0.3, 0.1));
        PairLock state = pair.LockedStates().Single(state => state.IsStable);
        Assert.Equal((0, null), (state.Phase, state.Eigenvalue));
        Assert.Equal(1.075, state.Frequency, 1e-9);
        Cases.Close([-0.2, 0.2], [pair.LockingRange.Least, pair.LockingRange.Greatest], 1e-12);

        PhaseNetwork At(double second) => new(Saw, Topology.Of(2, [new(1, 0, 0.3), new(0, 1, 0.1)]), [1, second], 1);
        Assert.Equal(1 / 1.075, At(1.1).Simulate([0, 0.6], 60).Period.Value, 1e-10);
        Assert.Equal(1.075, At(1.1).LockedStates()[0].Frequency, 1e-7);
        Assert.Equal(0.5, At(1.1).CriticalStrength().Value, 1e-6);

        // Past the range φ' = 0.05 + 0.4φ, so each slip takes ln(9)/0.4.
        PhaseRun slipping = At(1.25).Simulate([0, 0], 60);
        Assert.Equal(NetworkState.Unlocked, slipping.State);
        Assert.All(slipping.Meetings, (time, k) => Assert.Equal((k + 1) * Log(9) / 0.4, time, 1e-7));
        Assert.Equal(10, slipping.Meetings.Count);
    }

    [Theory]
    [InlineData(6, 1e-9)]
    [InlineData(40, 1e-4)]
    [InlineData(300, 1e-4)]
    public void A_jump_gathers_unequal_cells_into_one_cluster_at_their_mean_frequency(int cells, double accuracy)
    {
        IEnumerable<double> Spread(double width) => Enumerable.Range(0, cells).Select(i => width * ((double)i / (cells - 1) - 0.5));
        PhaseRun run = new PhaseNetwork(Saw, Topology.AllToAll(cells), Spread(0.05).Select(w => 1 + w), 0.2 / cells).Simulate(Spread(-0.6), 40);

        Assert.Equal(NetworkState.Locked, run.State);
        Assert.Equal(1, run.Period.Value, accuracy);
        Assert.Equal(1, run.Order, 10 * accuracy);
        Assert.Equal(cells > 32, run.Warnings.Count > 0);
    }

    [Fact]
    public void A_cell_that_the_jump_cannot_hold_leaves_the_cluster()
    {
        // The first two stay together, and the third's lead obeys φ' = 0.2 − 0.3 (1/2 − φ).
        PhaseRun run = new PhaseNetwork(Saw, Topology.AllToAll(3), [0.99, 1.01, 1.2], 0.1).Simulate([0, 0, 0], 5);
        Assert.Equal(run.Phases[0], run.Phases[1], 1e-10);
        Assert.Equal((Exp(1.5) - 1) / 6, run.Phases[2] - run.Phases[0], 1e-9);
    }

    [Fact]
    public void Equal_cells_with_equal_starts_stay_on_a_jump_that_repels()
    {
        Network network = new([new Leaky(), new Leaky(), new Leaky()], CouplingRule.Named("Kick"), Topology.AllToAll(3), -0.05);
        Assert.Equal([0, 0, 0], network.Reduce().Simulate(network.StartingPhases(), 1000).Lags);
    }

    [Fact]
    public void Izhikevich_cells_reach_synchrony_in_finite_time()
    {
        // From quadrature of the phase equation, with the response of SciPy's DOP853.
        PhaseNetwork pair = Cases.Pair(new Izhikevich(), new Izhikevich(), "Kick", 0.1).Reduce();
        double Difference(double time) => pair.Simulate([0, 0.25], time).Phases is var end ? end[1] - end[0] : 0;
        PhaseRun run = pair.Simulate([0, 0.25], 40000);

        Cases.Close([0.2297971781987, 0.1199988906494, 0.04171500326471, 0.006389060258585], new double[] { 1000, 5000, 10000, 20000 }.Select(Difference), 1e-7);
        Assert.Equal(24218.92604613, Assert.Single(run.Meetings), 1e-5);
        Assert.Equal([0, 0], run.Lags);
    }
}

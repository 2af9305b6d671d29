using System.Text.Json.Nodes;

namespace ModelDsl.Networks.Tests;

public class FullNetworkTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Three_resonators_and_their_phase_model_match_the_exact_flow(int index)
    {
        JsonNode known = Cases.Data("three-cells", index), full = known["full_network"];
        IModel Cell(double omega) => Cases.Resonator((string)known["reset"] == "soft", omega, (double)known["veq"], 1, (double)known["wR"], 0);
        var network = new Network([Cell(1.067), Cell(1.017), Cell(0.917)], CouplingRule.Named("Gap"), Topology.AllToAll(3), 0.09, Cell(1));
        (FullRun run, PhaseNetwork reduced) = (network.Simulate(3000), network.Reduce());
        PhaseRun prediction = reduced.Simulate(network.StartingPhases(), 3000);
        var fit = SineFit.Of(network.Interaction.H);

        Assert.Equal((double)known["beta"], fit.Beta, 1e-7);
        Assert.Equal((double)known["k_times_Aodd"], 0.09 * fit.Odd, 1e-7);
        Assert.Equal((double)known["phase_model_critical_k"], reduced.CriticalStrength().Value, 1e-7);
        Assert.Equal(NetworkState.Unlocked, prediction.State);
        Cases.Close(Cases.Numbers(known["phase_model_periods"]), prediction.Frequencies.Select(frequency => 1 / frequency), 0.03);
        if ((bool)full["locked"])
        {
            Assert.Equal((NetworkState.Locked, "1:1"), (run.State, run.Ratio));
            Assert.Equal((double)full["period"], run.Period.Value, 1e-7);
            Cases.Close(Cases.Numbers(full["spike_lag_behind_cell_1"]), run.Lags, 1e-7);
            return;
        }

        Cases.Close(Cases.Numbers(full["late_spike_counts"]), run.Spikes.Select(times => (double)times.Count(time => time > 1000)), 3);
        Assert.Equal(full["period_of_the_others"] is null ? NetworkState.Unlocked : NetworkState.Suppressed, run.State);
        if (run.State == NetworkState.Suppressed)
        {
            Assert.Equal((double)full["period_of_the_others"], run.Period.Value, 1e-7);
            Cases.Close(Cases.Numbers(full["spikes_of_the_silenced_cell"]), run.Spikes[2], 1e-7);
        }
    }

    public static TheoryData<int> Panels => [.. Enumerable.Range(0, 8)];

    [Theory]
    [MemberData(nameof(Panels))]
    public void Two_interneurons_give_Chows_panels_as_printed_and_as_fitted(int index)
    {
        JsonNode known = Cases.Data("interneurons", index);
        (double[] panel, double rise, string state) = (Cases.Numbers(known["I1_I2_gs"]), (double)known["rise"], (string)known["state"]);
        FullRun run = new Network(
            [new Interneuron { I = panel[0], rise = rise }, new Interneuron { I = panel[1], rise = rise, V = -60 }], CouplingRule.Named("Synapse"),
            Topology.Of(2, [new(0, 0), new(0, 1), new(1, 0), new(1, 1)]), panel[2]).Simulate(3000, 1e-9);

        Assert.Equal(state switch { "unlocked" => NetworkState.Unlocked, "suppression" => NetworkState.Suppressed, "1:1" => NetworkState.Locked, _ => NetworkState.Harmonic }, run.State);
        Assert.Equal(state.Contains(':') ? state : null, run.Ratio);
        Assert.All(known["first_spikes"].AsArray(), (times, cell) => Cases.Close(Cases.Numbers(times), run.Spikes[cell].Take(times.AsArray().Count), 1e-4));
        if (known["period"] is { } period)
            Assert.Equal((double)period, run.Period.Value, 1e-4);
        else
            Cases.Close([(double)known["mean_interval_1"], (double)known["mean_interval_2"]], run.Frequencies.Select(frequency => 1 / frequency), 0.01);
        if (known["lag_fraction"] is { } lag)
            Assert.Equal((double)lag, 1 - run.Lags[1], 1e-5);
    }

    [Fact]
    public void Izhikevich_cells_first_fire_together_at_spike_540_and_then_alternate()
    {
        // From SciPy's DOP853 with event location.
        FullRun run = Cases.Pair(new Izhikevich(), new Izhikevich(), "Kick", 0.1).StartedAt([0, 0.25]).Simulate(40000, 1e-14);
        double[] lags = [.. run.Spikes[0].Zip(run.Spikes[1], (first, second) => first - second)];

        Assert.Equal(539, Array.FindIndex(lags, lag => lag <= 0));
        Assert.Equal(24188.46647593, run.Spikes[0][539], 1e-6);
        Cases.Close([11.14686096109, 10.79314858928, 5.954143735523, 1.026000299109, 0.1129405138365], [lags[0], lags[9], lags[99], lags[299], lags[499]], 1e-7);
        Cases.Close([0.002675354166393, 0, -0.002093541713804, 3.336298092255e-05, -0.002089643575533, 3.72537817512e-05], lags[538..544], 1e-7);
        Assert.Equal(NetworkState.Locked, run.State);
    }

    [Theory]
    [InlineData("smooth")]
    [InlineData("reset")]
    [InlineData("pulse")]
    [InlineData("conditional")]
    public void The_gap_to_the_phase_model_shrinks_in_proportion_to_the_strength(string kind)
    {
        (IModel model, CouplingRule rule, double strength) = kind switch
        {
            "smooth" => (new StuartLandau { shear = 0.7 }, CouplingRule.Diffusive("x"), 0.01),
            "reset" => (new ResonateAndFire { M = 0 }, CouplingRule.Named("Gap"), 0.004),
            "pulse" => (new LeakyIntegrateAndFire(), CouplingRule.Named("Kick"), 0.004),
            _ => ((IModel)new StuartLandau { shear = 0.7 }, CouplingRule.Named("Heaviside"), 0.004),
        };

        // The same slow time, so that the phase model's motion is the same at every strength. The gap is the mean over its later half.
        double Gap(double weakened)
        {
            Network pair = new Network([model, model], rule, Topology.AllToAll(2), weakened).StartedAt([0, 0.3]);
            double time = (kind == "pulse" ? 0.3 : 1) / weakened;
            (FullRun full, PhaseRun reduced) = (pair.Simulate(time), pair.Reduce().Simulate(pair.StartingPhases(), time));
            double Difference(NetworkRun run, int k) => run.Traces[1][k] - run.Traces[0][k];
            return Enumerable.Range(600, 500).Average(k => Abs(IEEERemainder(Difference(full, k) - Difference(reduced, k), 1)));
        }

        double[] gaps = [Gap(strength), Gap(strength / 2), Gap(strength / 4)];
        Assert.InRange(gaps[0], 1e-6, 5 * strength);
        Cases.Close([2, 2], [gaps[0] / gaps[1], gaps[1] / gaps[2]], 0.1);
    }

    [Theory]
    [InlineData("Kick")]
    [InlineData("Both")]
    public void Identical_cells_are_both_reset_before_either_pulse_arrives(string coupling)
    {
        FullRun run = Cases.Pair(new Leaky(), new Leaky(), coupling, 0.2).Simulate(20);
        Assert.Equal(run.Spikes[0], run.Spikes[1]);
        Cases.Close([Log(3), Log(3) + Log(2.6)], run.Spikes[0].Take(2), 1e-11);
        Assert.Equal((NetworkState.Locked, 1), (run.State, run.Order));
    }

    [Theory]
    [InlineData("Kick")]
    [InlineData("Both")]
    public void A_pulse_over_threshold_fires_the_cell_at_that_instant_and_its_pulse_returns(string coupling)
    {
        // The second cell rests at 0.9 until the first fires.
        FullRun run = Cases.Pair(new Leaky(), new Leaky { I = 0.9, v = 0.9 }, coupling, 0.2).Simulate(Log(3) + 1e-9);
        Assert.Equal(Assert.Single(run.Spikes[0]), Assert.Single(run.Spikes[1]));
        Cases.Close([0.2, 0], run.States.Select(states => states[0]), 1e-8);
    }

    [Theory]
    [InlineData("Kick")]
    [InlineData("Both")]
    public void A_cascade_runs_down_a_chain_and_an_endless_one_is_refused(string coupling)
    {
        Leaky[] cells = [new(), .. Enumerable.Range(0, 99).Select(_ => new Leaky { I = 0.9, v = 0.9 })];
        FullRun run = new Network(cells, CouplingRule.Named(coupling), Topology.Chain(100), 0.2).Simulate(1.2);
        Assert.All(run.Spikes, times => Assert.Equal(Log(3), Assert.Single(times), 1e-11));
        Assert.Equal(DynamicsStatus.Zeno, Assert.Throws<DynamicsException>(() => Cases.Pair(cells[0], cells[1], coupling, 1.1).Simulate(5)).Status);
    }

    [Fact]
    public void Cells_on_their_own_steps_agree_with_one_system_on_a_random_graph()
    {
        var random = new Random(5);
        Guarded[] cells = [.. Enumerable.Range(0, 20).Select(_ => new Guarded { I = 1.3 + random.NextDouble(), v = random.NextDouble() })];
        var topology = Topology.Of(20, Enumerable.Range(0, 120).Select(_ => new Connection(random.Next(20), random.Next(20), random.NextDouble() - 0.3)));
        FullRun Run(string coupling) => new Network(cells, CouplingRule.Named(coupling), topology, 0.1).Simulate(6);

        Assert.All(Run("Shunt").Spikes.Zip(Run("Joint").Spikes), both => Cases.Close(both.First, both.Second, 1e-9));
    }

    [Fact]
    public void A_Heaviside_synapse_acts_for_exactly_as_long_as_its_sender_is_above_its_level()
    {
        // The sender passes 1/2 at ln 1.5 and is reset at ln 3; the receiver is only charged by it.
        FullRun run = new Network([new Leaky(), new Leaky { I = 0 }], CouplingRule.Named("Gate"), Topology.Of(2, [new(0, 1)]), 0.4).Simulate(1.3);
        Assert.Equal(0.4 * 0.5 * Exp(Log(3) - 1.3), run.States[1][0], 1e-11);
    }

    [Fact]
    public void All_to_all_summed_by_its_mean_agrees_with_its_connections()
    {
        StuartLandau[] cells = [.. Enumerable.Range(0, 7).Select(i => new StuartLandau { omega = 1 + 0.05 * i, y = 0.3 * i })];
        IEnumerable<double> End(Topology topology) => new Network(cells, CouplingRule.Named("Both"), topology, 0.03).Simulate(10).States.SelectMany(states => states);
        Cases.Close(End(Topology.Of(7, Topology.AllToAll(7).Connections)), End(Topology.AllToAll(7)), 1e-10);
    }

    [Fact]
    public void Cells_without_a_threshold_are_judged_by_their_peaks()
    {
        FullRun Run(StuartLandau second, double strength) => Cases.Pair(new StuartLandau(), second, "Both", strength).Simulate(600, 1e-10);
        FullRun locked = Run(new() { omega = 1.1 }, 0.1);

        // Equal amplitudes lock at the mean frequency, with sin(lag) = Δω / 2g.
        Assert.Equal(2 * PI / 1.05, locked.Period.Value, 1e-8);
        Assert.Equal(11.0 / 12, locked.Lags[1], 1e-8);
        Assert.Equal("3:2", Run(new() { omega = 1.5 }, 0).Ratio);
        Assert.Equal(NetworkState.Unlocked, Run(new() { omega = 1.13 }, 0.05).State);
        Assert.Equal(NetworkState.Suppressed, Run(new() { growth = -0.5 }, 0.01).State);
    }

    [Theory]
    [InlineData(0.002)]
    [InlineData(-0.002)]
    public void A_kick_without_a_threshold_is_sent_once_a_cycle(double strength)
    {
        // At the peak Z for y is 1, so each kick gains its own size in time. One sign of it makes the receiver peak again.
        FullRun run = new Network([new StuartLandau(), new StuartLandau()], CouplingRule.Kick("y"), Topology.AllToAll(2), strength).StartedAt([0.5, 0.5001]).Simulate(200);
        Assert.Equal(NetworkState.Locked, run.State);
        Assert.Equal(2 * PI - strength, run.Period.Value, 2e-5);
    }

    [Fact]
    public void A_burst_counts_once()
    {
        var burster = new Izhikevich { c = -50, d = 2 };
        var cycle = LimitCycle.Find(burster);
        FullRun run = Cases.Pair(burster, burster, "Kick", 0).StartedAt([0.1, 0.4]).Simulate(30 * cycle.Period);

        Assert.True(cycle.ResetsPerCycle > 2);
        Assert.Equal([1, 1], run.Counts);
        Cases.Close([cycle.Period, 0.7], [run.Period.Value, run.Lags[1]], 1e-7);
    }

    [Fact]
    public void A_fast_even_cell_among_bursters_is_not_taken_for_silent()
    {
        (Izhikevich burster, Izhikevich even) = (new() { c = -50, d = 2 }, new() { a = 0.1, d = 2 });
        FullRun run = new Network([burster, even], CouplingRule.Named("Kick"), Topology.AllToAll(2), 0, burster).Simulate(2000);
        Cases.Close([1 / LimitCycle.Find(burster).Period, 1 / LimitCycle.Find(even).Period], run.Frequencies, 1e-9);
    }

    [Fact]
    public void A_start_off_the_cycle_has_its_asymptotic_phase()
    {
        // With shear the isochrons are the spirals θ − shear · ln r.
        Network pair = Cases.Pair(new StuartLandau { shear = 0.5, x = 0, y = 2 }, new StuartLandau { shear = 0.5 }, "Both", 0.1);
        Cases.Close([0.25 - 0.5 * Log(2) / (2 * PI), 0], pair.StartingPhases(), 1e-8);
    }

    [Fact]
    public void Many_kinds_of_cell_take_their_frequencies_from_the_adjoint()
    {
        StuartLandau[] cells = [.. Enumerable.Range(0, 300).Select(i => new StuartLandau { omega = 1 + 1e-3 * i })];
        Cases.Close(cells.Select(cell => cell.omega / (2 * PI)), new Network(cells, CouplingRule.Named("Both"), Topology.Ring(300), 0.1).Reduce().Frequencies, 1e-9);
    }

    [Theory]
    [InlineData("Kick")]
    [InlineData("Both")]
    public void A_run_reports_its_progress_and_stops_when_cancelled(string coupling)
    {
        using var source = new CancellationTokenSource();
        Network pair = Cases.Pair(new Leaky(), new Leaky { I = 1.7 }, coupling, 0.01);
        Assert.Throws<OperationCanceledException>(() => pair.Simulate(1e12, progress: new Canceller(source), cancellation: source.Token));
    }

    private sealed class Canceller(CancellationTokenSource source) : IProgress<double>
    {
        public void Report(double value) => source.Cancel();
    }
}

namespace ModelDsl.Reports;

/// <summary>The figures of locking by spike response.</summary>
internal static class SpikeFigures
{
    private const int Points = 400, MostStatesDrawn = 4, MostCellsDrawn = 4;

    /// <summary>The part of a period after a spike at which its reset is drawn.</summary>
    private const double JustAfter = 1e-12;

    public static LinePlot Balance(SpikeLocking found)
    {
        // Closer together at the ends, where a fast synapse acts.
        double[] phases = [.. PhaseGrid.Even(Points).Append(1).Select(share => (1 - double.CosPi(share)) / 2)];
        IReadOnlyList<(double Period, double G)>[] values = Array.ConvertAll(phases, found.Network.Balance);
        double difference = found.Network.Drives[0] - found.Network.Drives[1];
        var plot = new LinePlot("g", "G(φ) and the difference in drive", "phase φ of the second cell's spike", "drive")
        {
            Caption = "The pair can lock where the two meet. G is taken at the period that the mean drive gives for each φ.",
        };
        for (int branch = 0; branch < values.Max(value => value.Count); branch++)
        {
            double[] g = Array.ConvertAll(values, value => branch < value.Count ? value[branch].G : double.NaN);
            plot.Line(branch == 0 ? "G(φ)" : $"G(φ), period {branch + 1}", phases, g);
        }

        return plot.Line("I1 − I2", [0, 1], [difference, difference])
            .States(found.Locked.Select(state => (state.Phases[1], difference, state.IsStable)))
            .Points("fires earlier",
                found.Roots.Where(state => !state.IsRealisable).Select(state => (state.Phases[1], difference)), Marker.Diamond);
    }

    /// <summary>The voltages in the first few stable states, and the kernels that make them.</summary>
    public static void AddVoltages(Report report, SpikeLocking found, SpikeLockedState[] states)
    {
        foreach ((int k, SpikeLockedState state) in states.Index().Where(state => state.Item.IsStable).Take(MostStatesDrawn))
            report.Add(Voltages(k + 1, state));

        double period = states.FirstOrDefault()?.Period ?? found.Suppression?.Period ?? 2;
        double[] times = Array.ConvertAll(PhaseGrid.Even(Points), share => 3 * share * period);
        SpikeKernels kernels = found.Network.Kernels;
        report.Section("The kernels", "What one spike adds to the cell's own voltage, and, times the strength, to another's.")
            .Add(new LinePlot("kernels", "Reset and synaptic kernels", "time since the spike", "voltage") { Baseline = 0 }
                .Line("reset η", times, Array.ConvertAll(times, kernels.Reset))
                .Line("synapse ε", times, Array.ConvertAll(times, kernels.Synapse)));
    }

    private static LinePlot Voltages(int number, SpikeLockedState state)
    {
        var plot = new LinePlot($"voltage-{number}", $"Voltages in state {number}", "time", "v") { Baseline = 1 };
        IEnumerable<int> kinds = Enumerable.Range(0, state.Phases.Count)
            .DistinctBy(cell => (state.Phases[cell], state.SpikeTimes[cell].Count));
        foreach (int cell in kinds.Take(MostCellsDrawn))
        {
            IReadOnlyList<double> spikes = state.SpikeTimes[cell];
            IEnumerable<double> times = PhaseGrid.Even(Points).Append(1).Select(share => share * state.Period).Union(spikes);
            IEnumerable<(double Time, double)> resets =
                spikes.Select(time => (time, state.Voltage(cell, time + JustAfter * state.Period)));
            (double Time, double Voltage)[] points =
                [.. times.Select(time => (time, state.Voltage(cell, time))).Concat(resets).OrderBy(point => point.Item1)];
            plot.Line($"cell {cell + 1}", Array.ConvertAll(points, point => point.Time),
                Array.ConvertAll(points, point => point.Voltage));
        }

        return plot;
    }
}

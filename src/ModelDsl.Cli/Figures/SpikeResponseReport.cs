using ModelDsl.Analysis;
using ModelDsl.Reports;

namespace ModelDsl.Cli.Figures;

/// <summary>The page of <c>spike-response</c>.</summary>
internal static class SpikeResponseReport
{
    private const int Points = 400, MostStatesDrawn = 4, MostCellsDrawn = 4;

    public static Report Of(SpikeStudy study)
    {
        SpikeLockedState[] states = [.. study.Locked, .. study.Harmonic];
        var report = new Report("Locking by spike response", study.Sentence);
        report.Section("Locked states", string.Join(" ", study.Notes().Prepend("A phase is the time of a cell's spike after the first cell's, over the period.")));
        if (study.Network.Drives.Count == 2)
            report.Add(Balance(study));

        var table = new Table("locked", "Locked states", "state", "phases or ratio", "period", "stable", "leading multiplier's modulus");
        var spikes = new Table("spikes", "Spike times", "state", "cell", "time", "phase");
        var multipliers = new Table("multipliers", "Multipliers", "state", "real", "imaginary");
        foreach ((int k, SpikeLockedState state) in states.Index())
        {
            table.Row(k + 1, SpikeStudy.Pattern(state), state.Period, state.IsStable, state.Leading?.Magnitude);
            foreach ((int cell, double time) in state.SpikeTimes.SelectMany((train, cell) => train.Select(time => (cell, time))))
                spikes.Row(k + 1, cell + 1, time, time / state.Period);
            foreach (var multiplier in state.Multipliers)
                multipliers.Row(k + 1, multiplier.Real, multiplier.Imaginary);
        }

        (states.Length > 0 ? report.Add(table) : report.AddData(table)).AddData(spikes).AddData(multipliers);
        foreach ((int k, SpikeLockedState state) in states.Index().Where(state => state.Item.IsStable).Take(MostStatesDrawn))
            report.Add(Voltages(k + 1, state));

        double[] times = Array.ConvertAll(PhaseGrid.Even(Points), share => 3 * share * (states.FirstOrDefault()?.Period ?? study.Suppression?.Period ?? 2));
        SpikeKernels kernels = study.Network.Kernels;
        return report.Section("The kernels", "What one spike adds to the cell's own voltage, and, times the strength, to another's.")
            .Add(new LinePlot("kernels", "Reset and synaptic kernels", "time since the spike", "voltage") { Baseline = 0 }
                .Line("reset η", times, Array.ConvertAll(times, kernels.Reset)).Line("synapse ε", times, Array.ConvertAll(times, kernels.Synapse)));
    }

    private static LinePlot Balance(SpikeStudy study)
    {
        // Closer together at the ends, where a fast synapse acts.
        double[] phases = [.. PhaseGrid.Even(Points).Append(1).Select(share => (1 - double.CosPi(share)) / 2)];
        IReadOnlyList<(double Period, double G)>[] values = Array.ConvertAll(phases, study.Network.Balance);
        double difference = study.Network.Drives[0] - study.Network.Drives[1];
        IEnumerable<(double, double)> Marks(Func<SpikeLockedState, bool> which) => study.Roots.Where(which).Select(state => (state.Phases[1], difference));

        var plot = new LinePlot("g", "G(φ) and the difference in drive", "phase φ of the second cell's spike", "drive") { Caption = "The pair can lock where the two meet. G is taken at the period that the mean drive gives for each φ." };
        for (int branch = 0; branch < values.Max(value => value.Count); branch++)
            plot.Line(branch == 0 ? "G(φ)" : $"G(φ), period {branch + 1}", phases, Array.ConvertAll(values, value => branch < value.Count ? value[branch].G : double.NaN));
        return plot.Line("I1 − I2", [0, 1], [difference, difference])
            .Points("stable", Marks(state => state.IsStable)).Points("unstable", Marks(state => state is { IsRealisable: true, IsStable: false }), Marker.Open)
            .Points("fires earlier", Marks(state => !state.IsRealisable), Marker.Diamond);
    }

    private static LinePlot Voltages(int number, SpikeLockedState state)
    {
        var plot = new LinePlot($"voltage-{number}", $"Voltages in state {number}", "time", "v") { Baseline = 1 };
        foreach (int cell in Enumerable.Range(0, state.Phases.Count).DistinctBy(cell => (state.Phases[cell], state.SpikeTimes[cell].Count)).Take(MostCellsDrawn))
        {
            (double Time, double Voltage)[] points =
            [
                .. PhaseGrid.Even(Points).Append(1).Select(share => share * state.Period).Union(state.SpikeTimes[cell]).Select(time => (time, state.Voltage(cell, time)))
                    .Concat(state.SpikeTimes[cell].Select(time => (time, state.Voltage(cell, time + 1e-12 * state.Period)))).OrderBy(point => point.time),
            ];
            plot.Line($"cell {cell + 1}", Array.ConvertAll(points, point => point.Time), Array.ConvertAll(points, point => point.Voltage));
        }

        return plot;
    }
}

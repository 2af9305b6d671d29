using ModelDsl.Analysis;
using ModelDsl.Cli.Networks;
using ModelDsl.Reports;

namespace ModelDsl.Cli.Figures;

/// <summary>The page of <c>network</c>.</summary>
internal static class NetworkReport
{
    private const int MostDifferences = 7, ShownSpikes = 30;

    public static Report Of(NetworkStudy study)
    {
        NetworkFile file = study.File;
        var report = new Report($"{Words.Count(file.Topology.Cells, "cell")} of {file.Model.Name}", study.Sentence);
        var verdicts = new Table("verdicts", "The last third of the run", "run", "state", "period", "ratio", "order parameter");
        foreach ((string name, NetworkRun run) in study.Runs())
            verdicts.Row(name, Words.Hyphenated($"{run.State}"), run.Period, run.Ratio, run.Order);
        report.Section("The network", $"{Words.Count(file.Topology.ConnectionCount, "connection")} by {file.Network.Coupling.Name}, of strength {Words.Number(file.Strength)}. "
            + (study.NoPrediction is { } none ? $"No phase model: {none.Message}" : "")).Add(verdicts);

        if (study.Full is { } full)
            AddRasters(report, full, file.FirstCell);

        report.Section("Phases", "In the full network a cell's phase grows evenly from each spike to the next. Level lines are locked cells.");
        var order = new LinePlot("order", "Order parameter", "time", "R") { YRange = (0, 1.02) };
        foreach ((string name, NetworkRun run) in study.Runs())
        {
            order.Line(name, [.. run.Times.Select(time => time - run.Times[0])], run.Orders);
            if (file.Topology.Cells > 1)
                report.Add(Differences(name, run, file.FirstCell));
        }

        report.Add(order).AddData(Cells(study));
        if (study.Prediction is not null)
            report.Add(new LinePlot("interaction", "Interaction function", "phase difference φ", "H(φ)") { Baseline = 0 }.Curve("H", file.Network.Interaction.H));
        if (study.Waves is { } waves)
            report.Section("Waves on the ring", "In a wave of winding m, each cell leads the one before by m/N of a period.").Add(Dispersion(waves));
        return report.AddModel(file.Model);
    }

    private static void AddRasters(Report report, FullRun run, int first)
    {
        (double start, double end) = (run.Times[0], run.Times[^1]);
        double shown = ShownSpikes / run.Spikes.Max(times => times.Count / (end - start));
        RasterPlot Raster(string name, string title, double from, double to)
        {
            var plot = new RasterPlot(name, title, "time", "cell") { XRange = (from, to), SavesData = to - from == end - start };
            foreach ((int cell, IReadOnlyList<double> times) in run.Spikes.Index())
                plot.Row($"{cell + first}", times.Where(time => time >= from && time <= to));
            return plot;
        }

        // The ticks of a long run would merge, so only its two ends are drawn.
        RasterPlot whole = Raster("raster", "Raster of the full network", start, end);
        if (3 * shown >= end - start)
        {
            report.Section("Spikes").Add(whole);
            return;
        }

        report.Section("Spikes").Add(Raster("raster-start", "Raster of the full network, at the start", start, start + shown))
            .Add(Raster("raster-end", "Raster of the full network, at the end", end - shown, end)).AddData(whole.ToTable());
    }

    private static LinePlot Differences(string name, NetworkRun run, int first)
    {
        var plot = new LinePlot($"phase-differences-{name.Replace(' ', '-')}", $"Phase differences in the {name}", "time", $"lag behind cell {first}, in cycles");
        for (int cell = 1; cell < run.Traces.Count && cell <= MostDifferences; cell++)
        {
            // Whole turns are taken off, so that the line starts within half a cycle of 0.
            double[] lags = [.. run.Traces[0].Zip(run.Traces[cell], (ahead, behind) => ahead - behind)];
            double turns = Math.Round(Array.Find(lags, double.IsFinite));
            plot.Line($"cell {cell + first}", run.Times, Array.ConvertAll(lags, lag => lag - turns));
        }

        return plot;
    }

    private static LinePlot Dispersion(IReadOnlyList<RingWave> waves)
    {
        IEnumerable<(double, double)> Marks(bool stable) => waves.Where(wave => wave.IsStable == stable).Select(wave => ((double)wave.Winding, wave.Frequency));
        return new LinePlot("waves", "Dispersion relation", "winding m", "frequency").Points("stable", Marks(true)).Points("unstable", Marks(false), Marker.Open);
    }

    private static Table Cells(NetworkStudy study)
    {
        int cells = study.File.Topology.Cells;
        List<(string, IReadOnlyList<double>)> columns = [("cell", [.. Enumerable.Range(study.File.FirstCell, cells).Select(cell => (double)cell)])];
        foreach ((string name, NetworkRun run) in study.Runs())
            columns.AddRange([($"frequency in the {name}", run.Frequencies), ($"lag in the {name}", run.Lags ?? [.. Enumerable.Repeat(double.NaN, cells)])]);
        return Table.FromColumns("cells", "Cells", columns);
    }
}

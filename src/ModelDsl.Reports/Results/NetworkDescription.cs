namespace ModelDsl.Reports;

/// <summary>Describes a network's runs, as <c>network</c> does.</summary>
public static class NetworkDescription
{
    private const int MostDifferences = 7, ShownSpikes = 30;

    /// <summary>The state in which each run ends, whether they agree, the raster and the phases.</summary>
    /// <param name="runs">The runs.</param>
    /// <param name="firstCell">The number by which the first cell is known.</param>
    public static Description Describe(this NetworkComparison runs, int firstCell = 0)
    {
        Network network = runs.Network;
        (string Name, NetworkRun? Run)[] both = [("full network", runs.Full), ("phase model", runs.Prediction)];
        Listing<(string Name, NetworkRun? Run)> verdicts = Verdicts(both);
        OrderedDictionary<string, object?>[] keys = [.. verdicts.Objects];
        string sentence = Sentence(runs, firstCell);
        string none = runs.NoPrediction is null ? "" : $"No phase model: {runs.NoPrediction.Message}";
        var description = new Description
        {
            Title = $"{Words.Count(network.Topology.Cells, "cell")} of {network.ModelName}",
            ["cells"] = network.Topology.Cells,
            ["connections"] = network.Topology.ConnectionCount,
            ["full"] = runs.Full is null ? null : keys[0],
            ["phaseModel"] = runs.Prediction is null && runs.NoPrediction is null ? null : WithPrediction(keys[1], runs),
            ["agree"] = runs.Agree,
            ["message"] = sentence,
        };

        verdicts = verdicts.Of(both.Where(at => at.Run is not null));
        description.Warn(runs.Warnings).Say(sentence).Show(verdicts);
        if (runs.Prediction is not null)
            description.Note(network.Interaction.Response.Cycle);
        if (runs.CriticalStrength is { } critical and not 0)
        {
            description.Line($"The phase model has a stable locked state from strength {Words.Number(critical, 7)}; "
                + $"this network's is {Words.Number(network.Strength)}.");
        }

        if (runs.Waves is { } waves)
            description.Line("Windings of the ring's stable waves: "
                + $"{Words.Some(waves.Where(wave => wave.IsStable).Select(wave => $"{wave.Winding}"))}.");
        if (runs.NoPrediction is not null)
            description.Line(none);

        return description.Page(report =>
        {
            string connections = Words.Count(network.Topology.ConnectionCount, "connection");
            report.Section("The network",
                $"{connections} by {network.Coupling.Name}, of strength {Words.Number(network.Strength)}. {none}");
            verdicts.AddTo(report, "verdicts", "The last third of the run");
            if (runs.Full is { } full)
                AddRasters(report, full, firstCell);
            AddPhases(report, [.. both.Where(at => at.Run is not null)!], firstCell);
            AddPrediction(report, runs);
        });
    }

    private static Listing<(string Name, NetworkRun? Run)> Verdicts((string Name, NetworkRun? Run)[] runs) =>
        new Listing<(string Name, NetworkRun? Run)>(runs)
            .Column("run", at => at.Name).Text("", at => at.Name)
            .Column("state", at => at.Run?.State, "state").Text("state", at => Words.Hyphenated(at.Run!.State))
            .Number("period", at => at.Run?.Period)
            .Column("ratio", at => at.Run?.Ratio, "ratio").Text("ratio", at => at.Run!.Ratio ?? "-")
            .Column("order parameter", at => at.Run?.Order, "order").Text("order", at => Words.Phase(at.Run!.Order))
            .Key("lags", at => at.Run?.Lags)
            .Text("lags", at => at.Run!.Lags is { } lags ? Words.Some(lags.Select(lag => Words.Phase(Math.Round(lag, 5) % 1))) : "-")
            .Key("counts", at => at.Run?.Counts).Key("frequencies", at => at.Run?.Frequencies).Key("drift", at => at.Run?.Drift);

    private static OrderedDictionary<string, object?> WithPrediction(OrderedDictionary<string, object?> keys, NetworkComparison runs)
    {
        keys["criticalStrength"] = runs.CriticalStrength;
        keys["stable"] = runs.Lock?.IsStable;
        keys["eigenvalues"] = runs.Lock?.Eigenvalues;
        if (runs.Waves is { } waves)
            keys["waves"] = waves.Select(wave => new { winding = wave.Winding, frequency = wave.Frequency, stable = wave.IsStable });
        if (runs.NoPrediction is { } none)
            (keys["status"], keys["message"]) = (none.Status, none.Message);
        return keys;
    }

    private static string Sentence(NetworkComparison runs, int first) => (runs.Full, runs.Prediction) switch
    {
        (null, var reduced) => $"The phase model {Behaviour(reduced!, first)}.",
        (var full, null) =>
            $"The full network {Behaviour(full, first)}{(runs.NoPrediction is null ? "" : "; there is no phase model to compare it with")}.",
        var (full, reduced) when full.State != reduced.State =>
            $"They disagree: the full network {Behaviour(full, first)}, while the phase model {Behaviour(reduced, first)}.",
        ({ State: not NetworkState.Locked }, _) => "They agree: neither the full network nor the phase model locks.",
        var (full, reduced) => $"They {(runs.Agree == true ? "agree: both lock" : "disagree: both lock, but not alike")}. "
            + $"The full network's period is {Period(full)} and the phase model's {Period(reduced)}, "
            + $"and their lags differ by at most {Words.Phase(runs.LagGap!.Value)} of a period.",
    };

    private static string Period(NetworkRun run) => run.Period is { } period ? Words.Number(period, 7) : "undefined";

    private static string Behaviour(NetworkRun run, int first)
    {
        string[] silent = [.. run.Frequencies.Index().Where(cell => cell.Item == 0).Select(cell => $"{cell.Index + first}")];
        return run.State switch
        {
            NetworkState.Locked => run.Period is null ? "locks with its phases stalled" : $"locks with period {Period(run)}",
            NetworkState.Harmonic => $"locks in the ratio {run.Ratio}, with period {Period(run)}",
            NetworkState.Suppressed when silent.Length == run.Frequencies.Count => "is silent",
            NetworkState.Suppressed => $"suppresses cell{(silent.Length > 1 ? "s" : "")} {Words.Some(silent)}",
            _ => "does not lock",
        };
    }

    private static void AddRasters(Report report, FullRun run, int first)
    {
        (double start, double end) = (run.Times[0], run.Times[^1]);
        double shown = ShownSpikes / run.Spikes.Max(times => times.Count / (end - start));
        RasterPlot Raster(string name, string title, double from, double to) =>
            new RasterPlot(name, title, "time", "cell") { XRange = (from, to), SavesData = to - from == end - start }.Spikes(run, first);

        RasterPlot whole = Raster("raster", "Raster of the full network", start, end);
        report.Section("Spikes");
        if (3 * shown >= end - start)
        {
            report.Add(whole);
            return;
        }

        // The ticks of a long run would merge, so only its two ends are drawn.
        report.Add(Raster("raster-start", "Raster of the full network, at the start", start, start + shown))
            .Add(Raster("raster-end", "Raster of the full network, at the end", end - shown, end)).AddData(whole.ToTable());
    }

    private static void AddPhases(Report report, (string Name, NetworkRun Run)[] runs, int first)
    {
        report.Section("Phases",
            "In the full network a cell's phase grows evenly from each spike to the next. Level lines are locked cells.");
        var order = new LinePlot("order", "Order parameter", "time", "R") { YRange = (0, 1.02) };
        int count = runs[0].Run.Frequencies.Count;
        Listing<int> cells = new Listing<int>(Enumerable.Range(0, count)).Column("cell", cell => cell + first);
        foreach ((string name, NetworkRun run) in runs)
        {
            order.Line(name, [.. run.Times.Select(time => time - run.Times[0])], run.Orders);
            cells.Column($"frequency in the {name}", cell => run.Frequencies[cell])
                .Column($"lag in the {name}", cell => run.Lags?[cell]);
            if (count > 1)
                report.Add(Differences(name, run, first));
        }

        report.Add(order).AddData(cells.ToTable("cells", "Cells"));
    }

    private static LinePlot Differences(string name, NetworkRun run, int first)
    {
        var plot = new LinePlot($"phase-differences-{name}", $"Phase differences in the {name}",
            "time", $"lag behind cell {first}, in cycles");
        for (int cell = 1; cell < run.Traces.Count && cell <= MostDifferences; cell++)
        {
            // Whole turns are taken off, so that the line starts within half a cycle of 0.
            double[] lags = [.. run.Traces[0].Zip(run.Traces[cell], (ahead, behind) => ahead - behind)];
            double turns = Math.Round(Array.Find(lags, double.IsFinite));
            plot.Line($"cell {cell + first}", run.Times, Array.ConvertAll(lags, lag => lag - turns));
        }

        return plot;
    }

    private static void AddPrediction(Report report, NetworkComparison runs)
    {
        if (runs.Prediction is not null)
            report.Add(new LinePlot("interaction", "Interaction function", "phase difference φ", "H(φ)") { Baseline = 0 }
                .Curve("H", runs.Network.Interaction.H));
        if (runs.Waves is not { } waves)
            return;
        report.Section("Waves on the ring", "In a wave of winding m, each cell leads the one before by m/N of a period.")
            .Add(new LinePlot("waves", "Dispersion relation", "winding m", "frequency")
                .States(waves.Select(wave => ((double)wave.Winding, wave.Frequency, wave.IsStable))));
    }
}

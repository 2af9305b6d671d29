namespace ModelDsl.Reports;

/// <summary>Describes a run of one model, as <c>simulate</c> does.</summary>
public static class SimulationDescription
{
    private const int MostTraces = 24, TimesShown = 5;

    /// <summary>Its events, its last state and its traces. A run that failed has its events and its traces.</summary>
    public static Description Describe(this Simulation run)
    {
        Description description = run.Failure is null ? Final(run) : Description.Of(run.Failure).Headline(run.Failure.Message);
        description.Title = $"{run.ModelName}: simulation";
        description["time"] = run.Time;
        description["events"] = run.Events.Select(fired => new { name = fired.Threshold, time = fired.Time });
        if (run.Samples.Count > 0)
            description["samples"] = new { time = run.Samples.Times(), values = Json.Named(run.Names, Columns(run, run.Samples)) };
        return description.Warn(run.Warnings).Page(report => AddTraces(report, run)).Page(report => AddEvents(report, run));
    }

    private static Description Final(Simulation run)
    {
        var description =
            new Description { ["time"] = run.Time, ["state"] = Json.Named(run.Names, run.Values), ["steps"] = run.Steps };
        if (run.Modes.Count > 0)
            description["modes"] = run.Modes;

        description.Say($"{Words.Subject(run.ModelName)} ran to t = "
            + $"{Words.Number(run.Time)} with {Words.Count(run.Events.Count(), "event")}.")
            .Fact("state", Words.Some(run.Names.Zip(run.Values, (name, value) => $"{name} = {Words.Number(value)}")));
        foreach ((string name, object value) in run.Modes)
            description.Fact(name, $"{value}");
        foreach (string threshold in run.Thresholds.Take(Words.MostListed))
            description.Fact(threshold, Firings(run.TimesOf(threshold)));
        return description;
    }

    private static string Firings(double[] times) => times.Length switch
    {
        0 => "never",
        <= TimesShown => $"{Words.Count(times.Length, "time")}, at {string.Join(", ", times.Select(time => Words.Number(time)))}",
        _ => $"{times.Length} times, at {Words.Number(times[0])}, {Words.Number(times[1])}, ..., {Words.Number(times[^1])}; "
            + $"last interval {Words.Number(times[^1] - times[^2])}",
    };

    private static IEnumerable<IReadOnlyList<double>> Columns(Simulation run, TimeSeries series) =>
        run.Names.Select((_, i) => series.Column(i));

    private static void AddTraces(Report report, Simulation run)
    {
        Table ToTable(string name, TimeSeries series) =>
            Table.FromColumns(name, name, [("time", series.Times()), .. run.Names.Zip(Columns(run, series))]);

        report.Section("Traces",
            run.Names.Count > MostTraces ? $"The first {MostTraces} of {run.Names.Count}; trace.csv has them all." : null);
        double[] times = run.Trace.Times();
        foreach ((int i, string name) in run.Names.Index().Take(MostTraces))
        {
            LinePlot plot =
                new($"trace-{i + 1}-{name}", $"Trace of {name}", "time", name) { SavesData = false, XRange = (run.Start, run.Time) };
            report.Add(plot.Line(name, times, run.Trace.Column(i)));
        }

        report.AddData(ToTable("trace", run.Trace));
        if (run.Samples.Count > 0)
            report.AddData(ToTable("samples", run.Samples));
    }

    private static void AddEvents(Report report, Simulation run)
    {
        if (run.Thresholds.Count == 0)
            return;
        (double, double) span = (run.Start, run.Time);
        var raster = new RasterPlot("events", "Events", "time", "threshold") { Caption = "A tick for each firing.", XRange = span };
        var intervals =
            new LinePlot("intervals", "Intervals", "time", "interval") { Caption = "The time since the same threshold last fired.", XRange = span };
        foreach (string threshold in run.Thresholds)
        {
            double[] fired = run.TimesOf(threshold);
            raster.Row(threshold, fired);
            intervals.Points(threshold, fired.Skip(1).Zip(fired, (time, before) => (time, time - before)), Marker.Dot);
        }

        report.Section("Events").Add(raster);
        if (run.Events.CountBy(fired => fired.Threshold).Any(count => count.Value > 1))
            report.Add(intervals);
    }
}

using System.CommandLine;
using ModelDsl.Cli.Simulation;
using ModelDsl.Events;
using ModelDsl.Reports;
using ModelDsl.Stepping;

namespace ModelDsl.Cli.Commands;

internal sealed class SimulateCommand() : ToolCommand("simulate", "Integrates a model, and gives its events and its final state.",
    [.. Shared.Model, Time, Shared.Tolerance, Method, Shared.Samples, .. Shared.Reports])
{
    private const int MostTraces = 24, TimesShown = 5;

    private static readonly Option<double?> Time = Shared.Number("--time", "T", "The time at which to stop. A .ode file's own is the default.");

    private static readonly Option<IntegrationMethod> Method = Shared.Choice<IntegrationMethod>("--method", "The integrator; automatic changes to Radau IIA while the model is stiff.");

    public override Answer Run(Invocation call)
    {
        LoadedModel model = call.LoadModel();
        var run = new ModelRun(model, call.Get(Shared.Tolerance) ?? Solver.DefaultTolerance, call.Get(Method));
        double end = call.Get(Time) ?? run.Start + model.Source.DefaultDuration
            ?? throw new BadInputException("--time is needed: say when to stop, such as --time 100.");
        if (end < run.Start)
            throw new BadInputException($"--time {Words.Number(end)} is before the model's start at t = {Words.Number(run.Start)}; the solver only runs forwards.");

        var start = Cell.Of(model.Create());
        if (LateStart.Find(start) is (int missed, _))
            call.Warn($"{LateStart.Describe(start, missed)} Start short of it if its reset is meant to run.");

        using (ProgressLine progress = call.Progress("Simulating"))
            run.AdvanceTo(end, call.Get(Shared.Samples) ?? 0, traced: call.Files.AreWanted, progress, call.Cancellation);

        Answer answer = run.Failure is null ? Final(model, run) : Answer.None(run.Failure);
        answer["time"] = run.Time;
        answer["events"] = run.Events.Select(fired => new { name = model.Thresholds[fired.Threshold], time = fired.Time });
        if (run.Samples.Count > 0)
            answer["samples"] = new { time = run.Samples.Times, values = Json.Named(run.Names, run.Names.Select((_, i) => run.Samples.Column(i))) };
        answer.Report = () => Page(model, run);
        return answer;
    }

    private static Answer Final(LoadedModel model, ModelRun run)
    {
        double[] values = run.Values();
        var answer = new Answer { ["time"] = run.Time, ["state"] = Json.Named(run.Names, values), ["steps"] = run.Steps };
        if (model.Layout.Modes.Length > 0)
            answer["modes"] = run.Modes();

        answer.Summary.Line(Sentence(model, run))
            .Fact("state", Words.Some(run.Names.Zip(values, (name, value) => $"{name} = {Words.Number(value)}")));
        foreach ((string name, object value) in run.Modes())
            answer.Summary.Fact(name, $"{value}");
        foreach ((int threshold, string name) in model.Thresholds.Index().Take(Words.MostListed))
        {
            double[] times = run.TimesOf(threshold);
            string last = times.Length > TimesShown ? $", ..., {Words.Number(times[^1])}; last interval {Words.Number(times[^1] - times[^2])}" : "";
            answer.Summary.Fact(name, times.Length == 0 ? "never" : $"{Words.Count(times.Length, "time")}, at {string.Join(", ", times.Take(times.Length > TimesShown ? 2 : TimesShown).Select(time => Words.Number(time)))}{last}");
        }

        return answer;
    }

    private static string Sentence(LoadedModel model, ModelRun run) =>
        run.Failure?.Message ?? $"{model.Name} ran to t = {Words.Number(run.Time)} with {Words.Count(run.Events.Count, "event")}.";

    private static Report Page(LoadedModel model, ModelRun run)
    {
        var report = new Report($"{model.Name}: simulation", Sentence(model, run));
        report.Section("Traces", run.Names.Length > MostTraces ? $"The first {MostTraces} of {run.Names.Length}; trace.csv has them all." : null);
        double[] times = run.Trace.Times;
        foreach ((int i, string name) in run.Names.Index().Take(MostTraces))
            report.Add(new LinePlot($"trace-{i + 1}-{name}", $"Trace of {name}", "time", name) { SavesData = false, XRange = (run.Start, run.Time) }.Line(name, times, run.Trace.Column(i)));
        report.AddData(run.Trace.ToTable("trace", run.Names));
        if (run.Samples.Count > 0)
            report.AddData(run.Samples.ToTable("samples", run.Names));

        if (model.Thresholds.Length > 0)
        {
            var raster = new RasterPlot("events", "Events", "time", "threshold") { Caption = "A tick for each firing.", XRange = (run.Start, run.Time) };
            var intervals = new LinePlot("intervals", "Intervals", "time", "interval") { Caption = "The time since the same threshold last fired.", XRange = (run.Start, run.Time) };
            foreach ((int threshold, string name) in model.Thresholds.Index())
            {
                double[] fired = run.TimesOf(threshold);
                raster.Row(name, fired);
                intervals.Points(name, fired.Skip(1).Zip(fired, (time, before) => (time, time - before)), Marker.Dot);
            }

            report.Section("Events").Add(raster);
            if (run.Events.CountBy(fired => fired.Threshold).Any(count => count.Value > 1))
                report.Add(intervals);
        }

        return report.AddModel(model);
    }
}

using ModelDsl.Stepping;

namespace ModelDsl.Cli.Simulation;

/// <summary>Integrates one cell step by step, keeping its events, even samples, and a trace that follows every step.</summary>
internal sealed class ModelRun
{
    public const int MostEvents = 10_000_000;
    public const double MostSteps = 1e11;
    private const int PointsPerStep = 12;

    private readonly LoadedModel model;
    private readonly Cell cell;
    private readonly Integrator integrator;
    private readonly Quantities quantities;
    private readonly double[] states;

    public ModelRun(LoadedModel model, double tolerance, IntegrationMethod method)
    {
        this.model = model;
        cell = Cell.Of(model.Create());
        integrator = new Integrator(cell, new StepControl(cell.Layout, tolerance, method));
        quantities = new Quantities(model);
        states = new double[model.States.Length];
        Names = [.. model.States, .. quantities.Names];
        Start = cell.Clock.Time;
    }

    /// <summary>The states, then the file's further quantities.</summary>
    public string[] Names { get; }

    public double Start { get; }

    public double Time => cell.Clock.Time;

    public long Steps => cell.Memory.Steps;

    public List<(int Threshold, double Time)> Events { get; } = [];

    /// <summary>The values at evenly spaced times; at an event, after its reset.</summary>
    public Trace Samples { get; } = new();

    /// <summary>The values along every step and on both sides of every event, thinned where they crowd.</summary>
    public Trace Trace { get; private set; } = new();

    /// <summary>Why the run ended early, if it did.</summary>
    public DynamicsException? Failure { get; private set; }

    public double[] Values() => quantities.After(cell.States, Time, cell.Modes);

    /// <summary>Each mode as a bool, or as the name of its value.</summary>
    public Dictionary<string, object> Modes() => Json.Named(model.Layout.Modes.Select(mode => mode.Name),
        model.Layout.Modes.Select((_, i) => model.ModeValue(i, cell.Modes[i])).Select(value => value is bool ? value : $"{value}"));

    public double[] TimesOf(int threshold) => [.. Events.Where(fired => fired.Threshold == threshold).Select(fired => fired.Time)];

    public void AdvanceTo(double end, int samples, bool traced, IProgress<double> progress, CancellationToken cancellation)
    {
        double span = end - Start;
        Trace = new Trace(columnWidth: span / Trace.Columns);
        try
        {
            integrator.Transition.Start(cell);
            integrator.Run(end, new Observer(this, span, samples, traced, progress, cancellation));
            integrator.StopAt(end);
        }
        catch (DynamicsException failure)
        {
            Failure = failure;
        }

        Trace.Finish();
    }

    private double[] Inside(double elapsed)
    {
        for (int i = 0; i < states.Length; i++)
            states[i] = integrator.Step.At(i, elapsed / integrator.Step.Scale);
        return quantities.After(states, Time + elapsed, cell.Modes);
    }

    /// <summary>Traces the planned step. Its end is the next one's start, unless an event lies between.</summary>
    private void Follow(double duration, double span)
    {
        int points = duration > 0 ? PointsPerStep + (int)(duration / span * Trace.Columns) : 0;
        Trace.Add(Math.Max(Time, Trace.LastTime), Inside(0));
        for (int k = 1; k < points; k++)
            Trace.Add(Time + duration * k / points, Inside(duration * k / points));

        Clock arrival = cell.Clock;
        arrival.Advance(duration);
        if (points > 0 && (!integrator.Crossed.IsEmpty || duration < integrator.Step.Duration))
            Trace.Add(arrival.Time, Inside(duration));
    }

    private void RefuseEndlessRun(double span)
    {
        // A million steps are past any transient, so their pace foretells the rest.
        double share = cell.Clock.Elapsed / span;
        if (Events.Count > MostEvents || (Steps > 1_000_000 && Steps > MostSteps * share))
        {
            throw new BadInputException($"{model.Source.Path}: the run is too long: {Steps} steps and {Events.Count} events reached only t = {Words.Number(Time)}. "
                + $"The limits are {MostSteps:0e0} steps and {MostEvents:N0} events; give a smaller --time.");
        }
    }

    private readonly struct Observer(
        ModelRun run, double span, int samples, bool traced, IProgress<double> progress, CancellationToken cancellation) : IRunObserver
    {
        public void OnStep(in DenseStep step, double length)
        {
            while (run.Samples.Count < samples)
            {
                double time = run.Start + span * run.Samples.Count / samples;
                double elapsed = run.cell.Clock.Until(time);
                if (!(elapsed < step.Duration))
                    break;
                run.Samples.Add(time, run.Inside(elapsed));
            }

            if (traced)
                run.Follow(length * step.Scale, span);
        }

        public bool OnArrival()
        {
            foreach (int threshold in run.integrator.TakeEvent())
                run.Events.Add((threshold, run.Time));
            if (run.Steps % 1024 == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                progress.Report(run.cell.Clock.Elapsed / span);
                run.RefuseEndlessRun(span);
            }

            return true;
        }
    }
}

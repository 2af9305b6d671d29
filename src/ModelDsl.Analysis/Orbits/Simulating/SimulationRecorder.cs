using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>Runs a cell, and keeps its events, even samples, and a trace that follows every step.</summary>
internal sealed class SimulationRecorder(
    Cell cell, double until, SimulationOptions options, IAuxiliaries? auxiliaries,
    IProgress<double>? progress, CancellationToken cancellation)
{
    private const int MostEvents = 10_000_000;
    private const double MostSteps = 1e11;

    /// <summary>This many steps are past any transient, so their pace foretells the rest.</summary>
    private const int TellingSteps = 1_000_000;

    /// <summary>The trace is thinned over this many spans, several to a pixel of a figure.</summary>
    private const int Spans = 2400, PointsPerStep = 12;

    private readonly Integrator integrator = new(cell, new StepControl(cell.Layout, options.Tolerance, options.Method));
    private readonly double[] states = new double[cell.Layout.StateCount];
    private readonly double duration = until - cell.Clock.Time;

    public double Start { get; } = cell.Clock.Time;

    public List<(int Threshold, double Time)> Events { get; } = [];

    public TimeSeries Samples { get; } = new(0);

    public TimeSeries Trace { get; } = new((until - cell.Clock.Time) / Spans);

    public DynamicsException? Failure { get; private set; }

    private double Time => cell.Clock.Time;

    public void Run()
    {
        try
        {
            integrator.Transition.Start(cell);
            integrator.Run(until, new Observer(this));
            integrator.StopAt(until);
        }
        catch (DynamicsException failure)
        {
            Failure = failure;
        }

        Trace.EndSpan();
    }

    public double[] Row(ReadOnlySpan<double> values, double time) => [.. values, .. auxiliaries?.At(values, time, cell.Modes) ?? []];

    private double[] Inside(double elapsed)
    {
        for (int i = 0; i < states.Length; i++)
            states[i] = integrator.Step.At(i, elapsed / integrator.Step.Scale);
        return Row(states, Time + elapsed);
    }

    private void Record(in DenseStep step, double length)
    {
        while (Samples.Count < options.Samples)
        {
            double time = Start + duration * Samples.Count / options.Samples;
            double elapsed = cell.Clock.Until(time);
            if (!(elapsed < step.Duration))
                break;
            Samples.Add(time, Inside(elapsed));
        }

        if (options.IsTraced)
            Follow(length * step.Scale);
    }

    /// <summary>Traces the planned step. Its end is the next one's start, unless an event lies between.</summary>
    private void Follow(double length)
    {
        int points = length > 0 ? PointsPerStep + (int)(length / duration * Spans) : 0;
        Trace.Add(Math.Max(Time, Trace.LastTime), Inside(0));
        for (int k = 1; k < points; k++)
            Trace.Add(Time + length * k / points, Inside(length * k / points));

        Clock arrival = cell.Clock;
        arrival.Advance(length);
        if (points > 0 && (!integrator.Crossed.IsEmpty || length < integrator.Step.Duration))
            Trace.Add(arrival.Time, Inside(length));
    }

    private bool Arrive()
    {
        foreach (int threshold in integrator.TakeEvent())
            Events.Add((threshold, Time));
        long steps = cell.Memory.Steps;
        if (steps % 1024 != 0)
            return true;

        double share = cell.Clock.Elapsed / duration;
        cancellation.ThrowIfCancellationRequested();
        progress?.Report(share);
        if (Events.Count > MostEvents || (steps > TellingSteps && steps > MostSteps * share))
        {
            throw new ArgumentException($"The run of {cell.Layout.Name} is too long: {steps} steps and {Events.Count} events "
                + $"reached only t = {Stepping.Failure.Number(Time)}. "
                + FormattableString.Invariant(
                    $"The limits are {MostSteps:0e0} steps and {MostEvents:N0} events; give a smaller time."));
        }

        return true;
    }

    private readonly struct Observer(SimulationRecorder run) : IRunObserver
    {
        public void OnStep(in DenseStep step, double length) => run.Record(step, length);

        public bool OnArrival() => run.Arrive();
    }
}

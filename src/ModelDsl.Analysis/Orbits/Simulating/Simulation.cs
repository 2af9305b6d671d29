using ModelDsl.Events;
using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>How a <see cref="Simulation"/> is computed, and what it keeps beside its events.</summary>
public sealed record SimulationOptions
{
    /// <summary>The error allowed in one step, relative to each state's size.</summary>
    public double Tolerance { get; init; } = Solver.DefaultTolerance;

    /// <summary>The integrator.</summary>
    public IntegrationMethod Method { get; init; }

    /// <summary>How many <see cref="Simulation.Samples"/> to keep.</summary>
    public int Samples { get; init; }

    /// <summary>Whether to keep the <see cref="Simulation.Trace"/>.</summary>
    public bool IsTraced { get; init; } = true;
}

/// <summary>One run of a model, with its events and its values on the way.</summary>
public sealed class Simulation
{
    private readonly List<(int Threshold, double Time)> events;

    private Simulation(Cell cell, SimulationRecorder run, IAuxiliaries? auxiliaries, string[] warnings)
    {
        ModelLayout layout = cell.Layout;
        ModelName = layout.Name;
        Names = [.. layout.States, .. auxiliaries?.Names ?? []];
        Thresholds = [.. layout.Guards.Take(layout.ThresholdCount).Select(guard => guard.Name)];
        (Start, Time, Steps) = (run.Start, cell.Clock.Time, cell.Memory.Steps);
        Values = run.Row(cell.States, Time);
        Modes = layout.Modes.Select((mode, i) => (mode.Name, mode.Read(cell.Modes[i]))).ToDictionary();
        (events, Samples, Trace, Failure) = (run.Events, run.Samples, run.Trace, run.Failure);
        Warnings = warnings;
    }

    /// <summary>The model's name.</summary>
    public string ModelName { get; }

    /// <summary>The states, then any auxiliary quantities of an XPPAUT file.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The model's thresholds.</summary>
    public IReadOnlyList<string> Thresholds { get; }

    /// <summary>The time at which the run began.</summary>
    public double Start { get; }

    /// <summary>The time at which it ended.</summary>
    public double Time { get; }

    /// <summary>The steps taken.</summary>
    public long Steps { get; }

    /// <summary>The last value of each of <see cref="Names"/>; at an event, after its reset.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>The last value of each mode: a <see cref="bool"/>, or the name of an enum's member.</summary>
    public IReadOnlyDictionary<string, object> Modes { get; }

    /// <summary>Every firing of a threshold, in order.</summary>
    public IEnumerable<(string Threshold, double Time)> Events => events.Select(at => (Thresholds[at.Threshold], at.Time));

    /// <summary>The values at k/N of the run; at an event, after its reset.</summary>
    public TimeSeries Samples { get; }

    /// <summary>The values along every step and on both sides of every event. Where they crowd, their extremes are kept.</summary>
    public TimeSeries Trace { get; }

    /// <summary>Why the run ended early, if it did. All that came before is kept.</summary>
    public DynamicsException? Failure { get; }

    /// <summary>Reasons to read the run with care; usually none.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Runs a model from its initial state until a time.</summary>
    /// <exception cref="ArgumentException">The time is before the start, or needs over 1e11 steps or 1e7 events.</exception>
    public static Simulation Of(
        IModel model, double until, SimulationOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        var cell = Cell.Of(model);
        cell.Validate();
        if (!(until >= cell.Clock.Time && double.IsFinite(until)))
        {
            throw new ArgumentException($"The time {Stepping.Failure.Number(until)} is not a number from the model's start at "
                + $"t = {Stepping.Failure.Number(cell.Clock.Time)} on; the solver only runs forwards.", nameof(until));
        }

        string[] warnings = LateStart.Find(cell) is (int missed, _)
            ? [$"{LateStart.Describe(cell, missed)} Start short of it if its reset is meant to run."]
            : [];
        IAuxiliaries? auxiliaries = (model as IHasAuxiliaries)?.ReadAuxiliaries();
        var run = new SimulationRecorder(cell, until, options ?? new(), auxiliaries, progress, cancellation);
        run.Run();
        return new Simulation(cell, run, auxiliaries, warnings);
    }

    /// <summary>The times at which one threshold fired.</summary>
    public double[] TimesOf(string threshold) => [.. Events.Where(at => at.Threshold == threshold).Select(at => at.Time)];
}

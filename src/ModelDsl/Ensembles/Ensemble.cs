using System.ComponentModel;
using System.Runtime.InteropServices;
using ModelDsl.Ensembles;
using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl;

/// <summary>Many independent copies of a model, each with its own parameters, state and time, stepped in vector lanes on several threads.</summary>
/// <remarks>
/// Every advance reads the instances' parameters anew, and none writes to an instance. A cell's results depend neither on
/// the other cells nor on the number of threads. On one thread, advancing allocates nothing. Its members are not thread-safe.
/// </remarks>
/// <typeparam name="TState">The model's generated <c>StateVector</c>.</typeparam>
public sealed class Ensemble<TState>
    where TState : struct, IStateVector<TState>
{
    private readonly Population population;
    private readonly ModelLayout layout;
    private List<EnsembleEvent<TState>>[]? records;

    /// <summary>Use the model's generated <c>CreateEnsemble</c>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Ensemble(ModelKernel kernel, IReadOnlyList<IModel> cells, double tolerance, int? threads)
    {
        ArgumentNullException.ThrowIfNull(cells);
        (layout, Tolerance) = (kernel.Layout, tolerance);
        population = Population.Of(kernel, cells, tolerance, threads);
    }

    /// <summary>The number of cells.</summary>
    public int Count => population.Cells.Length;

    /// <summary>The error allowed in one step, relative to each state's size.</summary>
    public double Tolerance { get; }

    /// <summary>The time that each cell has reached: that of its last event, if <see cref="AdvanceByEvents(int, double, IProgress{double}, CancellationToken)"/> stopped it there.</summary>
    public ReadOnlySpan<double> Times => population.Times;

    /// <summary>How many times each cell's thresholds have fired since the start.</summary>
    public ReadOnlySpan<long> EventCounts => population.EventCounts;

    /// <summary>Each cell's status.</summary>
    /// <remarks>
    /// <see cref="DynamicsStatus.Equilibrium"/> marks a cell that came to rest short of the events asked for; it can still be advanced.
    /// Any other status but <see cref="DynamicsStatus.Ok"/> has stopped the cell until <see cref="Restart"/>.
    /// </remarks>
    public ReadOnlySpan<DynamicsStatus> Statuses => population.Statuses;

    /// <summary>A cell's present states and modes; at an event, after its reset.</summary>
    public TState StateOf(int cell) => TState.From(ValuesOf(cell), population.Cells[cell].Modes);

    /// <summary>A cell's present states in declaration order.</summary>
    public ReadOnlySpan<double> ValuesOf(int cell) => population.Cells[Checked(cell)].States;

    /// <summary>What stopped a cell, where, and what to try; null if nothing has.</summary>
    public DynamicsException? FailureOf(int cell) => population.Failures[Checked(cell)];

    /// <summary>A cell's events since <see cref="RecordEvents"/> or <see cref="Restart"/>, in order.</summary>
    /// <exception cref="InvalidOperationException"><see cref="RecordEvents"/> has not been called.</exception>
    public ReadOnlySpan<EnsembleEvent<TState>> EventsOf(int cell) => records is null
        ? throw new InvalidOperationException("Events are kept only on request: call RecordEvents before advancing.")
        : CollectionsMarshal.AsSpan(records[Checked(cell)]);

    /// <summary>Keeps every event from now on, and forgets those kept so far.</summary>
    /// <param name="capacity">The events to make room for in each cell. Advancing allocates only for a cell that has more.</param>
    public void RecordEvents(int capacity = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(capacity);
        var lists = records ??= Array.ConvertAll(population.Cells, _ => new List<EnsembleEvent<TState>>());
        foreach (var list in lists)
        {
            list.Clear();
            list.EnsureCapacity(capacity);
        }

        population.Observer ??= (cell, threshold) =>
            lists[cell].Add(new(new ThresholdHandle(layout.Guards[threshold].Name), population.Cells[cell].Clock.Time, StateOf(cell)));
    }

    /// <summary>Advances every cell to a time, through any events on the way. A cell that is already past it stays where it is.</summary>
    /// <param name="time">The time to reach.</param>
    /// <param name="progress">Told the fraction of the cells that have finished.</param>
    /// <param name="cancellationToken">Stops each cell at the end of a step, from which it can go on.</param>
    public void AdvanceTo(double time, IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        population.Advance(new Goal(CheckedTime(time, nameof(time))), progress, cancellationToken);

    /// <summary>Advances each cell until its thresholds have fired a number of times more. Thresholds that fire at one instant are taken together.</summary>
    /// <param name="count">The number of events.</param>
    /// <param name="until">The time at which to stop a cell that has had fewer.</param>
    /// <param name="progress">Told the fraction of the cells that have finished.</param>
    /// <param name="cancellationToken">Stops each cell at the end of a step, from which it can go on.</param>
    public void AdvanceByEvents(int count, double until, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        population.Advance(new Goal(CheckedTime(until, nameof(until)), count), progress, cancellationToken);
    }

    /// <summary>Advances each cell until one threshold has fired a number of times more.</summary>
    /// <param name="threshold">The threshold whose events are counted.</param>
    /// <param name="count">The number of events.</param>
    /// <param name="until">The time at which to stop a cell that has had fewer.</param>
    /// <param name="progress">Told the fraction of the cells that have finished.</param>
    /// <param name="cancellationToken">Stops each cell at the end of a step, from which it can go on.</param>
    public void AdvanceByEvents(ThresholdHandle threshold, int count, double until, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        population.Advance(new Goal(CheckedTime(until, nameof(until)), count, layout.IndexOf(threshold)), progress, cancellationToken);
    }

    /// <summary>Starts every cell again from its instance's present states, modes and time.</summary>
    public void Restart()
    {
        population.Restart();
        if (records is not null)
            RecordEvents();
    }

    private static double CheckedTime(double time, string name) =>
        double.IsNaN(time) ? throw new ArgumentOutOfRangeException(name, time, "The time must be a number.") : time;

    private int Checked(int cell) =>
        (uint)cell < (uint)Count ? cell : throw new ArgumentOutOfRangeException(nameof(cell), cell, $"The ensemble has {Count} cells, numbered from 0.");
}

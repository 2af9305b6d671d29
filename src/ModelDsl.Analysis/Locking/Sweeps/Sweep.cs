using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>A model's cycle, and how a pair locks, at each point of a grid. It never changes, and is thread-safe.</summary>
/// <remarks>Each point starts afresh from the model's initial state, so none depends on another, on their order or on the threads.</remarks>
public sealed class Sweep
{
    /// <summary>The most points that a grid may have.</summary>
    public const int MostPoints = 100_000_000;

    private readonly Func<double[], Cell> start;

    /// <summary>Varies a model's parameters or initial states by name.</summary>
    /// <param name="model">Gives all that is not varied. Its values are copied now.</param>
    /// <param name="axes">The grid; the last axis runs fastest.</param>
    /// <param name="coupling">The coupling of which H is wanted, if any.</param>
    /// <param name="tolerance">The error allowed in one step, relative to each state's size.</param>
    /// <exception cref="ArgumentException">The model lacks a name, or the grid is empty, not finite or too large.</exception>
    /// <exception cref="DynamicsException">The model is forced for ever, so no point can have a cycle.</exception>
    public Sweep(IModel model, IEnumerable<SweepAxis> axes, CouplingRule? coupling = null, double tolerance = LimitCycle.DefaultTolerance)
        : this(axes, coupling, tolerance, grid => Varying(model, grid)) => coupling?.Bind(model.Kernel);

    /// <summary>Makes each point's model with a function, so that an axis may set several values, or the start may follow a parameter.</summary>
    /// <param name="create">Takes the value on each axis. It is called on several threads; a <see cref="DynamicsException"/> from it is the point's status.</param>
    /// <param name="axes">The grid; the last axis runs fastest. The names are only labels.</param>
    /// <param name="coupling">The coupling of which H is wanted, if any.</param>
    /// <param name="tolerance">The error allowed in one step, relative to each state's size.</param>
    /// <exception cref="ArgumentException">The grid is empty, not finite or too large.</exception>
    public Sweep(Func<IReadOnlyList<double>, IModel> create, IEnumerable<SweepAxis> axes, CouplingRule? coupling = null, double tolerance = LimitCycle.DefaultTolerance)
        : this(axes, coupling, tolerance, _ => values => Cell.Of(create(values))) => ArgumentNullException.ThrowIfNull(create);

    private Sweep(IEnumerable<SweepAxis> axes, CouplingRule? coupling, double tolerance, Func<SweepAxis[], Func<double[], Cell>> starter)
    {
        ArgumentNullException.ThrowIfNull(axes);
        StepControl.CheckTolerance(tolerance);
        SweepAxis[] grid = [.. axes];
        (Axes, Count, Coupling, Tolerance) = (grid.AsReadOnly(), CountPoints(grid), coupling, tolerance);
        start = starter(grid);
    }

    /// <summary>The grid; the last axis runs fastest.</summary>
    public IReadOnlyList<SweepAxis> Axes { get; }

    /// <summary>How many points the grid has.</summary>
    public int Count { get; }

    /// <summary>The coupling of which H is found, if any.</summary>
    public CouplingRule? Coupling { get; }

    /// <summary>The error allowed in one step.</summary>
    public double Tolerance { get; }

    /// <summary>Computes one point on this thread. A point with no cycle has its status, and throws nothing.</summary>
    /// <param name="index">Its place in the grid, from 0.</param>
    public SweepPoint At(int index) => At(index, CancellationToken.None);

    /// <inheritdoc cref="At(int)"/>
    public SweepPoint At(int index, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, Count);
        double[] values = new double[Axes.Count];
        for (int k = values.Length - 1, rest = index; k >= 0; rest /= Axes[k--].Count)
            values[k] = Axes[k][rest % Axes[k].Count];

        var point = new SweepPoint(index, values);
        try
        {
            Cell cell = start(values);
            cell.Validate();
            Coupling?.Bind(cell.Kernel);
            Analyse(cell, point, cancellation);
        }
        catch (DynamicsException verdict)
        {
            (point.Status, point.Message) = (verdict.Status, verdict.Message);
        }

        return point;
    }

    /// <summary>Computes points in parallel while they are enumerated, and gives them in order. Only a few are held at a time.</summary>
    /// <param name="indices">The points wanted; by default all.</param>
    /// <param name="threads">How many to compute at once; by default one for each core.</param>
    /// <param name="cancellation">Ends the enumeration with an <see cref="OperationCanceledException"/>.</param>
    public IEnumerable<SweepPoint> Run(IEnumerable<int>? indices = null, int? threads = null, CancellationToken cancellation = default)
    {
        int workers = threads ?? Environment.ProcessorCount;
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(workers, nameof(threads));
        return InOrder.Map(indices ?? Enumerable.Range(0, Count), index => At(index, cancellation), workers, cancellation);
    }

    private void Analyse(Cell cell, SweepPoint point, CancellationToken cancellation)
    {
        try
        {
            var cycle = LimitCycle.Find(cell, Tolerance, cancellation: cancellation);
            point.Record(cycle);
            if (Coupling is not null)
                point.Record(Interaction.Of(PhaseResponse.Of(cycle, null, cancellation), Coupling, null, cancellation));
        }
        catch (Exception fault) when (fault is not (DynamicsException or OperationCanceledException or OutOfMemoryException))
        {
            // One point that breaks a method must not bar the way to all those after it.
            throw new DynamicsException(DynamicsStatus.Failed, 0, $"A numerical method broke down: {fault.GetType().Name}: {fault.Message}");
        }
    }

    private static int CountPoints(SweepAxis[] axes)
    {
        if (axes.Length == 0)
            throw new ArgumentException("A sweep needs at least one axis.", nameof(axes));
        double count = 1;
        HashSet<string> names = [];
        foreach (SweepAxis axis in axes)
        {
            if (axis.Count < 1 || !double.IsFinite(axis.From) || !double.IsFinite(axis.To))
                throw new ArgumentException($"The axis of '{axis.Name}' needs finite ends and at least one value.", nameof(axes));
            if (!names.Add(axis.Name))
                throw new ArgumentException($"'{axis.Name}' is varied twice.", nameof(axes));
            count *= axis.Count;
        }

        return count <= MostPoints ? (int)count : throw new ArgumentException(
            FormattableString.Invariant($"The grid has {count:N0} points, and the limit is {MostPoints:N0}. Make it coarser."), nameof(axes));
    }

    private static Func<double[], Cell> Varying(IModel model, SweepAxis[] axes)
    {
        ArgumentNullException.ThrowIfNull(model);
        var origin = Cell.Of(model);
        ModelLayout layout = origin.Layout;
        (bool IsState, int Index)[] places = Array.ConvertAll(axes, axis =>
            Array.IndexOf(layout.States, axis.Name) is >= 0 and int state ? (true, state) : (false, Names.Parameter(layout, axis.Name)));

        // The forcing may be off at some points, as where its amplitude is 0, so the ends and the middle of each axis are tried.
        IEnumerable<double[]> trials = axes.SelectMany((axis, k) => new[] { axis.From, axis.To, axis[axis.Count / 2] }
            .Select(value => axes.Select((other, j) => j == k ? value : other.From).ToArray()));
        return layout.IsForced && trials.All(values => Autonomy.IsForced(Start(values))) ? throw Verdict.Forced(origin) : Start;

        Cell Start(double[] values)
        {
            Cell cell = origin.Copy();
            for (int k = 0; k < places.Length; k++)
                (places[k].IsState ? cell.States : cell.Parameters)[places[k].Index] = values[k];
            cell.Restart(cell.Clock.Time);
            return cell;
        }
    }
}

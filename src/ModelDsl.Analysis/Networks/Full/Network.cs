using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>Copies of one model, each with its own parameters and start, joined by a coupling. It never changes, and is thread-safe.</summary>
/// <remarks>
/// Each connection adds strength × weight × the coupling. At one instant, the cells that reach threshold are reset first.
/// Then all their pulses arrive, by rising sender, at every target, whether or not it has just fired. The cells that those
/// carry over threshold fire in turn, and so on.
/// </remarks>
public sealed class Network
{
    /// <summary>The most spikes that one run keeps.</summary>
    public const int MostSpikes = 50_000_000;

    /// <summary>The most states, summed over the cells, of a network that is taken as a model. Its matrices are dense.</summary>
    public const int MostModelStates = 200;

    /// <summary>The most switches, summed over the connections, that a coupling with conditionals may have.</summary>
    private const int MostSwitches = 1_000_000;

    private readonly Cell[] cells;

    /// <summary>Finds the typical cell once. Unlike <see cref="Lazy{T}"/>, it tries again after a cancellation.</summary>
    private readonly Func<CancellationToken, TypicalCell> typical;

    /// <summary>Joins cells. They are read now, and are never changed.</summary>
    /// <param name="cells">Instances of one model, one for each cell of the topology.</param>
    /// <param name="coupling">How a cell acts on another.</param>
    /// <param name="topology">The connections.</param>
    /// <param name="strength">The factor on every weight.</param>
    /// <param name="typical">The cell whose cycle and H stand for all; by default, one with the cells' mean parameters.</param>
    /// <exception cref="ArgumentException">The cells are of several models or too few, or the coupling names something that the model lacks.</exception>
    public Network(IEnumerable<IModel> cells, CouplingRule coupling, Topology topology, double strength, IModel? typical = null)
    {
        ArgumentNullException.ThrowIfNull(cells);
        ArgumentNullException.ThrowIfNull(coupling);
        ArgumentNullException.ThrowIfNull(topology);
        (this.cells, Coupling, Topology, Strength) = ([.. cells.Select(Cell.Of)], coupling, topology, strength);
        Cell? given = typical is null ? null : Cell.Of(typical);
        if (this.cells.Length != topology.Cells)
            throw new ArgumentException($"There are {this.cells.Length} cells for a topology of {topology.Cells}.", nameof(cells));
        Arguments.Strength(strength);
        foreach (Cell cell in given is null ? this.cells : this.cells.Append(given))
        {
            cell.Validate();
            if (cell.Kernel != this.cells[0].Kernel || cell.Clock.Time != this.cells[0].Clock.Time)
                throw new ArgumentException("The cells of a network must be of one model, and start at one time.", nameof(cells));
        }

        coupling.Bind(this.cells[0].Kernel);
        if (this.cells[0].Choice.HoldTime is not null && Autonomy.Of(given ?? this.cells[0]) is var held)
            (this.cells, given) = (Array.ConvertAll(this.cells, cell => Regime.Adopt(cell, held)), given is null ? null : held);
        TypicalCell? found = null;
        this.typical = cancellation => LazyInitializer.EnsureInitialized(ref found, () => new(this.cells, given, coupling, cancellation));
    }

    private Network(Network other, Cell[] cells, double[] phases) =>
        (this.cells, Coupling, Topology, Strength, typical, GivenPhases) = (cells, other.Coupling, other.Topology, other.Strength, other.typical, phases);

    /// <summary>How a cell acts on another.</summary>
    public CouplingRule Coupling { get; }

    /// <summary>The connections.</summary>
    public Topology Topology { get; }

    /// <summary>The factor on every weight.</summary>
    public double Strength { get; }

    /// <summary>The typical cell's interaction function.</summary>
    /// <exception cref="DynamicsException">It has no cycle or no phase response.</exception>
    public Interaction Interaction => typical(default).Reduce(default);

    internal string ModelName => cells[0].Layout.Name;

    private double[]? GivenPhases { get; }

    /// <summary>The same network, with each cell started at a phase of the typical cell's cycle.</summary>
    /// <exception cref="DynamicsException">The typical cell has no cycle.</exception>
    public Network StartedAt(IEnumerable<double> phases)
    {
        ArgumentNullException.ThrowIfNull(phases);
        double[] wrapped = [.. phases.Select(PeriodicCurve.Wrap)];
        return wrapped.Length == cells.Length
            ? new(this, [.. cells.Zip(wrapped, typical(default).Place)], wrapped)
            : throw new ArgumentException($"There are {wrapped.Length} phases for {cells.Length} cells.", nameof(phases));
    }

    /// <summary>The whole network as one model, for <see cref="LimitCycle"/>, <see cref="Branch"/> and all that takes a cycle.</summary>
    /// <remarks>
    /// Its states, parameters and thresholds are the cells', named as in <c>v[0]</c>. The parameter <c>strength</c> comes first.
    /// It starts where the network does, so equal cells with equal starts stay together, even if that is unstable.
    /// </remarks>
    /// <exception cref="ArgumentException">It has over <see cref="MostModelStates"/> states, or its kicks have no threshold.</exception>
    public IModel AsModel()
    {
        long states = (long)cells.Length * cells[0].Layout.StateCount;
        if (states > MostModelStates)
            throw new ArgumentException($"A network that is taken as a model may have {MostModelStates} states, and this one has {states}.");

        var kernel = new NetworkKernel(cells[0].Kernel, typical(default).Coupling, Topology, double.NegativeInfinity);
        if (kernel.Places.MarksPeaks)
        {
            throw new ArgumentException($"{cells[0].Layout.Name} has no threshold that fires, so its kicks are sent at its peaks, "
                + "which a model cannot do. Give it a threshold on the upstroke.");
        }

        return new NetworkModel(kernel.Join(Strength, cells));
    }

    /// <summary>The phase model: the typical cell's H, with each cell's own frequency.</summary>
    /// <remarks>The frequencies are those of the cells' own cycles, or come from the adjoint if there are over 200 kinds of cell.</remarks>
    /// <exception cref="DynamicsException">A cell has no cycle of its own.</exception>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "The longer overload has no optional parameter.")]
    public PhaseNetwork Reduce(CancellationToken cancellation = default) => Reduce(null, cancellation);

    /// <inheritdoc cref="Reduce(CancellationToken)"/>
    public PhaseNetwork Reduce(IProgress<double>? progress, CancellationToken cancellation)
    {
        double[] frequencies = Work.Run(progress, typical(cancellation).Frequencies, cancellation);
        Interaction reduced = typical(cancellation).Reduce(cancellation);
        return new(1 / reduced.Response.Cycle.Period * reduced.H, Topology, frequencies, Strength);
    }

    /// <summary>Each cell's asymptotic phase at the start, from which the phase model should run.</summary>
    /// <exception cref="DynamicsException">The typical cell has no cycle.</exception>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "The longer overload has no optional parameter.")]
    public IReadOnlyList<double> StartingPhases(CancellationToken cancellation = default) => StartingPhases(null, cancellation);

    /// <inheritdoc cref="StartingPhases(CancellationToken)"/>
    public IReadOnlyList<double> StartingPhases(IProgress<double>? progress, CancellationToken cancellation) =>
        Work.Run(progress, work => GivenPhases ?? typical(cancellation).Phases(cells, work), cancellation).AsReadOnly();

    /// <summary>Runs the full network.</summary>
    /// <param name="time">How long to run.</param>
    /// <param name="tolerance">The error allowed in one step, relative to each state's size.</param>
    /// <param name="progress">Told the share done.</param>
    /// <param name="cancellation">Stops the run.</param>
    /// <exception cref="ArgumentException">The network has too many connections to be run in full.</exception>
    /// <exception cref="DynamicsException">A cell chatters, slides, diverges or gives no number, or a cascade never ends.</exception>
    public FullRun Simulate(double time, double tolerance = LimitCycle.DefaultTolerance, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        Arguments.Positive(time, nameof(time));
        StepControl.CheckTolerance(tolerance);
        TypicalCell cell = typical(cancellation);
        BoundCoupling coupling = cell.Coupling;
        bool isSummed = NetworkKernel.IsMeanField(coupling.Layout, Topology) && coupling.Layout.Pulses.Length == 0;
        long limit = coupling.Layout.Switches.Length > 0 ? MostSwitches / coupling.Layout.Switches.Length : Topology.MostConnections;
        if (!isSummed && Topology.ConnectionCount > limit)
        {
            throw new ArgumentException(string.Create(CultureInfo.InvariantCulture,
                $"With coupling '{Coupling.Name}' a full network may have {limit:N0} connections, and this one has {Topology.ConnectionCount:N0}. Run its phase model alone."));
        }

        double start = cells[0].Clock.Time;
        var log = new SpikeLog(cells.Length, start, time, cell.Swing, progress, cancellation);
        bool isEventDriven = coupling.Layout.Targets.Length == 0 && cell.Threshold != BoundCoupling.AtPhaseZero;
        double[][] states = isEventDriven
            ? new PulseSimulation(cells, coupling, Topology, Strength, tolerance).Run(start + time, cell.Threshold, log)
            : RunJointly(cell, start + time, tolerance, log);

        double[][] spikes = log.Spikes();
        var patterns = new SpikePatterns(spikes, start, time, cell.Pause);
        string[] warnings = cell.Period > time * (1 - Pattern.Transient)
            ? [$"The last third of the run is shorter than a period, {Failure.Number(cell.Period.Value)}, so a cell may only seem silent. Run for longer."]
            : [];
        return new FullRun(patterns.Classify(), patterns.Trace(), spikes, states, warnings);
    }

    private double[][] RunJointly(TypicalCell cell, double end, double tolerance, SpikeLog log)
    {
        var kernel = new NetworkKernel(cells[0].Kernel, cell.Coupling, Topology, cell.PeakLevel);
        return new JointSimulation(kernel, kernel.Join(Strength, cells), tolerance, cell.Threshold, log).Run(end);
    }
}

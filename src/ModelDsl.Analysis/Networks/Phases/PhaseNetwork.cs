using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>The phase model θᵢ' = ωᵢ + Σ gᵢⱼ H(θⱼ − θᵢ), where g is strength × weight. It never changes, and is thread-safe.</summary>
/// <remarks>
/// Phases are in cycles. Cells that a jump of H holds together take the blend of its two sides that keeps them there.
/// A cell's connection to itself adds g H(0⁻), since its own pulse arrives just after its reset.
/// </remarks>
public sealed class PhaseNetwork
{
    /// <summary>The most cells for which locked states and their eigenvalues are found.</summary>
    public const int MostSolvedCells = 400;

    /// <summary>A network with any interaction function.</summary>
    /// <param name="h">H, with phase as a fraction of the period; for a reduced cell, its H over its period.</param>
    /// <param name="topology">The connections.</param>
    /// <param name="frequencies">Each cell's ω, in cycles per unit of time.</param>
    /// <param name="strength">The factor on every weight.</param>
    public PhaseNetwork(PeriodicCurve h, Topology topology, IEnumerable<double> frequencies, double strength)
    {
        ArgumentNullException.ThrowIfNull(h);
        ArgumentNullException.ThrowIfNull(topology);
        (H, Topology, Strength) = (h, topology, Finite(strength, nameof(strength)));
        Frequencies = ForEachCell(frequencies, nameof(frequencies)).AsReadOnly();
    }

    /// <summary>The interaction function.</summary>
    public PeriodicCurve H { get; }

    /// <summary>The connections.</summary>
    public Topology Topology { get; }

    /// <summary>Each cell's own frequency.</summary>
    public IReadOnlyList<double> Frequencies { get; }

    /// <summary>The factor on every weight.</summary>
    public double Strength { get; }

    /// <summary>Kuramoto's order parameter |Σ exp(2πiθ)| / N: 1 in synchrony, and 0 when the phases are spread evenly.</summary>
    public static double Order(ReadOnlySpan<double> phases)
    {
        double real = 0, imaginary = 0;
        foreach (double phase in phases)
        {
            (double sin, double cos) = double.SinCosPi(2 * phase);
            (real, imaginary) = (real + cos, imaginary + sin);
        }

        return phases.IsEmpty ? 0 : Math.Min(1, double.Hypot(real, imaginary) / phases.Length);
    }

    /// <summary>Runs from given phases at time 0.</summary>
    /// <param name="phases">Each cell's start.</param>
    /// <param name="time">How long to run.</param>
    /// <param name="tolerance">The error allowed in one step, in cycles.</param>
    /// <param name="progress">Told the share done.</param>
    /// <param name="cancellation">Stops the run.</param>
    public PhaseRun Simulate(
        IEnumerable<double> phases, double time, double tolerance = 1e-12, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        Arguments.Positive(time, nameof(time));
        StepControl.CheckTolerance(tolerance);
        return new PhaseSimulation(this, ForEachCell(phases, nameof(phases)), tolerance).Run(time, progress, cancellation);
    }

    /// <summary>The locked state, stable or not, that Newton's method reaches from given phases; null if it reaches none.</summary>
    /// <exception cref="ArgumentException">There are more than <see cref="MostSolvedCells"/> cells.</exception>
    public NetworkLock? LockedStateNear(IEnumerable<double> phases) => LockedStateNear(phases, CancellationToken.None);

    /// <inheritdoc cref="LockedStateNear(IEnumerable{double})"/>
    public NetworkLock? LockedStateNear(IEnumerable<double> phases, CancellationToken cancellation) =>
        Work.Run(null, work => new LockSearch(this, work).Near(ForEachCell(phases, nameof(phases)), Strength), cancellation);

    /// <summary>The locked states that Newton's method reaches from synchrony, from waves and from scattered starts; the stable ones first.</summary>
    /// <remarks>The search is dense for a few cells. Many cells may have states that it does not find.</remarks>
    /// <exception cref="ArgumentException">There are more than <see cref="MostSolvedCells"/> cells.</exception>
    public IReadOnlyList<NetworkLock> LockedStates() => LockedStates(null, CancellationToken.None);

    /// <inheritdoc cref="LockedStates()"/>
    public IReadOnlyList<NetworkLock> LockedStates(IProgress<double>? progress, CancellationToken cancellation) =>
        Work.Run(progress, work => new LockSearch(this, work).All(Strength), cancellation);

    /// <summary>The weakest strength, of the same sign as this network's, down to which a stable state of strong coupling stays stable.</summary>
    /// <returns>0 for equal frequencies; null if even strong coupling has no stable locked state.</returns>
    /// <exception cref="ArgumentException">There are more than <see cref="MostSolvedCells"/> cells.</exception>
    public double? CriticalStrength() => CriticalStrength(null, CancellationToken.None);

    /// <inheritdoc cref="CriticalStrength()"/>
    public double? CriticalStrength(IProgress<double>? progress, CancellationToken cancellation) =>
        Work.Run(progress, work => new LockSearch(this, work).Critical(Strength < 0 ? -1 : 1), cancellation);

    private static double Finite(double value, string name) =>
        double.IsFinite(value) ? value : throw new ArgumentException($"The {name} must be finite, not {Failure.Number(value)}.", name);

    private double[] ForEachCell(IEnumerable<double> values, string name)
    {
        ArgumentNullException.ThrowIfNull(values, name);
        double[] all = [.. values.Select(value => Finite(value, name))];
        return all.Length == Topology.Cells ? all : throw new ArgumentException($"There are {all.Length} {name} for {Topology.Cells} cells.", name);
    }
}

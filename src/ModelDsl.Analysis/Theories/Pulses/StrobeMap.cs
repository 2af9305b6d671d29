using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>Two equal cells that exchange pulses, seen each time the first has fired: F(φ) = q + g(q), with q = φ − g(1 − φ).</summary>
/// <remarks>
/// Phase runs from 0, just after a cell sends its pulse, to 1, just before it sends the next. A phase that a pulse takes out of
/// that range is wrapped if g(0) = g(1), and otherwise held at the nearer end. It is thread-safe if g is.
/// </remarks>
public sealed partial class StrobeMap
{
    /// <summary>The map is searched for fixed points and turns at this many even intervals.</summary>
    private const int Intervals = 256;

    /// <summary>g at several phases in [0, 1]; NaN where the cell does not return.</summary>
    private readonly Func<double[], double[]> response;

    /// <summary>The absolute error of g, and whether it is known only up to whole periods.</summary>
    private readonly double noise;
    private readonly bool isUpToPeriods;

    internal StrobeMap(Func<double[], double[]> response, double noise, bool isUpToPeriods = false)
    {
        const double widest = 0.125, probe = 1e-12;
        (this.response, this.noise, this.isUpToPeriods) = (response, noise, isUpToPeriods);
        Start = EndFit.Of(response, noise, widest, probe);
        EndFit mirrored = EndFit.Of(gaps => response(Array.ConvertAll(gaps, gap => 1 - gap)), noise, widest, probe);
        End = mirrored with { Slope = -mirrored.Slope };
    }

    /// <summary>The multiplier of synchrony and Börgers' verdict; null if a pulse near the time of firing takes the cell off its cycle for good.</summary>
    public Synchrony? Synchrony => (synchrony ??= new(Judge())).Value;

    /// <summary>The fixed points in [0, 1), by rising phase; none if every phase is one. Two nearer than 1/256 may be missed.</summary>
    public IReadOnlyList<StrobeFixedPoint> FixedPoints => field ??= [.. FindFixedPoints()];

    /// <summary>Whether the map leaves every phase where it is, to within the error of g.</summary>
    public bool IsIdentity => Array.TrueForAll(GridMoves, move => Math.Abs(move) <= MoveNoise);

    /// <summary>Each assumption of the theory that g breaks, in a sentence; none for a response such as the theta neuron's.</summary>
    public IReadOnlyList<string> BrokenAssumptions => field ??= [.. FindBrokenAssumptions()];

    internal EndFit Start { get; }

    internal EndFit End { get; }

    internal bool VanishesAtEnds => Math.Abs(Start.Value) <= Start.ValueError && Math.Abs(End.Value) <= End.ValueError;

    /// <summary>The phases k / 256, from 0 to 1.</summary>
    internal static double[] Grid { get; } = Analysis.Grid.Edges(Intervals);

    /// <summary>g on the <see cref="Grid"/>.</summary>
    internal double[] GridShifts => field ??= response(Grid);

    /// <summary>F(φ) − φ on the <see cref="Grid"/>.</summary>
    internal double[] GridMoves => field ??= Moves(Grid, [.. Enumerable.Reverse(GridShifts)]);

    /// <summary>The error of F.</summary>
    internal double MoveNoise => 4 * noise;

    private bool Wraps => Math.Abs(Start.Value - End.Value) <= Start.ValueError + End.ValueError;

    /// <summary>The map of any response.</summary>
    /// <param name="response">g(φ) for φ from 0 to 1: the advance, in periods.</param>
    /// <param name="error">The absolute error of its values.</param>
    /// <exception cref="ArgumentException">The response gives no finite number.</exception>
    public static StrobeMap Of(Func<double, double> response, double error = 1e-15)
    {
        ArgumentNullException.ThrowIfNull(response);
        if (!(error >= 0 && error < 0.01))
            throw new ArgumentOutOfRangeException(nameof(error), error, "The error must lie between 0 and 0.01.");
        double Checked(double phase) => response(phase) is var shift && double.IsFinite(shift)
            ? shift
            : throw new ArgumentException($"The response is {Failure.Number(shift)} at phase {Failure.Number(phase)}; it must be a finite number.", nameof(response));
        return new StrobeMap(phases => Array.ConvertAll(phases, Checked), error);
    }

    /// <summary>g(φ), for φ from 0 to 1; null if the cell does not return.</summary>
    public double? Shift(double phase) => Known(response([InRange(phase)])[0]);

    /// <summary>F(φ), for φ from 0 to 1; null if either cell does not return.</summary>
    public double? Next(double phase) => Known(InRange(phase) + Move(phase));

    /// <summary>A phase and its next images, each brought into [0, 1]. The list ends early where a cell does not return.</summary>
    public IReadOnlyList<double> Iterate(double phase, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return Iterate([InRange(phase)], count)[0];
    }

    /// <summary>Several starts at once, which an ensemble takes in the time of one.</summary>
    internal List<double>[] Iterate(double[] phases, int count)
    {
        List<double>[] orbits = Array.ConvertAll(phases, phase => new List<double> { phase });
        for (int k = 0; k < count; k++)
        {
            phases = Array.ConvertAll(Vectors.Add(phases, 1, Moves(phases)), Confine);
            foreach ((List<double> orbit, double phase) in orbits.Zip(phases).Where(pair => !double.IsNaN(pair.Second)))
                orbit.Add(phase);
        }

        return orbits;
    }

    private static double? Known(double value) => double.IsNaN(value) ? null : value;

    private static double InRange(double phase) =>
        phase is >= 0 and <= 1 ? phase : throw new ArgumentOutOfRangeException(nameof(phase), phase, "The phase must lie between 0 and 1.");

    /// <summary>An overshoot that is only the error of g must not carry a phase to the other end.</summary>
    private double Confine(double phase) =>
        Wraps && (phase < -MoveNoise - 1e-15 || phase > 1 + MoveNoise + 1e-15) ? PeriodicCurve.Wrap(phase) : Math.Clamp(phase, 0, 1);

    private double Move(double phase) => Moves([phase])[0];

    private double[] Moves(double[] phases) => Moves(phases, Shifts(Array.ConvertAll(phases, phase => 1 - phase)));

    /// <summary>F(φ) − φ = g(q) − g(1 − φ), which keeps its digits where it is small.</summary>
    private double[] Moves(double[] phases, double[] first) => Vectors.Add(Shifts(Vectors.Add(phases, -1, first)), -1, first);

    private double[] Shifts(double[] phases)
    {
        double[] known = response([.. phases.Where(double.IsFinite).Select(Confine)]);
        int next = 0;
        return Array.ConvertAll(phases, phase => double.IsFinite(phase) ? known[next++] : double.NaN);
    }
}

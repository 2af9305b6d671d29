using System.Diagnostics.CodeAnalysis;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>The coordinate ψ that measures a displacement from a cycle along its slowest mode. It never changes, and is thread-safe.</summary>
/// <remarks>
/// Off the cycle dψ/dt = κψ. At X + ψq the gradient of the phase, in units of time, is Z + ψb, and that of ψ is I + ψc.
/// Each list of curves has one for each state, in declaration order.
/// </remarks>
public sealed class Isostable
{
    /// <summary>A result with a larger relative error is not given.</summary>
    private const double Useless = 1e-3;

    /// <summary>The size against which the error of each of the track's curves is measured.</summary>
    private readonly double[] sizes;

    private Isostable(PhaseResponse response, FloquetMultiplier slowest, Work work)
    {
        LimitCycle cycle = response.Cycle;
        (List<Slice> slices, SlowMode mode, Corrections corrections, double roughness) =
            IsostableSolver.Solve(response, slowest, work);
        (Response, Exponent, Flips) = (response, mode.Exponent, mode.Sign < 0);
        double disagreement = Math.Abs(Exponent * cycle.Period - slowest.LogModulus) / Math.Max(1, Math.Abs(slowest.LogModulus));
        Error = response.Error + 2 * Dense.Norm([mode.Mismatch, mode.Drift, corrections.Defect, roughness]);
        if (!(Math.Max(Error, disagreement) < Useless))
        {
            throw Obstacles.Failure(cycle.Orbit, $"the mode of its slowest multiplier, of modulus {Failure.Number(slowest.Value.Magnitude)}, does not close round the cycle. " +
                "Another multiplier has the same modulus, or this one cannot be told from 0, or the cycle is near grazing. Move a parameter a little.");
        }

        double[] scales = cycle.Orbit.Scales, inverses = Array.ConvertAll(scales, scale => 1 / scale);
        Solution[] solutions = [mode.Q, mode.I, corrections.B, corrections.C];
        Track = new Track(
            [.. slices.Select((slice, k) => Flips && k == 0 ? (0, true) : slice.Start)],
            [.. slices.Select((_, k) => SideBySide(solutions, k, scales.Length))],
            [.. scales, .. inverses, .. inverses, .. inverses]);

        int[] lasting = [.. Enumerable.Range(0, slices.Count).Where(k => slices[k].Duration > EventDelay.Brief * cycle.Period)];
        sizes =
        [
            .. Vectors.Times(lasting.Max(mode.Q.Size), scales),
            .. Vectors.Times(lasting.Max(mode.I.Size), inverses),
            .. Vectors.Times(lasting.Max(corrections.SizeOfB), inverses),
            .. Vectors.Times(lasting.Max(corrections.SizeOfC), inverses),
        ];
        Delays = EventDelay.Of(cycle.Orbit, slices, mode.Q);
    }

    /// <summary>The phase response Z of the same cycle.</summary>
    public PhaseResponse Response { get; }

    /// <summary>κ = ln |μ| / T, for the slowest multiplier μ.</summary>
    public double Exponent { get; }

    /// <summary>The slowest multiplier μ; 0 if it is below the range of doubles.</summary>
    public double Multiplier => (Flips ? -1 : 1) * Math.Exp(Exponent * Response.Cycle.Period);

    /// <summary>Whether μ is negative. Then ψ, q, I and b change sign at phase 0, and the curves are those of the first cycle.</summary>
    public bool Flips { get; }

    /// <summary>The Floquet eigenfunction q. At phase 0 it has length 1, and its largest component is positive.</summary>
    public IReadOnlyList<PeriodicCurve> Eigenfunction => field ??= Curves(0);

    /// <summary>The isostable response I: the change of ψ per unit of a small kick to each state. I·q = 1.</summary>
    public IReadOnlyList<PeriodicCurve> IsostableResponse => field ??= Curves(1);

    /// <summary>b, the change of the phase response per unit of ψ.</summary>
    public IReadOnlyList<PeriodicCurve> PhaseCorrection => field ??= Curves(2);

    /// <summary>c, the change of the isostable response per unit of ψ.</summary>
    public IReadOnlyList<PeriodicCurve> IsostableCorrection => field ??= Curves(3);

    /// <summary>An estimate of the error relative to each curve's size, from its failure to close and to keep its identities.</summary>
    public double Error { get; }

    /// <summary>Reasons to read the results with care, besides the cycle's; usually none.</summary>
    public IReadOnlyList<string> Warnings => field ??= [.. Obstacles.Warnings(Response.Cycle)];

    /// <summary>The components of q, then those of I, b and c.</summary>
    internal Track Track { get; }

    internal EventDelay[] Delays { get; }

    /// <summary>Solves for the slowest mode of a cycle, across its resets and switches.</summary>
    /// <exception cref="DynamicsException">There is no such coordinate: the model has one state, or its slowest multiplier is 0 or complex.</exception>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "The longer overload has no optional parameter.")]
    public static Isostable Of(PhaseResponse response, CancellationToken cancellationToken = default) =>
        Of(response, null, cancellationToken);

    /// <inheritdoc cref="Of(PhaseResponse, CancellationToken)"/>
    /// <remarks>The progress is a rough share of the work, and 1 at the end.</remarks>
    public static Isostable Of(PhaseResponse response, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(response);
        return Work.Run(progress, work => new Isostable(response, Obstacles.Slowest(response.Cycle), work), cancellationToken);
    }

    /// <summary>The series of several solutions on a slice, as that of one long vector.</summary>
    private static double[] SideBySide(Solution[] solutions, int slice, int n)
    {
        double[] series = new double[solutions.Length * solutions[0].Series[slice].Length];
        for (int block = 0; block * n < series.Length; block++)
            Array.Copy(solutions[block % solutions.Length].Series[slice], block / solutions.Length * n, series, block * n, n);
        return series;
    }

    private IReadOnlyList<PeriodicCurve> Curves(int vector)
    {
        int n = Response.Cycle.Orbit.Dimension;
        return [.. Enumerable.Range(vector * n, n).Select(i => Track.Component(i, Error * sizes[i]))];
    }
}

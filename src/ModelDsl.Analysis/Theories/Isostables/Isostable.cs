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

    private Isostable(PhaseResponse response, FloquetMultiplier slowest, IProgress<double>? progress, CancellationToken cancellation)
    {
        LimitCycle cycle = response.Cycle;
        (List<Slice> slices, SlowMode mode, Corrections corrections, double roughness) =
            IsostableSolver.Solve(response, slowest, progress, cancellation);
        (Response, Exponent, Flips) = (response, mode.Exponent, mode.Sign < 0);
        double disagreement = Math.Abs(Exponent * cycle.Period - slowest.LogModulus) / Math.Max(1, Math.Abs(slowest.LogModulus));
        Error = response.Error + 2 * Dense.Norm([mode.Mismatch, mode.Drift, corrections.Defect, roughness]);
        if (!(Math.Max(Error, disagreement) < Useless))
        {
            throw Obstacles.Failure(cycle.Orbit, $"the mode of its slowest multiplier, of modulus {Failure.Number(slowest.Value.Magnitude)}, does not close round the cycle. " +
                "Another multiplier has the same modulus, or this one cannot be told from 0, or the cycle is near grazing. Move a parameter a little.");
        }

        double[] scales = cycle.Orbit.Scales, inverses = Array.ConvertAll(scales, scale => 1 / scale);
        VectorCurve Curve(Solution solution, double[] units, bool flips, Func<int, double> floor) => new(
            Track.Of([.. slices.Select((slice, k) => flips && k == 0 ? (0, true) : slice.Start)], solution.Series, units),
            Vectors.Times(Enumerable.Range(0, slices.Count).Max(k => slices[k].Duration > 1e-9 * cycle.Period ? Math.Max(solution.Size(k), floor(k)) : 0), units),
            Error);
        Q = Curve(mode.Q, scales, Flips, _ => 0);
        I = Curve(mode.I, inverses, Flips, _ => 0);
        B = Curve(corrections.B, inverses, Flips, k => mode.Z.Size(k) * mode.Q.Size(k));
        C = Curve(corrections.C, inverses, false, k => mode.I.Size(k) * mode.Q.Size(k));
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
    public IReadOnlyList<PeriodicCurve> Eigenfunction => Q.Components;

    /// <summary>The isostable response I: the change of ψ per unit of a small kick to each state. I·q = 1.</summary>
    public IReadOnlyList<PeriodicCurve> IsostableResponse => I.Components;

    /// <summary>b, the change of the phase response per unit of ψ.</summary>
    public IReadOnlyList<PeriodicCurve> PhaseCorrection => B.Components;

    /// <summary>c, the change of the isostable response per unit of ψ.</summary>
    public IReadOnlyList<PeriodicCurve> IsostableCorrection => C.Components;

    /// <summary>An estimate of the error relative to each curve's size, from its failure to close and to keep its identities.</summary>
    public double Error { get; }

    /// <summary>Reasons to read the results with care, besides the cycle's; usually none.</summary>
    public IReadOnlyList<string> Warnings => field ??= [.. Obstacles.Warnings(Response.Cycle)];

    internal VectorCurve Q { get; }

    internal VectorCurve I { get; }

    internal VectorCurve B { get; }

    internal VectorCurve C { get; }

    internal EventDelay[] Delays { get; }

    /// <summary>Solves for the slowest mode of a cycle, across its resets and switches.</summary>
    /// <exception cref="DynamicsException">There is no such coordinate: the model has one state, or its slowest multiplier is 0 or complex.</exception>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "The longer overload has no optional parameter.")]
    public static Isostable Of(PhaseResponse response, CancellationToken cancellationToken = default) =>
        Of(response, null, cancellationToken);

    /// <inheritdoc cref="Of(PhaseResponse, CancellationToken)"/>
    /// <param name="response">The cycle's phase response.</param>
    /// <param name="progress">Told a rough share of the work done, and 1 at the end.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static Isostable Of(PhaseResponse response, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(response);
        var isostable = new Isostable(response, Obstacles.Slowest(response.Cycle), RisingProgress.Of(progress), cancellationToken);
        progress?.Report(1);
        return isostable;
    }
}

/// <summary>A curve for each state, with the size against which each one's error is measured.</summary>
internal sealed class VectorCurve(Track track, double[] sizes, double error)
{
    public Track Track => track;

    public IReadOnlyList<PeriodicCurve> Components => field ??= [.. sizes.Select((size, i) => track.Component(i, error * size))];
}

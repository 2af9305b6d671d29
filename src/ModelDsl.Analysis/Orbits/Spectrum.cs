using System.Numerics;
using System.Runtime.InteropServices;
using Eigenvalue = (double Log, System.Numerics.Complex Direction);

namespace ModelDsl.Analysis;

/// <summary>The Floquet multipliers of a cycle, each to its own relative accuracy, from the factors of its monodromy matrix.</summary>
/// <remarks>
/// A step that is right for the slow modes may damp the fast ones by the wrong amount. Liouville's formula,
/// ln det = ∫ trace DF dt, shows which steps do, and those are divided. <see cref="PeriodicQr"/> then gives the eigenvalues.
/// </remarks>
internal static class Spectrum
{
    /// <summary>Beyond this many pieces the fastest multiplier is far below the range of doubles, and is not followed.</summary>
    private const int MostPieces = 3000;

    /// <summary>A factor is divided if it misses Liouville's formula by this many tolerances.</summary>
    private const double AllowedMiss = 100;

    /// <summary>If the factors cannot be divided enough, ln |multiplier| must change by less than this when they are halved.</summary>
    private const double Settled = 1e-4;

    /// <summary>The products of two multipliers must not overflow. The log modulus is not cut.</summary>
    private const double LargestLog = 300;

    /// <summary>In a larger product, rounding would move the trivial multiplier.</summary>
    private const double MostPlainNorm = 100;

    /// <summary>A cycle is plainly stable if one multiplier is this near to 1, and the others are this small.</summary>
    private const double PlainError = 1e-4, PlainModulus = 0.5;

    /// <summary>The multipliers of a closed orbit, by falling modulus. The one nearest to 1 is the trivial one.</summary>
    public static FloquetMultiplier[] Of(Monodromy monodromy)
    {
        FloquetMultiplier[] multipliers = Of([monodromy.Factors], monodromy.Orbit.Dimension, flows => flows[0].Entries);
        int trivial = Enumerable.Range(0, multipliers.Length).MinBy(i => (multipliers[i].Value - 1).Magnitude);
        multipliers[trivial] = multipliers[trivial] with { IsTrivial = true };
        return multipliers;
    }

    /// <summary>The multipliers of a cycle that comes in several stretches, by falling modulus.</summary>
    /// <param name="flows">The factors of each stretch.</param>
    /// <param name="n">The size of the matrices that <paramref name="join"/> makes.</param>
    /// <param name="join">Makes one product of the stretches, or of finer ones. It may project them, and add events.</param>
    public static FloquetMultiplier[] Of(FlowFactors[] flows, int n, Func<FlowFactors[], List<double>> join)
    {
        Eigenvalue[][] misses = Array.ConvertAll(flows, Misses);
        int[][] pieces = [.. flows.Zip(misses, Pieces)];
        long wanted = pieces.Sum(counts => counts.Where(count => count > 1).Sum(count => (long)count));
        if (wanted <= Math.Max(MostPieces, 3 * pieces.Sum(counts => counts.Length)))
            return Of(join([.. flows.Zip(pieces, (flow, counts) => flow.Divided(counts))]), n);

        // Only what survives a halving of the doubtful steps is believed.
        List<double> whole = join(flows);
        List<double> halved = join([.. flows.Zip(pieces, (flow, counts) => flow.Divided([.. counts.Select(count => Math.Min(count, 2))]))]);
        List<Eigenvalue> coarse = PeriodicQr.Eigenvalues(CollectionsMarshal.AsSpan(whole), n);
        List<Eigenvalue> fine = PeriodicQr.Eigenvalues(CollectionsMarshal.AsSpan(halved), n);
        int resolved = 0;
        while (resolved < n && (Math.Abs(fine[resolved].Log - coarse[resolved].Log) < Settled || fine[resolved].Log > -Settled))
            resolved++;
        for (int i = resolved; i < n; i++)
            fine[i] = (double.NaN, 0);

        // The determinant gives the last multiplier from the others.
        if (resolved == n - 1)
        {
            Eigenvalue determinant = Product(Determinants(whole, n).Concat(misses.SelectMany(miss => miss)));
            Eigenvalue others = Product(fine[..^1]);
            fine[^1] = (determinant.Log - others.Log, (determinant.Direction / others.Direction).Real < 0 ? -1 : 1);
        }

        return [.. fine.Select(Describe)];
    }

    /// <summary>The eigenvalues of a product of matrices as they are, by falling modulus.</summary>
    public static FloquetMultiplier[] Of(List<double> factors, int n) =>
        [.. PeriodicQr.Eigenvalues(CollectionsMarshal.AsSpan(factors), n).Select(Describe)];

    /// <summary>The product's own eigenvalues, right to its absolute error; null unless they show beyond doubt a stable cycle.</summary>
    public static FloquetMultiplier[]? IfPlainlyStable(Monodromy monodromy)
    {
        if (!(Dense.Norm(monodromy.Adjoint) < MostPlainNorm))
            return null;
        Complex[] values = [.. Dense.Eigenvalues([.. monodromy.Adjoint], monodromy.Orbit.Dimension).OrderByDescending(Complex.Abs)];
        if (!((values[0] - 1).Magnitude < PlainError && values.Skip(1).All(value => value.Magnitude < PlainModulus)))
            return null;
        return [.. values.Select((value, i) => new FloquetMultiplier(value, Math.Log(value.Magnitude), i == 0, true))];
    }

    /// <summary>Each factor's true determinant over the one that it has.</summary>
    private static Eigenvalue[] Misses(FlowFactors flow) =>
    [
        .. Determinants(flow.Entries, flow.Dimension)
            .Zip(flow.Parts, (own, part) => part.IsEvent ? (0, Complex.One) : (part.Trace - own.Log, own.Direction)),
    ];

    /// <summary>A piece damps by e² at most, which collocation follows to the tolerance.</summary>
    private static int[] Pieces(FlowFactors flow, Eigenvalue[] misses) =>
    [
        .. flow.Parts.Zip(misses, (part, miss) =>
            Math.Abs(miss.Log) <= AllowedMiss * flow.Tolerance ? 1 : 2 + (int)Math.Min(Math.Abs(part.Trace) / 2, MostPieces)),
    ];

    private static IEnumerable<Eigenvalue> Determinants(List<double> factors, int n)
    {
        double[] scratch = new double[n * n];
        for (int at = 0; at < factors.Count; at += scratch.Length)
        {
            factors.CopyTo(at, scratch, 0, scratch.Length);
            yield return Dense.Determinant(scratch, n);
        }
    }

    private static Eigenvalue Product(IEnumerable<Eigenvalue> values) =>
        values.Aggregate((Log: 0.0, Direction: Complex.One), (all, value) => (all.Log + value.Log, all.Direction * value.Direction));

    public static FloquetMultiplier Describe(Eigenvalue eigenvalue)
    {
        if (double.IsNaN(eigenvalue.Log))
            return new FloquetMultiplier(0, double.NegativeInfinity, IsTrivial: false, IsResolved: false);

        // Adding 0 turns the −0 of an underflow into 0.
        Complex value = Math.Exp(Math.Min(eigenvalue.Log, LargestLog)) * eigenvalue.Direction + Complex.Zero;
        return new FloquetMultiplier(value, eigenvalue.Log, IsTrivial: false, IsResolved: true);
    }
}

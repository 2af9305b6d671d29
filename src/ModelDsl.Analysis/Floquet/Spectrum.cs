using System.Numerics;
using System.Runtime.InteropServices;

namespace ModelDsl.Analysis;

/// <summary>The Floquet multipliers, from the factors of the monodromy matrix.</summary>
/// <remarks>
/// A step that is right for the slow modes may damp the fast ones by the wrong amount. Liouville's formula,
/// ln det = ∫ trace DF dt, shows which steps do, and those are divided.
/// </remarks>
internal static class Spectrum
{
    /// <summary>Beyond this many parts the fastest multiplier is far below the range of doubles, and is not followed.</summary>
    private const int MostParts = 3000;

    /// <summary>In a larger product, rounding would move the trivial multiplier.</summary>
    private const double MostPlainNorm = 100;

    public static FloquetMultiplier[] Of(Monodromy monodromy)
    {
        int n = monodromy.Orbit.Dimension;
        int[] divisions = new int[monodromy.Parts.Count];
        double[] scratch = new double[n * n];
        (double logDeterminant, int sign, double wanted) = (0, 1, 0);
        for (int k = 0; k < divisions.Length; k++)
        {
            Monodromy.Part part = monodromy.Parts[k];
            monodromy.Factors.Slice(k * n * n, n * n).CopyTo(scratch);
            (double log, int partSign) = Dense.Determinant(scratch, n);
            logDeterminant += part.Step < 0 ? log : part.Trace;
            sign *= part.Step < 0 ? partSign : 1;
            if (part.Step >= 0 && !(Math.Abs(log - part.Trace) <= 100 * monodromy.Tolerance))
                wanted += divisions[k] = 2 + (int)Math.Min(Math.Abs(part.Trace) / 2, MostParts);
        }

        if (wanted <= Math.Max(MostParts, 3 * divisions.Length))
            return Describe(PeriodicQr.Eigenvalues(Divided(monodromy, divisions), n));

        // Only what survives a halving of the doubtful steps is believed.
        var coarse = PeriodicQr.Eigenvalues(monodromy.Factors, n);
        var fine = PeriodicQr.Eigenvalues(Divided(monodromy, Array.ConvertAll(divisions, parts => parts > 0 ? 2 : 0)), n);
        int resolved = 1;
        while (resolved < n && Math.Abs(fine[resolved].Log - coarse[resolved].Log) < 1e-4)
            resolved++;
        for (int i = resolved; i < n; i++)
            fine[i] = (double.NaN, 0);
        if (resolved == n - 1)
        {
            Complex others = fine[..^1].Aggregate(Complex.One, (product, value) => product * value.Direction);
            fine[^1] = (logDeterminant - fine[..^1].Sum(value => value.Log), others.Real < 0 ? -sign : sign);
        }

        return Describe(fine);
    }

    /// <summary>The product's own eigenvalues, right to its absolute error; null unless they show beyond doubt a stable cycle.</summary>
    public static FloquetMultiplier[]? IfPlainlyStable(Monodromy monodromy)
    {
        if (!(Dense.Norm(monodromy.Adjoint) < MostPlainNorm))
            return null;
        Complex[] values = [.. Dense.Eigenvalues([.. monodromy.Adjoint], monodromy.Orbit.Dimension).OrderByDescending(Complex.Abs)];
        if (!((values[0] - 1).Magnitude < 1e-4 && values.Skip(1).All(value => value.Magnitude < 0.5)))
            return null;
        return [.. values.Select((value, i) => new FloquetMultiplier(value, Math.Log(value.Magnitude), i == 0, true))];
    }

    /// <summary>The factors, with each one that has a count of parts replaced by that many.</summary>
    private static ReadOnlySpan<double> Divided(Monodromy monodromy, int[] divisions)
    {
        if (!divisions.AsSpan().ContainsAnyExcept(0))
            return monodromy.Factors;

        int n = monodromy.Orbit.Dimension;
        var collocation = new Collocation(monodromy.Orbit, monodromy.Orbit.Scales, monodromy.Stages, n);
        var factors = new List<double>();
        double[] identity = Dense.Identity(n), factor = new double[n * n];
        for (int k = 0; k < divisions.Length; k++)
        {
            (int step, double late, double early, _) = monodromy.Parts[k];
            if (divisions[k] == 0)
                factors.AddRange(monodromy.Factors.Slice(k * n * n, n * n));
            for (int j = 0; j < divisions[k]; j++)
            {
                collocation.Solve(step, double.Lerp(late, early, (double)j / divisions[k]), double.Lerp(late, early, (j + 1.0) / divisions[k]), identity);
                collocation.End(identity, factor);
                factors.AddRange(factor);
            }
        }

        return CollectionsMarshal.AsSpan(factors);
    }

    private static FloquetMultiplier[] Describe(List<(double Log, Complex Direction)> eigenvalues)
    {
        // Adding 0 turns the −0 of an underflow into 0.
        Complex[] values = [.. eigenvalues.Select(value => double.IsNaN(value.Log) ? 0 : Math.Exp(Math.Min(value.Log, 709)) * value.Direction + Complex.Zero)];
        int trivial = Enumerable.Range(0, values.Length).MinBy(i => (values[i] - 1).Magnitude);
        return [.. eigenvalues.Select((value, i) => double.IsNaN(value.Log)
            ? new FloquetMultiplier(0, double.NegativeInfinity, i == trivial, false)
            : new FloquetMultiplier(values[i], value.Log, i == trivial, true))];
    }
}

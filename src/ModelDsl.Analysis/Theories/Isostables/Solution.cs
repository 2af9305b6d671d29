using System.Runtime.CompilerServices;

namespace ModelDsl.Analysis;

/// <summary>What a slice adds to a gradient whose equation has a source.</summary>
/// <param name="Stages">A column of <see cref="Slice.Forced"/>.</param>
/// <param name="Jump">What its event adds, going backwards, beyond Sᵀ.</param>
internal readonly record struct Forcing(double[] Stages, double[] Jump);

/// <summary>A solution of the linearised flow on the slices of a cycle, in the orbit's scales.</summary>
internal sealed class Solution(int count, int n)
{
    /// <summary>Corrects a value at the start of a slice, so that it keeps an identity.</summary>
    public delegate double[] Projection(int slice, double[] value);

    /// <summary>The value at the start of each slice.</summary>
    public double[][] Starts { get; } = new double[count][];

    /// <summary>Each slice's series, by order and then by state.</summary>
    public double[][] Series { get; } = new double[count][];

    /// <summary>Carries a displacement once round from phase 0, by x' = (DF + shift) x, and gives what it ends as.</summary>
    public static Solution Forwards(IReadOnlyList<Slice> slices, ref double[] x, double shift, Projection project)
    {
        var solution = new Solution(slices.Count, x.Length);
        for (int k = 0; k < slices.Count; k++)
        {
            solution.Starts[k] = project(k, x);
            (solution.Series[k], x) = slices[k].Carry(isBackward: false, solution.Starts[k], shift);
            x = slices[k].PushAcross(x);
        }

        return solution;
    }

    /// <summary>Carries a gradient once round from phase 1, by −y' = (DFᵀ + shift) y + f.</summary>
    public static Solution Backwards(IReadOnlyList<Slice> slices, double[] y, double shift, Projection project, Forcing[]? f = null)
    {
        var solution = new Solution(slices.Count, y.Length);
        for (int k = slices.Count - 1; k >= 0; k--)
        {
            y = slices[k].PullAcross(y);
            y = f is null ? y : Vectors.Add(y, 1, f[k].Jump);
            (solution.Series[k], y) = slices[k].Carry(isBackward: true, y, shift, f?[k].Stages);
            y = solution.Starts[k] = project(k, y);
        }

        return solution;
    }

    /// <summary>The size on a slice.</summary>
    public double Size(int slice) => Dense.Norm(Series[slice]);

    /// <summary>The size of the last terms on a slice.</summary>
    public double Tail(int slice) => Math.Max(
        Dense.Norm(Series[slice].AsSpan(^n)),
        Dense.Norm(Series[slice].AsSpan(^(2 * n)..^n)) / LinearisedFlow.TermRatio);

    /// <summary>The value at a share of a slice.</summary>
    [MethodImpl(Hot.Kernel)]
    public double[] At(int slice, double share)
    {
        double[] series = Series[slice], value = new double[n];
        Span<double> terms = stackalloc double[series.Length / n];
        for (int a = 0; a < n; a++)
        {
            for (int order = 0; order < terms.Length; order++)
                terms[order] = series[order * n + a];
            value[a] = Chebyshev.At(terms, share);
        }

        return value;
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;

namespace ModelDsl.Analysis;

/// <summary>Several curves on one mesh, stored side by side so that one pass evaluates them all.</summary>
internal sealed class Track
{
    private readonly int[] offsets;
    private readonly double[] terms;

    /// <param name="starts">Where each piece starts, and whether that is a corner. A piece may have no width.</param>
    /// <param name="series">Each piece's Chebyshev terms, by order and then by curve.</param>
    /// <param name="units">What each curve is multiplied by.</param>
    [MethodImpl(Hot.Kernel)]
    public Track((double Phase, bool IsCorner)[] starts, double[][] series, double[] units)
    {
        int n = units.Length;
        (Breaks, Corners, Stride) = (new double[starts.Length + 1], new bool[starts.Length], Dense.Padded(n));
        offsets = new int[Breaks.Length];
        for (int piece = 0; piece < Count; piece++)
        {
            (Breaks[piece], Corners[piece]) = (Math.Min(starts[piece].Phase, 1), starts[piece].IsCorner);
            offsets[piece + 1] = offsets[piece] + series[piece].Length / n * Stride;
        }

        Breaks[^1] = 1;
        terms = new double[offsets[^1]];
        for (int piece = 0; piece < Count; piece++)
        {
            for (int order = 0; order * n < series[piece].Length; order++)
            {
                for (int i = 0; i < n; i++)
                    terms[offsets[piece] + order * Stride + i] = series[piece][order * n + i] * units[i];
            }
        }
    }

    public double[] Breaks { get; }

    public bool[] Corners { get; }

    public int Count => Corners.Length;

    /// <summary>The distance from one term of a curve to its next, and the least length of a result.</summary>
    public int Stride { get; }

    public IEnumerable<double> CornerPhases => Breaks.Where((_, piece) => piece < Count && Corners[piece]);

    /// <summary>Evaluates every curve at a phase in [0, 1], and returns the piece. The hint is a likely one.</summary>
    /// <remarks>It writes <see cref="Stride"/> values, or the first few in whole vectors.</remarks>
    [MethodImpl(Hot.Kernel)]
    public int At(double phase, int hint, Span<double> values)
    {
        int piece = Breaks[hint] <= phase && phase < Breaks[hint + 1] ? hint : PeriodicCurve.Locate(Breaks, phase);
        double width = Breaks[piece + 1] - Breaks[piece];
        var x = new Vector<double>(width > 0 ? 2 * (phase - Breaks[piece]) / width - 1 : 1);
        Vector<double> twice = x + x;
        ref double first = ref terms[offsets[piece]];
        for (int i = 0, count = Math.Min(Stride, values.Length); i < count; i += Vector<double>.Count)
        {
            Vector<double> next = default, afterNext = default;
            for (int at = offsets[piece + 1] - offsets[piece] - Stride + i; at > i; at -= Stride)
                (next, afterNext) = (twice * next + (Vector.LoadUnsafe(ref first, (nuint)at) - afterNext), next);
            (x * next + (Vector.LoadUnsafe(ref first, (nuint)i) - afterNext)).CopyTo(values[i..]);
        }

        return piece;
    }

    public PeriodicCurve Component(int index, double error)
    {
        var builder = new CurveBuilder();
        Span<double> series = stackalloc double[Chebyshev.MostTerms];
        for (int piece = 0; piece < Count; piece++)
        {
            Span<double> all = terms.AsSpan(offsets[piece]..offsets[piece + 1]);
            for (int k = 0; k * Stride < all.Length; k++)
                series[k] = all[k * Stride + index];
            builder.Add(Breaks[piece + 1], series[..(all.Length / Stride)], Corners[piece]);
        }

        return builder.Build(error);
    }
}

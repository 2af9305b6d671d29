using System.Numerics;
using System.Runtime.CompilerServices;

namespace ModelDsl.Analysis;

/// <summary>Several curves on one mesh, stored side by side so that one pass evaluates them all.</summary>
internal sealed class Track
{
    private readonly int[] offsets;
    private readonly double[] terms;

    /// <param name="dimension">How many curves.</param>
    /// <param name="breaks">Where the pieces meet, from 0 to 1. A piece may have no width.</param>
    /// <param name="corners">Whether each piece starts at a corner.</param>
    /// <param name="termCount">The count of Chebyshev terms in a piece.</param>
    public Track(int dimension, double[] breaks, bool[] corners, Func<int, int> termCount)
    {
        (Breaks, Corners, Stride) = (breaks, corners, Padded(dimension));
        offsets = new int[breaks.Length];
        for (int piece = 0; piece < Count; piece++)
            offsets[piece + 1] = offsets[piece] + termCount(piece) * Stride;
        terms = new double[offsets[^1]];
    }

    public double[] Breaks { get; }

    public bool[] Corners { get; }

    public int Count => Corners.Length;

    /// <summary>The distance from one term of a curve to its next, and the least length of a result.</summary>
    public int Stride { get; }

    public IEnumerable<double> CornerPhases => Breaks.Where((_, piece) => piece < Count && Corners[piece]);

    /// <param name="starts">The phase at which each piece starts, and whether that is a corner.</param>
    /// <param name="series">Each piece's terms, by order and then by curve.</param>
    /// <param name="units">What each curve is multiplied by.</param>
    [MethodImpl(Hot.Kernel)]
    public static Track Of(IReadOnlyList<(double Phase, bool IsCorner)> starts, IReadOnlyList<double[]> series, double[] units)
    {
        int n = units.Length;
        double[] breaks = [.. starts.Select(start => Math.Min(start.Phase, 1)), 1];
        var track = new Track(n, breaks, [.. starts.Select(start => start.IsCorner)], piece => series[piece].Length / n);
        for (int piece = 0; piece < track.Count; piece++)
        {
            Span<double> given = series[piece], terms = track.Terms(piece);
            for (int order = 0; order * n < given.Length; order++)
            {
                for (int i = 0; i < n; i++)
                    terms[order * track.Stride + i] = given[order * n + i] * units[i];
            }
        }

        return track;
    }

    public static int Padded(int length) => Dense.Padded(length);

    /// <summary>A piece's terms, by order and then by curve.</summary>
    public Span<double> Terms(int piece) => terms.AsSpan(offsets[piece]..offsets[piece + 1]);

    /// <summary>Evaluates every curve at a phase in [0, 1], and returns the piece.</summary>
    /// <param name="phase">The phase.</param>
    /// <param name="hint">A piece that is likely to hold it.</param>
    /// <param name="values">Receives <see cref="Stride"/> values, or the first few in whole vectors.</param>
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
            Span<double> all = Terms(piece);
            for (int k = 0; k * Stride < all.Length; k++)
                series[k] = all[k * Stride + index];
            builder.Add(Breaks[piece + 1], series[..(all.Length / Stride)], Corners[piece]);
        }

        return builder.Build(error);
    }
}

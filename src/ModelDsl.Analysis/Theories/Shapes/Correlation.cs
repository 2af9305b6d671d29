using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.IntegralTransforms;

namespace ModelDsl.Analysis;

/// <summary>Integrals of one curve against another, split at every break of both, so that they are exact on the pieces.</summary>
internal static class Correlation
{
    /// <summary>Each pair of corners puts a corner in the correlation. Past this many, it is taken from a grid.</summary>
    private const int MostCorners = 2500, MostPieces = 2000, Cells = 1 << 16;

    /// <summary>∫ a(θ) b(θ + lead) dθ.</summary>
    [MethodImpl(Hot.Kernel)]
    public static double At(PeriodicCurve a, PeriodicCurve b, double lead)
    {
        lead = PeriodicCurve.Wrap(lead);
        double sum = 0, from = 0;
        for (int i = 0, j = PeriodicCurve.Locate(b.Breaks, lead); i < a.PieceCount;)
        {
            double endOfA = a.Breaks[i + 1], endOfB = b.Breaks[j + 1] - lead, to = Math.Min(endOfA, endOfB);
            if (to > from)
            {
                (double[] nodes, double[] weights) = GaussRule.Of((Terms(a, i, to - from) + Terms(b, j, to - from)) / 2);
                for (int k = 0; k < nodes.Length; k++)
                {
                    double phase = from + nodes[k] * (to - from);
                    sum += weights[k] * (to - from) * Within(a, i, phase) * Within(b, j, phase + lead);
                }

                from = to;
            }

            if (endOfA <= endOfB)
                i++;
            else if (++j == b.PieceCount)
                (j, lead) = (0, lead - 1);
        }

        return sum;
    }

    /// <summary>The curve φ ↦ ∫ a(θ) (b(θ + φ) − b(θ)) dθ.</summary>
    public static PeriodicCurve Change(PeriodicCurve a, PeriodicCurve b)
    {
        double atZero = At(a, b, 0), rounding = 1e-14 * a.Size * b.Size;
        if ((long)a.Corners.Count * b.Corners.Count <= MostCorners && a.PieceCount + b.PieceCount <= MostPieces)
            return CurveFit.Of(lead => At(a, b, lead) - atZero, b.Corners.SelectMany(_ => a.Corners, (late, early) => late - early), Even(16), rounding);

        double[] samples = OnGrid(a, b);
        samples[0] = samples[Cells] = atZero;
        double error = Even(4).Max(lead => Math.Abs(Interpolate(samples, lead + 0.0137) - At(a, b, lead + 0.0137)));
        return CurveFit.Of(lead => Interpolate(samples, lead) - atZero, [0], Even(64), Math.Max(2 * error, 1e4 * rounding));
    }

    /// <summary>A curve's average between each edge and the next; where two edges meet, the average of its limits.</summary>
    [MethodImpl(Hot.Kernel)]
    public static double[] Means(PeriodicCurve curve, double[] edges)
    {
        double[] means = new double[edges.Length - 1];
        for (int cell = 0, piece = 0; cell < means.Length; cell++)
        {
            double from = edges[cell], end = edges[cell + 1], width = end - from;
            if (width == 0)
                means[cell] = Middle(curve, from);
            while (from < end)
            {
                while (curve.Breaks[piece + 1] <= from)
                    piece++;
                double to = Math.Min(end, curve.Breaks[piece + 1]);
                (double[] nodes, double[] weights) = GaussRule.Of((Terms(curve, piece, to - from) + 1) / 2);
                for (int k = 0; k < nodes.Length; k++)
                    means[cell] += weights[k] * (to - from) / width * Within(curve, piece, from + nodes[k] * (to - from));
                from = to;
            }
        }

        return means;
    }

    /// <summary>A curve's average from each phase to the next, and from the last to the first, all moved on by a lead in [0, 1).</summary>
    public static double[] MeansAround(PeriodicCurve curve, double[] phases, double lead)
    {
        int count = phases.Length, first = Math.Max(0, Array.FindIndex(phases, phase => phase + lead > 1));
        double[] edges = new double[count + 2];
        for (int k = 0; k < count; k++)
            edges[k + 1] = Math.Max(edges[k], phases[(first + k) % count] + lead is var moved && moved > 1 ? moved - 1 : moved);
        edges[^1] = 1;

        double[] means = Means(curve, edges);
        double gap = edges[1] + (1 - edges[^2]);
        means[^1] = gap > 0 ? double.Lerp(means[^1], means[0], edges[1] / gap) : means[0];
        return [.. means.AsSpan(count - first + 1), .. means.AsSpan(1, count - first)];
    }

    /// <summary>The average of the two limits at a phase.</summary>
    public static double Middle(PeriodicCurve curve, double phase) => (curve.LeftLimit(phase) + curve[phase]) / 2;

    /// <summary>The edges of equal cells, from 0 to 1.</summary>
    public static double[] Edges(int cells) => [.. Even(cells), 1];

    private static IEnumerable<double> Even(int count) => Enumerable.Range(0, count).Select(k => (double)k / count);

    /// <summary>Averages over cells, unlike samples, miss no narrow feature and keep the error second order at jumps.</summary>
    private static double[] OnGrid(PeriodicCurve a, PeriodicCurve b)
    {
        double[] edges = Edges(Cells);
        Complex[] Spectrum(PeriodicCurve curve)
        {
            Complex[] values = Array.ConvertAll(Means(curve, edges), mean => new Complex(mean / Cells, 0));
            Fourier.Forward(values, FourierOptions.NoScaling);
            return values;
        }

        Complex[] product = [.. Spectrum(a).Zip(Spectrum(b), (left, right) => Complex.Conjugate(left) * right)];
        Fourier.Inverse(product, FourierOptions.NoScaling);
        return [.. product.Select(value => value.Real), product[0].Real];
    }

    /// <summary>The cubic through the four nearest samples, none from across phase 0, where two resets make a corner.</summary>
    private static double Interpolate(double[] samples, double phase)
    {
        int k = Math.Clamp((int)(phase * Cells) - 1, 0, Cells - 3);
        double x = phase * Cells - k;
        return (x - 2) * (x - 3) * (3 * x * samples[k + 1] - (x - 1) * samples[k]) / 6 + x * (x - 1) * ((x - 2) * samples[k + 3] - 3 * (x - 3) * samples[k + 2]) / 6;
    }

    /// <summary>Over a thousandth of its width, a piece's terms past the fifth are below rounding.</summary>
    [MethodImpl(Hot.Inline)]
    private static int Terms(PeriodicCurve curve, int piece, double length) =>
        length < 1e-3 * curve.Width(piece) ? Math.Min(5, curve.Series(piece).Length) : curve.Series(piece).Length;

    /// <summary>Rounding can put a phase far outside a piece that is narrower than rounding.</summary>
    [MethodImpl(Hot.Inline)]
    private static double Within(PeriodicCurve curve, int piece, double phase) =>
        Chebyshev.At(curve.Series(piece), Math.Clamp((phase - curve.Breaks[piece]) / curve.Width(piece), 0, 1));
}

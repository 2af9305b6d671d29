using System.Runtime.CompilerServices;

namespace ModelDsl.Analysis;

/// <summary>Averages of a curve over intervals, split at its breaks so that they are exact on the pieces.</summary>
internal static class CurveMeans
{
    /// <summary>A curve's average between each edge and the next; where two edges meet, the average of its limits.</summary>
    [MethodImpl(Hot.Kernel)]
    public static double[] Between(PeriodicCurve curve, double[] edges)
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
                {
                    double value = Chebyshev.At(curve.Series(piece), curve.Within(piece, from + nodes[k] * (to - from)));
                    means[cell] += weights[k] * (to - from) / width * value;
                }

                from = to;
            }
        }

        return means;
    }

    /// <summary>A curve's average from each phase to the next, and from the last to the first, all moved on by a lead in [0, 1).</summary>
    public static double[] Around(PeriodicCurve curve, double[] phases, double lead)
    {
        int count = phases.Length, first = Math.Max(0, Array.FindIndex(phases, phase => phase + lead > 1));
        double[] edges = new double[count + 2];
        for (int k = 0; k < count; k++)
            edges[k + 1] = Math.Max(edges[k], phases[(first + k) % count] + lead is var moved && moved > 1 ? moved - 1 : moved);
        edges[^1] = 1;

        double[] means = Between(curve, edges);
        double gap = edges[1] + (1 - edges[^2]);
        means[^1] = gap > 0 ? double.Lerp(means[^1], means[0], edges[1] / gap) : means[0];
        return [.. means.AsSpan(count - first + 1), .. means.AsSpan(1, count - first)];
    }

    /// <summary>The average of the two limits at a phase.</summary>
    public static double Middle(PeriodicCurve curve, double phase) => (curve.LeftLimit(phase) + curve[phase]) / 2;

    /// <summary>Over a thousandth of its width, a piece's terms past the fifth are below rounding.</summary>
    [MethodImpl(Hot.Inline)]
    private static int Terms(PeriodicCurve curve, int piece, double length) =>
        length < 1e-3 * curve.Width(piece) ? Math.Min(5, curve.Series(piece).Length) : curve.Series(piece).Length;
}

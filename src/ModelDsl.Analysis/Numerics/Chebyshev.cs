using System.Numerics;
using System.Runtime.CompilerServices;
using ModelDsl.Lanes;

namespace ModelDsl.Analysis;

/// <summary>Polynomials on 0 ≤ s ≤ 1 as sums of Tₖ(2s − 1).</summary>
internal static class Chebyshev
{
    public const int MostTerms = 32;

    private static readonly Grid?[] Grids = new Grid[MostTerms + 1];

    /// <summary>The series of sʲ, in row j.</summary>
    private static readonly double[] Powers = ExpandPowers();

    /// <summary>The roots of T_count, rising. They avoid the ends, where a curve may jump.</summary>
    public static double Node(int j, int count) => GridOf(count).Nodes[j];

    /// <summary>Clenshaw's recurrence.</summary>
    [MethodImpl(Hot.Kernel)]
    public static double At(ReadOnlySpan<double> series, double s)
    {
        double x = 2 * s - 1, twice = 2 * x, next = 0, afterNext = 0;
        for (int k = series.Length - 1; k > 0; k--)
            (next, afterNext) = (Scalar.Fma(twice, next, series[k] - afterNext), next);
        return Scalar.Fma(x, next, series[0] - afterNext);
    }

    /// <summary>The values at from + (to − from)·node, for nodes that fill whole vectors.</summary>
    [MethodImpl(Hot.Kernel)]
    public static void At(ReadOnlySpan<double> series, double from, double to, ReadOnlySpan<double> nodes, Span<double> values)
    {
        int lanes = Vector<double>.Count, last = nodes.Length - lanes;
        Vector<double> start = new(4 * from - 2), stretch = new(4 * (to - from));

        // Three recurrences run side by side, since each step waits for the one before.
        for (int i = 0; i <= last; i += 3 * lanes)
        {
            int j = Math.Min(i + lanes, last), k = Math.Min(j + lanes, last);
            Vector<double> x = start + stretch * new Vector<double>(nodes[i..]), x1 = default, x2 = default;
            Vector<double> y = start + stretch * new Vector<double>(nodes[j..]), y1 = default, y2 = default;
            Vector<double> z = start + stretch * new Vector<double>(nodes[k..]), z1 = default, z2 = default;
            for (int order = series.Length - 1; order > 0; order--)
            {
                var term = new Vector<double>(series[order]);
                (x1, x2) = (x * x1 + (term - x2), x1);
                (y1, y2) = (y * y1 + (term - y2), y1);
                (z1, z2) = (z * z1 + (term - z2), z1);
            }

            var first = new Vector<double>(series[0]);
            (0.5 * x * x1 + (first - x2)).CopyTo(values[i..]);
            (0.5 * y * y1 + (first - y2)).CopyTo(values[j..]);
            (0.5 * z * z1 + (first - z2)).CopyTo(values[k..]);
        }
    }

    /// <summary>The series through values at the nodes.</summary>
    [MethodImpl(Hot.Inline)]
    public static void Interpolate(ReadOnlySpan<double> values, Span<double> series) =>
        Dense.Combine(values, GridOf(values.Length).Transform, series[..values.Length]);

    /// <summary>The same polynomial with [from, to] as its interval, in as many terms as the result holds.</summary>
    [MethodImpl(Hot.Kernel)]
    public static void Restrict(ReadOnlySpan<double> series, double from, double to, Span<double> result)
    {
        if (from == 0 && to == 1)
        {
            result.Clear();
            series.CopyTo(result);
            return;
        }

        Span<double> values = stackalloc double[MostTerms];
        At(series, from, to, GridOf(result.Length).Nodes, values);
        Interpolate(values[..result.Length], result);
    }

    /// <summary>The derivative by s, in as many terms.</summary>
    public static void Differentiate(ReadOnlySpan<double> series, Span<double> result)
    {
        result[series.Length - 1] = 0;
        for (int k = series.Length - 1; k > 0; k--)
            result[k - 1] = 4 * k * series[k] + (k + 1 < series.Length ? result[k + 1] : 0);
        result[0] /= 2;
    }

    public static double Mean(ReadOnlySpan<double> series)
    {
        double sum = 0;
        for (int k = 0; k < series.Length; k += 2)
            sum += series[k] / (1 - k * k);
        return sum;
    }

    /// <summary>A bound on the size of a sum of these terms.</summary>
    [MethodImpl(Hot.Kernel)]
    public static double Bound(ReadOnlySpan<double> terms)
    {
        double sum = 0;
        foreach (double term in terms)
            sum += Math.Abs(term);
        return sum;
    }

    /// <summary>The series of n polynomials in s. Both are laid out by order, and then by polynomial.</summary>
    [MethodImpl(Hot.Kernel)]
    public static double[] FromPowers(ReadOnlySpan<double> coefficients, int n)
    {
        double[] series = new double[coefficients.Length];
        for (int at = 0; at < coefficients.Length; at++)
        {
            (int power, int i) = Math.DivRem(at, n);
            for (int k = 0; k <= power; k++)
                series[k * n + i] += coefficients[at] * Powers[power * MostTerms + k];
        }

        return series;
    }

    [MethodImpl(Hot.Inline)]
    private static Grid GridOf(int count) => Grids[count] ?? Tabulate(count);

    private static Grid Tabulate(int count)
    {
        int stride = Dense.Padded(count);
        double[] nodes = new double[stride], transform = new double[count * stride];
        for (int j = 0; j < count; j++)
        {
            double Cosine(int k) => double.CosPi(k * (2 * (count - j) - 1) % (4 * count) / (2.0 * count));
            nodes[j] = (1 + Cosine(1)) / 2;
            for (int k = 0; k < count; k++)
                transform[j * stride + k] = Cosine(k) * (k == 0 ? 1 : 2) / count;
        }

        return Grids[count] = new Grid(nodes, transform);
    }

    /// <summary>By s·Tₖ = Tₖ/2 + (Tₖ₊₁ + T|ₖ₋₁|)/4.</summary>
    private static double[] ExpandPowers()
    {
        double[] powers = new double[MostTerms * MostTerms];
        powers[0] = 1;
        for (int j = 1; j < MostTerms; j++)
        {
            for (int k = 0; k < j; k++)
            {
                double term = powers[(j - 1) * MostTerms + k];
                powers[j * MostTerms + k] += term / 2;
                powers[j * MostTerms + k + 1] += term / 4;
                powers[j * MostTerms + Math.Abs(k - 1)] += term / 4;
            }
        }

        return powers;
    }

    /// <summary>The nodes, and in row j what a value of 1 at node j adds to the series. Both are padded to whole vectors.</summary>
    private sealed record Grid(double[] Nodes, double[] Transform);
}

using System.Runtime.CompilerServices;
using ModelDsl.Lanes;

namespace ModelDsl.Analysis;

/// <summary>Polynomials on 0 ≤ s ≤ 1 as sums of Tₖ(2s − 1).</summary>
internal static class Chebyshev
{
    public const int MostTerms = 32;

    /// <summary>For each count of nodes, Tₖ at node j in place k·count + j.</summary>
    private static readonly double[]?[] Cosines = new double[MostTerms + 1][];

    /// <summary>The series of sʲ, in row j.</summary>
    private static readonly double[] Powers = ExpandPowers();

    /// <summary>The roots of T_count, rising. They avoid the ends, where a curve may jump.</summary>
    public static double Node(int j, int count) => count == 1 ? 0.5 : (1 + CosinesOf(count)[count + j]) / 2;

    /// <summary>Clenshaw's recurrence.</summary>
    [MethodImpl(Hot.Kernel)]
    public static double At(ReadOnlySpan<double> series, double s)
    {
        double x = 2 * s - 1, twice = 2 * x, next = 0, afterNext = 0;
        for (int k = series.Length - 1; k > 0; k--)
            (next, afterNext) = (Scalar.Fma(twice, next, series[k] - afterNext), next);
        return Scalar.Fma(x, next, series[0] - afterNext);
    }

    /// <summary>The series through values at the nodes.</summary>
    [MethodImpl(Hot.Kernel)]
    public static void Interpolate(ReadOnlySpan<double> values, Span<double> series)
    {
        int count = values.Length;
        double[] cosines = CosinesOf(count);
        for (int k = 0; k < count; k++)
            series[k] = Dense.Dot(cosines.AsSpan(k * count, count), values) * (k == 0 ? 1 : 2) / count;
    }

    /// <summary>The same polynomial with [from, to] as its interval, in as many terms as the result holds.</summary>
    public static void Restrict(ReadOnlySpan<double> series, double from, double to, Span<double> result)
    {
        if (from == 0 && to == 1)
        {
            result.Clear();
            series.CopyTo(result);
            return;
        }

        Span<double> values = stackalloc double[result.Length];
        for (int j = 0; j < values.Length; j++)
            values[j] = At(series, from + (to - from) * Node(j, values.Length));
        Interpolate(values, result);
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
    public static double Bound(ReadOnlySpan<double> terms)
    {
        double sum = 0;
        foreach (double term in terms)
            sum += Math.Abs(term);
        return sum;
    }

    /// <summary>The series of s to a power.</summary>
    public static ReadOnlySpan<double> OfPower(int power) => Powers.AsSpan(power * MostTerms, power + 1);

    private static double[] CosinesOf(int count) => Cosines[count] ?? Tabulate(count);

    private static double[] Tabulate(int count)
    {
        double[] cosines = new double[count * count];
        for (int i = 0; i < cosines.Length; i++)
            cosines[i] = double.CosPi(i / count * (2 * (count - i % count) - 1) % (4 * count) / (2.0 * count));
        return Cosines[count] = cosines;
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
}

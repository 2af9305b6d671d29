using System.Runtime.CompilerServices;
using ModelDsl.Lanes;

namespace ModelDsl.Numerics;

/// <summary>B(x) = x/(eˣ − 1), the generating function of the Bernoulli numbers, and its derivatives.</summary>
internal static class BernoulliFunction
{
    /// <summary>B₂ₖ/(2k)! for k = 1, 2, ...; enough for three derivatives to rounding on |x| ≤ 1.</summary>
    private static ReadOnlySpan<double> EvenTerms =>
    [
        0.08333333333333333, -0.001388888888888889, 3.306878306878307e-05, -8.267195767195768e-07,
        2.08767569878681e-08, -5.284190138687493e-10, 1.3382536530684679e-11, -3.3896802963225827e-13,
        8.586062056277845e-15, -2.174868698558062e-16, 5.5090028283602295e-18, -1.3954464685812522e-19,
        3.534707039629467e-21,
    ];

    /// <summary>For each derivative, what the even terms become, by falling power.</summary>
    private static readonly double[][] Series = [Differentiated(0), Differentiated(1), Differentiated(2), Differentiated(3)];

    [MethodImpl(Hot.Kernel)]
    public static double Derivative(int n, double x)
    {
        if (Math.Abs(x) <= 1)
            return NearZero(n, x);

        // B(x) = B(−x) − x keeps the exponential below 1, so nothing overflows.
        double far = AwayFromZero(n, Math.Abs(x));
        return x > 0 ? far : (n % 2 == 0 ? far : -far) - (n == 0 ? x : n == 1 ? 1 : 0);
    }

    private static double[] Differentiated(int n)
    {
        double[] terms = new double[EvenTerms.Length - (n == 3 ? 1 : 0)];
        for (int i = 0; i < terms.Length; i++)
        {
            int power = 2 * (EvenTerms.Length - i);
            terms[i] = EvenTerms[power / 2 - 1];
            for (int j = 0; j < n; j++)
                terms[i] *= power - j;
        }

        return terms;
    }

    [MethodImpl(Hot.Inline)]
    private static double NearZero(int n, double x)
    {
        double square = x * x, sum = 0;
        foreach (double term in Series[n])
            sum = Scalar.Fma(sum, square, term);

        return n switch
        {
            0 => 1 - x / 2 + sum * square,
            1 => sum * x - 0.5,
            _ => n % 2 == 0 ? sum : sum * x,
        };
    }

    /// <summary>B = x·q with q = 1/(eˣ − 1) and q' = −q(1 + q).</summary>
    private static double AwayFromZero(int n, double x)
    {
        double decay = Math.Exp(-x), q = decay / (1 - decay), slope = -q * (1 + q);
        return n switch
        {
            0 => x * q,
            1 => q + x * slope,
            2 => slope * (2 - x * (1 + 2 * q)),
            3 => slope * (x * (1 - 6 * slope) - 3 * (1 + 2 * q)),
            _ => throw new ArgumentOutOfRangeException(nameof(n), n, "Three derivatives are available."),
        };
    }
}

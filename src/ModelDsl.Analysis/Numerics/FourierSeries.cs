using System.Runtime.CompilerServices;

namespace ModelDsl.Analysis;

/// <summary>Series in the terms 1, cos 2πθ, sin 2πθ, cos 4πθ, ... Each harmonic is the last one turned by the first.</summary>
internal static class FourierSeries
{
    [MethodImpl(Hot.Kernel)]
    public static double At(ReadOnlySpan<double> coefficients, double phase)
    {
        (double sin, double cos) = double.SinCosPi(2 * phase);
        (double sum, double real, double imaginary) = (coefficients[0], 1, 0);
        for (int k = 2; k < coefficients.Length; k += 2)
        {
            (real, imaginary) = (real * cos - imaginary * sin, real * sin + imaginary * cos);
            sum += coefficients[k - 1] * real + coefficients[k] * imaginary;
        }

        return sum;
    }

    /// <summary>Adds a multiple of each term at a phase to its sum.</summary>
    [MethodImpl(Hot.Kernel)]
    public static void AddTerms(Span<double> sums, double phase, double weight)
    {
        (double sin, double cos) = double.SinCosPi(2 * phase);
        (double real, double imaginary) = (weight, 0);
        sums[0] += real;
        for (int k = 2; k < sums.Length; k += 2)
        {
            (real, imaginary) = (real * cos - imaginary * sin, real * sin + imaginary * cos);
            sums[k - 1] += real;
            sums[k] += imaginary;
        }
    }
}

using System.Runtime.CompilerServices;

namespace ModelDsl.Analysis;

/// <summary>The terms a cos 2πkφ + b sin 2πkφ of a Fourier series. For k = 0, a is the mean.</summary>
/// <param name="Cosine">a.</param>
/// <param name="Sine">b.</param>
public readonly record struct Harmonic(double Cosine, double Sine);

// Integrals against other functions, split at every break so that jumps cost no accuracy.
public sealed partial class PeriodicCurve
{
    /// <summary>The most harmonics that can be asked for.</summary>
    public const int MostHarmonics = 4096;

    /// <summary>The Fourier coefficients for k = 0 to <paramref name="highest"/>.</summary>
    [MethodImpl(Hot.Kernel)]
    public IReadOnlyList<Harmonic> Harmonics(int highest)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(highest);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(highest, MostHarmonics);
        double[] cosines = new double[highest + 1], sines = new double[highest + 1];
        for (int piece = 0; piece < PieceCount; piece++)
        {
            // On two wavelengths, a harmonic is a polynomial of degree 28 to rounding.
            int parts = 1 + (int)(highest * Width(piece) / 2);
            double width = Width(piece) / parts;
            (double[] nodes, double[] weights) = GaussRule.Of(Series(piece).Length / 2 + 15);
            for (int at = 0; at < parts * nodes.Length; at++)
            {
                double phase = breaks[piece] + width * (at / nodes.Length + nodes[at % nodes.Length]);
                (double sin, double cos) = double.SinCosPi(2 * phase);
                (double real, double imaginary) = (2 * width * weights[at % nodes.Length] * At(piece, phase), 0);
                for (int k = 0; k <= highest; k++)
                {
                    (cosines[k], sines[k]) = (cosines[k] + real, sines[k] + imaginary);
                    (real, imaginary) = (real * cos - imaginary * sin, real * sin + imaginary * cos);
                }
            }
        }

        cosines[0] /= 2;
        return [.. cosines.Zip(sines, (a, b) => new Harmonic(a, b))];
    }
}

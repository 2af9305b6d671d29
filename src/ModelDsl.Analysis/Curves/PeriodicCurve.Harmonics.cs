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
        double[] sums = new double[2 * highest + 1];
        for (int piece = 0; piece < PieceCount; piece++)
        {
            // On two wavelengths, a harmonic is a polynomial of degree 28 to rounding.
            int parts = 1 + (int)(highest * Width(piece) / 2);
            double width = Width(piece) / parts;
            (double[] nodes, double[] weights) = GaussRule.Of(Series(piece).Length / 2 + 15);
            for (int at = 0; at < parts * nodes.Length; at++)
            {
                double phase = breaks[piece] + width * (at / nodes.Length + nodes[at % nodes.Length]);
                FourierSeries.AddTerms(sums, phase, 2 * width * weights[at % nodes.Length] * At(piece, phase));
            }
        }

        return [new(sums[0] / 2, 0), .. sums[1..].Chunk(2).Select(pair => new Harmonic(pair[0], pair[1]))];
    }
}

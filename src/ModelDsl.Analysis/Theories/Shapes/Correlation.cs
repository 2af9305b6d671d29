using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.IntegralTransforms;
using static ModelDsl.Analysis.CurveMeans;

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
            return CurveFit.Of(lead => At(a, b, lead) - atZero, b.Corners.SelectMany(_ => a.Corners, (late, early) => late - early), Grid.Phases(16), rounding);

        double[] samples = OnGrid(a, b);
        samples[0] = samples[Cells] = atZero;
        double error = Grid.Phases(4).Max(lead => Math.Abs(Interpolate(samples, lead + 0.0137) - At(a, b, lead + 0.0137)));
        return CurveFit.Of(lead => Interpolate(samples, lead) - atZero, [0], Grid.Phases(64), Math.Max(2 * error, 1e4 * rounding));
    }

    /// <summary>Averages over cells, unlike samples, miss no narrow feature and keep the error second order at jumps.</summary>
    private static double[] OnGrid(PeriodicCurve a, PeriodicCurve b)
    {
        double[] edges = Grid.Edges(Cells);
        Complex[] Spectrum(PeriodicCurve curve)
        {
            Complex[] values = Array.ConvertAll(Between(curve, edges), mean => new Complex(mean / Cells, 0));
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
}

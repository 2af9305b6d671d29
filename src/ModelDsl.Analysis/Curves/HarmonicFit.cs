using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace ModelDsl.Analysis;

/// <summary>Least-squares Fourier series through unevenly spaced points, for every count of harmonics at once.</summary>
/// <remarks>The terms are 1, cos 2πθ, sin 2πθ, cos 4πθ, ... The normal equations of fewer harmonics are a corner of those of more.</remarks>
internal sealed class HarmonicFit
{
    private readonly CurvePoint[] points;
    private readonly double[] phases, moments;
    private readonly Matrix<double> gram;

    public HarmonicFit(CurvePoint[] points, int mostHarmonics)
    {
        (this.points, MostHarmonics, phases) = (points, mostHarmonics, Array.ConvertAll(points, point => point.Phase));
        moments = Moments(phases, Array.ConvertAll(points, point => point.Value), mostHarmonics);

        // With term j = Re(uⱼ eⁱᵏᶿ), a product of two terms is half a sum over the harmonics k + l and k − l.
        double[] sums = Moments(phases, Array.ConvertAll(phases, _ => 1.0), 2 * mostHarmonics);
        Complex Sum(int k) => k == 0 ? sums[0] : new Complex(sums[2 * Math.Abs(k) - 1], Math.Sign(k) * sums[2 * Math.Abs(k)]);
        static Complex Unit(int term) => term > 0 && term % 2 == 0 ? -Complex.ImaginaryOne : 1;
        gram = CreateMatrix.Dense(moments.Length, moments.Length, (i, j) =>
            (Unit(i) * (Unit(j) * Sum((i + 1) / 2 + (j + 1) / 2) + Complex.Conjugate(Unit(j)) * Sum((i + 1) / 2 - (j + 1) / 2))).Real / 2);
    }

    public int MostHarmonics { get; }

    /// <summary>The count of harmonics with the least generalised cross-validation score.</summary>
    public int Best()
    {
        // Forward substitution gives what each further term takes from the sum of squares.
        Matrix<double> factor = gram.Cholesky().Factor;
        double[] gains = new double[moments.Length];
        for (int i = 0; i < gains.Length; i++)
            gains[i] = (moments[i] - Dense.Dot(factor.Row(i).ToArray(), gains)) / factor[i, i];

        double total = points.Sum(point => point.Value * point.Value);
        return Enumerable.Range(1, Math.Clamp(points.Length / 6, 1, MostHarmonics)).MinBy(count =>
            Math.Max(total - gains.Take(2 * count + 1).Sum(gain => gain * gain), 1e-13 * total) / Math.Pow(points.Length - 2 * count - 1, 2));
    }

    public PeriodicCurve Curve(int harmonics)
    {
        double[] coefficients = Solve(moments[..(2 * harmonics + 1)]);
        return CurveFit.Of(phase => FourierSeries.At(coefficients, phase), [], Grid.Edges(1 + harmonics / 2), 0, 1e-13);
    }

    /// <summary>The derivative, by each point's value, of a weighted sum of the fitted curve's values.</summary>
    public double[] Weights(int harmonics, double[] at, double[] weights)
    {
        double[] coefficients = Solve(Moments(at, weights, harmonics));
        return Array.ConvertAll(phases, phase => FourierSeries.At(coefficients, phase));
    }

    private double[] Solve(double[] right) => gram.SubMatrix(0, right.Length, 0, right.Length).Cholesky().Solve(CreateVector.Dense(right)).ToArray();

    /// <summary>Σ value · term, for each term.</summary>
    private static double[] Moments(double[] phases, double[] values, int harmonics)
    {
        double[] sums = new double[2 * harmonics + 1];
        for (int i = 0; i < phases.Length; i++)
            FourierSeries.AddTerms(sums, phases[i], values[i]);
        return sums;
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.IntegralTransforms;

namespace ModelDsl.Analysis;

/// <summary>The exact sum of correlations ∫ a(θ) b(θ + φ) dθ of curves that are polynomials on the same equal cells, by FFT.</summary>
/// <remarks>
/// At the lag (k + s) / cells, cell i of a overlaps cells i + k and i + k + 1 of b. Each pair of terms Tₘ, Tₙ gives a polynomial
/// in s for either overlap, and the sum over i is a discrete correlation of the cells' coefficients.
/// </remarks>
internal sealed class CellCorrelation(int cells)
{
    private const int Terms = CellProjection.Terms, ResultTerms = 2 * Terms;

    /// <summary>The pairs m ≤ n with an even sum, and those with an odd sum.</summary>
    private static readonly Overlaps Even = new(0), Odd = new(1);

    /// <summary>The result's terms, two to a complex number, by cell; until <see cref="Finish"/>, by frequency.</summary>
    private readonly Complex[][] result = Rows(cells);

    /// <summary>Adds the correlation of two curves' polynomials.</summary>
    [MethodImpl(Hot.Kernel)]
    public void Add(CellProjection a, CellProjection b)
    {
        // One transform takes both real sequences, at like sizes.
        Complex[][] spectra = Rows(cells);
        for (int cell = 0; cell < cells; cell++)
        {
            ReadOnlySpan<double> left = a.Series(cell), right = b.Series(cell);
            for (int m = 0; m < Terms; m++)
                spectra[m][cell] = new Complex(left[m] / a.Size, right[m] / b.Size);
        }

        foreach (Complex[] spectrum in spectra)
            Fourier.Forward(spectrum, FourierOptions.NoScaling);
        for (int frequency = 0; frequency <= cells / 2; frequency++)
            AddFrequency(spectra, frequency, a.Size * b.Size / (4.0 * cells * cells));
    }

    /// <summary>Ends the sum, after which it can be evaluated.</summary>
    public void Finish()
    {
        foreach (Complex[] row in result)
            Fourier.Inverse(row, FourierOptions.NoScaling);
    }

    /// <summary>The value at a lag in [0, 1].</summary>
    [MethodImpl(Hot.Kernel)]
    public double At(double lag)
    {
        int cell = Math.Min((int)(lag * cells), cells - 1);
        Span<double> series = stackalloc double[ResultTerms];
        for (int k = 0; k < Terms; k++)
            (series[2 * k], series[2 * k + 1]) = (result[k][cell].Real, result[k][cell].Imaginary);
        return Chebyshev.At(series, lag * cells - cell);
    }

    private static Complex[][] Rows(int length) => Array.ConvertAll(new int[Terms], _ => new Complex[length]);

    [MethodImpl(Hot.Kernel)]
    private void AddFrequency(Complex[][] spectra, int frequency, double scale)
    {
        int mirror = (cells - frequency) % cells;
        Span<Complex> left = stackalloc Complex[Terms], right = stackalloc Complex[Terms];
        for (int m = 0; m < Terms; m++)
        {
            Complex here = spectra[m][frequency], there = Complex.Conjugate(spectra[m][mirror]);
            (left[m], right[m]) = (scale * Complex.Conjugate(here + there), -Complex.ImaginaryOne * (here - there));
        }

        Span<Complex> even = stackalloc Complex[ResultTerms], odd = stackalloc Complex[ResultTerms];
        Even.Sum(left, right, even);
        Odd.Sum(left, right, odd);

        // The overlap with the next cell is the mirror image of the first: its term t has the sign (−1)^(m + n + t).
        (double sin, double cos) = double.SinCosPi(2.0 * frequency / cells);
        Complex plus = new(1 + cos, sin), minus = new(1 - cos, -sin);
        for (int k = 0; k < Terms; k++)
        {
            Complex first = plus * even[2 * k] + minus * odd[2 * k], second = minus * even[2 * k + 1] + plus * odd[2 * k + 1];
            result[k][frequency] += new Complex(first.Real - second.Imaginary, first.Imaginary + second.Real);
            if (mirror != frequency)
                result[k][mirror] += new Complex(first.Real + second.Imaginary, second.Real - first.Imaginary);
        }
    }

    /// <summary>The series in s of ∫ Tₘ(u) Tₙ(u + s) du from 0 to 1 − s. Swapping m and n multiplies it by (−1)^(m + n).</summary>
    private sealed class Overlaps
    {
        private readonly int parity, count;
        private readonly double[] rows = new double[Terms * Terms * ResultTerms / 2];

        public Overlaps(int parity)
        {
            this.parity = parity;
            (double[] nodes, double[] weights) = GaussRule.ForProducts;
            double[] samples = new double[rows.Length], early = new double[Terms], late = new double[Terms];
            for (int t = 0; t < ResultTerms; t++)
            {
                double s = Chebyshev.Node(t, ResultTerms);
                for (int j = 0; j < nodes.Length; j++)
                {
                    Fill(early, (1 - s) * nodes[j], (1 - s) * weights[j]);
                    Fill(late, (1 - s) * nodes[j] + s, 1);
                    count = 0;
                    for (int m = 0; m < Terms; m++)
                    {
                        for (int n = m + parity; n < Terms; n += 2)
                            samples[count++ * ResultTerms + t] += early[m] * late[n] / (m == n ? 2 : 1);
                    }
                }
            }

            for (int pair = 0; pair < count; pair++)
                Chebyshev.Interpolate(samples.AsSpan(pair * ResultTerms, ResultTerms), rows.AsSpan(pair * ResultTerms));
        }

        /// <summary>The sum of leftₘ · rightₙ times their series, over the pairs of this parity in both orders.</summary>
        [MethodImpl(Hot.Kernel)]
        public void Sum(ReadOnlySpan<Complex> left, ReadOnlySpan<Complex> right, Span<Complex> series)
        {
            Span<double> real = stackalloc double[count], imaginary = stackalloc double[count];
            double sign = parity == 0 ? 1 : -1;
            for (int m = 0, pair = 0; m < Terms; m++)
            {
                Complex first = left[m], second = sign * right[m];
                for (int n = m + parity; n < Terms; n += 2, pair++)
                {
                    Complex product = first * right[n] + second * left[n];
                    (real[pair], imaginary[pair]) = (product.Real, product.Imaginary);
                }
            }

            Span<double> realSum = stackalloc double[ResultTerms], imaginarySum = stackalloc double[ResultTerms];
            Dense.Combine(real, rows, realSum);
            Dense.Combine(imaginary, rows, imaginarySum);
            for (int t = 0; t < ResultTerms; t++)
                series[t] = new Complex(realSum[t], imaginarySum[t]);
        }

        /// <summary>A multiple of each Tₖ at a point.</summary>
        private static void Fill(double[] values, double s, double factor)
        {
            (values[0], values[1]) = (factor, factor * (2 * s - 1));
            for (int k = 2; k < values.Length; k++)
                values[k] = (4 * s - 2) * values[k - 1] - values[k - 2];
        }
    }
}

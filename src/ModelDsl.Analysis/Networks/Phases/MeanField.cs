using System.Numerics;
using System.Runtime.CompilerServices;

namespace ModelDsl.Analysis;

/// <summary>All-to-all inputs at a cost linear in the cells: with H = Re Σ cₖ exp(2πikφ), each cell needs only the sums Σⱼ exp(2πikθⱼ).</summary>
internal sealed class MeanField(PhaseNetwork network, Harmonic[] series) : PhaseField
{
    private readonly double strength = network.Strength, own = series.Sum(term => term.Cosine);

    // The lanes past the last cell hold 0, and so add nothing.
    private readonly double[] cosines = new double[Dense.Padded(network.Topology.Cells)];
    private readonly double[] sines = new double[Dense.Padded(network.Topology.Cells)];
    private readonly double[] inputs = new double[Dense.Padded(network.Topology.Cells)];
    private readonly Vector<double>[] realSums = new Vector<double>[series.Length];
    private readonly Vector<double>[] imaginarySums = new Vector<double>[series.Length];

    [MethodImpl(Hot.Kernel)]
    public override void Inputs(ReadOnlySpan<double> phases, Span<double> result)
    {
        for (int i = 0; i < phases.Length; i++)
            (sines[i], cosines[i]) = double.SinCosPi(2 * (phases[i] - Math.Round(phases[i])));

        Array.Clear(realSums);
        Array.Clear(imaginarySums);
        for (int i = 0; i < cosines.Length; i += Vector<double>.Count)
        {
            Vector<double> cos = new(cosines, i), sin = new(sines, i), real = cos, imaginary = sin;
            for (int k = 1; k < series.Length; k++)
            {
                realSums[k] += real;
                imaginarySums[k] += imaginary;
                (real, imaginary) = (real * cos - imaginary * sin, real * sin + imaginary * cos);
            }
        }

        for (int k = 1; k < series.Length; k++)
        {
            Complex term = new Complex(series[k].Cosine, -series[k].Sine) * new Complex(Vector.Sum(realSums[k]), Vector.Sum(imaginarySums[k]));
            (realSums[k], imaginarySums[k]) = (new(term.Real), new(term.Imaginary));
        }

        // Horner's rule in exp(−2πiθᵢ). The sums include the cell itself, which H(0) takes out again.
        var constant = new Vector<double>(phases.Length * series[0].Cosine - own);
        for (int i = 0; i < cosines.Length; i += Vector<double>.Count)
        {
            Vector<double> cos = new(cosines, i), sin = new(sines, i), real = default, imaginary = default;
            for (int k = series.Length - 1; k > 0; k--)
            {
                (real, imaginary) = (real + realSums[k], imaginary + imaginarySums[k]);
                (real, imaginary) = (real * cos + imaginary * sin, imaginary * cos - real * sin);
            }

            (strength * (real + constant)).CopyTo(inputs, i);
        }

        inputs.AsSpan(0, phases.Length).CopyTo(result);
    }
}

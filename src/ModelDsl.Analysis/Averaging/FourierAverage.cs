using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.IntegralTransforms;

namespace ModelDsl.Analysis;

/// <summary>H of a smooth cycle and a coupling that is affine in the sender, as a sum of correlations by FFT.</summary>
/// <remarks>With G = g₀(x) + Σ gⱼ(x) yⱼ, H(φ) = ⟨Z·g₀⟩ + Σ ⟨(Z·gⱼ)(θ) Xⱼ(θ + φ)⟩.</remarks>
internal static class FourierAverage
{
    /// <summary>Past the most, <see cref="CrossCorrelation"/> is quicker.</summary>
    private const int FewestSamples = 32, MostSamples = 1 << 11;

    /// <summary>Null where the method does not apply, or would need too many samples.</summary>
    public static PeriodicCurve? Of(PhaseResponse response, BoundCoupling coupling, double allowed)
    {
        if (!coupling.Layout.IsAffineInSender || coupling.Layout.Guards > 0 || response.Track.CornerPhases.Any())
            return null;

        // The first grid must already see the briefest feature of the cycle.
        double[] breaks = response.Track.Breaks;
        double briefest = 1;
        for (int piece = 6; piece < breaks.Length; piece++)
            briefest = Math.Min(briefest, breaks[piece] - breaks[piece - 6]);
        int count = FewestSamples;
        while (count <= MostSamples && count * briefest < 4)
            count *= 2;

        for (; count <= MostSamples; count *= 2)
        {
            (Complex[] harmonics, double aliasing) = Harmonics(response, coupling, count);
            if (!(aliasing <= allowed))
                continue;

            int kept = harmonics.Length;
            for (double dropped = 0; kept > 1 && (dropped += 2 * harmonics[kept - 1].Magnitude) < allowed / 4;)
                kept--;
            double[] series = new double[2 * kept - 1];
            series[0] = harmonics[0].Real;
            for (int k = 1; k < kept; k++)
                (series[2 * k - 1], series[2 * k]) = (2 * harmonics[k].Real, -2 * harmonics[k].Imaginary);
            return CurveFit.Of(phase => FourierSeries.At(series, phase), [], Grid.Phases(1 + kept / 8), allowed);
        }

        return null;
    }

    /// <summary>H's Fourier coefficients from a count of samples, and an estimate of what aliasing has done to them.</summary>
    [MethodImpl(Hot.Kernel)]
    private static (Complex[] Harmonics, double Aliasing) Harmonics(PhaseResponse response, BoundCoupling coupling, int count)
    {
        int[] sources = coupling.Layout.Sources;
        var at = new CyclePoint(response);
        double[] y = new double[at.X.Length], terms = new double[coupling.Layout.Targets.Length];
        double[] scales = response.Cycle.Orbit.Scales;
        Complex[][] pairs = Array.ConvertAll(sources, _ => new Complex[count]);
        double Drive()
        {
            coupling.Terms(at.X, at.Constants, y, at.Constants, terms);
            return coupling.Project(at.Z, terms);
        }

        // The coupling is affine, so a difference gives gⱼ exactly. One transform takes both real curves, at like sizes.
        double mean = 0, evenMean = 0, size = double.Epsilon;
        for (int k = 0; k < count; k++)
        {
            at.MoveWithResponse((double)k / count);
            double rest = Drive();
            (mean, evenMean) = (mean + rest / count, evenMean + (k % 2 == 0 ? 2 * rest / count : 0));
            for (int j = 0; j < sources.Length; j++)
            {
                y[sources[j]] = scales[sources[j]];
                pairs[j][k] = new Complex(Drive() - rest, at.X[sources[j]] / scales[sources[j]]);
                y[sources[j]] = 0;
                size = Math.Max(size, Math.Abs(pairs[j][k].Real));
            }
        }

        var harmonics = new Complex[count / 2];
        harmonics[0] = mean;
        double aliasing = Math.Abs(mean - evenMean);
        foreach (Complex[] pair in pairs)
        {
            foreach (ref Complex sample in pair.AsSpan())
                sample = new Complex(sample.Real / size, sample.Imaginary) / count;
            Fourier.Forward(pair, FourierOptions.NoScaling);
            for (int k = 0; k < count / 2; k++)
            {
                Complex mirror = Complex.Conjugate(pair[(count - k) % count]);
                harmonics[k] += size * Complex.Conjugate(pair[k] + mirror) * (pair[k] - mirror) * new Complex(0, -0.25);
                if (k >= count / 2 - count / 16)
                    aliasing = Math.Max(aliasing, size * Math.Max(pair[k].Magnitude, mirror.Magnitude));
            }
        }

        // What folds onto the large low harmonics lies twice as far out as the last ones seen, and has fallen as much again.
        return (harmonics, aliasing * Math.Min(1, Math.Sqrt(aliasing / size) * 10));
    }
}

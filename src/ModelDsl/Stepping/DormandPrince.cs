using System.Numerics;
using System.Runtime.CompilerServices;
using static ModelDsl.Stepping.DormandPrinceTableau;

namespace ModelDsl.Stepping;

/// <summary>The explicit Runge-Kutta method DOP853, with dense output of degree 7. It needs no Jacobian, and treats all states alike to the last bit.</summary>
internal sealed class DormandPrince(int n, DormandPrince.Field equations)
{
    public const int Degree = 7;

    /// <summary>The step times the fastest rate at which the method turns unstable.</summary>
    public const double StabilityLimit = 6.1;

    private readonly double[][] rates = [.. Enumerable.Range(0, Stages).Select(_ => new double[n])];
    private readonly double[] start = new double[n], end = new double[n], stage = new double[n], fifth = new double[n], third = new double[n];
    private double h;

    /// <summary>Writes the rates at a point, some time into the step.</summary>
    public delegate void Field(double elapsed, ReadOnlySpan<double> x, Span<double> result);

    public ReadOnlySpan<double> StartRates => rates[0];

    /// <summary>The factor on a step that had a given error, in units of the tolerance.</summary>
    public static double Growth(double error) => double.IsNaN(error) ? 0.2 : Math.Clamp(0.85 * Math.Pow(error, -1.0 / 8), 0.2, 6);

    public void Begin(ReadOnlySpan<double> x)
    {
        x[..n].CopyTo(start);
        equations(0, start, rates[0]);
    }

    /// <summary>The largest error of a step, relative to each state's size or its floor.</summary>
    [MethodImpl(Hot.Kernel)]
    public double Try(double step, ReadOnlySpan<double> floors)
    {
        h = step;
        for (int s = 1; s < End; s++)
            Stage(s);
        Combine(Weights[End], h, start, end);
        Combine(FifthOrderError, h, null, fifth);
        Combine(ThirdOrderError, h, null, third);

        double high = 0, low = 0;
        for (int i = 0; i < n; i++)
        {
            double weight = 1 / Math.Max(Math.Max(Math.Abs(start[i]), Math.Abs(end[i])), floors[i]);
            (high, low) = (Math.Max(high, Math.Abs(fifth[i]) * weight), Math.Max(low, Math.Abs(third[i]) * weight));
        }

        return high == 0 ? 0 : high * high / Math.Sqrt(high * high + 0.01 * low * low);
    }

    /// <summary>Writes the last step tried as a polynomial in its fraction, by power and then by state.</summary>
    /// <returns>The step times the fastest rate, roughly.</returns>
    [MethodImpl(Hot.Kernel)]
    public double Interpolate(Span<double> table, int width)
    {
        equations(h, end, rates[End]);

        // The last stage and the end lie at one time, so their difference probes the Jacobian.
        double response = 0, distance = 0;
        for (int i = 0; i < n; i++)
            (response, distance) = (response + Math.Abs(rates[End][i] - rates[End - 1][i]), distance + Math.Abs(end[i] - stage[i]));

        for (int s = End + 1; s < Stages; s++)
            Stage(s);
        Combine(Weights[End], h, null, table.Slice(width, n));
        for (int k = 0; k < Output.Length; k++)
            Combine(Output[k], h, null, table.Slice((4 + k) * width, n));

        // x₀ + s(Δ + (1 − s)(a + s(b + (1 − s)(c + s(d + (1 − s)(e + s f)))))), multiplied out.
        for (int i = 0; i < n; i++)
        {
            double change = table[width + i], slope = h * rates[0][i], a = slope - change, b = change - a - h * rates[End][i];
            double c = table[4 * width + i], d = table[5 * width + i], e = table[6 * width + i], f = table[7 * width + i];
            table[i] = start[i];
            table[width + i] = slope;
            table[2 * width + i] = b - a + c;
            table[3 * width + i] = d + e - b - 2 * c;
            table[4 * width + i] = c - 2 * d - 3 * e + f;
            table[5 * width + i] = d + 3 * (e - f);
            table[6 * width + i] = 3 * f - e;
            table[7 * width + i] = -f;
        }

        return distance > 0 ? h * response / distance : 0;
    }

    private void Stage(int s)
    {
        Combine(Weights[s], h, start, stage);
        equations(Nodes[s] * h, stage, rates[s]);
    }

    /// <summary>result = origin + factor · Σ weights · rates. Nothing is fused, so the lanes and the remainder round alike.</summary>
    [MethodImpl(Hot.Kernel)]
    private void Combine(double[] weights, double factor, double[]? origin, Span<double> result)
    {
        int i = 0;
        for (; i + Vector<double>.Count <= n; i += Vector<double>.Count)
        {
            Vector<double> sum = default;
            for (int s = 0; s < weights.Length; s++)
            {
                if (weights[s] != 0)
                    sum += weights[s] * new Vector<double>(rates[s], i);
            }

            ((origin is null ? default : new Vector<double>(origin, i)) + factor * sum).CopyTo(result[i..]);
        }

        for (; i < n; i++)
        {
            double sum = 0;
            for (int s = 0; s < weights.Length; s++)
            {
                if (weights[s] != 0)
                    sum += weights[s] * rates[s][i];
            }

            result[i] = (origin is null ? 0 : origin[i]) + factor * sum;
        }
    }
}

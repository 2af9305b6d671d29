using System.Runtime.CompilerServices;

namespace ModelDsl.Analysis;

// Curves made from curves. Each is exact on the pieces, so jumps and corners carry over.
public sealed partial class PeriodicCurve
{
    /// <summary>Breaks nearer than this differ only by rounding.</summary>
    private const double SameBreak = 1e-15;

    /// <summary>The sum of two curves.</summary>
    public static PeriodicCurve operator +(PeriodicCurve left, PeriodicCurve right) => Combine(left, 1, right);

    /// <summary>The difference of two curves.</summary>
    public static PeriodicCurve operator -(PeriodicCurve left, PeriodicCurve right) => Combine(left, -1, right);

    /// <summary>A multiple of a curve.</summary>
    public static PeriodicCurve operator *(double factor, PeriodicCurve curve)
    {
        ArgumentNullException.ThrowIfNull(curve);
        if (!double.IsFinite(factor))
            throw new ArgumentOutOfRangeException(nameof(factor), factor, "A curve's factor must be a finite number.");
        double[] Times(double[] values) => Array.ConvertAll(values, value => factor * value);
        return new(curve.breaks, curve.offsets, Times(curve.terms), Times(curve.ends), curve.corners, Math.Abs(factor) * curve.Error);
    }

    /// <summary>The derivative by phase, between the jumps.</summary>
    public PeriodicCurve Derivative()
    {
        var builder = new CurveBuilder();
        Span<double> buffer = stackalloc double[Chebyshev.MostTerms];
        double amplification = 0;
        for (int piece = 0; piece < PieceCount; piece++)
        {
            Span<double> slope = buffer[..Series(piece).Length];
            Chebyshev.Differentiate(Series(piece), slope);
            Dense.Scale(slope, 1 / Width(piece));
            builder.Add(breaks[piece + 1], slope[..Math.Max(1, slope.Length - 1)], corners[piece]);
            amplification += 2 * (slope.Length - 1) * (slope.Length - 1);
        }

        // Markov's bound on each piece, averaged over the period.
        return builder.Build(amplification * Error);
    }

    /// <summary>The curve φ ↦ f(−φ).</summary>
    public PeriodicCurve Reflect()
    {
        var builder = new CurveBuilder();
        Span<double> buffer = stackalloc double[Chebyshev.MostTerms];
        for (int piece = PieceCount - 1; piece >= 0; piece--)
        {
            ReadOnlySpan<double> series = Series(piece);
            for (int k = 0; k < series.Length; k++)
                buffer[k] = k % 2 == 0 ? series[k] : -series[k];
            builder.Add(1 - breaks[piece], buffer[..series.Length], corners[(piece + 1) % PieceCount]);
        }

        return builder.Build(Error);
    }

    /// <summary>The curve φ ↦ f(φ + lead).</summary>
    public PeriodicCurve Shift(double lead)
    {
        lead = Wrap(Wrap(lead) + SameBreak) - SameBreak;
        int first = Locate(breaks, lead + SameBreak);
        bool splits = lead - breaks[first] > SameBreak;
        lead = splits ? lead : breaks[first];
        if (lead == 0)
            return this;

        var builder = new CurveBuilder();
        Span<double> part = stackalloc double[Series(first).Length];
        Chebyshev.Restrict(Series(first), Fraction(first, lead), 1, part);
        builder.Add(breaks[first + 1] - lead, part, corners[first] && !splits);
        for (int k = first + 1; k < first + PieceCount; k++)
        {
            int piece = k % PieceCount;
            builder.Add(breaks[piece + 1] - lead + k / PieceCount, Series(piece), corners[piece]);
        }

        if (splits)
        {
            Chebyshev.Restrict(Series(first), 0, Fraction(first, lead), part);
            builder.Add(1, part, corners[first]);
        }

        return builder.Build(Error);
    }

    /// <summary>(f(φ) − f(−φ)) / 2.</summary>
    public PeriodicCurve OddPart() => 0.5 * (this - Reflect());

    /// <summary>(f(φ) + f(−φ)) / 2.</summary>
    public PeriodicCurve EvenPart() => 0.5 * (this + Reflect());

    /// <summary>The same values with another estimate of their error, as for measured data.</summary>
    public PeriodicCurve WithError(double error) => error >= 0 && double.IsFinite(error)
        ? new(breaks, offsets, terms, ends, corners, error)
        : throw new ArgumentOutOfRangeException(nameof(error), error, "An error must be a finite number, 0 or more.");

    [MethodImpl(Hot.Kernel)]
    private static PeriodicCurve Combine(PeriodicCurve left, double sign, PeriodicCurve right)
    {
        ArgumentNullException.ThrowIfNull(left);
        ArgumentNullException.ThrowIfNull(right);
        var builder = new CurveBuilder();
        Span<double> sum = stackalloc double[Chebyshev.MostTerms], other = stackalloc double[Chebyshev.MostTerms];
        bool isCorner = left.corners[0] || right.corners[0];
        double from = 0;
        for (int a = 0, b = 0; a < left.PieceCount && b < right.PieceCount;)
        {
            double to = Math.Min(left.breaks[a + 1], right.breaks[b + 1]);
            if (to - from > SameBreak)
            {
                int count = Math.Max(left.Series(a).Length, right.Series(b).Length);
                Chebyshev.Restrict(left.Series(a), left.Fraction(a, from), left.Fraction(a, to), sum[..count]);
                Chebyshev.Restrict(right.Series(b), right.Fraction(b, from), right.Fraction(b, to), other[..count]);
                for (int k = 0; k < count; k++)
                    sum[k] += sign * other[k];
                builder.Add(to, sum[..count], isCorner);
                isCorner = false;
            }

            from = to;
            if (left.breaks[a + 1] == to)
                isCorner |= left.corners[++a % left.PieceCount];
            if (right.breaks[b + 1] == to)
                isCorner |= right.corners[++b % right.PieceCount];
        }

        return builder.Build(left.Error + right.Error);
    }
}

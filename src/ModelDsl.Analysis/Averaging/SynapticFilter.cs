using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>A delay or a linear filter f(t) on the sender's signal. It turns H(φ) into ∫ f(t) H(φ − t/T) dt.</summary>
/// <remarks>That is exact for a coupling that is linear in the sender's signal, and for pulses. Times are in the model's unit.</remarks>
public sealed class SynapticFilter
{
    /// <summary>The most periods that a user's filter may last.</summary>
    public const int MostPeriods = 1000;

    /// <summary>The most points that a filter may be given by.</summary>
    public const int MostPoints = 5000;

    /// <summary>A filter briefer than this part of the period is an instant.</summary>
    private const double Instant = 1e-12;

    /// <summary>Past this many corners of a filter, only its jumps are placed exactly.</summary>
    private const int MostCorners = 16;

    private readonly Func<PeriodicCurve, double, PeriodicCurve> apply;

    private SynapticFilter(Func<PeriodicCurve, double, PeriodicCurve> apply) => this.apply = apply;

    /// <summary>The signal arrives a time later: H(φ − delay/T).</summary>
    public static SynapticFilter Delay(double delay) => delay >= 0 && double.IsFinite(delay)
        ? new((h, period) => h.Shift(-delay / period))
        : throw new ArgumentOutOfRangeException(nameof(delay), delay, "A delay must be a finite number, 0 or more.");

    /// <summary>f(t) = exp(−t/τ)/τ, which has area 1.</summary>
    public static SynapticFilter Exponential(double tau) => Decaying(tau, (rate, gain, _) => gain * rate);

    /// <summary>f(t) = t exp(−t/τ)/τ², which has area 1 and peaks at τ.</summary>
    public static SynapticFilter Alpha(double tau) => Decaying(tau, (rate, gain, phase) => gain * rate * rate * (phase + gain * Math.Exp(-rate)));

    /// <summary>Any filter that is 0 outside a stretch of time from 0. It is used as it is, whatever its area.</summary>
    /// <param name="filter">f(t), for 0 &lt; t &lt; <paramref name="duration"/>.</param>
    /// <param name="duration">The time after which it is negligible.</param>
    /// <param name="corners">Times at which it or its slope jumps.</param>
    public static SynapticFilter FromFunction(Func<double, double> filter, double duration, IEnumerable<double>? corners = null)
    {
        ArgumentNullException.ThrowIfNull(filter);
        Arguments.Positive(duration, nameof(duration));
        double[] times = [0, duration, .. corners ?? []];
        return new((h, period) =>
        {
            if (duration > MostPeriods * period)
                throw new ArgumentException($"The filter lasts {Failure.Number(duration / period)} periods; the limit is {MostPeriods}.");
            double Folded(double phase)
            {
                double sum = 0;
                for (int turn = 0; (phase + turn) * period < duration; turn++)
                    sum += period * filter((phase + turn) * period);
                return double.IsFinite(sum) ? sum : throw new ArgumentException($"The filter is not a finite number near t = {Failure.Number(phase * period)}.");
            }

            double[] seeds = Vectors.Times(Math.Min(1, duration / period), Grid.Phases(8));
            return Convolve(h, CurveFit.Of(Folded, times.Select(time => time / period), seeds, 0, 1e-13));
        });
    }

    /// <summary>The filter that joins points by straight lines, and is 0 before the first and after the last.</summary>
    /// <param name="times">Rising, from 0 or later.</param>
    /// <param name="values">f at those times.</param>
    public static SynapticFilter FromPoints(IReadOnlyList<double> times, IReadOnlyList<double> values)
    {
        ArgumentNullException.ThrowIfNull(times);
        ArgumentNullException.ThrowIfNull(values);
        (double[] t, double[] f) = ([.. times], [.. values]);
        if (t.Length is < 2 or > MostPoints || t.Length != f.Length)
            throw new ArgumentException($"A filter needs from 2 to {MostPoints} times, and a value for each.", nameof(times));
        for (int i = 0; i < t.Length; i++)
        {
            if (!(i == 0 ? t[i] >= 0 : t[i] > t[i - 1]))
                throw new ArgumentException($"Point {i} has time {Failure.Number(t[i])}; the times must rise from 0 or later.", nameof(times));
        }

        double Line(double time)
        {
            int i = PeriodicCurve.Locate(t, time);
            return time < t[0] ? 0 : double.Lerp(f[i], f[i + 1], (time - t[i]) / (t[i + 1] - t[i]));
        }

        return FromFunction(Line, t[^1], t);
    }

    /// <summary>This filter, followed by another.</summary>
    public SynapticFilter Then(SynapticFilter next)
    {
        ArgumentNullException.ThrowIfNull(next);
        return new((h, period) => next.apply(apply(h, period), period));
    }

    /// <summary>The filtered interaction function of a cell with a given period.</summary>
    public PeriodicCurve Apply(PeriodicCurve h, double period)
    {
        ArgumentNullException.ThrowIfNull(h);
        return apply(h, Arguments.Positive(period, nameof(period)));
    }

    /// <param name="tau">The time constant.</param>
    /// <param name="factor">What multiplies exp(−rate·phase) in the sum over all periods, given rate = T/τ, gain = 1/(1 − exp(−rate)) and the phase.</param>
    private static SynapticFilter Decaying(double tau, Func<double, double, double, double> factor)
    {
        Arguments.Positive(tau, nameof(tau));
        return new((h, period) =>
        {
            double rate = Math.Max(period / tau, Instant), gain = Math.Exp(Math.Min(rate, 80) / 2) / (2 * Math.Sinh(Math.Min(rate, 80) / 2));
            IEnumerable<double> seeds = ((double[])[4, 12, 24, 45]).Select(constants => constants / rate).Where(phase => phase < 1);
            return rate > 1 / Instant ? h : Convolve(h, CurveFit.Of(phase => factor(rate, gain, phase) * Math.Exp(-rate * phase), [0], seeds, 0, 1e-14));
        });
    }

    private static PeriodicCurve Convolve(PeriodicCurve h, PeriodicCurve kernel)
    {
        IEnumerable<double> Sums(IEnumerable<double> lags) => h.Corners.SelectMany(corner => lags.Select(lag => corner + lag));
        double[] breaks = kernel.Breaks.ToArray();
        double area = Enumerable.Range(0, kernel.PieceCount).Sum(piece => kernel.Width(piece) * Chebyshev.Bound(kernel.Series(piece)));
        bool isSimple = kernel.Corners.Count <= MostCorners;
        double allowed = area * Math.Max(h.Error, (isSimple ? 1e-13 : 1e-9) * h.Size);

        // H is reflected, not the kernel, whose narrowest pieces keep their digits only near phase 0.
        var convolution = new CrossCorrelation([(kernel, h.Reflect())], allowed);
        PeriodicCurve filtered = CurveFit.Of(
            phase => convolution.At(1 - phase),
            Sums(isSimple ? kernel.Corners : kernel.Jumps.Select(jump => jump.Phase).Take(MostCorners)),
            [.. h.Breaks, .. isSimple ? Sums(breaks) : []],
            allowed);
        return filtered.WithError(filtered.Error + area * h.Error);
    }
}

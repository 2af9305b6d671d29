using System.Numerics;

namespace ModelDsl.Analysis;

/// <summary>Kernels that three linear equations make: a′ = −α a, S′ = −β S + gain · a, ε′ = −ε + S.</summary>
/// <remarks>A spike adds 1 to a, or if saturating sets a to 1 and S to 0. The three numbers hold the whole past, so no sum is ever truncated.</remarks>
internal sealed class IntegrateAndFireKernels(double alpha, double beta, double gain, bool saturating) : SpikeKernels
{
    /// <summary>Rounding splits a repeated multiplier of 0 into several of about the root of its size.</summary>
    private const double Floor = 1e-6;

    private const double ShortestPeriod = 1e-7, PeriodsPerDecade = 10;

    private readonly double[] rates = [.. new[] { alpha, beta, 1 }.Order()];

    internal override bool IsSilent => gain == 0;

    internal override bool HasKink => saturating;

    internal override double Accuracy => 1e-14;

    internal override double[] Periods => field ??=
    [
        .. Enumerable.Range(0, (int)(PeriodsPerDecade * Math.Log10(80 / rates[0] / ShortestPeriod)) + 2).Select(k => ShortestPeriod * Math.Pow(10, k / PeriodsPerDecade)),
    ];

    public override double Reset(double time) => time >= 0 ? -Math.Exp(-time) : 0;

    public override double Synapse(double time) => time >= 0 ? Advance(new Trace(1, 0, 0), time).Potential : 0;

    internal override double ResetSum(double age, double period, bool ofSlopes = false) => (ofSlopes ? 1 : -1) * Math.Exp(-age) / Decay.Lost(period);

    internal override double SynapseSum(double age, double period, double interval, bool ofSlopes = false)
    {
        Trace sum = Summed(age, period, interval);
        return ofSlopes ? sum.Current - sum.Potential : sum.Potential;
    }

    internal override double Kink(double interval) => saturating ? -gain * Decay.Through(alpha, beta, interval) : 0;

    /// <summary>Carries a change in each group's v, a and S once round the period. A spike that comes late by δ leaves each changed by its jump in slope times −δ.</summary>
    internal override (Complex[] Multipliers, double Floor) Multipliers(SpikeTimeMap map)
    {
        int groups = map.Feedback.GetLength(0), n = 3 * groups;
        double[] matrix = new double[n * n];
        for (int column = 0; column < n; column++)
        {
            double[] change = new double[n];
            change[column] = 1;
            for (int e = 0; e < map.Spikes.Length; e++)
            {
                Fire(map, e, change);
                Flow(map, (e + 1 < map.Spikes.Length ? map.Spikes[e + 1].Time : map.Spikes[0].Time + map.Period) - map.Spikes[e].Time, change);
            }

            for (int row = 0; row < n; row++)
                matrix[row * n + column] = change[row];
        }

        return (SpikeTimeMap.Eigenvalues(matrix, n, map.Pattern is { } pattern ? Velocity(pattern) : null), Floor);
    }

    private void Fire(SpikeTimeMap map, int e, double[] change)
    {
        (int group, int groups) = (map.Spikes[e].Group, change.Length / 3);
        double delay = -change[3 * group] / map.Slopes[e], kink = Kink(map.Spikes[e].Since);

        // The cut-off of a saturating current moves with the spike. Chow's equation 4.5 lacks this term.
        for (int i = 0; i < groups; i++)
            change[3 * i] -= map.Feedback[i, group] * kink * delay;
        change[3 * group] -= delay;
        change[3 * group + 1] = (saturating ? 0 : change[3 * group + 1]) + alpha * delay;
        change[3 * group + 2] = (saturating ? 0 : change[3 * group + 2]) - gain * delay;
    }

    private void Flow(SpikeTimeMap map, double time, double[] change)
    {
        if (time == 0)
            return;
        (int groups, Trace ofRise, Trace ofCurrent) = (change.Length / 3, Advance(new Trace(1, 0, 0), time), Advance(new Trace(0, 1, 0), time));
        double leak = Math.Exp(-time);
        for (int i = 0; i < groups; i++)
            change[3 * i] *= leak;
        for (int j = 0; j < groups; j++)
        {
            (double rise, double current) = (change[3 * j + 1], change[3 * j + 2]);
            (change[3 * j + 1], change[3 * j + 2]) = (ofRise.Rise * rise, ofRise.Current * rise + ofCurrent.Current * current);
            for (int i = 0; i < groups; i++)
                change[3 * i] += map.Feedback[i, j] * (ofRise.Potential * rise + ofCurrent.Potential * current);
        }
    }

    /// <summary>The rates of v, a and S just before the first spike: the direction of a shift in time.</summary>
    private double[] Velocity(SpikePattern pattern)
    {
        double[] velocity = new double[3 * pattern.Groups.Count];
        double start = pattern.Spikes[0].Time;
        for (int group = 0; group < pattern.Groups.Count; group++)
            velocity[3 * group] = pattern.Slope(group, start);
        foreach (Spike spike in pattern.Spikes)
        {
            Trace sum = Summed(pattern.Age(spike.Time, start), pattern.Period, spike.Until);
            velocity[3 * spike.Group + 1] -= alpha * sum.Rise;
            velocity[3 * spike.Group + 2] += gain * sum.Rise - beta * sum.Current;
        }

        return velocity;
    }

    private Trace Summed(double age, double period, double interval)
    {
        if (saturating)
        {
            double left = Advance(new Trace(1, 0, 0), interval).Potential / Decay.Lost(period);
            return age <= interval ? Advance(new Trace(1, 0, left * Math.Exp(interval - period)), age) : new Trace(0, 0, left * Math.Exp(interval - age));
        }

        double rise = 1 / Decay.Lost(alpha * period), current = gain * Decay.Through(alpha, beta, period) * rise / Decay.Lost(beta * period);
        return Advance(new Trace(rise, current, Potential(new Trace(rise, current, 0), period) / Decay.Lost(period)), age);
    }

    private Trace Advance(Trace from, double t) =>
        new(from.Rise * Math.Exp(-alpha * t), from.Current * Math.Exp(-beta * t) + gain * from.Rise * Decay.Through(alpha, beta, t), Potential(from, t));

    private double Potential(Trace from, double t) =>
        from.Potential * Math.Exp(-t) + from.Current * Decay.Through(beta, 1, t) + gain * from.Rise * Decay.Through(rates[0], rates[1], rates[2], t);

    /// <summary>a, S and ε.</summary>
    private readonly record struct Trace(double Rise, double Current, double Potential);
}

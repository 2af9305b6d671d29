namespace ModelDsl.Analysis;

/// <summary>Gives the verdict on a full network from its spike times, and the phases that grow evenly between them.</summary>
internal sealed class SpikePatterns
{
    /// <summary>The most spikes of the slowest cell in a pattern, before and after the counts are brought to lowest terms.</summary>
    private const int LongestPattern = 48, LongestRatio = 12;

    /// <summary>The period is the mean of this many last repeats, which evens out a small alternation.</summary>
    private const int Averaged = 12;

    private readonly double[][] spikes;

    /// <summary>The firing cells' spikes in the last third.</summary>
    private readonly double[][] active;
    private readonly double start, duration;

    /// <remarks>The pause is a bursting cell's <see cref="TypicalCell.Pause"/>.</remarks>
    public SpikePatterns(double[][] spikes, double start, double duration, (double Length, double Part)? pause)
    {
        (this.start, this.duration) = (start, duration);
        this.spikes = pause is { } typical ? Array.ConvertAll(spikes, times => Onsets(times, typical)) : spikes;
        active = [.. this.spikes.Select(Late).Where(times => times.Length > 0)];
    }

    private double Window => duration * (1 - Pattern.Transient);

    public Pattern Classify()
    {
        double[] frequencies = [.. spikes.Select(Late).Select(times => times.Length > 1 ? (times.Length - 1) / (times[^1] - times[0]) : times.Length / Window)];
        bool isSuppressed = active.Length < spikes.Length;
        var none = new Pattern(isSuppressed ? NetworkState.Suppressed : NetworkState.Unlocked, frequencies, null);
        if (active.MinBy(times => times.Length) is not { Length: > 2 } slowest)
            return none;

        for (int q = 1; q <= LongestPattern && (q == 1 || 3 * q < slowest.Length); q++)
        {
            double span = slowest[^1] - slowest[^(1 + q)];
            int[] counts = Array.ConvertAll(active, times => CountIn(times, span));
            int repeats = (slowest.Length - 1) / q;
            double drift = Drift(slowest, q, counts, repeats);
            none = q == 1 ? none with { Drift = counts.Max() == 1 ? drift : 1 } : none;
            if (q / Pattern.Divisor(counts) > LongestRatio || !Pattern.Settles(drift, repeats < 4 ? drift : Drift(slowest, q, counts, repeats / 2)))
                continue;

            int last = Math.Clamp(repeats / 4 * 2, 1, Averaged), next = 0;
            double period = (slowest[^1] - slowest[^(1 + last * q)]) / last;
            counts = [.. frequencies.Select(frequency => frequency > 0 ? counts[next++] : 0)];
            NetworkState state = isSuppressed ? NetworkState.Suppressed : counts.Max() == q && counts.Min() == q ? NetworkState.Locked : NetworkState.Harmonic;
            return new(state, frequencies, drift, period, counts, state == NetworkState.Locked ? Lags(q, period) : null);
        }

        return none;
    }

    public RunTrace Trace()
    {
        var trace = new RunTrace(spikes.Length, start, duration);
        double[] real = new double[trace.Times.Length], imaginary = new double[trace.Times.Length];
        for (int cell = 0; cell < spikes.Length; cell++)
        {
            for (int k = 0; k < trace.Times.Length; k++)
            {
                double phase = Phase(spikes[cell], trace.Times[k]);
                if (cell < trace.Phases.Length)
                    trace.Phases[cell][k] = phase;
                (double sin, double cos) = double.IsNaN(phase) ? (0, 0) : double.SinCosPi(2 * phase);
                (real[k], imaginary[k]) = (real[k] + cos, imaginary[k] + sin);
            }
        }

        for (int k = 0; k < real.Length; k++)
            trace.Orders[k] = Math.Min(1, double.Hypot(real[k], imaginary[k]) / spikes.Length);
        return trace;
    }

    /// <summary>Before the first spike and after the last, the nearest interval carries on for up to a cycle and a half.</summary>
    private static double Phase(double[] times, double time)
    {
        if (times.Length < 2)
            return double.NaN;
        int k = PeriodicCurve.Locate(times, time);
        double phase = k + (time - times[k]) / (times[k + 1] - times[k]);
        return phase >= -1.5 && phase <= times.Length + 0.5 ? phase : double.NaN;
    }

    /// <summary>The count of a cell's last intervals that comes nearest to a span.</summary>
    private static int CountIn(double[] times, double span)
    {
        int k = PeriodicCurve.Locate(times, times[^1] - span);
        k += times[^1] - span - times[k] > times[k + 1] - (times[^1] - span) ? 1 : 0;
        return Math.Max(1, times.Length - 1 - k);
    }

    /// <summary>The first spike of each burst. A cell whose own pauses are shorter is measured by those, so one that fires evenly keeps every spike.</summary>
    private double[] Onsets(double[] times, (double Length, double Part) pause)
    {
        double[] late = Late(times);
        double gap = pause.Part * Math.Min(pause.Length, late.Skip(1).Select((time, k) => time - late[k]).DefaultIfEmpty(pause.Length).Max());
        return [.. times.Where((time, k) => k == 0 || time - times[k - 1] > gap)];
    }

    private double[] Late(double[] times) => Array.FindAll(times, time => time >= start + Pattern.Transient * duration);

    /// <summary>How far any spike moves against the slowest cell's over the last repeats, in cycles of its own cell.</summary>
    private double Drift(double[] slowest, int q, int[] counts, int repeats)
    {
        double span = slowest[^1] - slowest[^(1 + q)], drift = 0;
        for (int m = 1; m < repeats; m++)
            drift = Math.Max(drift, Math.Abs(slowest[^(1 + m * q)] - slowest[^(1 + (m + 1) * q)] - span) * q / span);
        for (int cell = 0; cell < active.Length && (q == 1 || drift < 1); cell++)
        {
            (double[] times, int p) = (active[cell], counts[cell]);

            // A cell that has fallen silent, or has only just begun, is no part of a pattern.
            if (start + duration - times[^1] > 1.01 * span || times.Length < (repeats - 1) * p)
                return 1;
            for (int back = p; back < times.Length && back / p <= repeats; back++)
            {
                double moved = times[^(1 + back % p)] - times[^(1 + back)] - (slowest[^1] - slowest[^(1 + back / p * q)]);
                drift = Math.Max(drift, Math.Abs(moved) * p / span);
            }
        }

        return drift;
    }

    /// <summary>A pattern of several spikes begins with the one that ends its longest interval.</summary>
    private double[] Lags(int q, double period)
    {
        double Onset(double[] times) => times[Enumerable.Range(times.Length - q, q).MaxBy(k => times[k] - times[Math.Max(0, k - 1)])];
        double first = Onset(active[0]);
        return Array.ConvertAll(active, times => Pattern.Lag((Onset(times) - first) / period));
    }
}

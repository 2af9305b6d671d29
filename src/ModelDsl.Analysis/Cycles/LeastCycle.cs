using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>Closes an orbit from any point near it, and reduces it to its least period.</summary>
internal static class LeastCycle
{
    private const int MostLaps = 1000;

    /// <summary>The cycle; null if the orbit does not close.</summary>
    /// <exception cref="DynamicsException">The solver's errors swamp it.</exception>
    public static LimitCycle? Close(Shooter shooter, Cell guess, double period, bool staysNear, IProgress<double>? progress = null)
    {
        if (shooter.TryShoot(guess, period) is { } trial)
            guess = trial.Anchor().Copy(Regime.OnLevelOf(trial));
        var newton = new CycleNewton(shooter.For(guess.Kernel), progress);
        if (Closed(newton, guess, period, staysNear) is not { } orbit)
            return null;

        double tolerance = shooter.Tolerance, amplitude = orbit.Amplitude(orbit.Scales);
        if (Shorter(newton, orbit, Math.Max(1e-4 * amplitude, 10 * tolerance), tolerance) is { } least)
            return IfSeen(least);
        var whole = new LimitCycle(orbit, tolerance);
        if (whole.TrivialError < Sensitivity.Marked)
            return whole;

        // Noise makes the laps of a sensitive cycle differ, and several may close by chance where one does not.
        double jitter = Sensitivity.Jitter * amplitude;
        if (Shorter(newton, orbit, jitter, tolerance) is { } noisy)
            return IfSeen(noisy);
        if (whole.HidesMultipliers && Laps(orbit, jitter).FirstOrDefault() is { Period: > 0 } lap)
            throw Verdict.Swamped(lap.Period, lap.Miss);
        return IfSeen(whole);

        // A cycle without multipliers counts only if the motion is seen to stay on it.
        LimitCycle? IfSeen(LimitCycle cycle) => !cycle.HidesMultipliers || Sensitivity.Holds(cycle, shooter.Cancellation) ? cycle : null;
    }

    /// <summary>How far a point is from being back at a start: the largest gap in a state, relative to its scale.</summary>
    public static double Miss(ReadOnlySpan<double> start, ReadOnlySpan<double> point, double[] scales)
    {
        double miss = 0;
        for (int i = 0; i < scales.Length; i++)
            miss = Math.Max(miss, Math.Abs(point[i] - start[i]) / scales[i]);
        return miss;
    }

    private static Orbit? Closed(CycleNewton newton, Cell guess, double period, bool staysNear)
    {
        Orbit? orbit = newton.Close(guess, period, staysNear);
        return newton.Swamping is double noise ? throw Verdict.Swamped(period, noise) : orbit;
    }

    /// <summary>The shortest cycle that a closed orbit goes round several times; null if there is none.</summary>
    private static LimitCycle? Shorter(CycleNewton newton, Orbit orbit, double near, double tolerance)
    {
        foreach ((double period, double miss) in Laps(orbit, near))
        {
            if (Closed(newton, orbit.CellAt(0, 0), period, staysNear: true) is not { } shorter)
                continue;

            // Just past a period doubling the shorter cycle is near too, but it is another one, and unstable.
            var least = new LimitCycle(shorter, tolerance);
            if (miss <= 100 * tolerance || !least.Repels)
                return least;
        }

        return null;
    }

    /// <summary>The periods after which an orbit is back near its start, shortest first, each with its relative miss.</summary>
    private static IEnumerable<(double Period, double Miss)> Laps(Orbit orbit, double near)
    {
        double[] start = new double[orbit.Dimension], point = new double[orbit.Dimension];
        orbit.At(0, 0, start);
        for (int laps = Math.Min(orbit.Steps.Length, MostLaps); laps > 1; laps--)
        {
            // A slow start is still near itself a moment later, so it must be back here halfway round as well.
            double period = orbit.Duration / laps, miss = MissAt(period);
            if (miss <= near && MissAt(laps / 2 * period) <= 2 * near)
                yield return (period, miss);
        }

        double MissAt(double time)
        {
            (int step, double s) = orbit.Locate(time);
            orbit.At(step, s, point);
            return Miss(start, point, orbit.Scales);
        }
    }
}

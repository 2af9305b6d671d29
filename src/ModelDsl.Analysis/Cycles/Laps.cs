namespace ModelDsl.Analysis;

/// <summary>Finds out whether a closed orbit goes round a shorter one several times.</summary>
internal static class Laps
{
    private const int Most = 1000;

    /// <summary>The periods after which an orbit is back near its start, shortest first, each with its relative miss.</summary>
    public static IEnumerable<(double Period, double Miss)> Of(Orbit orbit, double near)
    {
        double[] start = new double[orbit.Dimension], point = new double[orbit.Dimension];
        orbit.At(0, 0, start);
        for (int laps = Math.Min(orbit.Steps.Length, Most); laps > 1; laps--)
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
            double miss = 0;
            for (int i = 0; i < point.Length; i++)
                miss = Math.Max(miss, Math.Abs(point[i] - start[i]) / orbit.Scales[i]);
            return miss;
        }
    }
}

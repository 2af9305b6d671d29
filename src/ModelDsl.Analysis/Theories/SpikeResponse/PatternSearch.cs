namespace ModelDsl.Analysis;

/// <summary>Patterns of more than two unknowns, by Newton's method from many seeded starts. It may miss some.</summary>
internal static class PatternSearch
{
    /// <summary>A step of Newton's method costs the cube of the count of spikes; this is shared among the starts.</summary>
    private const double Effort = 60_000;

    /// <summary>The threshold conditions are quadratic in the lag of two clusters that merge, so they hold to 1e-10 at this lag.</summary>
    private const double Merged = 1e-5;

    /// <summary>Patterns in which each group fires once, from given phases and from random ones.</summary>
    public static List<SpikePattern> OneToOne(CellGroups groups, IEnumerable<SpikePattern> models, Work work)
    {
        var random = new Random(0);
        int starts = Starts(groups.Count);
        double[][] shapes = [new double[groups.Count], Grid.Phases(groups.Count)];
        SpikePattern[] known = [.. models, .. shapes.SelectMany(phases => SpikePattern.Stretched(groups, Array.ConvertAll(phases, phase => new[] { phase })))];
        if (known.Length == 0)
            return [];

        // The cells of a known pattern change places, or scatter about it by more and more.
        SpikePattern Start(int k)
        {
            SpikePattern model = known[k % known.Length];
            double[] phases = Array.ConvertAll(model.Times, train => train[0] / model.Period);
            if (k >= known.Length)
                random.Shuffle(phases);
            double scatter = k < starts / 2 || k < known.Length ? 0 : Math.Pow(10, -2 * random.NextDouble());
            return SpikePattern.AtPhases(groups, Array.ConvertAll(phases, phase => phase + scatter * random.NextDouble()), model.Period);
        }

        return PatternNewton.SolveAll([.. Enumerable.Range(0, starts).Select(Start)], work);
    }

    /// <summary>Patterns in which two cells fire p and q times, and no shorter pattern repeats.</summary>
    public static List<SpikePattern> Harmonic(CellGroups pair, int p, int q, Work work)
    {
        var random = new Random(0);
        int starts = Math.Max(40, Starts(p + q) / 2);
        double[] Train(int count, double offset, double scatter) =>
            [.. Enumerable.Range(0, count).Select(k => (k + scatter * (random.NextDouble() - 0.5)) / count + offset)];

        double[] periods = [.. SpikePattern.Stretched(pair, [Train(p, 0, 0), Train(q, 0.5 / (p * q), 0)]).Select(pattern => pattern.Period)];
        IEnumerable<SpikePattern> guesses =
            from period in periods
            from k in Enumerable.Range(0, starts)
            let scatter = k % 3 * 0.2
            select new SpikePattern(pair, [.. new[] { Train(p, 0, scatter / 2), Train(q, (double)k / starts / Math.Max(p, q), scatter) }.Select(train => Array.ConvertAll(train, phase => phase * period))], period);

        return PatternNewton.SolveAll([.. FreeRun.Endings(pair, p, q), .. guesses], work)
            .Where(pattern => !pattern.Times[0].Skip(1).Any(lag => PatternNewton.Match(pattern, pattern, -lag)))
            .Unique((known, pattern) => known.Times[0].Any(lag => PatternNewton.Match(pattern, known, -lag)))
            .ConvertAll(FromShortestInterval);
    }

    /// <summary>Whether no two groups fire together.</summary>
    public static bool AreApart(SpikePattern pattern) => pattern.Spikes.All(spike => pattern.Spikes.All(other =>
        other.Group == spike.Group || Math.Abs(Math.IEEERemainder((other.Time - spike.Time) / pattern.Period, 1)) > Merged));

    private static int Starts(int spikes) => (int)Math.Clamp(Effort / Math.Pow(spikes, 3), 3, 300);

    /// <summary>Any of the first cell's spikes could be time 0; this takes the one that ends its shortest interval.</summary>
    private static SpikePattern FromShortestInterval(SpikePattern pattern)
    {
        double origin = pattern.Spikes.Where(spike => spike.Group == 0).MinBy(spike => spike.Since).Time;
        return new SpikePattern(pattern.Groups, Array.ConvertAll(pattern.Times, train => Array.ConvertAll(train, time => time - origin)), pattern.Period);
    }
}

namespace ModelDsl.Analysis;

/// <summary>Moves a pattern's spikes and its period until every spike comes at threshold.</summary>
/// <remarks>The unknowns are the spikes' phases, with the logarithm of the period in place of the first, which stays at 0.</remarks>
internal static class PatternNewton
{
    /// <summary>Spikes nearer than this share of the period are at one instant, and patterns nearer than <see cref="Same"/> are one.</summary>
    private const double Together = 1e-10, Same = 1e-7;

    /// <summary>The scale of every unknown, and the longest step in such scales.</summary>
    private const double Scale = 0.1, Stride = 2;

    /// <summary>The rounding of a voltage, relative to its drive and threshold; and the noise that a user's kernels may have.</summary>
    private const double Rounding = 3e-16, Noise = 1e-10;

    /// <summary>Most starts lead nowhere, and a step costs a sum for every pair of spikes and every unknown.</summary>
    private const int Patience = 8;

    /// <summary>The different solutions that guesses lead to, each with the first group's first spike at 0.</summary>
    public static List<SpikePattern> SolveAll(SpikePattern[] guesses, Work work) =>
        Distinct(work.Each(guesses).Select(guess => Solve(guess, work.Cancellation)).OfType<SpikePattern>());

    public static List<SpikePattern> Distinct(IEnumerable<SpikePattern> patterns) => patterns.Unique((a, b) => Match(a, b, 0));

    /// <summary>Whether one pattern is another with its spikes later by a lag.</summary>
    public static bool Match(SpikePattern a, SpikePattern b, double lag) => Math.Abs(a.Period - b.Period) < Same * a.Period && a.Spikes.All(spike =>
        b.Times[spike.Group].Any(time => Math.Abs(Math.IEEERemainder(spike.Time / a.Period - (time + lag) / b.Period, 1)) < Same));

    private static SpikePattern? Solve(SpikePattern guess, CancellationToken cancellation)
    {
        CellGroups groups = guess.Groups;
        (int Group, int Index)[] spikes = [.. guess.Times.SelectMany((train, group) => train.Select((_, k) => (group, k)))];
        double Time(double[] at, int e) => e == 0 ? 0 : PeriodicCurve.Wrap(at[e]) * Math.Exp(at[0]);
        SpikePattern Pattern(double[] at)
        {
            double[][] times = Array.ConvertAll(guess.Times, train => new double[train.Length]);
            for (int e = 0; e < at.Length; e++)
                times[spikes[e].Group][spikes[e].Index] = Time(at, e);
            return new SpikePattern(groups, times, Math.Exp(at[0]));
        }

        double[] Residual(double[] at)
        {
            cancellation.ThrowIfCancellationRequested();
            SpikePattern pattern = Pattern(at);
            bool isInRange = pattern.Period > groups.Kernels.Periods[0] && pattern.Period < groups.Kernels.Periods[^1];
            double size = 1 + Dense.Norm(groups.Drives);
            return Vectors.Make(at.Length, e => isInRange ? pattern.Excess(spikes[e].Group, Time(at, e)) / size : double.NaN);
        }

        double[] start = [.. guess.Times.SelectMany(train => train).Select(time => (time - guess.Times[0][0]) / guess.Period)];
        start[0] = Math.Log(guess.Period);
        var equations = new Equations(Residual, null, Vectors.Make(start.Length, _ => Scale), start);
        if (Corrector.Search(equations, Stride, Rounding, Noise, Patience)?.Unknowns is not { } x)
            return null;

        for (int e = 1; e < x.Length; e++)
            x[e] = x[1..e].Prepend(0).FirstOrDefault(earlier => Math.Abs(Math.IEEERemainder(earlier - x[e], 1)) < Together, x[e]);
        SpikePattern solved = Pattern(x);
        bool areApart = solved.Spikes.All(spike => spike.Until > Same * solved.Period)
            && solved.Times.All(train => train.Distinct().Count() == train.Length);
        return areApart && solved.IsConsistent ? solved : null;
    }
}

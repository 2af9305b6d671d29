namespace ModelDsl.Analysis;

/// <summary>Takes the samples of a phase network's run, and gives the verdict on them.</summary>
internal sealed class PhaseRecord(int cells, double duration)
{
    private readonly RunTrace trace = new(cells, 0, duration);

    /// <summary>The phases where the last third begins, at the last sample but one, and at the last.</summary>
    private readonly double[] early = new double[cells], previous = new double[cells], latest = new double[cells];

    /// <summary>The range of each cell's lead over the first, in the last third and in the last sixth.</summary>
    private readonly (double Low, double High)[] whole = Empty(cells), late = Empty(cells);
    private int taken;

    public double NextTime => taken < trace.Times.Length ? trace.Times[taken] : double.PositiveInfinity;

    /// <param name="phases">The phases in a turning frame.</param>
    /// <param name="frame">The frame's own phase.</param>
    public void Add(ReadOnlySpan<double> phases, double frame)
    {
        trace.Orders[taken] = PhaseNetwork.Order(phases);
        for (int i = 0; i < trace.Phases.Length; i++)
            trace.Phases[i][taken] = phases[i] + frame;
        for (int i = 0; i < cells && taken >= trace.FirstLate; i++)
        {
            (previous[i], latest[i]) = (latest[i], phases[i] + frame);
            Cover(ref whole[i], phases[i] - phases[0]);
            if (2 * taken >= trace.FirstLate + trace.Times.Length - 1)
                Cover(ref late[i], phases[i] - phases[0]);
        }

        if (taken++ == trace.FirstLate)
            latest.CopyTo(early, 0);
    }

    public PhaseRun Finish(List<double> meetings, long steps, string? warning) => new(Classify(), trace, latest, meetings, steps, warning);

    private static (double, double)[] Empty(int count) => [.. Enumerable.Repeat((double.PositiveInfinity, double.NegativeInfinity), count)];

    private static void Cover(ref (double Low, double High) range, double value) => range = (Math.Min(range.Low, value), Math.Max(range.High, value));

    private Pattern Classify()
    {
        double window = duration - trace.Times[trace.FirstLate], drift = whole.Max(range => range.High - range.Low);
        double[] frequencies = [.. latest.Select((phase, i) => (phase - early[i]) / window)];
        double common = latest.Select((phase, i) => phase - previous[i]).Average() / (duration - trace.Times[^2]);
        bool settles = Pattern.Settles(drift, late.Max(range => range.High - range.Low));

        // A model without a rotation of its own, such as Kuramoto's about its mean, locks with no period.
        if (settles)
            return new(NetworkState.Locked, frequencies, drift, common > 1e-9 / window ? 1 / common : null, [.. Enumerable.Repeat(1, cells)], [.. latest.Select(phase => Pattern.Lag(latest[0] - phase))]);
        return new(NetworkState.Unlocked, frequencies, drift);
    }
}

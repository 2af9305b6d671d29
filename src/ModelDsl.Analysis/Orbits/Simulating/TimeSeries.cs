namespace ModelDsl.Analysis;

/// <summary>Rows of values by rising time. A jump is two rows at one time.</summary>
public sealed class TimeSeries
{
    /// <summary>A span of time with more rows than this keeps only its ends and each value's extremes.</summary>
    private const int Crowd = 64;

    private readonly List<(double Time, double[] Values)> rows = [];
    private readonly double spanLength;
    private int spanStart, added;

    /// <param name="spanLength">The time over which crowded rows are thinned, to bound the memory; 0 keeps all.</param>
    internal TimeSeries(double spanLength) => this.spanLength = spanLength;

    /// <summary>The number of rows.</summary>
    public int Count => rows.Count;

    internal double LastTime => rows.Count > 0 ? rows[^1].Time : double.NegativeInfinity;

    /// <summary>The time of each row.</summary>
    public double[] Times() => [.. rows.Select(row => row.Time)];

    /// <summary>One value of each row, by its place in <see cref="Simulation.Names"/>.</summary>
    public double[] Column(int index) => [.. rows.Select(row => row.Values[index])];

    internal void Add(double time, double[] values)
    {
        if (added > 0 && time - rows[spanStart].Time >= spanLength)
            EndSpan();
        rows.Add((time, values));
        if (++added % (16 * Crowd) == 0)
            Thin();
    }

    internal void EndSpan()
    {
        if (added > Crowd)
            Thin();
        (spanStart, added) = (rows.Count, 0);
    }

    private void Thin()
    {
        SortedSet<int> kept = [spanStart, rows.Count - 1];
        for (int i = 0; i < rows[^1].Values.Length; i++)
        {
            int lowest = spanStart, highest = spanStart;
            for (int k = spanStart; k < rows.Count; k++)
            {
                lowest = rows[k].Values[i] < rows[lowest].Values[i] ? k : lowest;
                highest = rows[k].Values[i] > rows[highest].Values[i] ? k : highest;
            }

            kept.UnionWith([lowest, highest]);
        }

        int next = spanStart;
        foreach (int k in kept)
            rows[next++] = rows[k];
        rows.RemoveRange(next, rows.Count - next);
    }
}

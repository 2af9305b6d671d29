using ModelDsl.Reports;

namespace ModelDsl.Cli.Simulation;

/// <summary>Rows of values in time. A crowded column of time keeps its ends and each value's extremes, so memory is bounded and no peak is lost.</summary>
/// <param name="columnWidth">The time that a column spans; 0 keeps every row.</param>
internal sealed class Trace(double columnWidth = 0)
{
    public const int Columns = 2400;
    private const int Crowd = 64;

    private readonly List<(double Time, double[] Values)> rows = [];
    private int columnStart, added;

    public int Count => rows.Count;

    public double LastTime => rows.Count > 0 ? rows[^1].Time : double.NegativeInfinity;

    public double[] Times => [.. rows.Select(row => row.Time)];

    public double[] Column(int index) => [.. rows.Select(row => row.Values[index])];

    public Table ToTable(string name, string[] headings) =>
        Table.FromColumns(name, name, [("time", Times), .. headings.Select((heading, i) => (heading, (IReadOnlyList<double>)Column(i)))]);

    public void Add(double time, double[] values)
    {
        if (added > 0 && time - rows[columnStart].Time >= columnWidth)
            Finish();
        rows.Add((time, values));
        if (++added % (16 * Crowd) == 0)
            Thin();
    }

    /// <summary>Ends the present column.</summary>
    public void Finish()
    {
        if (added > Crowd)
            Thin();
        (columnStart, added) = (rows.Count, 0);
    }

    private void Thin()
    {
        SortedSet<int> kept = [columnStart, rows.Count - 1];
        for (int i = 0; i < rows[^1].Values.Length; i++)
        {
            int lowest = columnStart, highest = columnStart;
            for (int k = columnStart; k < rows.Count; k++)
            {
                lowest = rows[k].Values[i] < rows[lowest].Values[i] ? k : lowest;
                highest = rows[k].Values[i] > rows[highest].Values[i] ? k : highest;
            }

            kept.UnionWith([lowest, highest]);
        }

        int next = columnStart;
        foreach (int k in kept)
            rows[next++] = rows[k];
        rows.RemoveRange(next, rows.Count - next);
    }
}

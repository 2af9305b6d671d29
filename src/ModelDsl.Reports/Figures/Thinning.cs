using OxyPlot;

namespace ModelDsl.Reports;

/// <summary>Drops the points that cannot be seen, and never an extreme.</summary>
internal static class Thinning
{
    /// <summary>Several to a pixel, so that a figure can be enlarged or printed.</summary>
    public const int Columns = 1200;

    public static long Column(double x, double from, double to) => to > from ? (long)Math.Floor((x - from) / (to - from) * Columns) : 0;

    /// <summary>One of the marks that fall within about a pixel of each other.</summary>
    public static IEnumerable<DataPoint> Apart(IEnumerable<DataPoint> points, (double From, double To) x, (double From, double To) y) =>
        points.DistinctBy(point => (Column(point.X, x.From, x.To) / 3, Column(point.Y, y.From, y.To) / 5));

    /// <summary>Of each run of points in one column, the first, the lowest, the highest and the last (Jugel's M4).</summary>
    public static IEnumerable<DataPoint> Envelope(IReadOnlyList<DataPoint> points, double from, double to)
    {
        for (int first = 0, last; first < points.Count; first = last + 1)
        {
            long column = Column(points[first].X, from, to);
            int lowest = first, highest = first;
            for (last = first; last + 1 < points.Count && Column(points[last + 1].X, from, to) == column; last++)
            {
                lowest = points[last + 1].Y < points[lowest].Y ? last + 1 : lowest;
                highest = points[last + 1].Y > points[highest].Y ? last + 1 : highest;
            }

            foreach (int kept in new SortedSet<int> { first, lowest, highest, last })
                yield return points[kept];
        }
    }
}

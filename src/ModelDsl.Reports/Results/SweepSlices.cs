namespace ModelDsl.Reports;

/// <summary>The part of a sweep that figures can show: a few slices along its first two axes, thinned to a screen's resolution.</summary>
internal sealed class SweepSlices
{
    private const int MostOnLine = 4000, MostAcrossMap = 300, MostSlices = 4;

    private readonly SweepAxis[] further;
    private readonly int[] shown;
    private readonly int sliceCount, xStride, yStride;
    private readonly SweepPoint[][,] kept;

    public SweepSlices(Sweep sweep, IEnumerable<SweepPoint> points)
    {
        SweepAxis[] axes = [.. sweep.Axes.Where(axis => axis.Count > 1).DefaultIfEmpty(sweep.Axes[0])];
        (IsMap, further) = (axes.Length > 1, [.. axes.Skip(2)]);
        (SweepAxis x, SweepAxis y) = (axes[0], IsMap ? axes[1] : new SweepAxis("", 0, 0, 1));
        (X, xStride) = Thin(x, IsMap ? MostAcrossMap : MostOnLine);
        (Y, yStride) = Thin(y, MostAcrossMap);

        sliceCount = sweep.Count / x.Count / y.Count;
        shown = [.. Enumerable.Range(0, MostSlices).Select(k => k * (sliceCount - 1) / (MostSlices - 1)).Distinct()];
        kept = Array.ConvertAll(shown, _ => new SweepPoint[X.Count, Y.Count]);
        foreach (SweepPoint point in points)
        {
            (int i, int j) = Math.DivRem(point.Index / sliceCount, y.Count);
            if (i % xStride == 0 && j % yStride == 0 && Array.IndexOf(shown, point.Index % sliceCount) is >= 0 and int slice)
                kept[slice][i / xStride, j / yStride] = point;
        }
    }

    public bool IsMap { get; }

    public SweepAxis X { get; }

    /// <summary>The second axis; it has one value if the sweep is along a line.</summary>
    public SweepAxis Y { get; }

    /// <summary>Says what is left out, if anything is.</summary>
    public string? Omission => xStride * yStride == 1 && shown.Length == sliceCount ? null
        : $"The figures show {shown.Length * X.Count * Y.Count} evenly spaced points of the grid.";

    /// <summary>Each slice's points, and its values on the further axes in words.</summary>
    public IEnumerable<(string Place, SweepPoint[,] Points)> Slices => shown.Select(Place).Zip(kept);

    private static (SweepAxis Axis, int Stride) Thin(SweepAxis axis, int most)
    {
        int stride = (axis.Count + most - 1) / most, steps = (axis.Count - 1) / stride;
        return (axis with { To = axis[steps * stride], Count = steps + 1 }, stride);
    }

    private string Place(int slice)
    {
        string[] values = new string[further.Length];
        for (int k = further.Length - 1; k >= 0; slice /= further[k--].Count)
            values[k] = $"{further[k].Name} = {Words.Number(further[k][slice % further[k].Count])}";
        return string.Join(", ", values);
    }
}

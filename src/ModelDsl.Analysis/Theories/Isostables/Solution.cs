namespace ModelDsl.Analysis;

/// <summary>A vector function on the slices of a cycle, in the orbit's scales.</summary>
internal sealed class Solution(int count)
{
    /// <summary>The value at the start of each slice.</summary>
    public double[][] Starts { get; } = new double[count][];

    /// <summary>Each slice's series, by order and then by state.</summary>
    public double[][] Series { get; } = new double[count][];

    /// <summary>The size on a slice.</summary>
    public double Size(int slice) => Dense.Norm(Series[slice]);

    /// <summary>The curves in the model's own units.</summary>
    /// <param name="slices">The slices.</param>
    /// <param name="units">What each component is multiplied by.</param>
    /// <param name="flips">Whether the curves change sign at phase 0.</param>
    public Track ToTrack(IReadOnlyList<Slice> slices, double[] units, bool flips)
    {
        int n = units.Length;
        bool[] corners = [.. slices.Select((slice, k) => slice.StartsAtCorner || (flips && k == 0))];
        var track = new Track(n, [.. slices.Select(slice => Math.Min(slice.Phase, 1)), 1], corners, k => Series[k].Length / n);
        for (int k = 0; k < count; k++)
        {
            Span<double> terms = track.Terms(k);
            for (int at = 0; at < Series[k].Length; at++)
                terms[at / n * track.Stride + at % n] = Series[k][at] * units[at % n];
        }

        return track;
    }
}

using static Gallery.Drawing;

namespace Gallery;

/// <summary>Resonate-and-fire cells over the plane of veq and w₀, at one reset voltage and with both kinds of reset.</summary>
internal sealed class ResonatorMap
{
    public static readonly GridAxis Across = new("equilibrium veq", -1.8, 1.4), Up = new("w after the reset", -2, 2);

    // The grid keeps off veq = 0 and w = 0, where an orbit can start at a tangent to the threshold.
    private const int Columns = 64, Rows = 48;

    private readonly double resetVoltage;
    private readonly Point?[] points;

    public ResonatorMap(double resetVoltage)
    {
        this.resetVoltage = resetVoltage;
        IEnumerable<Resonator> cells =
            from w0 in Even(Up.First, Up.Last, Rows)
            from veq in Even(Across.First, Across.Last, Columns)
            select new Resonator(veq, resetVoltage, w0);
        points = [.. cells.AsParallel().AsOrdered().Select(Measure)];
    }

    /// <summary>The cells that spike, row by row and by rising veq.</summary>
    public IEnumerable<Point> Spiking => points.OfType<Point>();

    /// <summary>Draws a measure on a given scale, since most diverge at the edge of spiking.</summary>
    public HeatMap Draw(string name, string reset, string label, Func<Point, double?> measure, double least, double greatest)
    {
        double[,] values = new double[Columns, Rows];
        foreach ((int k, Point? point) in points.Index())
            values[k % Columns, k / Columns] = (point is null ? null : measure(point)) ?? double.NaN;
        return new HeatMap($"resonator-{name}-{reset}-{(resetVoltage < 0 ? "negative" : "positive")}", $"vR = {resetVoltage}, {reset} reset", Across, Up, label, values)
        {
            ValueRange = (least, greatest),
        };
    }

    private static Point? Measure(Resonator cell)
    {
        if (cell.Hard() is not { } hard)
            return null;
        LimitCycle soft = cell.Soft(hard);
        return new(cell, hard.Period, soft.Multipliers.First(multiplier => !multiplier.IsTrivial).Value.Real, GapMeasures.Of(hard), soft.IsStable ? GapMeasures.Of(soft) : null);
    }

    /// <summary>One cell. The multiplier is that of the soft reset, whose measures are null if its cycle is unstable.</summary>
    public sealed record Point(Resonator Cell, double Period, double Multiplier, GapMeasures Hard, GapMeasures? Soft);
}

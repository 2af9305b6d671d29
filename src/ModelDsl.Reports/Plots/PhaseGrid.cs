namespace ModelDsl.Reports;

/// <summary>Phases from 0 to 1 between which curves are straight to the eye: close where they are quick, twice at each jump.</summary>
internal sealed class PhaseGrid
{
    private const int EvenPoints = 512, PointsPerPiece = 12;

    private readonly (double Phase, bool IsLeftLimit)[] points;

    /// <param name="curves">The curves that will share it.</param>
    /// <param name="samples">The grid includes the phases k / samples.</param>
    public PhaseGrid(IReadOnlyList<PeriodicCurve> curves, int samples = 1)
    {
        HashSet<double> phases = [.. Even(EvenPoints), .. Even(samples)];
        foreach (PeriodicCurve curve in curves)
        {
            for (int piece = 0; piece < curve.PieceCount; piece++)
            {
                (double start, double width) = (curve.Breaks[piece], curve.Width(piece));
                phases.UnionWith(width * EvenPoints < PointsPerPiece
                    ? Even(PointsPerPiece).Select(share => start + share * width)
                    : [start]);
            }
        }

        IEnumerable<(double Phase, bool)> limits = curves.SelectMany(curve => curve.Jumps).Select(jump => jump.Phase)
            .Where(phase => phase > 0).Append(1).Distinct().Select(phase => (phase, true));
        points = [.. limits.Concat(phases.Where(phase => phase < 1).Select(phase => (phase, false))).OrderBy(point => point.Item1)];
    }

    public double[] Phases => Array.ConvertAll(points, point => point.Phase);

    public static double[] Even(int count) => [.. Enumerable.Range(0, count).Select(k => (double)k / count)];

    /// <summary>The columns "phase" and then one for each curve.</summary>
    public static Table Table(string name, IEnumerable<string> headings, IReadOnlyList<PeriodicCurve> curves, int samples = 1)
    {
        var grid = new PhaseGrid(curves, samples);
        return Reports.Table.FromColumns(name, name,
            [("phase", grid.Phases), .. headings.Zip<string, IReadOnlyList<double>>(curves.Select(grid.Values))]);
    }

    public double[] Values(PeriodicCurve curve) =>
        Array.ConvertAll(points, point => point.IsLeftLimit ? curve.LeftLimit(point.Phase) : curve[point.Phase]);

    /// <summary>The path of two curves in their plane, cut at the jumps.</summary>
    public IEnumerable<(IReadOnlyList<double> X, IReadOnlyList<double> Y)> Pieces(PeriodicCurve across, PeriodicCurve up)
    {
        (double[] x, double[] y) = (Values(across), Values(up));
        for (int start = 0, end; start < points.Length; start = end)
        {
            end = Array.FindIndex(points, start, point => point.IsLeftLimit) + 1;
            yield return (x[start..end], y[start..end]);
        }

        yield return ([x[0]], [y[0]]);
    }
}

using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>Measurements over one period, and the curve through them. It never changes.</summary>
public sealed class MeasuredCurve
{
    /// <summary>The fewest different phases that make a curve.</summary>
    public const int FewestPhases = 4;

    /// <summary>The most harmonics that smoothing keeps.</summary>
    public const int MostHarmonics = 100;

    private static readonly double[] FinePhases = Grid.Phases(2048);

    private readonly CurvePoint[] points;

    /// <summary>The corners of the unsmoothed curve, each the average of a run of points.</summary>
    private readonly List<(CurvePoint Point, int Count)> nodes;
    private readonly HarmonicFit? fit;

    private MeasuredCurve(CurvePoint[] points, List<(CurvePoint, int)> nodes, HarmonicFit? fit = null, int? harmonics = null)
    {
        (this.points, this.nodes, this.fit, Harmonics) = (points, nodes, fit, harmonics);
        Curve = fit is null ? PeriodicCurve.FromPoints(this.nodes.Select(node => node.Point)) : fit.Curve(harmonics!.Value);
        WidestGap = points[0].Phase + 1 - points[^1].Phase;
        for (int i = 1; i < points.Length; i++)
            WidestGap = Math.Max(WidestGap, points[i].Phase - points[i - 1].Phase);
    }

    /// <summary>The measurements by rising phase.</summary>
    public IReadOnlyList<CurvePoint> Points => points;

    /// <summary>Straight lines between the measurements, or the smooth curve fitted to them.</summary>
    public PeriodicCurve Curve { get; }

    /// <summary>How many harmonics the smoothing kept; null if there was none.</summary>
    public int? Harmonics { get; }

    /// <summary>The longest stretch of phase with no measurement.</summary>
    public double WidestGap { get; }

    /// <summary>Joins measurements by straight lines.</summary>
    /// <param name="points">
    /// In any order, with phases in [0, 1]. Trials at one phase are averaged. Where few phases are repeated, a pair is the two limits
    /// of a jump; so are the values at 1 and at 0.
    /// </param>
    public static MeasuredCurve Of(IEnumerable<CurvePoint> points)
    {
        ArgumentNullException.ThrowIfNull(points);
        CurvePoint[] list = [.. points];
        if (Array.FindIndex(list, point => point.Phase is not (>= 0 and <= 1) || !double.IsFinite(point.Value)) is >= 0 and int bad)
            throw new ArgumentException($"Point {bad} is ({Failure.Number(list[bad].Phase)}, {Failure.Number(list[bad].Value)}); it needs a phase in [0, 1] and a finite value.", nameof(points));

        bool rises = Rises(list);
        list = rises ? list : Sorted(list);
        List<(int Start, int Count)> runs = Runs(Array.ConvertAll(list, point => point.Phase));
        if (runs.Count < FewestPhases)
            throw new ArgumentException($"A curve needs at least {FewestPhases} different phases, and this has {runs.Count}.", nameof(points));
        return new MeasuredCurve(list, Nodes(list, runs, rises));
    }

    /// <summary>Fits a Fourier series to the measurements by least squares.</summary>
    /// <param name="harmonics">How many to keep; if null, as many as best predict a point left out, by generalised cross-validation.</param>
    /// <exception cref="ArgumentException">The measurements are too few, or too far apart, for so many harmonics.</exception>
    public MeasuredCurve Smooth(int? harmonics = null)
    {
        // A wave shorter than twice the widest gap is free to do anything there.
        int most = Math.Min(MostHarmonics, Math.Min((nodes.Count - 2) / 2, (int)(0.5 / WidestGap + 1e-9)));
        if (harmonics < 1 || (harmonics ?? 1) > most)
        {
            throw new ArgumentException(most < 1 ? "The measurements leave more than half of the period empty, so they cannot be smoothed."
                : $"These measurements can be smoothed with 1 to {most} harmonics, not {harmonics}.", nameof(harmonics));
        }

        var series = new HarmonicFit(points, most);
        return new MeasuredCurve(points, nodes, series, harmonics ?? series.Best());
    }

    /// <summary>The same with about twice the harmonics, so that what smoothing takes from the curve is small beside the noise.</summary>
    internal MeasuredCurve Undersmoothed() => fit is null ? this : new MeasuredCurve(points, nodes, fit, Math.Min(2 * Harmonics!.Value + 1, fit.MostHarmonics));

    /// <summary>The derivative of ∫ Curve(θ) d other(θ + lead) by each measurement.</summary>
    internal double[] Weights(PeriodicCurve other, double lead)
    {
        if (fit is not null)
            return fit.Weights(Harmonics!.Value, FinePhases, TentWeights(other, FinePhases, lead));

        double[] tents = TentWeights(other, [.. nodes.Select(node => node.Point.Phase)], lead), weights = new double[points.Length];
        for (int node = 0, start = 0; node < nodes.Count; start += nodes[node++].Count)
            Array.Fill(weights, tents[node] / nodes[node].Count, start, nodes[node].Count);
        return weights;
    }

    /// <summary>Each inner point's distance from the line through its neighbours, scaled to have the variance of the noise (Gasser, Sroka and Jennen-Steinmetz).</summary>
    internal double[] Residuals()
    {
        double[] residuals = new double[points.Length - 2];
        for (int i = 0; i < residuals.Length; i++)
        {
            (CurvePoint before, CurvePoint at, CurvePoint after) = (points[i], points[i + 1], points[i + 2]);
            double share = after.Phase > before.Phase ? (at.Phase - before.Phase) / (after.Phase - before.Phase) : 0.5;
            residuals[i] = (at.Value - double.Lerp(before.Value, after.Value, share)) / Math.Sqrt(1 + share * share + (1 - share) * (1 - share));
        }

        return residuals;
    }

    /// <summary>∫ tent d(other) for the tent on each phase: by parts, the other's mean to its right less that to its left.</summary>
    private static double[] TentWeights(PeriodicCurve other, double[] phases, double lead)
    {
        double[] means = CurveMeans.Around(other, phases, lead);
        return Vectors.Make(phases.Length, k => means[k] - means[(k + phases.Length - 1) % phases.Length]);
    }

    /// <summary>Trials at one phase keep their order, which the residuals rely on.</summary>
    private static CurvePoint[] Sorted(CurvePoint[] points)
    {
        (double[] phases, int[] order) = (Array.ConvertAll(points, point => point.Phase), [.. Enumerable.Range(0, points.Length)]);
        Array.Sort(phases, order);
        foreach ((int start, int count) in Runs(phases))
            Array.Sort(order, start, count);
        return Array.ConvertAll(order, index => points[index]);
    }

    private static List<(int Start, int Count)> Runs(double[] phases)
    {
        List<(int Start, int Count)> runs = new(phases.Length);
        for (int start = 0, end = 1; start < phases.Length; end++)
        {
            if (end < phases.Length && phases[end] == phases[start])
                continue;
            runs.Add((start, end - start));
            start = end;
        }

        return runs;
    }

    private static bool Rises(CurvePoint[] points) => points.Zip(points.Skip(1)).All(pair => pair.First.Phase <= pair.Second.Phase);

    private static List<(CurvePoint, int)> Nodes(CurvePoint[] points, List<(int Start, int Count)> runs, bool wasInOrder)
    {
        bool pairsAreJumps = 4 * runs.Count(run => run.Count > 1) <= runs.Count;
        List<(CurvePoint, int)> nodes = new(runs.Count);
        foreach ((int i, int count) in runs)
        {
            if (count == 2 && pairsAreJumps)
            {
                // Rows that were out of order do not say which limit is which; each goes with the neighbour that it is nearer to.
                double rise = points[(i + 2) % points.Length].Value - points[(i + points.Length - 1) % points.Length].Value;
                if (!wasInOrder && rise * (points[i + 1].Value - points[i].Value) < 0)
                    (points[i], points[i + 1]) = (points[i + 1], points[i]);
                nodes.AddRange([(points[i], 1), (points[i + 1], 1)]);
            }
            else
            {
                nodes.Add((count == 1 ? points[i] : points[i] with { Value = points[i..(i + count)].Average(point => point.Value) }, count));
            }
        }

        return nodes;
    }
}

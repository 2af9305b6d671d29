namespace ModelDsl.Analysis;

/// <summary>A place where a curve is zero or jumps through it, with the curve's sign before and after.</summary>
/// <remarks>A stretch of zeros is given by its middle and its width; a point has width 0.</remarks>
internal readonly record struct CurveZero(double Phase, double Width, int Before, int After, bool IsJump);

/// <summary>Reduces a curve to the points between which it is monotone, and reads its zeros from them.</summary>
internal static class Outline
{
    /// <summary>Two computed phases this near are one; the sliver between two such jumps has no sign of its own.</summary>
    private const double Sliver = 1e-10;

    /// <summary>A stretch within the error of zero is flat if it is longer than this.</summary>
    private const double Flat = 1e-3;

    public static CurvePoint Wrapped(this CurvePoint point) => point with { Phase = PeriodicCurve.Wrap(point.Phase) };

    /// <summary>Both ends and every turning point of each piece.</summary>
    public static List<CurvePoint> Of(PeriodicCurve curve)
    {
        var points = new List<CurvePoint>();
        for (int piece = 0; piece < curve.PieceCount; piece++)
            Trace(curve, piece, true, points);
        return points;
    }

    /// <summary>The zeros by rising phase; none if the whole curve is within its error of zero.</summary>
    public static List<CurveZero> Zeros(PeriodicCurve curve)
    {
        var points = new List<CurvePoint>();
        for (int piece = 0; piece < curve.PieceCount; piece++)
        {
            ReadOnlySpan<double> series = curve.Series(piece);
            if (curve.Width(piece) > Sliver)
                Trace(curve, piece, Math.Abs(series[0]) <= Chebyshev.Bound(series[1..]) + curve.Error, points);
        }

        int Sign(CurvePoint point) => Math.Abs(point.Value) <= curve.Error ? 0 : Math.Sign(point.Value);
        int first = points.FindIndex(point => Sign(point) != 0), count = points.Count;
        var zeros = new List<CurveZero>();
        if (first < 0)
            return zeros;

        // Once round, from a point whose sign is certain back to the same.
        for (int i = 0; i <= first; i++)
            points.Add(points[i] with { Phase = points[i].Phase + 1 });
        for (int last = first, i = first + 1; i <= first + count; i++)
        {
            if (Sign(points[i]) == 0)
                continue;
            if (i > last + 1 || Sign(points[i]) != Sign(points[last]))
                zeros.Add(Place(curve, points.GetRange(last, i - last + 1)));
            last = i;
        }

        zeros.Sort((a, b) => a.Phase.CompareTo(b.Phase));
        return zeros;
    }

    /// <summary>Locates the zero in a run of points of which only the first and the last have a sign.</summary>
    private static CurveZero Place(PeriodicCurve curve, List<CurvePoint> run)
    {
        double phase, width = run.Count > 2 ? run[^2].Phase - run[1].Phase : 0;
        if (width > Flat)
            phase = run[1].Phase + width / 2;
        else if (run.Count > 2)
            phase = run[1..^1].MinBy(point => Math.Abs(point.Value)).Phase;
        else if (run[1].Phase - run[0].Phase <= 4 * Sliver)
            phase = run[1].Phase;
        else
            phase = Root.Between(at => at == run[1].Phase ? run[1].Value : curve[at], run[0].Phase, run[1].Phase);

        phase = Math.Abs(phase - Math.Round(phase)) <= Sliver ? 0 : PeriodicCurve.Wrap(phase);
        bool isJump = width <= Flat && JumpsNear(curve.Jumps, phase);
        return new CurveZero(phase, width > Flat ? width : 0, Math.Sign(run[0].Value), Math.Sign(run[^1].Value), isJump);
    }

    private static bool JumpsNear(IReadOnlyList<CurveJump> jumps, double phase)
    {
        int after = 0;
        for (int end = jumps.Count; after < end;)
        {
            int middle = (after + end) / 2;
            (after, end) = jumps[middle].Phase < phase ? (middle + 1, end) : (after, middle);
        }

        bool IsNear(int jump) => Math.Abs(Math.IEEERemainder(jumps[jump % jumps.Count].Phase - phase, 1)) <= 4 * Sliver;
        return jumps.Count > 0 && (IsNear(after) || IsNear(after + jumps.Count - 1));
    }

    private static void Trace(PeriodicCurve curve, int piece, bool findsTurns, List<CurvePoint> points)
    {
        ReadOnlySpan<double> series = curve.Series(piece);
        double from = curve.Breaks[piece];
        points.Add(new CurvePoint(from, Chebyshev.At(series, 0)));
        if (findsTurns && series.Length > 2)
        {
            double[] slope = new double[series.Length];
            Chebyshev.Differentiate(series, slope);
            int samples = Math.Abs(slope[0]) > Chebyshev.Bound(slope.AsSpan(1)) ? 0 : 3 * series.Length;
            (double last, bool rises) = (0, Chebyshev.At(slope, 0) > 0);
            for (int j = 1; j <= samples; j++)
            {
                double s = (1 - double.CosPi((double)j / samples)) / 2;
                if (Chebyshev.At(slope, s) > 0 != rises)
                {
                    double turn = Root.Between(at => Chebyshev.At(slope, at), last, s);
                    points.Add(new CurvePoint(from + turn * curve.Width(piece), Chebyshev.At(series, turn)));
                    rises = !rises;
                }

                last = s;
            }
        }

        points.Add(new CurvePoint(curve.Breaks[piece + 1], curve.EndOf(piece)));
    }
}

namespace ModelDsl.Analysis;

/// <summary>Finds every sign change of a function over a grid, and the close pairs that lie between two of its points.</summary>
internal static class SignChanges
{
    private const int GoldenSteps = 40;
    private static readonly double Golden = (Math.Sqrt(5) - 1) / 2;

    /// <summary>By rising position. A value of exactly 0 has no sign, so touching zero is no change.</summary>
    public static List<(double At, bool Rises)> Of(Func<double, double> f, IEnumerable<double> grid)
    {
        List<(double X, double Y)> points = [.. grid.Select(x => (X: x, Y: f(x))).Where(point => point.Y != 0 && double.IsFinite(point.Y))];
        for (int i = points.Count - 2; i > 0; i--)
        {
            // A dip can reach zero only if it is about as deep as it is far from it.
            double before = points[i - 1].Y / points[i].Y, after = points[i + 1].Y / points[i].Y;
            if (before > 1 && after > 1 && Math.Max(before, after) > 1.5 && Dip(f, points[i - 1].X, points[i + 1].X, Math.Sign(points[i].Y)) is { } other)
                points[i] = other;
        }

        return [.. points.Zip(points.Skip(1)).Where(pair => pair.First.Y > 0 != pair.Second.Y > 0)
            .Select(pair => (Root.Between(f, pair.First.X, pair.Second.X), pair.Second.Y > 0))];
    }

    /// <summary>A point of the other sign, by golden section; null if there is none.</summary>
    private static (double X, double Y)? Dip(Func<double, double> f, double from, double to, int sign)
    {
        for (int step = 0; step < GoldenSteps; step++)
        {
            double left = to - Golden * (to - from), right = from + Golden * (to - from), atLeft = sign * f(left), atRight = sign * f(right);
            if (Math.Min(atLeft, atRight) < 0)
                return atLeft < atRight ? (left, sign * atLeft) : (right, sign * atRight);
            (from, to) = atLeft < atRight ? (from, right) : (left, to);
        }

        return null;
    }
}

namespace ModelDsl.Analysis;

/// <summary>Finds every sign change of a function over a grid, and the close pairs that lie between two of its points.</summary>
internal static class SignChanges
{
    /// <summary>Golden sections narrow a dip to 1e-9 of its width in this many steps.</summary>
    private const int DipSteps = 44;

    /// <summary>A dip can reach zero only if it is about as deep as it is far from it: a neighbour must be this much further.</summary>
    private const double Deep = 1.5;

    /// <summary>By rising position. A value of exactly 0 has no sign, so touching zero is no change.</summary>
    public static List<(double At, bool Rises)> Of(Func<double, double> f, IEnumerable<double> grid)
    {
        Sample<bool> At(double x) => new(x, f(x), false);
        List<Sample<bool>> points = [.. grid.Select(At).Where(point => point.Y != 0 && double.IsFinite(point.Y))];
        for (int i = points.Count - 2; i > 0; i--)
        {
            if (Math.Max(points[i - 1].Y / points[i].Y, points[i + 1].Y / points[i].Y) > Deep)
                points[i] = Root.InDip(points[i - 1], points[i], points[i + 1], (x, _) => At(x), Regularity.Rough, DipSteps) ?? points[i];
        }

        return [.. points.Zip(points.Skip(1)).Where(pair => pair.First.Y > 0 != pair.Second.Y > 0)
            .Select(pair => (Root.Between(f, pair.First.X, pair.Second.X), pair.Second.Y > 0))];
    }
}

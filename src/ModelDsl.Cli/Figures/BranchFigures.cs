using ModelDsl.Reports;

namespace ModelDsl.Cli.Figures;

/// <summary>Draws branches of any kind: solid where they are stable, and dashed where they are not.</summary>
internal static class BranchFigures
{
    /// <param name="plot">The figure.</param>
    /// <param name="points">The branch in order. A point at a bifurcation has no stability of its own.</param>
    /// <param name="label">Its name in the legend, and so its colour; if not given, its stability.</param>
    public static LinePlot Branch(this LinePlot plot, IReadOnlyList<(double X, double Y, bool? IsStable)> points, string? label = null)
    {
        bool IsStable(int k) => points[k].IsStable ?? points[k + 1].IsStable ?? false;
        for (int first = 0, last; first + 1 < points.Count; first = last)
        {
            for (last = first + 1; last + 1 < points.Count && IsStable(last) == IsStable(first);)
                last++;
            var run = points.Take(first..(last + 1)).ToArray();
            plot.Path(label ?? Words.Stability(IsStable(first)), [([.. run.Select(point => point.X)], [.. run.Select(point => point.Y)])], IsStable(first) ? Stroke.Solid : Stroke.Dashed);
        }

        return plot;
    }
}

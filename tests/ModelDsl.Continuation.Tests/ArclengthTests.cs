namespace ModelDsl.Continuation.Tests;

public class ArclengthTests
{
    /// <summary>p = x³ − x, which folds at x = ∓1/√3.</summary>
    private static Equations Cubic(double x, double p) => new(u => [u[0] * u[0] * u[0] - u[0] - u[1]], u => [3 * u[0] * u[0] - 1, -1], [1, 1], [x, p]);

    [Fact]
    public void A_curve_is_followed_through_both_folds_to_the_end_of_its_range()
    {
        Arc<Equations>[] arcs = [.. Follow(Corrector.Solve(Cubic(-1.5, -2), normal: [0, 1], reach: 1), 6)];
        double[][] folds = [.. arcs.Select(arc => arc.Zero(point => point.Tangent[^1])).OfType<ArcPoint<Equations>>().Select(point => point.Solution.Unknowns)];

        Assert.Equal([-1 / Sqrt(3), 2 / Sqrt(27), 1 / Sqrt(3), -2 / Sqrt(27)], folds.SelectMany(fold => fold), (a, b) => Abs(a - b) < 1e-10);
        Assert.Equal(6, arcs[^1].End.Parameter);
        Assert.Equal(2, arcs[^1].End.Solution.Unknowns[0], 1e-10);
    }

    [Fact]
    public void A_value_that_is_passed_twice_within_one_step_is_found_twice()
    {
        double[] roots = [.. Follow(Cubic(-1, 0), 1).SelectMany(arc => arc.Crossings(2 / Sqrt(27) - 1e-8)).Select(point => point.Solution.Unknowns[0])];

        double offset = Sqrt(1e-8 / Sqrt(3));
        Assert.Equal([-1 / Sqrt(3) - offset, -1 / Sqrt(3) + offset, 2 / Sqrt(3)], roots, (a, b) => Abs(a - b) < 1e-7);
    }

    [Fact]
    public void A_curve_that_has_no_value_beyond_a_point_stops_there()
    {
        var line = new Equations(u => [u[1] < 1 ? u[0] - u[1] : double.NaN], _ => [1, -1], [1, 1], [0, 0]);

        Assert.Equal(1, Follow(line, 2).Last().End.Parameter, 1e-9);
    }

    /// <summary>Newton's method on arctan x diverges from beyond 1.4 unless its steps are cut.</summary>
    [Fact]
    public void A_search_reaches_a_far_root_to_rounding()
    {
        var far = new Equations(u => [Atan(u[0]) - 0.5], null, [1], [20]);

        Assert.Equal(Tan(0.5), Corrector.Search(far, stride: 1, rounding: 0).Unknowns[0], 1e-15);
        Assert.Null(Corrector.Search(new Equations(u => [u[0] * u[0] + 1e-6], null, [1], [3]), stride: 1, rounding: 0));
    }

    [Theory]
    [InlineData(2, 1e-10)]
    [InlineData(1, 1e-7)]
    public void Two_roots_are_found_in_a_dip_between_samples(int power, double depth)
    {
        List<(double At, bool Rises)> roots = SignChanges.Of(x => Pow(Abs(x - 0.37), power) - depth, Grid.Edges(10));

        double half = Pow(depth, 1.0 / power);
        Assert.Equal([0.37 - half, 0.37 + half], roots.Select(root => root.At), (a, b) => Abs(a - b) < 1e-14);
        Assert.Empty(SignChanges.Of(x => Pow(Abs(x - 0.37), power) + depth, Grid.Edges(10)));
    }

    /// <summary>x (x² − p) = 0 has one root below p = 0, and three above.</summary>
    [Fact]
    public void Roots_are_joined_through_a_pitchfork()
    {
        double[][] samples = [[0], [0], [-1, 0, 1], [-2, 0, 2]];

        Assert.Equal([[0, 0, 0, 0], [-1, -2], [1, 2]], RootBranches.Join(samples, (a, b) => Abs(a - b)));
    }

    /// <summary>The arcs from a solution until the parameter has risen to a value, or no step succeeds.</summary>
    private static IEnumerable<Arc<Equations>> Follow(Equations start, double end)
    {
        var walk = new Arclength<Equations>(start, [0, 1]);
        while (walk.Advance(longest: 0.05) is { } arc)
        {
            ArcPoint<Equations> last = arc.Crossings(end).FirstOrDefault();
            yield return last is null ? arc : arc.Until(last);
            if (last is not null)
                yield break;
        }
    }
}

namespace ModelDsl.Continuation.Tests;

public class ArclengthTests
{
    /// <summary>p = x³ − x, which folds at x = ∓1/√3.</summary>
    private static Equations Cubic(double x, double p) => new(u => [u[0] * u[0] * u[0] - u[0] - u[1]], u => [3 * u[0] * u[0] - 1, -1], [1, 1], [x, p]);

    [Fact]
    public void A_curve_is_followed_through_both_folds_to_the_end_of_its_range()
    {
        Arc<Equations>[] arcs = [.. Cubic(-1.5, -2).Solve().Follow(1, -2, 6)];
        double[][] folds = [.. arcs.Select(arc => arc.Zero(point => point.Tangent[^1])).OfType<ArcPoint<Equations>>().Select(point => point.Solution.Unknowns)];

        Assert.Equal([-1 / Sqrt(3), 2 / Sqrt(27), 1 / Sqrt(3), -2 / Sqrt(27)], folds.SelectMany(fold => fold), (a, b) => Abs(a - b) < 1e-10);
        Assert.Equal(6, arcs[^1].End.Parameter);
        Assert.Equal(2, arcs[^1].End.Solution.Unknowns[0], 1e-10);
    }

    [Fact]
    public void A_value_that_is_passed_twice_within_one_step_is_found_twice()
    {
        double[] roots = [.. Cubic(-1, 0).Follow(1, -1, 1).SelectMany(arc => arc.Crossings(2 / Sqrt(27) - 1e-8)).Select(point => point.Solution.Unknowns[0])];

        double offset = Sqrt(1e-8 / Sqrt(3));
        Assert.Equal([-1 / Sqrt(3) - offset, -1 / Sqrt(3) + offset, 2 / Sqrt(3)], roots, (a, b) => Abs(a - b) < 1e-7);
    }

    [Fact]
    public void A_curve_that_has_no_value_beyond_a_point_stops_there()
    {
        var line = new Equations(u => [u[1] < 1 ? u[0] - u[1] : double.NaN], _ => [1, -1], [1, 1], [0, 0]);

        Assert.Equal(1, line.Follow(1, 0, 2).Last().End.Parameter, 1e-9);
    }
}

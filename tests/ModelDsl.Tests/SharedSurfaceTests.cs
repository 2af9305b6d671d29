namespace ModelDsl.Tests;

public partial class SharedSurfaceTests
{
    public enum Spelling { Reordered, Scaled, Negated, ThroughParameters, Offset, Squared, Curved }

    /// <summary>
    /// It turns on a circle, at rate 1 inside a border and 2 beyond it. On both sides at once, or on neither, it would
    /// turn back.
    /// </summary>
    [Model]
    partial class Turning
    {
        [Parameter] public double b = 0.3, half = 0.15;
        [Mode] public Spelling spelling;
        [State] public double x = 0, y = -1;

        bool IsBeyond => x - (-y + b) > 0;

        bool IsInside => spelling switch
        {
            Spelling.Reordered => -x + b - y > 0,
            Spelling.Scaled => 0.7 * b > 0.7 * x + y * 0.7,
            Spelling.Negated => !(-(b - x) >= -y),
            Spelling.ThroughParameters => x / 2 + y / 2 < half,
            Spelling.Offset => x + 650 + y < b + 650,
            Spelling.Squared => Pow(x + y + 2, 2) < Pow(b + 2, 2),
            _ => Exp(x) < Exp(b - y),
        };

        double Rate => IsBeyond == IsInside ? -1 : IsBeyond ? 2 : 1;
        [Derivative(nameof(x))] double Dx => -Rate * y;
        [Derivative(nameof(y))] double Dy => Rate * x;
        [Threshold] double Lap => x;
    }

    public static IEnumerable<object[]> Spellings =>
        from spelling in Enum.GetValues<Spelling>()
        from method in (IntegrationMethod[])[IntegrationMethod.Taylor, IntegrationMethod.Radau]
        select new object[] { spelling, method };

    [Theory, MemberData(nameof(Spellings))]
    public void One_surface_written_in_two_ways_is_crossed_once(Spelling spelling, IntegrationMethod method)
    {
        double period = 2 * PI - Acos(0.3 / Sqrt(2));
        double[] laps = new Turning { spelling = spelling }.CreateSolver(method: method).EventTimes(100.5 * period);
        Runs.AssertNear([.. Enumerable.Range(1, 100).Select(lap => lap * period)], [.. laps.Where(time => time > 1)], 1e-4);
    }

    [Fact]
    public void The_cells_of_an_ensemble_cross_it_too()
    {
        var ensemble = Turning.CreateEnsemble([.. Enumerable.Range(0, 9).Select(_ => new Turning { spelling = Spelling.Scaled })]);
        ensemble.AdvanceTo(100 * (2 * PI - Acos(0.3 / Sqrt(2))));
        Assert.All(Enumerable.Range(0, 9), cell => Assert.Equal(0, ensemble.StateOf(cell).x, 1e-4));
    }

    [Model]
    partial class Relay
    {
        [Parameter] public double gap;
        [State] public double x = 0;
        [Derivative(nameof(x))] double Dx => (x < 0.3 ? 1 : 0) - (10 * x > 3 + gap ? 1 : 0);
    }

    [Fact]
    public void Sliding_on_a_surface_written_twice_is_still_sliding()
    {
        var solver = new Relay().CreateSolver();
        Assert.Equal(0.3, Assert.Throws<DynamicsException>(() => solver.AdvanceTo(10)).Time, 1e-12);
        Assert.Equal(DynamicsStatus.Sliding, solver.Status);
    }

    [Fact]
    public void Surfaces_that_differ_by_more_than_rounding_stay_apart()
    {
        var solver = new Relay { gap = 1e-12 }.CreateSolver();
        solver.AdvanceTo(10);
        Assert.Equal(0.3, solver.State.x, 1e-15);
    }
}

using static ModelDsl.Tests.Runs;

namespace ModelDsl.Tests;

public partial class FloatingPointTests
{
    /// <summary>Every rate but v's spells one function, which is 1 + x/20 + x²/1200 − x⁴/7200000 + ... in x = v + 40.</summary>
    [Model]
    partial class Spellings
    {
        [Parameter] public double half = -40, slope = 10;
        [State] public double v = -40, a, b, c, d, e, f, g, h;
        [Derivative(nameof(v))] double Dv => 1;
        [Derivative(nameof(a))] double Da => 0.1 * (v + 40) / (1 - Exp(-(v + 40) / 10));
        [Derivative(nameof(b))] double Db => -0.1 * (v + 40) / (Exp(-0.1 * (v + 40)) - 1);
        [Derivative(nameof(c))] double Dc => (4 + 0.1 * v) / (1 - Exp(-4 - 0.1 * v));
        [Derivative(nameof(d))] double Dd => (v - half) / slope / (1 - Exp((half - v) / slope));
        [Derivative(nameof(e))] double De => 0.1 * Trap(-(v + 40), 10);
        [Derivative(nameof(f))] double Df => Abs(v + 40) < 1e-6 ? 1 : 0.1 * (v + 40) / (1 - Exp(-(v + 40) / 10));
        [Derivative(nameof(g))] double Dg => (v + 40) / 10 / -double.ExpM1(-(v + 40) / 10);
        [Derivative(nameof(h))] double Dh => 0.1 * (v + 40) * Exp((v + 40) / 10) / (Exp((v + 40) / 10) - 1);

        static double Trap(double x, double y)
        {
            if (Abs(x / y) < 1e-6)
                return y * (1 - x / y / 2);
            return x / (Exp(x / y) - 1);
        }
    }

    [Theory, InlineData(0), InlineData(1e-12), InlineData(-1e-9), InlineData(9.9e-7), InlineData(1.1e-6), InlineData(-1e-3)]
    public void A_removable_singularity_keeps_its_value_and_slope(double x)
    {
        double[] state = new double[9], rates = new double[9], jacobian = new double[81];
        state[0] = x - 40;
        new Spellings().VectorField(state, rates);
        new Spellings().Jacobian(state, jacobian);
        for (int i = 1; i < 9; i++)
        {
            Assert.Equal(1 + x / 20 + x * x / 1200, rates[i], 1e-14);
            Assert.Equal(0.05 + x / 600, jacobian[9 * i], 1e-14);
        }
    }

    [Theory, InlineData(-40), InlineData(-40.000000001), InlineData(-40.1)]
    public void A_run_passes_through_a_removable_singularity(double start)
    {
        static double Area(double x) => x + x * x / 40 + x * x * x / 3600 - Pow(x, 5) / 36e6;
        var solver = new Spellings { v = start }.CreateSolver(1e-12);
        solver.AdvanceTo(0.2);
        Assert.All(solver.Values[1..].ToArray(), area => Assert.Equal(Area(start + 40.2) - Area(start + 40), area, 1e-11));
    }

    [Model]
    partial class Steep
    {
        [State] public double x = -1000, area = 0;
        [Derivative(nameof(x))] double Dx => 1;
        [Derivative(nameof(area))] double Darea => 1 / (1 + Exp(-100 * x));
    }

    [Fact]
    public void The_slope_in_a_sigmoids_tail_is_zero()
    {
        double[] jacobian = new double[4];
        new Steep().Jacobian([-1000, 0], jacobian);
        Assert.Equal([0, 0, 0, 0], jacobian);
    }

    [Theory, MemberData(nameof(Methods), MemberType = typeof(Runs))]
    public void A_steep_sigmoid_is_not_stepped_over(IntegrationMethod method)
    {
        var solver = new Steep().CreateSolver(method: method);
        solver.AdvanceTo(2000);
        Assert.Equal(1000, solver.State.area, 1e-7);
    }

    [Model]
    partial class Exponential
    {
        [State] public double v = 0;
        [Derivative(nameof(v))] double Dv => -v + Exp(v) + 2;
        [Threshold] double Spike => v - 30;
        [Reset(nameof(Spike))] void Fire() { v = 0; }
    }

    [Theory, MemberData(nameof(Methods), MemberType = typeof(Runs))]
    public void Steps_below_the_resolution_of_the_time_still_count(IntegrationMethod method)
    {
        // Simpson's rule for ∫ dv / v'.
        const int n = 30_000;
        double period = Enumerable.Range(0, n + 1).Sum(i => (i % n == 0 ? 1 : 2 + 2 * (i % 2)) / (Exp(30.0 * i / n) - 30.0 * i / n + 2)) * 10 / n;
        var solver = new Exponential().CreateSolver(1e-12, method);
        solver.Restart(1000);
        AssertNear([1000 + period, 1000 + 2 * period], solver.EventTimes(1000 + 2.5 * period), 1e-10);
    }

    [Model]
    partial class Power
    {
        [Parameter] public double sign = 1;
        [State] public double x = 1;
        [Derivative(nameof(x))] double Dx => sign * x * x;
    }

    [Fact]
    public void A_blow_up_is_named_with_its_time()
    {
        var end = Assert.Throws<DynamicsException>(() => new Power().CreateSolver().AdvanceTo(2));
        Assert.Equal(DynamicsStatus.Diverged, end.Status);
        Assert.Equal(1, end.Time, 1e-8);
    }

    [Fact]
    public void Small_units_lose_no_relative_accuracy()
    {
        var solver = new Power { x = 1e-9, sign = -1e9 }.CreateSolver();
        solver.AdvanceTo(3);
        Assert.Equal(0.25, solver.State.x / 1e-9, 1e-9);
    }

    /// <summary>y' = −y^(−power) reaches its pole at t = 1/(1 + power).</summary>
    [Model]
    partial class Pole
    {
        [Parameter] public double power;
        [State] public double y = 1;
        [Derivative(nameof(y))] double Dy => -Pow(y, -power);
    }

    [Theory, InlineData(0.5, 1e-10), InlineData(0.5, 1e-4), InlineData(1, 1e-10)]
    public void A_run_ends_at_a_pole_and_does_not_rest_on_it(double power, double tolerance)
    {
        var end = Assert.Throws<DynamicsException>(() => new Pole { power = power }.CreateSolver(tolerance).AdvanceTo(2));
        Assert.Equal(1 / (1 + power), end.Time, 100 * tolerance);
    }

    [Model]
    partial class Gaps
    {
        [State] public double x = 0, area = 0;
        [Derivative(nameof(x))] double Dx => 1;
        [Derivative(nameof(area))] double Darea => 31 * Pow(x, 30);
    }

    [Fact]
    public void A_series_that_starts_with_zeros_does_not_fool_the_step()
    {
        var solver = new Gaps().CreateSolver();
        solver.AdvanceTo(1);
        Assert.Equal(1, solver.State.area, 1e-8);
    }
}

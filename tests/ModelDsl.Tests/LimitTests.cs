using System.Numerics;

namespace ModelDsl.Tests;

public partial class LimitTests
{
    private const int Count = 18;

    /// <summary>Every rate but v's has a removable singularity at x = 0.</summary>
    [Model]
    partial class Quotients
    {
        [Parameter] public double centre, unit = 1, p = 2.5;
        [State] public double v, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, q, r, s;

        double X => (v - centre) / unit;

        [Derivative(nameof(v))] double Dv => unit;
        [Derivative(nameof(a))] double Da => Sin(X) / X;
        [Derivative(nameof(b))] double Db => X / Sinh(X);
        [Derivative(nameof(c))] double Dc => (1 - Cos(X)) / (X * X);
        [Derivative(nameof(d))] double Dd => Tanh(X) / X;
        [Derivative(nameof(e))] double De => Log(1 + X / 2) / X;
        [Derivative(nameof(f))] double Df => X * Exp(X) / Sinh(X);
        [Derivative(nameof(g))] double Dg => 1 / Tanh(X) - 1 / X;
        [Derivative(nameof(h))] double Dh => (Sin(X) / X - 1) / X / X;
        [Derivative(nameof(i))] double Di => (Exp(X) - 1) / X;
        [Derivative(nameof(j))] double Dj => (Pow(1 + X / 2, p) - 1) / X;
        [Derivative(nameof(k))] double Dk => X / (Sqrt(4 + X) - 2);
        [Derivative(nameof(l))] double Dl => (Pow(2 + X, 3) - 8) / X;
        [Derivative(nameof(m))] double Dm => Atan(X / 2) / Sin(X);
        [Derivative(nameof(n))] double Dn => (v - centre) / unit / (Exp((v - centre) / unit) - Exp((centre - v) / unit));
        [Derivative(nameof(o))] double Do => (X / (Exp(X) - 1) - 1) / X;
        [Derivative(nameof(q))] double Dq => Sin(PI * X) / (X * (1 - X));
        [Derivative(nameof(r))] double Dr => Sin(Pow(X, 4)) / Pow(X, 3);
        [Derivative(nameof(s))] double Ds => (X - Sin(X)) / (X * (1 - Cos(X)));
    }

    private static Complex[] Written(Complex x) =>
    [
        Complex.Sin(x) / x, x / Complex.Sinh(x), (1 - Complex.Cos(x)) / (x * x), Complex.Tanh(x) / x, Complex.Log(1 + x / 2) / x,
        x * Complex.Exp(x) / Complex.Sinh(x), 1 / Complex.Tanh(x) - 1 / x, (Complex.Sin(x) / x - 1) / x / x, (Complex.Exp(x) - 1) / x,
        (Complex.Pow(1 + x / 2, 2.5) - 1) / x, x / (Complex.Sqrt(4 + x) - 2), ((2 + x) * (2 + x) * (2 + x) - 8) / x,
        Complex.Atan(x / 2) / Complex.Sin(x), x / (2 * Complex.Sinh(x)), (x / (Complex.Exp(x) - 1) - 1) / x,
        Complex.Sin(PI * x) / (x * (1 - x)), Complex.Sin(x * x * x * x) / (x * x * x), (x - Complex.Sin(x)) / (x * (1 - Complex.Cos(x))),
    ];

    /// <summary>∮ f(z)·weight(z) dz/2πi on the circle |z| = 1.4, far from the singularities, by the trapezoid rule.</summary>
    private static double[] Cauchy(Func<Complex, Complex> weight)
    {
        const int Points = 256;
        double[] sums = new double[Count];
        for (int point = 0; point < Points; point++)
        {
            Complex z = Complex.FromPolarCoordinates(1.4, Tau * (point + 0.5) / Points);
            Complex[] values = Written(z);
            for (int i = 0; i < Count; i++)
                sums[i] += (values[i] * weight(z) * z).Real / Points;
        }

        return sums;
    }

    [Theory, InlineData(0, 1), InlineData(-40, 8), InlineData(0, 1e-9), InlineData(0, 1e9)]
    public void The_value_and_slope_are_right_at_and_near_the_point(double centre, double unit)
    {
        var model = new Quotients { centre = centre, unit = unit };
        double[] state = new double[Count + 1], rates = new double[Count + 1], jacobian = new double[(Count + 1) * (Count + 1)];
        foreach (double near in (double[])[0, 1e-200, -1e-13, 1e-8, -1e-4, 0.01, -0.04, 0.08, 0.12, -0.13, 0.2, -0.3, 0.6, 1])
        {
            state[0] = centre + unit * near;
            double x = (state[0] - centre) / unit;
            model.VectorField(state, rates);
            model.Jacobian(state, jacobian);
            Runs.AssertNear(Cauchy(z => 1 / (z - x)), rates[1..], 1e-12);
            double[] slopes = [.. Enumerable.Range(1, Count).Select(i => unit * jacobian[i * (Count + 1)])];
            Runs.AssertNear(Cauchy(z => 1 / ((z - x) * (z - x))), slopes, 2e-11);
        }
    }

    [Theory]
    [InlineData(0, IntegrationMethod.Taylor), InlineData(0, IntegrationMethod.Radau), InlineData(1e-14, IntegrationMethod.Taylor)]
    [InlineData(-1e-7, IntegrationMethod.Taylor), InlineData(-0.02, IntegrationMethod.Taylor)]
    [InlineData(-0.8, IntegrationMethod.Automatic)]
    public void A_run_starts_on_the_point_or_passes_it(double start, IntegrationMethod method)
    {
        var solver = new Quotients { v = start }.CreateSolver(1e-12, method);
        solver.AdvanceTo(1.1 - start);
        Runs.AssertNear(Cauchy(z => Complex.Log((z - start) / (z - 1.1))), solver.Values[1..].ToArray(), 1e-10);
        Assert.InRange(solver.Steps, 1, 300);
    }

    [Model]
    partial class Several
    {
        [State] public double x, y, both, difference, gated, spread;
        [Derivative(nameof(x))] double Dx => 0;
        [Derivative(nameof(y))] double Dy => 0;
        [Derivative(nameof(both))] double Dboth => Sin(x) * Sin(2 * y) / (x * y);
        [Derivative(nameof(difference))] double Ddifference => (x - y) / Sinh((y - x) / 3);
        [Derivative(nameof(gated))] double Dgated => (y > -1 ? 5 + y : 0) * Abs(x) / Sinh(Abs(x));
        [Derivative(nameof(spread))] double Dspread => SpecialFunctions.Erf(x) / x;
    }

    [Fact]
    public void Other_states_and_switches_may_enter()
    {
        double[] rates = new double[6];
        new Several().VectorField(new double[6], rates);
        Runs.AssertNear([0, 0, 2, -3, 5, 2 / Sqrt(PI)], rates, 1e-15);
        new Several().VectorField([0.7, 0.7, 0, 0, 0, 0], rates);
        Assert.Equal(-3, rates[3], 1e-15);
    }

    [Model]
    partial class Poles
    {
        [Parameter] public double shift = 1e-9;
        [State] public double x, a, b, c, d, e;
        [Derivative(nameof(x))] double Dx => 1;
        [Derivative(nameof(a))] double Da => Sin(x) / (x * x);
        [Derivative(nameof(b))] double Db => Cos(x) / x;
        [Derivative(nameof(c))] double Dc => Sin(x + shift) / x;
        [Derivative(nameof(d))] double Dd => Sin(x) / Abs(x);
        [Derivative(nameof(e))] double De => 1 / Tanh(x) - 1.000000001 / x;
    }

    [Fact]
    public void A_pole_or_a_jump_has_no_limit()
    {
        double[] rates = new double[6];
        new Poles().VectorField(new double[6], rates);
        Assert.DoesNotContain(rates[1..], double.IsFinite);
        Assert.Throws<DynamicsException>(() => new Poles().CreateSolver().AdvanceTo(1));
        Assert.Throws<DynamicsException>(() => new Poles { x = -0.5 }.CreateSolver().AdvanceTo(1));
    }
}

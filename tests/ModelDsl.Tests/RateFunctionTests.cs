namespace ModelDsl.Tests;

public partial class RateFunctionTests
{
    /// <summary>Each rate is x/(1 − e⁻ˣ), or a narrow guard round it, only while the parameters are near 1.</summary>
    [Model]
    partial class Lookalikes
    {
        [Parameter] public double z = -1, slope = 1e-7;
        [State] public double v = 1, a, b, c, d, e;
        [Derivative(nameof(v))] double Dv => 0;
        [Derivative(nameof(a))] public double Da => (v + Sign(z)) / (1 - Exp(-(v + 1)));
        [Derivative(nameof(b))] public double Db => (v + Abs(z)) / (1 - Exp(-(v + z + 3) + 3 * Sign(z)));
        [Derivative(nameof(c))] public double Dc => (v + Max(z, 0.1)) / (1 - Exp(-(v + z) / 2));
        [Derivative(nameof(d))] public double Dd => Abs(v) < 1e-6 ? 1 : v / slope / (1 - Exp(-v / slope));
        [Derivative(nameof(e))] public double De => Abs(v) < 1e-6 ? Sign(z) : v / (1 - Exp(-v));
    }

    [Theory, InlineData(1.5), InlineData(5e-7), InlineData(-3)]
    public void What_only_resembles_a_rate_function_keeps_its_meaning(double v)
    {
        var model = new Lookalikes { v = v };
        double[] rates = new double[6];
        model.VectorField([v, 0, 0, 0, 0, 0], rates);
        Assert.Equal([0, model.Da, model.Db, model.Dc, model.Dd, model.De], rates, (x, y) => Abs(x - y) <= 1e-14 * Abs(x));
    }

    [Fact]
    public void A_numerator_that_a_parameter_makes_zero_gives_zero()
    {
        var solver = new Lookalikes { v = 1, z = -0.5, slope = 1 }.CreateSolver();
        solver.AdvanceTo(1);
        Assert.Equal(0, solver.State.a);
    }

    /// <summary>In volts. Every rate is u/(1 − e⁻ᵘ), for u = zFv/RT.</summary>
    [Model]
    partial class InSiUnits
    {
        const double R = 8.314462618, F = 96485.33212;
        [Parameter] public double z = 2, celsius = 22, shift = 0.013, inside = 1, outside;
        [State] public double v, a, b, c, d, e, f, g;

        double U => z * F * v / (R * (celsius + 273.15));
        double Thermal => R * (273.15 + celsius) / F;

        [Derivative(nameof(v))] double Dv => 0;
        [Derivative(nameof(a))] double Da => U / (1 - Exp(-U));
        [Derivative(nameof(b))] double Db => z * v / Thermal * (inside - outside * Exp(-U)) / (1 - Exp(-z * v / Thermal));
        [Derivative(nameof(c))] double Dc => z * F * v / R / (celsius + 273.15) * (inside * Exp(U) - outside) / (Exp(U) - 1);
        [Derivative(nameof(d))] double Dd => z / Thermal * (v + shift - 0.013) / (1 - Exp((0.013 - v - shift) * z / Thermal));
        [Derivative(nameof(e))] double De => (U * inside - U * outside * Exp(-U)) / (1 - Exp(-U));
        [Derivative(nameof(f))] double Df => U / (1 - 1 / Exp(U));
        [Derivative(nameof(g))] double Dg => Abs(U) < 1e-4 ? 1 + U / 2 : U / (1 - Exp(-U));
    }

    [Theory, InlineData(0), InlineData(1e-15), InlineData(-1e-9), InlineData(1e-6)]
    public void The_Goldman_current_has_its_limit_in_every_spelling(double v)
    {
        const double Gain = 2 * 96485.33212 / (8.314462618 * 295.15);
        double[] state = new double[8], rates = new double[8], jacobian = new double[64];
        double u = Gain * (state[0] = v);
        new InSiUnits().VectorField(state, rates);
        new InSiUnits().Jacobian(state, jacobian);
        for (int i = 1; i < 8; i++)
        {
            Assert.Equal(1 + u / 2 + u * u / 12, rates[i], 1e-14);
            Assert.Equal(0.5 + u / 6, jacobian[8 * i] / Gain, 1e-13);
        }
    }
}

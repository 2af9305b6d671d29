using System.Numerics;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis.Tests;

/// <summary>One step of a method of order p errs by about C hᵖ⁺¹, so halving it shows p.</summary>
public class ConvergenceTests
{
    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-6)]
    [InlineData(1e-9)]
    public void The_Taylor_method_has_the_order_of_its_series(double tolerance)
    {
        var cell = Cell.Of(new Hyperbola());
        var control = new StepControl(cell.Layout, tolerance, IntegrationMethod.Taylor);
        var integrator = new Integrator(cell, control);
        integrator.Transition.Start(cell);
        integrator.Plan();

        double Error(double h) => Abs(integrator.Step.At(0, h / integrator.Step.Scale) * (1 + h) - 1);
        Assert.Equal(control.Order, Order(Error, 0.8), 0.01);
    }

    [Theory]
    [InlineData(1.0, 3.0, 13)]
    [InlineData(0.3, 1.0, 7)]
    public void Radau_IIA_has_order_13_at_the_end_of_a_step_and_7_inside(double fraction, double longest, int order)
    {
        double Error(double h)
        {
            var cell = Cell.Of(new Rotation());
            var integrator = new Integrator(cell, new StepControl(cell.Layout, 1e-2, IntegrationMethod.Radau));
            integrator.Transition.Start(cell);
            cell.Memory.ImplicitStep = h;
            integrator.Plan();
            Assert.Equal(h, integrator.Step.Duration);

            double s = fraction * integrator.Step.Length;
            var point = new Complex(integrator.Step.At(0, s), integrator.Step.At(1, s));
            return (point - Complex.FromPolarCoordinates(1, fraction * h)).Magnitude;
        }

        Assert.Equal(order, Order(Error, longest), 0.25);
    }

    /// <summary>x' = x² cos t is nonlinear and reads the time. It has the solution 1/(2 − sin t).</summary>
    [Theory]
    [InlineData(8, 1.0)]
    [InlineData(7, 0.1, 0.3, 0.5, 0.7, 0.9)]
    public void Dormand_Prince_has_order_8_at_the_end_of_a_step_and_7_inside(int order, params double[] fractions)
    {
        const double start = 0.4;
        static double Exact(double elapsed) => 1 / (2 - Sin(start + elapsed));

        double Error(double h)
        {
            var method = new DormandPrince(1, (elapsed, x, rates) => rates[0] = x[0] * x[0] * Cos(start + elapsed));
            double[] terms = new double[DormandPrince.Degree + 1];
            method.Begin([Exact(0)]);
            method.Try(h, [1]);
            method.Interpolate(terms, width: 1);
            return fractions.Max(s => Abs(terms.Select((term, power) => term * Pow(s, power)).Sum() - Exact(s * h)));
        }

        // A shorter step would err by rounding alone, and at this one the next term still adds to the slope.
        Assert.InRange(Order(Error, 0.2), order - 0.25, order + 0.75);
    }

    /// <summary>The adjoint of a rotation turns the other way.</summary>
    [Theory]
    [InlineData(2, -1)]
    [InlineData(3, -1)]
    [InlineData(4, -1)]
    [InlineData(3, 1)]
    public void The_linearised_flow_of_s_stages_has_order_2s_less_1(int stages, int direction)
    {
        var start = Cell.Of(new Rotation { x = 0.6, y = 0.8 });
        Orbit orbit = new Shooter(start.Kernel, 1e-12).Shoot(start, 10);

        double Error(double h)
        {
            var flow = new LinearisedFlow(orbit, [1, 1], stages);
            double late = h / orbit.Steps[0].Duration;
            double[] z = new double[2];
            flow.Solve(step: 0, from: direction < 0 ? late : 0, to: direction < 0 ? 0 : late, [1, 0]);
            flow.End([1, 0], z);
            return (new Complex(z[0], z[1]) - Complex.FromPolarCoordinates(1, direction * h)).Magnitude;
        }

        Assert.Equal(2 * stages - 1, Order(Error, 0.5), 0.1);
    }

    private static double Order(Func<double, double> error, double h) => Log2(error(h) / error(h / 2)) - 1;
}

/// <summary>x = 1/(1 + t).</summary>
[Model]
public partial class Hyperbola
{
    [State] public double x = 1;

    [Derivative(nameof(x))] double Dx => -x * x;
}

/// <summary>x + iy = exp(it).</summary>
[Model]
public partial class Rotation
{
    [State] public double x = 1, y = 0;

    [Derivative(nameof(x))] double Dx => -y;
    [Derivative(nameof(y))] double Dy => x;
}

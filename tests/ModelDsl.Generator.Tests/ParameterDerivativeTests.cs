using ModelDsl.Generator.Tests.Harness;
using ModelDsl.Kernels;
using ModelDsl.Stepping;
using static System.Math;

namespace ModelDsl.Generator.Tests;

/// <summary>Derivatives by a parameter p, at x = 0.7 and with another parameter q = 3, against closed forms.</summary>
public class ParameterDerivativeTests
{
    private const double X = 0.7;

    public static TheoryData<string, double, double> Slopes => new()
    {
        { "q * x / p", 2, -3 * X / 4 },
        { "Pow(q, (p - 6) / 10) * x", 16, 0.3 * Log(3) * X },
        { "Pow(x, p)", 2, X * X * Log(X) },
        { "1 / (1 + Exp((p - x) / q))", X, -1.0 / 12 },
        { "(x - p) / (1 - Exp(p - x))", X, -0.5 },
        { "Sin(p * (x - 0.7)) / (x - 0.7)", 2, 1 },
        { "x * (7 % p) + IEEERemainder(p, q)", 2, 1 - 3 * X },
        { "x * Floor(p) + (int)p", 2.5, 0 },
        { "p == 0 ? 0 : p * x", 0, X },
        { "Max(p, 0) * x + Abs(p)", 0, X + 1 },
        { "Max(p, 0) * x + Abs(p)", -1, -1 },
    };

    [Theory, MemberData(nameof(Slopes))]
    public void The_kernel_differentiates_a_rate_a_guard_and_a_reset(string formula, double p, double slope)
    {
        Cell cell = CellOf(formula, p);
        for (int index = 0; index < 3; index++)
        {
            double[] result = [double.NaN];
            cell.Kernel.ByParameter(index, cell.Point, cell.Constants, 1, result);
            Assert.Equal((index + 1) * slope, result[0], 1e-14);
        }
    }

    [Fact]
    public void An_infinite_slope_by_another_parameter_does_no_harm()
    {
        Cell cell = CellOf("Sqrt(q - 3) + Pow(-x, q) * p", 2);
        Assert.Equal(-X * X * X, new ParameterDerivative(cell.Kernel, 1, 0).Field(cell.Point, cell.Constants)[0], 1e-11);
    }

    [Fact]
    public void A_kernel_that_lacks_them_is_differenced()
    {
        Cell cell = CellOf("Exp(p) * x", 2);
        var derivative = new ParameterDerivative(new Earlier(cell.Kernel), 1, 0);
        Assert.Equal(Exp(2) * X, derivative.Field(cell.Point, cell.Constants)[0], 1e-10);
        Assert.Equal(2 * Exp(2) * X, derivative.Guard(0, cell.Point, cell.Constants), 1e-10);
        Assert.Equal(3 * Exp(2) * X, derivative.Reset(0, cell.Point, cell.Constants)[0], 1e-10);
    }

    private static Cell CellOf(string formula, double p)
    {
        dynamic model = new Generated($$"""
            using static System.Math;
            [Model] public partial class Cell
            {
                [Parameter] public double q = 3, p = 1;
                [State] public double x = 0.7;
                double Formula => {{formula}};
                [Derivative(nameof(x))] double Dx => Formula + q;
                [Threshold] double Spike => 2 * Formula + q * x;
                [Reset(nameof(Spike))] void Fire() { x = 3 * Formula + q; }
            }
            """).Create();
        model.p = p;
        Cell cell = Cell.Of((IModel)model);
        cell.Kernel.Prepare(cell.Constants);
        return cell;
    }

    /// <summary>A kernel as the first release of the generator wrote it.</summary>
    private sealed class Earlier(ModelKernel model) : ModelKernel(model.Layout)
    {
        public override void Prepare(Span<double> p) => model.Prepare(p);

        public override void Field(ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result) => model.Field(x, p, result);

        public override void Guards(ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result) => model.Guards(x, p, result);

        public override void Reset(int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result) =>
            model.Reset(index, x, p, result);
    }
}

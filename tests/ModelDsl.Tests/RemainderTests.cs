namespace ModelDsl.Tests;

public partial class RemainderTests
{
    [Model]
    partial class Held
    {
        [Parameter] public double modulus = 0.1;
        [State] public double x, v = 1;
        [Derivative(nameof(v))] double Dv => 0;
        [Derivative(nameof(x))] public double Dx => v % modulus;
    }

    [Fact]
    public void The_remainder_of_a_state_is_that_of_csharp_at_every_wrap()
    {
        foreach (double modulus in (double[])[0.1, -0.1, 0.3, 25.3, 1e-9, 2])
        {
            for (int turns = -40; turns <= 40; turns++)
            {
                foreach (double v in (double[])[turns * modulus, BitIncrement(turns * modulus), BitDecrement(turns * modulus), turns])
                {
                    var model = new Held { modulus = modulus, v = v };
                    double[] field = new double[2];
                    model.VectorField([0, v], field);
                    Assert.Equal(model.Dx, field[0]);
                }
            }
        }

        var solver = new Held().CreateSolver();
        solver.AdvanceTo(1);
        Assert.Equal(1 % 0.1, solver.State.x, 1e-16);
    }

    [Model]
    partial class Ticks
    {
        [State] public double rising, falling, halfway, wraps;
        [Time] public double t;
        [Derivative(nameof(rising))] double Drising => 0;
        [Derivative(nameof(falling))] double Dfalling => 0;
        [Derivative(nameof(halfway))] double Dhalfway => 0;
        [Derivative(nameof(wraps))] double Dwraps => 0;
        [Threshold] double Rising => t % 25.3;
        [Threshold(Crossing.Falling)] double Falling => t % 25.3;
        [Threshold] double Halfway => t % 25.3 - 12;
        [Threshold(Crossing.Falling)] double Wrap => t % 25.3 - 12;
        [Reset(nameof(Rising))] void Rise() => rising++;
        [Reset(nameof(Falling))] void Fall() => falling++;
        [Reset(nameof(Halfway))] void Pass() => halfway++;
        [Reset(nameof(Wrap))] void Count() => wraps++;
    }

    [Theory, MemberData(nameof(Runs.Methods), MemberType = typeof(Runs))]
    public void A_remainder_that_is_never_negative_never_crosses_zero(IntegrationMethod method)
    {
        var solver = new Ticks().CreateSolver(method: method);
        solver.AdvanceTo(1000);
        Assert.Equal([0, 0, 40, 39], solver.Values.ToArray());
    }

    [Model]
    partial class Roots
    {
        [State] public double power, scaled, floored, falling, y = 100;
        [Time] public double t;
        [Derivative(nameof(power))] double Dpower => Pow(t % 25.3, 1.5);
        [Derivative(nameof(scaled))] double Dscaled => Sqrt((t + 0.7) % 0.7 / 0.7);
        [Derivative(nameof(floored))] double Dfloored => Pow(t - 25.3 * Floor(t / 25.3), 1.5);
        [Derivative(nameof(y))] double Dy => -1;
        [Derivative(nameof(falling))] double Dfalling => Pow((y + 1.2) % 25.3, 1.5);
    }

    [Theory, MemberData(nameof(Runs.Methods), MemberType = typeof(Runs))]
    public void A_remainder_has_a_root_on_both_sides_of_a_wrap(IntegrationMethod method)
    {
        var solver = new Roots().CreateSolver(1e-12, method);
        solver.AdvanceTo(100);
        Assert.Equal(Area(100, 25.3, 1.5), solver.State.power, 1e-4);
        Assert.Equal(Area(100, 25.3, 1.5), solver.State.floored, 1e-4);
        Assert.Equal(Area(100, 0.7, 0.5) / Sqrt(0.7), solver.State.scaled, 1e-5);
        Assert.Equal(Area(101.2, 25.3, 1.5) - Area(1.2, 25.3, 1.5), solver.State.falling, 1e-4);

        static double Area(double end, double period, double p) =>
            (Round((end - end % period) / period) * Pow(period, p + 1) + Pow(end % period, p + 1)) / (p + 1);
    }
}

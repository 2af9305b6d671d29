namespace ModelDsl.Tests;

/// <summary>Motions whose series says nothing of what comes, and states far from 1.</summary>
public partial class TrustedStepTests
{
    [Model]
    partial class PulseTrain
    {
        [Parameter] public double n = 100;
        [State] public double v;
        [Time] public double t;
        [Derivative(nameof(v))] double Dv => -v / 20 + Pow(Sin(t) * Sin(t), n / 2);
    }

    [Model]
    partial class WholePower
    {
        [State] public double v;
        [Time] public double t;
        [Derivative(nameof(v))] double Dv => -v / 20 + Pow(Sin(t), 100);
    }

    [Model]
    partial class Bump
    {
        [Parameter] public double centre = 50;
        [State] public double area;
        [Time] public double t;
        [Derivative(nameof(area))] double Darea => Exp(-(t - centre) * (t - centre));
    }

    [Model]
    partial class Pole
    {
        [Parameter] public double at;
        [State] public double y = 1;
        [Derivative(nameof(y))] double Dy => -1 / (y - at);
    }

    /// <summary>The amplitude and slow variable of the canonical elliptic burster (Izhikevich 2000).</summary>
    [Model]
    partial class Elliptic
    {
        [State] public double r = 1, u;
        [Derivative(nameof(r))] double Dr => r * (u + 2 * r * r - r * r * r * r);
        [Derivative(nameof(u))] double Du => 0.01 * (0.8 - r * r);
    }

    /// <summary>x = exp(u²/2 − 200): it falls to 1e-87, and is 1 again at t = 40.</summary>
    [Model]
    partial class Valley
    {
        [State] public double x = 1, u = -20;
        [Derivative(nameof(x))] double Dx => u * x;
        [Derivative(nameof(u))] double Du => 1;
    }

    [Model]
    partial class FadingSynapse
    {
        [State] public double x = 1, y, s;
        [Derivative(nameof(x))] double Dx => y + s;
        [Derivative(nameof(y))] double Dy => -x;
        [Derivative(nameof(s))] double Ds => -3 * s;
    }

    /// <remarks>The values are SciPy's quad.</remarks>
    [Theory]
    [InlineData(100, 0, 0.5805992115)]
    [InlineData(100, 1, 1.1871298712)]
    [InlineData(40, 0, 0.9145889910)]
    public void No_pulse_of_a_train_is_lost(double n, double start, double end)
    {
        foreach (IntegrationMethod method in Enum.GetValues<IntegrationMethod>())
        {
            var solver = new PulseTrain { n = n, v = start }.CreateSolver(1e-10, method);
            solver.AdvanceTo(10);
            Assert.Equal(end, solver.State.v, 1e-7);
        }
    }

    [Theory, MemberData(nameof(Runs.Methods), MemberType = typeof(Runs))]
    public void A_series_that_starts_flat_is_not_believed(IntegrationMethod method)
    {
        var solver = new WholePower().CreateSolver(1e-10, method);
        solver.AdvanceTo(10);
        Assert.Equal(0.5805992115, solver.State.v, 1e-7);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(50)]
    [InlineData(1000)]
    public void A_late_bump_is_found(double centre)
    {
        var solver = new Bump { centre = centre }.CreateSolver(1e-10);
        solver.AdvanceTo(2 * centre);
        Assert.Equal(Sqrt(PI), solver.State.area, 1e-8);
    }

    [Theory]
    [InlineData(0, 1e-2)]
    [InlineData(0, 1e-4)]
    [InlineData(0, 1e-10)]
    [InlineData(-1, 1e-4)]
    public void A_singularity_is_a_failure(double at, double tolerance)
    {
        var solver = new Pole { at = at, y = at + 1 }.CreateSolver(tolerance);
        var failure = Assert.Throws<DynamicsException>(() => solver.AdvanceTo(1));
        Assert.Equal(DynamicsStatus.Failed, failure.Status);
        Assert.Equal(0.5, failure.Time, Max(tolerance, 1e-8));
    }

    /// <remarks>The values are SciPy's DOP853 on the equations for ln r.</remarks>
    [Theory, MemberData(nameof(Runs.Methods), MemberType = typeof(Runs))]
    public void An_elliptic_burster_wakes_on_time(IntegrationMethod method)
    {
        var solver = new Elliptic().CreateSolver(1e-10, method);
        solver.AdvanceTo(1000);
        Runs.AssertNear([1.2429745, -0.7051976], [solver.State.r, solver.State.u], 1e-5);
    }

    [Theory, MemberData(nameof(Runs.Methods), MemberType = typeof(Runs))]
    public void A_state_that_falls_and_grows_back_keeps_its_digits(IntegrationMethod method)
    {
        var solver = new Valley().CreateSolver(1e-10, method);
        solver.AdvanceTo(40);
        Assert.Equal(1, solver.State.x, 1e-7);
    }

    [Fact]
    public void A_state_that_only_decays_costs_few_steps()
    {
        static long Steps(double start)
        {
            var solver = new FadingSynapse { s = start }.CreateSolver(1e-10);
            solver.AdvanceTo(1000);
            return solver.Steps;
        }

        Assert.InRange(Steps(1), 0, 1.5 * Steps(0));
    }
}

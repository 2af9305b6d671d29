using static ModelDsl.Tests.Runs;

namespace ModelDsl.Tests;

public partial class SolverTests
{
    // The true times are from a Taylor method in long double, confirmed by Fehlberg 7(8).
    [Theory, InlineData(1e-6), InlineData(1e-9), InlineData(1e-12)]
    public void The_error_of_a_long_run_follows_the_tolerance(double tolerance)
    {
        Assert.Equal(1, new Izhikevich().CreateSolver(tolerance).EventTimes(44760)[999] / 44749.03352441946, 10 * tolerance);
        Assert.Equal(1, new HodgkinHuxley().CreateSolver(tolerance).EventTimes(2920)[199] / 2914.8065089634106, 10 * tolerance);
    }

    [Theory, MemberData(nameof(Methods), MemberType = typeof(Runs))]
    public void Advancing_allocates_nothing(IntegrationMethod method)
    {
        foreach (Solver solver in new Solver[] { new Izhikevich().CreateSolver(method: method), new HodgkinHuxley().CreateSolver(method: method), new Refractory().CreateSolver(method: method) })
        {
            solver.AdvanceTo(50);
            long before = GC.GetAllocatedBytesForCurrentThread();
            solver.AdvanceTo(300);
            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        }
    }

    [Fact]
    public void Sampling_a_run_does_not_change_it()
    {
        var (sampled, whole) = (new Izhikevich().CreateSolver(), new Izhikevich().CreateSolver());
        for (int i = 1; i <= 1000; i++)
            sampled.AdvanceTo(i / 10.0);
        whole.AdvanceTo(100);
        Assert.Equal(whole.State, sampled.State);
    }

    /// <summary>Prothero and Robinson's problem: y = sin t at any stiffness.</summary>
    [Model]
    partial class Stiff
    {
        [Time] public double t;
        [State] public double y = 0;
        [Derivative(nameof(y))] double Dy => Cos(t) - 1e7 * (y - Sin(t));
        [Threshold] double Half => y - 0.5;
    }

    [Fact]
    public void A_stiff_model_gets_the_stiff_method_with_its_events()
    {
        var solver = new Stiff().CreateSolver();
        AssertNear([PI / 6, PI / 6 + 2 * PI], solver.EventTimes(10), 1e-8);
        Assert.Equal(Sin(10), solver.State.y, 1e-8);
        Assert.True(solver.IsStiff);
        Assert.InRange(solver.Steps, 1, 2000);
    }

    [Fact]
    public void Bad_arguments_are_refused_with_their_cause()
    {
        Assert.Contains("'I'", Assert.Throws<ArgumentException>(() => new Izhikevich { I = double.NaN }.CreateSolver()).Message);
        Assert.Contains("tolerance", Assert.Throws<ArgumentOutOfRangeException>(() => new Izhikevich().CreateSolver(0)).Message);
        Assert.Contains("forwards", Assert.Throws<ArgumentOutOfRangeException>(() => new Izhikevich().CreateSolver().AdvanceTo(-1)).Message);
        Assert.Contains("Expected 4", Assert.Throws<ArgumentException>(() => new Izhikevich().Jacobian([0, 0], new double[3])).Message);
    }

    [Model]
    partial class Decay
    {
        [State] public double x = 1;
        [Derivative(nameof(x))] double Dx => -Rate * x;
        protected virtual double Rate => 1;
    }

    [Model]
    sealed partial class Faster : Decay
    {
        [State] public double area;
        [Derivative(nameof(area))] double Darea => x;
        protected override double Rate => 2 * base.Rate;
    }

    sealed class Unmarked : Decay
    {
        protected override double Rate => 3;
    }

    [Fact]
    public void A_derived_model_has_its_own_equations_and_an_unmarked_one_is_refused()
    {
        var solver = new Faster().CreateSolver();
        solver.AdvanceTo(1);
        AssertNear([Exp(-2), (1 - Exp(-2)) / 2], solver.Values.ToArray(), 1e-10);
        Assert.Contains("mark it [Model]", Assert.Throws<InvalidOperationException>(() => new Unmarked().CreateSolver()).Message);
    }

    /// <summary>Each rate is the derivative of a known function of t.</summary>
    [Model]
    partial class Functions
    {
        [Parameter] public double power = 2.5;
        [Time] public double t = 0.25;
        [State] public double a, b, c, d, e, f, g, h, i, j, k;
        [Derivative(nameof(a))] double Da => Tan(t) + Tanh(t);
        [Derivative(nameof(b))] double Db => Asin(t) - Acos(t);
        [Derivative(nameof(c))] double Dc => Atan(t) + Atanh(t);
        [Derivative(nameof(d))] double Dd => Sinh(t) + 2 * Cosh(t);
        [Derivative(nameof(e))] double De => Asinh(t) + Acosh(t + 1);
        [Derivative(nameof(f))] double Df => Log(t) + Log2(t) + Log10(t) + Log(t, 3);
        [Derivative(nameof(g))] double Dg => Cbrt(t) + Sqrt(t) + Pow(t, power) + Pow(t, -2);
        [Derivative(nameof(h))] double Dh => Pow(t, t) * (Log(t) + 1);
        [Derivative(nameof(i))] double Di => double.Exp2(t) + Pow(power, t);
        [Derivative(nameof(j))] double Dj => double.SinPi(t) + SinCos(t).Cos;
        [Derivative(nameof(k))] double Dk => t / double.Hypot(t, 2);

        public static double[] Integrals(double t) =>
        [
            Log(Cosh(t) / Cos(t)),
            t * (Asin(t) - Acos(t)) + 2 * Sqrt(1 - t * t),
            t * (Atan(t) + Atanh(t)) + Log((1 - t * t) / (1 + t * t)) / 2,
            Cosh(t) + 2 * Sinh(t),
            t * Asinh(t) - Sqrt(t * t + 1) + (t + 1) * Acosh(t + 1) - Sqrt(t * t + 2 * t),
            (t * Log(t) - t) * (1 + 1 / Log(2) + 1 / Log(10) + 1 / Log(3)),
            0.75 * t * Cbrt(t) + t * Sqrt(t) / 1.5 + Pow(t, 3.5) / 3.5 - 1 / t,
            Pow(t, t),
            Pow(2, t) / Log(2) + Pow(2.5, t) / Log(2.5),
            Sin(t) - Cos(PI * t) / PI,
            Sqrt(t * t + 4),
        ];
    }

    [Fact]
    public void Every_function_integrates_to_its_closed_form_in_a_few_Taylor_steps()
    {
        double[] expected = [.. Functions.Integrals(0.75).Zip(Functions.Integrals(0.25), (end, start) => end - start)];
        var solver = new Functions().CreateSolver(1e-13, IntegrationMethod.Taylor);
        solver.AdvanceTo(0.75);
        AssertNear(expected, solver.Values.ToArray(), 1e-12);
        Assert.InRange(solver.Steps, 1, 40);
    }
}

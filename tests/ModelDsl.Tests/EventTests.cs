using static ModelDsl.Tests.Runs;

namespace ModelDsl.Tests;

public partial class EventTests
{
    [Model]
    partial class Cubic
    {
        [State] public double x = 0, y = -6;
        [Derivative(nameof(x))] double Dx => 1;
        [Derivative(nameof(y))] double Dy => 3 * x * x - 12 * x + 11;
        [Threshold(Crossing.Either)] double Zero => y;
    }

    [Theory, MemberData(nameof(Methods), MemberType = typeof(Runs))]
    public void Three_roots_inside_one_exact_step_are_all_found(IntegrationMethod method) =>
        AssertNear([1, 2, 3], new Cubic().CreateSolver(method: method).EventTimes(10), 1e-12);

    /// <summary>x = e^(−t/10) sin t, which peaks at t = atan 10.</summary>
    [Model]
    partial class Damped
    {
        [Parameter] public double level;
        [State] public double x = 0, y = 1;
        [Derivative(nameof(x))] double Dx => -0.1 * x + y;
        [Derivative(nameof(y))] double Dy => -0.1 * y - x;
        [Threshold] double Peak => x - level;
    }

    [Theory]
    [InlineData(1e-7, 1, IntegrationMethod.Taylor), InlineData(-1e-7, 0, IntegrationMethod.Taylor)]
    [InlineData(1e-7, 1, IntegrationMethod.Radau), InlineData(-1e-7, 0, IntegrationMethod.Radau)]
    public void A_peak_fires_if_it_passes_threshold_however_slightly(double excess, int count, IntegrationMethod method)
    {
        double top = Atan(10), height = Exp(-top / 10) * Sin(top);
        double[] times = new Damped { level = height - excess }.CreateSolver(method: method).EventTimes(20);
        AssertNear([.. Enumerable.Repeat(top - Sqrt(2 * Abs(excess) / (1.01 * height)), count)], times, 1e-6);
    }

    [Model]
    partial class Ramp
    {
        [Parameter] public double rate = 1, level = 0.5, landing = 0;
        [State] public double x = 0;
        [Derivative(nameof(x))] double Dx => rate;
        [Threshold] double Top => x - level;
        [Reset(nameof(Top))] void Drop() { x = landing; }
        [Pulse(nameof(Top))] void Kick(double strength) { x += strength; }
    }

    [Theory, MemberData(nameof(Methods), MemberType = typeof(Runs))]
    public void An_event_at_the_very_time_of_a_stop_is_reported_once(IntegrationMethod method)
    {
        var solver = new Ramp().CreateSolver(method: method);
        AssertNear([0.5], [.. solver.EventTimes(0.5), .. solver.EventTimes(0.75)], 1e-15);
        Assert.Equal(0.25, solver.State.x, 1e-15);
    }

    [Fact]
    public void A_parameter_changed_between_calls_takes_effect_at_once()
    {
        var ramp = new Ramp();
        var solver = ramp.CreateSolver();
        solver.AdvanceTo(0.25);
        ramp.rate = 0.125;
        AssertNear([2.25], solver.EventTimes(3), 1e-14);
    }

    [Fact]
    public void A_pulse_over_threshold_fires_at_that_instant()
    {
        var solver = new Ramp { level = 1 }.CreateSolver();
        solver.AdvanceTo(0.9);
        solver.Pulse(Ramp.Couplings.Kick, 0.2);
        AssertNear([0.9, 1.9], solver.EventTimes(2), 1e-14);
    }

    [Fact]
    public void A_state_set_by_the_caller_is_the_one_that_flows_on()
    {
        var solver = new Ramp().CreateSolver();
        solver.AdvanceTo(0.1);
        solver.State = solver.State with { x = 0.4 };
        AssertNear([0.2], solver.EventTimes(0.5), 1e-15);
    }

    [Model]
    partial class Ball
    {
        [State] public double height = 1, speed = 0;
        [Derivative(nameof(height))] double Dheight => speed;
        [Derivative(nameof(speed))] double Dspeed => -9.8;
        [Threshold(Crossing.Falling)] double Floor => height;
        [Reset(nameof(Floor))] void Bounce() { speed *= -0.5; }
    }

    [Theory, MemberData(nameof(Methods), MemberType = typeof(Runs))]
    public void A_ball_bounces_once_each_time_and_ends_in_zeno(IntegrationMethod method)
    {
        double fall = Sqrt(2 / 9.8);
        var solver = new Ball().CreateSolver(method: method);
        AssertNear([fall, 2 * fall, 2.5 * fall], solver.EventTimes(2.6 * fall), 1e-12);

        var end = Assert.Throws<DynamicsException>(() => solver.AdvanceTo(2));
        Assert.Equal(DynamicsStatus.Zeno, end.Status);
        Assert.Equal(3 * fall, end.Time, 1e-9);
        Assert.Contains("'Floor'", end.Message);
    }

    [Model]
    partial class Rotor
    {
        [State] public double x = -1, y = 0;
        [Derivative(nameof(x))] double Dx => y;
        [Derivative(nameof(y))] double Dy => -x;
        [Threshold] double Rise => x;
        [Reset(nameof(Rise))] void Jump() { x = 1; y = 0; }
    }

    [Theory, MemberData(nameof(Methods), MemberType = typeof(Runs))]
    public void A_reset_above_its_threshold_waits_for_a_fall_and_a_rise(IntegrationMethod method) =>
        AssertNear([PI / 2, 2 * PI, 3.5 * PI], new Rotor().CreateSolver(method: method).EventTimes(12), 1e-8);

    [Model]
    partial class Twins
    {
        [State] public double a = 0, b = 0;
        [Derivative(nameof(a))] double Da => 2 - a;
        [Derivative(nameof(b))] double Db => 2 - b;
        [Threshold] double First => a - 1;
        [Threshold] double Second => b - 1;
        [Reset(nameof(First))] void DropFirst() { a = 0; }
        [Reset(nameof(Second))] void DropSecond() { b = 0; }
    }

    [Fact]
    public void Thresholds_at_one_instant_fire_in_declaration_order()
    {
        var solver = new Twins().CreateSolver();
        foreach (ThresholdHandle expected in new[] { Twins.Thresholds.First, Twins.Thresholds.Second })
        {
            Assert.True(solver.AdvanceToEvent(1));
            Assert.Equal(expected, solver.LastEvent);
            Assert.Equal(Log(2), solver.Time, 1e-10);
        }

        Assert.False(solver.AdvanceToEvent(1));
    }

    [Theory, InlineData(0), InlineData(1e6)]
    public void A_refractory_time_gives_the_same_intervals_from_any_start(double start)
    {
        var solver = new Refractory { refractoryTime = 3 }.CreateSolver();
        solver.Restart(start);
        double rise = Log(3);
        AssertNear([rise, rise + 3, 2 * rise + 3, 2 * rise + 6], [.. solver.EventTimes(start + 9).Select(time => time - start)], 1e-9);
    }

    [Model]
    partial class Squared
    {
        [State] public double v = 0;
        [Derivative(nameof(v))] double Dv => 2 - v;
        [Threshold] double Spike => v * v - 1;
        [Reset(nameof(Spike))] void Fire() { v = 0; }
    }

    [Fact]
    public void The_saltation_matrix_takes_its_gradients_before_the_reset()
    {
        double[] matrix = [0];
        new Squared().Saltation(Squared.Thresholds.Spike, [1], matrix);
        Assert.Equal(2, matrix[0], 1e-15);
        AssertNear([Log(2), Log(4)], new Squared().CreateSolver().EventTimes(1.5), 1e-10);
    }
}

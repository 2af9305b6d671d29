using static ModelDsl.Tests.Runs;

namespace ModelDsl.Tests;

public partial class SwitchTests
{
    [Model]
    partial class Relay
    {
        [State] public double x = 0;
        [Derivative(nameof(x))] double Dx => x > 0.5 ? -1 : 1;
    }

    [Theory, MemberData(nameof(Methods), MemberType = typeof(Runs))]
    public void Sliding_ends_the_run_at_once(IntegrationMethod method)
    {
        var solver = new Relay().CreateSolver(method: method);
        var end = Assert.Throws<DynamicsException>(() => solver.AdvanceTo(10));
        Assert.Equal(DynamicsStatus.Sliding, solver.Status);
        Assert.Equal(0.5, end.Time, 1e-12);
        Assert.Contains("'x > 0.5'", end.Message);
        Assert.InRange(solver.Steps, 1, 200);
    }

    [Model]
    partial class Vee
    {
        [State] public double x = 0.5, y = 0;
        [Derivative(nameof(x))] double Dx => y;
        [Derivative(nameof(y))] double Dy => -Sign(x);
        [Threshold(Crossing.Falling)] double Top => y;
    }

    [Theory, MemberData(nameof(Methods), MemberType = typeof(Runs))]
    public void Switches_are_crossed_exactly_and_are_not_events(IntegrationMethod method) =>
        AssertNear([4, 8, 12], new Vee().CreateSolver(method: method).EventTimes(13), 1e-12);

    [Model]
    partial class Stimulus
    {
        [Time] public double t;
        [State] public double window, train, steps, rounded;
        [Derivative(nameof(window))] double Dwindow => t > 100 && t < 100.001 ? 1000 : 0;
        [Derivative(nameof(train))] double Dtrain => t % 10 < 0.5 ? 1 : 0;
        [Derivative(nameof(steps))] double Dsteps => Floor(t / 50) + (int)(-t / 100);
        [Derivative(nameof(rounded))] double Drounded => Round(t / 100) + Ceiling(t / 150);
    }

    [Theory, MemberData(nameof(Methods), MemberType = typeof(Runs))]
    public void No_step_passes_over_a_window_of_time(IntegrationMethod method)
    {
        var solver = new Stimulus().CreateSolver(method: method);
        solver.AdvanceTo(200);
        AssertNear([1, 10, 200, 450], solver.Values.ToArray(), 1e-9);
    }

    [Model]
    partial class Nested
    {
        [State] public double x = -1, area = 0;
        [Derivative(nameof(x))] double Dx => 1;

        [Derivative(nameof(area))]
        double Darea()
        {
            if (x <= 0.25)
                return 0;
            return Log(x) > 0 ? 2 : 1;
        }
    }

    [Theory, MemberData(nameof(Methods), MemberType = typeof(Runs))]
    public void A_nested_switch_is_not_watched_where_it_has_no_value(IntegrationMethod method)
    {
        var solver = new Nested().CreateSolver(method: method);
        solver.AdvanceTo(3);
        Assert.Equal(2.75, solver.State.area, 1e-9);
    }

    [Model]
    partial class Root
    {
        [State] public double x = -1, area = 0;
        [Derivative(nameof(x))] double Dx => 1;
        [Derivative(nameof(area))] double Darea => Sqrt(Max(0, x)) + Sqrt(Abs(x));
    }

    [Fact]
    public void A_root_is_followed_through_its_branch_point()
    {
        var solver = new Root().CreateSolver();
        solver.AdvanceTo(2);
        Assert.Equal(2, solver.State.area, 1e-8);
    }

    [Model]
    partial class Angle
    {
        [State] public double x = 1, y = 0, area = 0;
        [Derivative(nameof(x))] double Dx => -y;
        [Derivative(nameof(y))] double Dy => x;
        [Derivative(nameof(area))] double Darea => Atan2(y, x);
    }

    [Fact]
    public void The_cut_of_atan2_is_a_switch()
    {
        var solver = new Angle().CreateSolver();
        solver.AdvanceTo(2 * PI + 1);
        Assert.Equal(0.5, solver.State.area, 1e-8);
    }

    enum Stage { Charging, Holding, Draining }

    [Model]
    partial class Cycle
    {
        [State] public double level, clock;
        [Mode] public Stage stage;

        [Derivative(nameof(level))]
        double Dlevel => stage switch
        {
            Stage.Charging => 2,
            Stage.Holding => 0,
            Stage.Draining => -1,
            _ => throw new InvalidOperationException(),
        };

        [Derivative(nameof(clock))] double Dclock => 1;
        [Threshold] double Tick => clock - 1;

        [Reset(nameof(Tick))]
        void Next()
        {
            clock = 0;
            switch (stage)
            {
                case Stage.Charging: stage = Stage.Holding; break;
                case Stage.Holding: stage = Stage.Draining; break;
                default: stage = Stage.Charging; break;
            }
        }
    }

    [Fact]
    public void An_enum_mode_chooses_the_equations()
    {
        var solver = new Cycle().CreateSolver();
        solver.AdvanceTo(5.5);
        Assert.Equal(2.5, solver.State.level, 1e-12);
        Assert.EndsWith("stage = Draining", solver.State.ToString());
    }

    [Fact]
    public void A_throw_that_is_reached_ends_the_run()
    {
        var end = Assert.Throws<DynamicsException>(() => new Cycle { stage = (Stage)7 }.CreateSolver().AdvanceTo(1));
        Assert.Equal(DynamicsStatus.Failed, end.Status);
        Assert.Contains("'level'", end.Message);
    }
}

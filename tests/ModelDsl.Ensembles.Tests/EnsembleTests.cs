namespace ModelDsl.Ensembles.Tests;

public class EnsembleTests
{
    [Theory, InlineData(0), InlineData(1), InlineData(9), InlineData(1000)]
    public void Any_count_of_cells_advances_by_events(int count)
    {
        Theta[] cells = [.. Enumerable.Range(1, count).Select(i => new Theta { I = 0.01 * i })];
        var ensemble = Theta.CreateEnsemble(cells);
        ensemble.AdvanceByEvents(count: 2, until: 1e5);
        ensemble.AdvanceByEvents(count: 1, until: 1e5);
        Assert.Equal(cells.Select(cell => 3 * Math.PI / Math.Sqrt(cell.I)), ensemble.Times.ToArray(), (a, b) => Math.Abs(a / b - 1) < 1e-9);
        Assert.All(ensemble.EventCounts.ToArray(), events => Assert.Equal(3, events));
    }

    [Fact]
    public void An_event_at_exactly_the_stopping_time_fires_once()
    {
        var ensemble = Ramp.CreateEnsemble([new Ramp { top = 0.25 }]);
        for (int k = 1; k <= 8; k++)
        {
            ensemble.AdvanceTo(0.25 * k);
            Assert.Equal((k, 0.25 * k), (ensemble.EventCounts[0], ensemble.Times[0]));
        }
    }

    [Fact]
    public void Recorded_events_give_the_threshold_the_time_and_the_state_after_the_reset()
    {
        var ensemble = Refractory.CreateEnsemble([new Refractory(), new Refractory { I = 2 }]);
        Assert.Throws<InvalidOperationException>(() => ensemble.EventsOf(0).Length);
        ensemble.RecordEvents();
        ensemble.AdvanceByEvents(Refractory.Thresholds.Spike, count: 2, until: 100);

        var events = ensemble.EventsOf(1).ToArray();
        Assert.Equal([("Spike", true), ("Recovered", false), ("Spike", true)], events.Select(e => (e.Threshold.Name, e.State.held)));
        Assert.Equal([Math.Log(2), Math.Log(2) + 0.5, 2 * Math.Log(2) + 0.5], events.Select(e => e.Time), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal((0, true), (ensemble.StateOf(1).v, ensemble.StateOf(1).held));
    }

    [Fact]
    public void Each_failure_stops_its_own_cell_only()
    {
        var ensemble = Fragile.CreateEnsemble([new(), new() { growth = 1 }, new() { above = -1 }, new() { drain = 1 }, new() { above = 2 }]);
        ensemble.AdvanceTo(3);
        Assert.Equal([DynamicsStatus.Ok, DynamicsStatus.Diverged, DynamicsStatus.Sliding, DynamicsStatus.Failed, DynamicsStatus.Ok], ensemble.Statuses.ToArray());
        Assert.Equal([3, Math.PI / 2, 0.5, 2 - Math.Log(4), 3], ensemble.Times.ToArray(), (a, b) => Math.Abs(a - b) < 1e-7);
        Assert.Equal(3, ensemble.StateOf(0).x, 1e-12);
        Assert.Equal(5.5, ensemble.StateOf(4).x, 1e-12);
        Assert.Contains("'x'", ensemble.FailureOf(1)!.Message);
    }

    [Fact]
    public void A_ball_that_chatters_to_a_halt_does_not_stall_one_that_bounces_on()
    {
        var ensemble = Ball.CreateEnsemble([new Ball(), new Ball { restitution = 1 }]);
        ensemble.AdvanceByEvents(1000, until: 1e4);
        Assert.Equal([DynamicsStatus.Zeno, DynamicsStatus.Ok], ensemble.Statuses.ToArray());
        Assert.Equal([3 * Math.Sqrt(2 / 9.8), 1999 * Math.Sqrt(2 / 9.8)], ensemble.Times.ToArray(), (a, b) => Math.Abs(a / b - 1) < 1e-9);
    }

    [Theory, InlineData(1e5), InlineData(double.PositiveInfinity)]
    public void A_resting_or_stiff_cell_is_marked_and_costs_few_steps(double until)
    {
        HodgkinHuxley[] cells = [new() { I = 0 }, new() { I = -30 }, new()];
        var population = Population.Of(((IModel)cells[0]).Kernel, cells, Solver.DefaultTolerance, threads: 1);
        population.Advance(new Goal(until, Events: 5));
        Assert.Equal([DynamicsStatus.Equilibrium, DynamicsStatus.Equilibrium, DynamicsStatus.Ok], population.Statuses);
        Assert.Equal(-54.387 - 30 / 0.3, population.Cells[1].States[0], 1e-6);
        Assert.All(population.Cells, cell => Assert.InRange(cell.Memory.Steps, 1, 2000));
    }

    [Fact]
    public void Stiffness_is_noticed_at_every_tolerance()
    {
        for (int quarters = 12; quarters <= 52; quarters++)
        {
            VanDerPol[] cells = [new() { mu = 1000 }];
            var solver = cells[0].CreateSolver(Math.Pow(10, -quarters / 4.0));
            var population = Population.Of(((IModel)cells[0]).Kernel, cells, solver.Tolerance, threads: 1);
            solver.AdvanceTo(3000);
            population.Advance(new Goal(3000));
            Assert.InRange(Math.Max(solver.Steps, population.Cells[0].Memory.Steps), 1, 5000);
        }
    }

    [Fact]
    public void A_parameter_changed_between_advances_takes_effect_and_a_bad_one_names_its_cell()
    {
        Ramp[] cells = [new() { top = 10 }, new() { top = 10 }];
        var ensemble = Ramp.CreateEnsemble(cells);
        ensemble.AdvanceTo(1);
        cells[1].rate = double.NaN;
        Assert.StartsWith("Cell 1: Parameter 'rate'", Assert.Throws<ArgumentException>(() => ensemble.AdvanceTo(2)).Message);
        cells[1].rate = 3;
        ensemble.AdvanceTo(2);
        Assert.Equal([2.0, 4], [ensemble.StateOf(0).x, ensemble.StateOf(1).x], (a, b) => Math.Abs(a - b) < 1e-14);

        ensemble.Restart();
        Assert.Equal((0, 0, 0), (ensemble.Times[1], ensemble.EventCounts[1], ensemble.StateOf(1).x));
    }

    [Fact]
    public void Bad_arguments_are_refused()
    {
        Assert.Throws<ArgumentOutOfRangeException>("threads", () => Ramp.CreateEnsemble([new Ramp()], threads: 0));
        Assert.Throws<ArgumentOutOfRangeException>("tolerance", () => Ramp.CreateEnsemble([new Ramp()], tolerance: 0));
        Assert.Throws<ArgumentException>("cells", () => Ramp.CreateEnsemble([new Ramp(), null]));
        Assert.StartsWith("Cell 1: State 'x'", Assert.Throws<ArgumentException>(() => Ramp.CreateEnsemble([new(), new() { x = double.NaN }])).Message);

        var ensemble = Ramp.CreateEnsemble([new Ramp()]);
        Assert.Throws<ArgumentOutOfRangeException>("time", () => ensemble.AdvanceTo(double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>("count", () => ensemble.AdvanceByEvents(-1, 1));
        Assert.Throws<ArgumentOutOfRangeException>("cell", () => ensemble.StateOf(1));
    }

    [Theory, InlineData(1), InlineData(2)]
    public void A_cancelled_advance_goes_on_to_the_same_bits(int threads)
    {
        Izhikevich[] cells = [.. Enumerable.Range(0, 500).Select(i => new Izhikevich { I = 5 + 0.03 * i })];
        var whole = Izhikevich.CreateEnsemble(cells, threads: threads);
        var fractions = new List<double>();
        whole.AdvanceTo(200, new Watcher(fractions.Add));
        Assert.Equal(fractions.Order().Distinct(), fractions);
        Assert.InRange(fractions.Count, 10, 101);
        Assert.Equal(1, fractions[^1]);

        var broken = Izhikevich.CreateEnsemble(cells, threads: threads);
        using var source = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(() => broken.AdvanceTo(200, new Watcher(_ => source.Cancel()), source.Token));
        Assert.Contains(broken.Times.ToArray(), time => time < 200);
        broken.AdvanceTo(200);
        Assert.All(Enumerable.Range(0, cells.Length), i => Assert.Equal(whole.ValuesOf(i).ToArray(), broken.ValuesOf(i).ToArray()));
    }

    [Fact]
    public void Advancing_on_one_thread_allocates_nothing()
    {
        var ensemble = HodgkinHuxley.CreateEnsemble([.. Enumerable.Range(-30, 60).Select(i => new HodgkinHuxley { I = i })], threads: 1);
        ensemble.RecordEvents(capacity: 20);
        ensemble.AdvanceByEvents(3, until: 100);
        ensemble.Restart();

        long before = GC.GetAllocatedBytesForCurrentThread();
        ensemble.AdvanceByEvents(3, until: 100);
        ensemble.AdvanceTo(120);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private sealed class Watcher(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}

using ModelDsl.Stepping;

namespace ModelDsl.Ensembles.Tests;

/// <summary>Lanes of every width against the single solver and against closed forms.</summary>
public class AgreementTests
{
    private const double Tolerance = 1e-11;

    /// <summary>No multiple of any width, and more than fit into a worker's lanes at once.</summary>
    private const int Cells = 37;

    private static readonly Dictionary<string, (Func<double, IModel> Cell, double Time)> Families = new()
    {
        [nameof(Izhikevich)] = (u => new Izhikevich { I = 2 + 18 * u, d = 2 + 6 * u }, 300),
        [nameof(HodgkinHuxley)] = (u => new HodgkinHuxley { I = -30 + 60 * u }, 60),
        [nameof(LeakyIntegrateAndFire)] = (u => new LeakyIntegrateAndFire { I = 0.8 + 2 * u }, 30),
        [nameof(MorrisLecar)] = (u => Perturbed(new MorrisLecar(), cell => cell.I *= 1 + 0.2 * u), 300),
        [nameof(Refractory)] = (u => new Refractory { I = 0.9 + u, refractoryTime = 0.1 + u }, 20),
        [nameof(ResonateAndFire)] = (u => Perturbed(new ResonateAndFire(), cell => cell.omega *= 1 + 0.2 * u), 40),
        [nameof(SoftResonateAndFire)] = (u => Perturbed(new SoftResonateAndFire(), cell => cell.omega *= 1 + 0.2 * u), 40),
        [nameof(Thalamic)] = (u => Perturbed(new Thalamic(), cell => cell.Ib *= 1 + 0.2 * u), 50),
        [nameof(Theta)] = (u => new Theta { I = -0.1 + u }, 40),
        [nameof(VanDerPol)] = (u => new VanDerPol { mu = Math.Pow(1000, u) }, 30),
        [nameof(Forced)] = (u => new Forced { drive = 1 + 2 * u, t = 10 * u }, 30),
    };

    public static TheoryData<int> Widths => [1, 2, 4, 8];

    public static TheoryData<string> Names => [.. Families.Keys];

    [Theory, MemberData(nameof(Names))]
    public void Lanes_of_every_width_agree_with_the_single_solver(string name)
    {
        IModel[] models = Family(name);
        double until = Families[name].Time;
        var expected = Array.ConvertAll(models, model =>
        {
            var solver = new Solver(model, Cell.Of(model), Tolerance, IntegrationMethod.Automatic);
            var times = new List<double>();
            while (solver.AdvanceToEvent(until))
                times.Add(solver.Time);
            return (Times: times, States: solver.Values.ToArray());
        });

        foreach (int lanes in Widths)
        {
            var (population, events) = Run(models, until, lanes);
            for (int i = 0; i < Cells; i++)
            {
                Assert.Equal((DynamicsStatus.Ok, until), (population.Statuses[i], population.Times[i]));
                Assert.Equal(expected[i].Times, events[i], (a, b) => Math.Abs(a - b) <= 1e-9 * until);
                Assert.Equal(expected[i].States, population.Cells[i].States.ToArray(), (a, b) => Math.Abs(a - b) <= 1e-7 * (1 + Math.Abs(a)));
            }
        }
    }

    /// <remarks>The pulses' sum is SciPy's quad.</remarks>
    [Theory, MemberData(nameof(Widths))]
    public void Lanes_lose_no_pulse_of_a_train(int lanes)
    {
        var (population, _) = Run([.. Enumerable.Range(0, Cells).Select(i => new PulseTrain { v = i })], 10, lanes);
        Assert.All(Enumerable.Range(0, Cells), i => Assert.Equal(0.5805992115 + i * Math.Exp(-0.5), population.Cells[i].States[0], 1e-8));
    }

    [Theory, MemberData(nameof(Widths))]
    public void Lanes_keep_the_digits_of_a_state_that_grows_back(int lanes)
    {
        var (population, _) = Run([.. Enumerable.Range(0, Cells).Select(i => new Valley { x = 1 + i })], 40, lanes);
        Assert.All(Enumerable.Range(0, Cells), i => Assert.Equal(1, population.Cells[i].States[0] / (1 + i), 1e-8));
    }

    [Theory, MemberData(nameof(Names))]
    public void No_bit_of_a_result_depends_on_the_threads_or_on_the_order_of_the_cells(string name)
    {
        IModel[] models = Family(name);
        var (one, events) = Run(models, Families[name].Time, lanes: null);
        var (three, reversed) = Run([.. Enumerable.Reverse(models)], Families[name].Time, lanes: null, threads: 3);
        for (int i = 0; i < Cells; i++)
        {
            Assert.Equal(events[i], reversed[^(i + 1)]);
            Assert.Equal(one.Cells[i].States.ToArray(), three.Cells[^(i + 1)].States.ToArray());
        }
    }

    [Theory, MemberData(nameof(Widths))]
    public void A_peak_that_passes_threshold_by_a_ten_millionth_fires_and_one_that_falls_short_does_not(int lanes)
    {
        Swing[] cells = [.. Enumerable.Range(0, Cells).Select(i => new Swing { y = 1 + i, level = 1 + i + (i % 3 == 0 ? 1e-7 : -1e-7) })];
        var (_, events) = Run(cells, 20, lanes);
        for (int i = 0; i < Cells; i++)
        {
            double[] expected = i % 3 == 0 ? [] : [.. Enumerable.Range(0, 3).Select(k => 2 * Math.PI * k + Math.Asin(cells[i].level / cells[i].y))];
            Assert.Equal(expected, events[i], (a, b) => Math.Abs(a - b) < 1e-6);
        }
    }

    [Theory, MemberData(nameof(Widths))]
    public void Three_crossings_inside_one_exact_step_are_all_found(int lanes) =>
        Assert.Equal([1.0, 2, 3], Run([new Cubic()], 10, lanes).Events[0], (a, b) => Math.Abs(a - b) < 1e-12);

    [Theory, MemberData(nameof(Widths))]
    public void Thresholds_that_cross_at_one_instant_both_fire(int lanes)
    {
        Ramp[] cells = [.. Enumerable.Range(1, Cells).Select(i => new Ramp { rate = 0.37 * i })];
        var (population, _) = Run(cells, 3.001, lanes);
        Assert.Equal(cells.Select(cell => 2 * (long)(3.001 * cell.rate / 0.5)), population.EventCounts);
    }

    [Theory, MemberData(nameof(Widths))]
    public void Leaky_cells_fire_at_their_closed_form_period(int lanes)
    {
        Refractory[] cells = [.. Enumerable.Range(1, Cells).Select(i => new Refractory { I = 1 + 0.05 * i })];
        var population = Population.Of(((IModel)cells[0]).Kernel, cells, Tolerance, threads: 1, lanes);
        population.Advance(new Goal(1e4, Events: 20));
        Assert.Equal(cells.Select(cell => 10 * (Math.Log(cell.I / (cell.I - 1)) + cell.refractoryTime)), population.Times, (a, b) => Math.Abs(a / b - 1) < 1e-9);
    }

    private static T Perturbed<T>(T cell, Action<T> change)
    {
        change(cell);
        return cell;
    }

    private static IModel[] Family(string name) => [.. Enumerable.Range(0, Cells).Select(i => Families[name].Cell(i * 10 % Cells / (Cells - 1.0)))];

    private static (Population Population, List<double>[] Events) Run(IModel[] models, double until, int? lanes, int threads = 1)
    {
        var population = Population.Of(models[0].Kernel, models, Tolerance, threads, lanes);
        List<double>[] events = Array.ConvertAll(models, _ => new List<double>());
        population.Observer = (cell, _) => events[cell].Add(population.Cells[cell].Clock.Time);
        population.Advance(new Goal(until));
        return (population, events);
    }
}

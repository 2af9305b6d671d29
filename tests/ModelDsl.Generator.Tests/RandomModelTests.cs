using ModelDsl.Analysis;
using ModelDsl.Generator.Tests.Harness;
using ModelDsl.Kernels;

namespace ModelDsl.Generator.Tests;

/// <summary>Seeded random models, smooth for even seeds and with conditionals for odd ones, against their own C# bodies.</summary>
public class RandomModelTests
{
    private const int Count = 24;

    private static readonly IRandomModel[] Models = RandomModels.Build(Count);

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, Count)];

    [Theory, MemberData(nameof(Seeds))]
    public void The_field_is_the_body_and_its_Jacobian_and_adjoint_match_differences(int seed)
    {
        IRandomModel model = Models[seed];
        var random = new Random(seed);
        int n = model.Start.Length;
        for (int trial = 0; trial < 10; trial++)
        {
            double[] x = Draw(random, n), z = Draw(random, n), rates = new double[n], jacobian = new double[n * n];
            PointKernels.VectorField(model, x, rates);
            AssertNear(model.WrittenRates(x), rates, 1e-13);

            double[] differences = Differences(model.WrittenRates, x);
            PointKernels.Jacobian(model, x, jacobian);
            AssertNear(differences, jacobian, 1e-7);

            PointKernels.Adjoint(model, x, z, rates);
            AssertNear([.. Enumerable.Range(0, n).Select(j => -Enumerable.Range(0, n).Sum(i => differences[i * n + j] * z[i]))], rates, 1e-7);
        }
    }

    /// <summary>A nearby state flows to the threshold, is reset, and flows back for the same time.</summary>
    [Theory, MemberData(nameof(Seeds))]
    public void The_saltation_matrix_matches_differences_across_the_reset(int seed)
    {
        IRandomModel model = Models[seed];
        double[] x = Draw(new Random(seed), model.Start.Length), matrix = new double[x.Length * x.Length];
        x[0] -= model.WrittenGuard(x);
        PointKernels.Saltation(model, new ThresholdHandle("Spike"), x, matrix);
        AssertNear(Differences(Across, x), matrix, 1e-7);

        double[] Across(double[] near)
        {
            double delay = 0;
            for (int i = 0; i < 12; i++)
                delay -= model.WrittenGuard(RungeKutta(model, near, delay)) / model.WrittenRates(x)[0];
            return RungeKutta(model, model.WrittenReset(RungeKutta(model, near, delay)), -delay);
        }
    }

    [Theory, MemberData(nameof(Seeds))]
    public void The_solver_follows_the_body(int seed)
    {
        IRandomModel model = Models[seed];
        double[] x = model.Start = [0.01, .. Draw(new Random(seed), model.Start.Length - 1)];
        Solver solver = model.NewSolver(1e-12);
        solver.AdvanceTo(0.6);

        // Step doubling, which bisects its way through any switch.
        for (double t = 0, h = 1e-3; t < 0.6; h = Math.Min(h, Math.Min(1e-3, 0.6 - t)))
        {
            double[] whole = RungeKutta(model, x, h), halves = RungeKutta(model, RungeKutta(model, x, h / 2), h / 2);
            (x, t, h) = whole.Zip(halves).All(pair => Math.Abs(pair.First - pair.Second) < 1e-13) ? (halves, t + h, 2 * h) : (x, t, h / 2);
        }

        AssertNear(x, solver.Values.ToArray(), 1e-9);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void The_phase_response_matches_direct_kicks(int seed)
    {
        IRandomModel model = Models[seed];
        model.Start = new double[model.Start.Length];
        var cycle = LimitCycle.Find(model);
        var response = PhaseResponse.Of(cycle);
        foreach (double phase in new[] { 0.2345, 0.789 })
            AssertNear(Differences(Advance, cycle.StateAt(phase)), response.At(phase), 1e-6);

        double[] Advance(double[] kicked)
        {
            model.Start = kicked;
            Solver solver = model.NewSolver(1e-15);
            for (int spike = 0; spike < 25; spike++)
                solver.AdvanceToEvent(100);
            return [-solver.Time];
        }
    }

    [Theory, MemberData(nameof(Seeds))]
    public void The_frequency_shift_matches_that_of_simulations(int seed)
    {
        IRandomModel model = Models[seed];
        model.Start = new double[model.Start.Length];
        double p = ((dynamic)model).p, shift = FrequencyShift.Of(PhaseResponse.Of(LimitCycle.Find(model)), "p");
        AssertNear(Differences(Frequency, [p]), [shift], 1e-7);
        ((dynamic)model).p = p;

        double[] Frequency(double[] moved)
        {
            ((dynamic)model).p = moved[0];
            Solver solver = model.NewSolver(1e-15);
            double[] spikes = [.. Enumerable.Range(0, 30).Select(_ => solver.AdvanceToEvent(100) ? solver.Time : double.NaN)];
            return [1 / (spikes[^1] - spikes[^2])];
        }
    }

    private static double[] Draw(Random random, int n) => [.. Enumerable.Range(0, n).Select(_ => 1.5 * random.NextDouble() - 0.5)];

    private static double[] Moved(double[] x, double h, double[] direction) => [.. x.Zip(direction, (a, b) => a + h * b)];

    private static double[] RungeKutta(IRandomModel model, double[] x, double h)
    {
        double[] a = model.WrittenRates(x), b = model.WrittenRates(Moved(x, h / 2, a)), c = model.WrittenRates(Moved(x, h / 2, b)), d = model.WrittenRates(Moved(x, h, c));
        return [.. x.Select((value, i) => value + h * (a[i] + 2 * b[i] + 2 * c[i] + d[i]) / 6)];
    }

    /// <summary>The Jacobian by central differences, row by row.</summary>
    private static double[] Differences(Func<double[], double[]> function, double[] x)
    {
        const double h = 1e-6;
        double[][] columns = [.. x.Select((_, j) => x.Select((_, i) => i == j ? 1.0 : 0).ToArray()).Select(unit => Moved(function(Moved(x, h, unit)), -1, function(Moved(x, -h, unit))))];
        return [.. columns[0].SelectMany((_, i) => columns.Select(column => column[i] / (2 * h)))];
    }

    private static void AssertNear(double[] expected, double[] actual, double tolerance) => Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);
}

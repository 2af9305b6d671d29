using System.Globalization;
using ModelDsl.Generator.Tests.Harness;
using ModelDsl.Kernels;

namespace ModelDsl.Generator.Tests;

/// <summary>Seeded random bodies: the generated kernels against the compiled text. Where it throws they give NaN.</summary>
/// <remarks>MODELDSL_BODY_BATCHES asks for a longer run.</remarks>
public class RandomBodyTests
{
    private const int BatchSize = 8, Trials = 100;

    /// <summary>The kernels keep the order of the operations, so this allows for rounding only.</summary>
    private const double Tolerance = 1e-12;

    private static readonly int[] Counts = [0, 1, 2, 3, -1, -2, 7, 0, 1, 2, 100_000, int.MaxValue, int.MinValue];

    private static readonly string BatchCount = Environment.GetEnvironmentVariable("MODELDSL_BODY_BATCHES") ?? "2";

    public static TheoryData<int> Batches => [.. Enumerable.Range(0, int.Parse(BatchCount, CultureInfo.InvariantCulture))];

    [Theory, MemberData(nameof(Batches))]
    public void The_field_and_the_reset_are_the_compiled_bodies(int batch)
    {
        int[] seeds = [.. Enumerable.Range(batch * BatchSize, BatchSize)];
        var assembly = new Generated([RandomBodies.Common, .. seeds.Select(seed => new RandomBodies(seed).Source())]).Load();
        int numbers = seeds.Sum(seed => Compare((IRandomBody)assembly.CreateInstance($"Body{seed}"), seed));

        // NaN on both sides agrees, but proves little.
        Assert.True(numbers > BatchSize * Trials / 10, $"Only {numbers} rates were numbers.");
    }

    /// <returns>How many of the rates were not NaN.</returns>
    private static int Compare(IRandomBody drawn, int seed)
    {
        var random = new Random(seed);
        int numbers = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            // Halves, so that comparisons often tie.
            double[] state = [Half(-4), Half(-4)], parameters = [Half(-1), Half(-4), Half(-3)], rates = new double[2];
            int[] counts = random.GetItems(Counts, 2);
            IRandomBody model = drawn.At(state, parameters, counts);

            PointKernels.VectorField(model, state, rates);
            AssertSame("rate", OrNaN(() => [model.Rate()], 1), [rates[0]]);
            double[] reset = Reset(model, state);
            AssertSame("reset", OrNaN(model.AfterReset, 2), reset);
            numbers += double.IsNaN(rates[0]) ? 0 : 1;

            void AssertSame(string part, double[] written, double[] generated)
            {
                if (written.Zip(generated, (a, b) => a.Equals(b) || Math.Abs(a - b) <= Tolerance * (1 + Math.Abs(a))).Contains(false))
                {
                    Assert.Fail($"Seed {seed}, {part}: C# gives {Text(written)} and the kernel {Text(generated)}, at state {Text(state)}, "
                        + $"parameters {Text(parameters)} and counts {Text(counts)} of\n{new RandomBodies(seed).Source()}");
                }
            }
        }

        return numbers;

        double Half(int least) => random.Next(least, 5) / 2.0;
    }

    private static double[] Reset(IModel model, double[] state)
    {
        double[] constants = new double[model.Kernel.Layout.Constants], result = new double[state.Length];
        model.ReadParameters(constants);
        model.Kernel.Prepare(constants);
        model.Kernel.Reset(0, state, constants, result);
        return result;
    }

    private static double[] OrNaN(Func<double[]> body, int length)
    {
        try
        {
            return body();
        }
        catch (Exception exception) when (exception is ArithmeticException or ArgumentException or InvalidOperationException)
        {
            return [.. Enumerable.Repeat(double.NaN, length)];
        }
    }

    private static string Text<T>(T[] values) => $"({string.Join(", ", values)})";
}

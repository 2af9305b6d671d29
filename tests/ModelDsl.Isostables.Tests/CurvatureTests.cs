using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Isostables.Tests;

public class CurvatureTests
{
    private delegate void Kernel(ModelKernel kernel, double[] point, double[] constants, double[] result);

    [Theory]
    [InlineData(0)]
    [InlineData(1e-9)]
    public void The_rate_function_curves_by_one_six_hundredth_at_its_removable_singularity(double offset)
    {
        Cell cell = Started(new Curved { v = -40 + offset });
        double[] second = new double[3];
        cell.Kernel.FieldCurvature(cell.Point, cell.Constants, [1, 0, 0, 1, 0, 0], second);
        Assert.Equal(1.0 / 600, second[0], 1e-17);
    }

    [Fact]
    public void Second_derivatives_of_field_guards_and_reset_match_differences()
    {
        var random = new Random(7);
        for (int trial = 0; trial < 20; trial++)
        {
            Cell cell = Started(new Curved { v = -60 + 40 * random.NextDouble(), a = (trial % 2 == 0 ? 1 : -1) * (0.3 + random.NextDouble()), b = 1 + random.NextDouble() });
            double[] directions = [.. Enumerable.Range(0, 6).Select(_ => random.NextDouble() - 0.5)];
            Compare(cell, directions, 3, (k, x, p, result) => k.Field(x, p, result), (k, x, p, result) => k.FieldCurvature(x, p, directions, result));
            Compare(cell, directions, 3, (k, x, p, result) => k.Reset(0, x, p, result), (k, x, p, result) => k.ResetCurvature(0, x, p, directions, result));
            Compare(cell, directions, cell.Sides.Length, (k, x, p, result) => k.Guards(x, p, result), (k, x, p, result) => k.GuardCurvature(x, p, directions, result));
        }
    }

    private static Cell Started(IModel model)
    {
        var cell = Cell.Of(model);
        new Events.Transition(cell.Kernel).Start(cell);
        return cell;
    }

    private static void Compare(Cell cell, double[] directions, int count, Kernel value, Kernel curvature)
    {
        const double h = 1e-4;
        double[] exact = new double[count], differenced = new double[count], values = new double[count];
        Array.Fill(exact, double.NaN);
        curvature(cell.Kernel, cell.Point, cell.Constants, exact);
        foreach ((int u, int v) in new[] { (1, 1), (1, -1), (-1, 1), (-1, -1) })
        {
            value(cell.Kernel, [.. cell.Point.Select((x, i) => i < 3 ? x + h * (u * directions[i] + v * directions[3 + i]) : x)], cell.Constants, values);
            differenced = Vectors.Add(differenced, u * v / (4 * h * h), values);
        }

        Reference.Within(1e-6 * (1 + exact.Max(Abs)), differenced, exact);
    }
}

using System.Runtime.CompilerServices;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>Finds the point of a cycle that is nearest to a cell, measuring each state against its range on the cycle.</summary>
internal sealed class CycleProjection
{
    private const int PerStep = 3, Candidates = 6, Iterations = 6;

    private readonly Orbit orbit;
    private readonly double[] weights, points;
    private readonly int n;

    public CycleProjection(LimitCycle cycle)
    {
        (orbit, n) = (cycle.Orbit, cycle.Orbit.Dimension);
        weights = Vectors.Make(n, i => 1 / Math.Max(orbit.High[i] - orbit.Low[i], 0.01 * orbit.Scales[i]));
        points = new double[orbit.Steps.Length * PerStep * n];
        for (int k = 0; k < orbit.Steps.Length * PerStep; k++)
            orbit.At(k / PerStep, Fraction(k % PerStep), points.AsSpan(k * n));
    }

    /// <summary>The Euclidean distance between two states.</summary>
    [MethodImpl(Hot.Inline)]
    public double Distance(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < n; i++)
            sum += (a[i] - b[i]) * weights[i] * ((a[i] - b[i]) * weights[i]);
        return Math.Sqrt(sum);
    }

    public bool SharesModes(Cell cell, int step) => cell.Modes.SequenceEqual(orbit.Steps[step].Constants.AsSpan(cell.Layout.ParameterCount, cell.Modes.Length));

    /// <summary>The nearest point with the cell's modes; at an infinite distance if there is none.</summary>
    [MethodImpl(Hot.Kernel)]
    public (double Phase, double Distance) Nearest(Cell cell)
    {
        double[] distances = new double[orbit.Steps.Length];
        int[] nodes = new int[distances.Length];
        Array.Fill(distances, double.PositiveInfinity);
        for (int k = 0; k < distances.Length * PerStep; k++)
        {
            double distance = Distance(cell.Point, points.AsSpan(k * n));
            if (distance < distances[k / PerStep] && SharesModes(cell, k / PerStep))
                (distances[k / PerStep], nodes[k / PerStep]) = (distance, k);
        }

        // Two strands of a cycle may pass nearer to each other than its samples lie.
        Array.Sort(distances, nodes);
        (double Phase, double Distance) best = (0, double.PositiveInfinity);
        for (int rank = 0; rank < Math.Min(Candidates, nodes.Length) && double.IsFinite(distances[rank]); rank++)
        {
            (double phase, double distance) = Project(cell, nodes[rank] / PerStep, Fraction(nodes[rank] % PerStep));
            best = distance < best.Distance ? (phase, distance) : best;
        }

        return best;
    }

    private static double Fraction(int node) => node / (PerStep - 1.0);

    /// <summary>The Gauss-Newton method, held inside one step.</summary>
    [MethodImpl(Hot.Kernel)]
    private (double Phase, double Distance) Project(Cell cell, int step, double s)
    {
        OrbitStep recorded = orbit.Steps[step];
        double[] point = new double[cell.Point.Length], rates = new double[n];
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            orbit.At(step, s, point);
            orbit.Kernel.Field(point, recorded.Constants, rates);
            double along = 0, speed = 0;
            for (int i = 0; i < n; i++)
            {
                double rate = rates[i] * recorded.Duration * weights[i];
                (along, speed) = (along + rate * (cell.Point[i] - point[i]) * weights[i], speed + rate * rate);
            }

            s = speed > 0 ? Math.Clamp(s + along / speed, 0, 1) : s;
        }

        orbit.At(step, s, point);
        return (orbit.PhaseAt(step, s).Phase, Distance(cell.Point, point));
    }
}

using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>A sum of states that the flow and the resets keep. One state has weight 1, and is fixed by the others and the level.</summary>
internal sealed record ConservedSum(int State, double[] Weights)
{
    /// <summary>Whether the sum is one constant state.</summary>
    public bool IsAlone => Weights.Count(weight => weight != 0) == 1;
}

/// <summary>Finds the sums of states that stay the same on and near an orbit, as the left null space of its rates and jumps.</summary>
internal static class Conservation
{
    /// <summary>The states are moved by this part of themselves, so that a sum must hold off the orbit too.</summary>
    private const double Spread = 0.02;

    /// <summary>A row that is a combination of others to within this is a candidate.</summary>
    private const double Dependent = 1e-7;

    /// <summary>A candidate must cancel to this part of its terms at every sample.</summary>
    private const double Exact = 1e-11;

    public static ConservedSum[] Of(Orbit orbit)
    {
        // A few points rule out nearly every model.
        int few = 2 * orbit.Dimension + 8;
        ConservedSum[] sums = NullSpace(Samples(orbit, few, []), orbit.Scales);

        // A constant state of 0 may stop a rate, so each one that is found stays at its value in the next round.
        for (int[]? constant = null; sums.Length > 0 && sums.Count(sum => sum.IsAlone) != constant?.Length;)
        {
            constant = constant is null ? [] : [.. sums.Where(sum => sum.IsAlone).Select(sum => sum.State)];
            sums = NullSpace(Samples(orbit, Math.Max(few, orbit.Steps.Length), constant), orbit.Scales);
        }

        return sums;
    }

    /// <summary>Whether the flow keeps a sum at a cell's point.</summary>
    public static bool HoldsAt(ConservedSum sum, Cell cell) =>
        Cancels(sum.Weights, Rates(cell.Kernel, cell.Point, cell.Constants));

    private static (double[] Values, double[] Bounds) Rates(ModelKernel kernel, double[] point, double[] constants)
    {
        double[] bounds = new double[kernel.Layout.StateCount + kernel.Layout.Guards.Length];
        kernel.Rounding(point, constants, bounds);
        return (kernel.Field(point, constants), bounds);
    }

    /// <summary>Rates at points along the orbit, and the jumps of its resets, each with the size of its terms.</summary>
    private static List<(double[] Values, double[] Bounds)> Samples(Orbit orbit, int count, int[] constant)
    {
        (ModelKernel kernel, ModelLayout layout, int n) = (orbit.Kernel, orbit.Layout, orbit.Dimension);
        var random = new Random(1);
        List<(double[] Values, double[] Bounds)> samples = [];
        for (int k = 0; k < count; k++)
        {
            int index = (int)((long)k * orbit.Steps.Length / count);
            OrbitStep step = orbit.Steps[index];
            double[] point = orbit.At(index, step.Event is null ? 0.5 : 1);
            for (int i = 0; i < n; i++)
                point[i] += constant.Contains(i)
                    ? 0
                    : Spread * random.NextDouble() * Math.Max(Math.Abs(point[i]), Spread * orbit.Scales[i]);

            samples.Add(Rates(kernel, point, step.Constants));
            foreach (int reset in step.Event?.Jumps ?? [])
            {
                double[] after = new double[n + layout.Modes.Length];
                kernel.Reset(reset, point, step.Constants, after);
                samples.Add(([.. point.Take(n).Select((before, i) => after[i] - before)], Array.ConvertAll(point, Math.Abs)));
            }
        }

        return samples.FindAll(sample => sample.Values.All(double.IsFinite));
    }

    /// <summary>Gram-Schmidt on each state's row of samples. A row of which nothing is left is a combination of those before it.</summary>
    private static ConservedSum[] NullSpace(List<(double[] Values, double[] Bounds)> samples, double[] scales)
    {
        int n = scales.Length;
        double[] lengths = [.. samples.Select(sample => sample.Values.Select((value, i) => Math.Abs(value) / scales[i]).Max())];
        List<(double[] Row, double[] Weights)> basis = [];
        List<ConservedSum> sums = [];
        for (int state = 0; state < n && samples.Count > n; state++)
        {
            double[] row = [.. samples.Select((sample, k) => lengths[k] > 0 ? sample.Values[state] / lengths[k] : 0)], weights = new double[n];
            double length = Vectors.Length(row);
            weights[state] = 1;

            // The second pass removes what rounding left in the first.
            foreach ((double[] other, double[] otherWeights) in basis.Concat(basis))
            {
                double part = Dense.Dot(row, other);
                (row, weights) = (Vectors.Add(row, -part, other), Vectors.Add(weights, -part, otherWeights));
            }

            double left = Vectors.Length(row);
            if (left <= Dependent * length && Cleaned(weights, samples) is var sum && samples.TrueForAll(sample => Cancels(sum, sample)))
                sums.Add(new ConservedSum(state, sum));
            else if (left > 0)
                basis.Add((Array.ConvertAll(row, value => value / left), Array.ConvertAll(weights, weight => weight / left)));
        }

        return [.. sums];
    }

    /// <summary>The weights without those that are rounding.</summary>
    private static double[] Cleaned(double[] weights, List<(double[] Values, double[] Bounds)> samples)
    {
        double[] shares = [.. weights.Select((weight, i) => samples.Sum(sample => Math.Abs(weight * sample.Values[i])))];
        return [.. weights.Select((weight, i) => shares[i] >= Exact * shares.Max() ? weight : 0)];
    }

    private static bool Cancels(double[] weights, (double[] Values, double[] Bounds) sample) =>
        Math.Abs(Dense.Dot(weights, sample.Values))
        <= Exact * weights.Select((weight, i) => Math.Abs(weight) * (Math.Abs(sample.Values[i]) + sample.Bounds[i])).Where(double.IsFinite).Sum();
}

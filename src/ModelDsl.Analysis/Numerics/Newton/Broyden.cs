using ModelDsl.Numerics;

namespace ModelDsl.Analysis;

/// <summary>The inverse H of a Jacobian, factored once and then kept up by Broyden's update: H += (Δu − H Δf) Δuᵀ H / (Δuᵀ H Δf).</summary>
internal sealed unsafe class Broyden
{
    private readonly double[] factors;
    private readonly int[] pivots;
    private readonly List<(double[] Step, double[] Surprise)> updates = [];

    /// <param name="matrix">The Jacobian by rows, with any further rows that make it square. It is overwritten.</param>
    /// <param name="count">The count of unknowns.</param>
    public Broyden(double[] matrix, int count)
    {
        (factors, pivots) = (matrix, new int[count]);
        fixed (double* a = factors)
        fixed (int* order = pivots)
            Lu.Factor(a, count, order);
    }

    /// <summary>The Newton step −H f, where the further rows have no residual.</summary>
    public double[] Step(double[] residual)
    {
        double[] step = new double[pivots.Length];
        for (int i = 0; i < residual.Length; i++)
            step[i] = -residual[i];
        fixed (double* a = factors, x = step)
        fixed (int* order = pivots)
            Lu.Solve(a, step.Length, order, x);
        foreach ((double[] taken, double[] surprise) in updates)
            step = Vectors.Add(step, Dense.Dot(taken, step), surprise);
        return step;
    }

    /// <summary>Learns from a whole Newton step, and the step that the same inverse gives from where it led.</summary>
    public void Update(double[] taken, double[] next)
    {
        // Here H Δf = taken − next.
        double gain = Dense.Dot(taken, taken) - Dense.Dot(taken, next);
        updates.Add((taken, Array.ConvertAll(next, entry => entry / gain)));
    }
}

using System.Runtime.CompilerServices;
using ModelDsl.Numerics;

namespace ModelDsl.Analysis;

/// <summary>One backward step of the adjoint equation Z' = −DFᵀ Z along a recorded orbit, by Radau IIA collocation.</summary>
/// <remarks>
/// The equation is linear, so one solve gives all stages, and the method is L-stable, so stiff cycles need no other.
/// Each component is multiplied by its state's scale, which balances the matrix.
/// </remarks>
internal sealed unsafe class Collocation
{
    private static readonly Rule?[] Rules = new Rule[Chebyshev.MostTerms];

    private readonly Orbit orbit;
    private readonly Rule rule;
    private readonly int n, columns;
    private readonly double[] point, jacobian, balance, system, changes;
    private readonly int[] pivots;

    /// <param name="orbit">The orbit.</param>
    /// <param name="scales">The states' scales.</param>
    /// <param name="stages">The degree of each step's polynomial; its end is of order 2·stages − 1.</param>
    /// <param name="columns">How many solutions are carried.</param>
    public Collocation(Orbit orbit, double[] scales, int stages, int columns)
    {
        (this.orbit, this.columns, n, Stages) = (orbit, columns, orbit.Dimension, stages);
        rule = Rules[stages] ??= new Rule(stages);
        (point, jacobian, balance) = (new double[orbit.Layout.PointLength], new double[n * n], new double[n * n]);
        (system, changes, pivots) = (new double[n * stages * n * stages], new double[n * stages * columns], new int[n * stages]);
        for (int i = 0; i < n * n; i++)
            balance[i] = scales[i % n] / scales[i / n];
    }

    public int Stages { get; }

    /// <summary>∫ trace DF dt over the last step.</summary>
    public double Trace { get; private set; }

    /// <summary>Solves from a later fraction of a recorded step back to an earlier one.</summary>
    /// <param name="step">The recorded step.</param>
    /// <param name="late">The fraction to start from.</param>
    /// <param name="early">The fraction to end at.</param>
    /// <param name="start">The solutions at <paramref name="late"/>, a column each.</param>
    [MethodImpl(Hot.Kernel)]
    public void Solve(int step, double late, double early, ReadOnlySpan<double> start)
    {
        int stages = Stages, size = n * stages;
        double h = orbit.Steps[step].Duration * (late - early), trace = 0;
        Array.Clear(system);
        Array.Clear(changes);
        fixed (double* matrix = system, right = changes, from = start)
        fixed (int* order = pivots)
        {
            // Row (state a, stage i): Σⱼ Dᵢⱼ ΔZⱼ − h DFᵢᵀ ΔZᵢ = h DFᵢᵀ Z.
            for (int i = 0; i < stages; i++)
            {
                orbit.At(step, late + (early - late) * rule.Nodes.Nodes[i + 1], point);
                orbit.Kernel.Jacobian(point, orbit.Steps[step].Constants, jacobian);
                for (int a = 0; a < n; a++)
                {
                    double* row = matrix + (a * stages + i) * size;
                    rule.Nodes.Differentiation.AsSpan(i * stages, stages).CopyTo(new Span<double>(row + a * stages, stages));
                    for (int b = 0; b < n; b++)
                    {
                        // An infinite slope at one point, as of √x at 0, is closed in on by the error control.
                        double entry = h * jacobian[b * n + a] * balance[b * n + a];
                        if (entry == 0 || !double.IsFinite(entry))
                            continue;
                        row[b * stages + i] -= entry;
                        Lu.AddScaled(right + (a * stages + i) * columns, entry, from + b * columns, columns);
                        trace += a == b ? rule.Weights[i] * entry : 0;
                    }
                }
            }

            Lu.Factor(matrix, size, order);
            if (columns == 1)
                Lu.Solve(matrix, size, order, right);
            else
                Lu.Solve(matrix, size, order, right, columns);
        }

        Trace = trace;
    }

    /// <summary>Writes the solutions at the early end.</summary>
    [MethodImpl(Hot.Kernel)]
    public void End(ReadOnlySpan<double> start, Span<double> end)
    {
        for (int a = 0; a < n; a++)
        {
            for (int c = 0; c < columns; c++)
                end[a * columns + c] = start[a * columns + c] + changes[((a + 1) * Stages - 1) * columns + c];
        }
    }

    /// <summary>Writes one Chebyshev term, in forward time, of the solutions' change from the late end.</summary>
    [MethodImpl(Hot.Kernel)]
    public void Term(int order, Span<double> term)
    {
        ReadOnlySpan<double> weights = rule.ToSeries.AsSpan(order * (Stages + 1) + 1, Stages);
        for (int a = 0; a < n; a++)
        {
            for (int c = 0; c < columns; c++)
            {
                double sum = 0;
                for (int i = 0; i < weights.Length; i++)
                    sum += weights[i] * changes[(a * weights.Length + i) * columns + c];
                term[a * columns + c] = sum;
            }
        }
    }

    private sealed class Rule
    {
        public Rule(int stages)
        {
            Nodes = new RadauNodes(stages);
            int count = stages + 1;
            double[] values = new double[count * count];
            for (int i = 0; i < values.Length; i++)
                values[i] = Math.Cos(i % count * Math.Acos(Math.Clamp(1 - 2 * Nodes.Nodes[i / count], -1, 1)));
            ToSeries = Dense.Solve(values, count, Dense.Identity(count));
            Weights = Dense.Solve(Nodes.Differentiation, stages, Dense.Identity(stages))[^stages..];
        }

        public RadauNodes Nodes { get; }

        /// <summary>Takes the values at the nodes, which run backwards, to a Chebyshev series that runs forwards.</summary>
        public double[] ToSeries { get; }

        /// <summary>The stages' quadrature weights.</summary>
        public double[] Weights { get; }
    }
}

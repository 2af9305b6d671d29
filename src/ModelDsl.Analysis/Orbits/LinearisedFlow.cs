using System.Runtime.CompilerServices;
using ModelDsl.Numerics;

namespace ModelDsl.Analysis;

/// <summary>
/// One step of the flow linearised about a recorded orbit. Forwards it carries displacements, x' = DF x + f. Backwards it
/// carries gradients by the adjoint equation, −y' = DFᵀ y + f.
/// </summary>
/// <remarks>
/// The method is Radau IIA collocation (Hairer and Wanner, Solving Ordinary Differential Equations II, §IV.8). The equation
/// is linear, so one solve gives all stages, and the method is L-stable, so stiff cycles need no other.
/// A displacement's components are divided by their states' scales and a gradient's multiplied, which balances the matrices.
/// </remarks>
internal sealed unsafe class LinearisedFlow
{
    /// <summary>The term before the last counts this much less as an error. It serves where the last one vanishes.</summary>
    public const double TermRatio = 30;

    private static readonly Rule?[] Rules = new Rule[Chebyshev.MostTerms];

    private readonly Rule rule;
    private readonly int n;
    private readonly double[] points, jacobian, balance, system, changes;
    private readonly int[] pivots;
    private int columns;
    private bool isBackward;

    /// <summary>The stages are the degree of each step's polynomial, whose end is of order 2·stages − 1.</summary>
    public LinearisedFlow(Orbit orbit, double[] scales, int stages)
    {
        (Orbit, Scales, n, Stages) = (orbit, scales, orbit.Dimension, stages);
        rule = Rules[stages] ??= new Rule(stages);
        (points, jacobian) = (new double[stages * orbit.Layout.PointLength], new double[n * n]);
        (system, changes, pivots) = (new double[n * stages * n * stages], new double[n * stages * n], new int[n * stages]);
        balance = Vectors.Make(n * n, i => scales[i % n] / scales[i / n]);
    }

    public Orbit Orbit { get; }

    public double[] Scales { get; }

    public int Stages { get; }

    /// <summary>∫ trace DF dt over the last step.</summary>
    public double Trace { get; private set; }

    /// <summary>The solutions less their starts, by state, then stage, then column.</summary>
    public ReadOnlySpan<double> Changes => changes.AsSpan(0, n * Stages * columns);

    /// <summary>The stages that hold a solution to a tolerance within the steps, and not only at their ends.</summary>
    public static int StagesForCurves(double tolerance) => (int)Math.Ceiling(-Math.Log10(tolerance) - 0.1);

    /// <summary>How far along the direction of travel a stage lies, from 0 to 1.</summary>
    public double Node(int stage) => rule.Nodes.Nodes[stage + 1];

    /// <summary>The orbit's point at a stage of the last step.</summary>
    public Span<double> Point(int stage) => points.AsSpan(stage * Orbit.Layout.PointLength, Orbit.Layout.PointLength);

    /// <summary>A stage's weight in a quadrature over the step.</summary>
    public double Weight(int stage) => rule.Weights[stage];

    /// <summary>Sᵀ in the scales. Across an event y⁻ = Sᵀ y⁺ and x⁺ = S x⁻.</summary>
    public double[] TransposedSaltation(OrbitEvent crossing) =>
        Vectors.Make(n * n, i => crossing.Saltation[i % n * n + i / n] / balance[i]);

    /// <summary>Solves from one fraction of a recorded step to another, forwards or backwards.</summary>
    /// <remarks>
    /// The start has a column for each solution, and no more of them than states.
    /// The forcing is f at the stages, laid out as <see cref="Changes"/>; empty if there is none.
    /// </remarks>
    [MethodImpl(Hot.Kernel)]
    public void Solve(int step, double from, double to, ReadOnlySpan<double> start, ReadOnlySpan<double> forcing = default)
    {
        (columns, isBackward) = (start.Length / n, to < from);
        (int rowStride, int columnStride) = isBackward ? (1, n) : (n, 1);
        int stages = Stages, size = n * stages;
        double h = Orbit.Steps[step].Duration * Math.Abs(to - from), trace = 0;
        Array.Clear(system);
        Array.Clear(changes, 0, size * columns);
        for (int i = 0; i < forcing.Length; i++)
            changes[i] = h * forcing[i];
        fixed (double* matrix = system, right = changes, first = start)
        fixed (int* order = pivots)
        {
            // Row (state a, stage i), with A = DF or DFᵀ: Σⱼ Dᵢⱼ ΔYⱼ − h Aᵢ ΔYᵢ = h (Aᵢ Y + fᵢ).
            for (int i = 0; i < stages; i++)
            {
                Span<double> point = Point(i);
                Orbit.At(step, from + (to - from) * Node(i), point);
                Orbit.Kernel.Jacobian(point, Orbit.Steps[step].Constants, jacobian);
                for (int a = 0; a < n; a++)
                {
                    double* row = matrix + (a * stages + i) * size;
                    rule.Nodes.Differentiation.AsSpan(i * stages, stages).CopyTo(new Span<double>(row + a * stages, stages));
                    for (int b = 0, at = a * rowStride; b < n; b++, at += columnStride)
                    {
                        // An infinite slope at one point, as of √x at 0, is closed in on by the error control.
                        double entry = h * jacobian[at] * balance[at];
                        if (entry == 0 || !double.IsFinite(entry))
                            continue;
                        row[b * stages + i] -= entry;
                        Lu.AddScaled(right + (a * stages + i) * columns, entry, first + b * columns, columns);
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

    /// <summary>Gives one solution without a new solve, as a sum of those that an earlier one gave.</summary>
    /// <param name="fundamental">The <see cref="Changes"/> of the identity matrix.</param>
    /// <param name="backwards">Whether that was solved backwards.</param>
    /// <param name="start">The solution's start.</param>
    /// <param name="growth">A shift σ of the matrix, times the step's length. It is exact, as a factor e^(σt).</param>
    /// <param name="forced">The <see cref="Changes"/> from 0 under the forcing e^(−σt) f, if there is one.</param>
    [MethodImpl(Hot.Kernel)]
    public void Superpose(double[] fundamental, bool backwards, double[] start, double growth, double[]? forced)
    {
        (columns, isBackward) = (1, backwards);
        for (int i = 0; i < Stages; i++)
        {
            double factor = Math.Exp(growth * Node(i));
            for (int a = 0, row = i; a < n; a++, row += Stages)
            {
                double change = Dense.Dot(start, fundamental.AsSpan(row * n, n)) + (forced?[row] ?? 0);
                changes[row] = factor * change + (factor - 1) * start[a];
            }
        }
    }

    /// <summary>Writes the solutions at the far end.</summary>
    [MethodImpl(Hot.Kernel)]
    public void End(ReadOnlySpan<double> start, Span<double> end)
    {
        for (int a = 0; a < n; a++)
        {
            for (int c = 0; c < columns; c++)
                end[a * columns + c] = start[a * columns + c] + changes[((a + 1) * Stages - 1) * columns + c];
        }
    }

    /// <summary>Writes one Chebyshev term, in forward time, of the solutions' change from their starts.</summary>
    [MethodImpl(Hot.Kernel)]
    public void Term(int order, Span<double> term)
    {
        ReadOnlySpan<double> weights = rule.ToSeries.AsSpan(order * (Stages + 1) + 1, Stages);
        double sign = isBackward || order % 2 == 0 ? 1 : -1;
        for (int a = 0; a < n; a++)
        {
            for (int c = 0; c < columns; c++)
            {
                double sum = 0;
                for (int i = 0; i < weights.Length; i++)
                    sum += weights[i] * changes[(a * weights.Length + i) * columns + c];
                term[a * columns + c] = sign * sum;
            }
        }
    }

    /// <summary>A single solution's Chebyshev series in forward time, by order and then by state.</summary>
    [MethodImpl(Hot.Kernel)]
    public double[] Series(ReadOnlySpan<double> start)
    {
        double[] series = new double[(Stages + 1) * n];
        for (int order = 0; order <= Stages; order++)
            Term(order, series.AsSpan(order * n));
        for (int a = 0; a < n; a++)
            series[a] += start[a];
        return series;
    }

    private sealed class Rule
    {
        public Rule(int stages)
        {
            Nodes = new RadauNodes(stages);
            int count = stages + 1;
            double Term(int node, int order) => Math.Cos(order * Math.Acos(Math.Clamp(1 - 2 * Nodes.Nodes[node], -1, 1)));
            double[] values = Vectors.Make(count * count, i => Term(i / count, i % count));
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

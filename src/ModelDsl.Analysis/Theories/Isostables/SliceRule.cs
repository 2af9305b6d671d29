using System.Runtime.CompilerServices;
using ModelDsl.Numerics;

namespace ModelDsl.Analysis;

/// <summary>Radau IIA collocation on a slice of a cycle, for displacements forwards and for gradients backwards.</summary>
/// <remarks>A displacement's components are divided by their states' scales and a gradient's multiplied, which balances the matrices.</remarks>
internal sealed class SliceRule
{
    private readonly Orbit orbit;
    private readonly RadauNodes radau;
    private readonly int n;
    private readonly double[] point, jacobian, system;

    /// <summary>Takes the values at the nodes to a Chebyshev series in the direction of travel.</summary>
    private readonly double[] toSeries;

    public SliceRule(Orbit orbit, int stages)
    {
        (this.orbit, n, radau) = (orbit, orbit.Dimension, new RadauNodes(stages));
        (point, jacobian, system) = (new double[orbit.Layout.PointLength], new double[n * n], new double[n * stages * n * stages]);
        double[] values = new double[Terms * Terms];
        for (int i = 0; i < values.Length; i++)
            values[i] = Math.Cos(i % Terms * Math.Acos(Math.Clamp(2 * radau.Nodes[i / Terms] - 1, -1, 1)));
        toSeries = Dense.Solve(values, Terms, Dense.Identity(Terms));
    }

    public int Stages => radau.Stages;

    public int Terms => Stages + 1;

    /// <summary>How far along the direction of travel a stage lies, from 0 to 1.</summary>
    public double Node(int stage) => radau.Nodes[stage + 1];

    /// <summary>The fundamental matrix of x' = DF x, or backwards of y' = −DFᵀ y, at each stage.</summary>
    public double[] Propagator(Slice slice, bool isBackward)
    {
        double[] right = new double[Stages * n * n];
        for (int i = 0; i < Stages; i++)
        {
            double sum = radau.Differentiation.AsSpan(i * Stages, Stages).ToArray().Sum();
            for (int a = 0; a < n; a++)
                right[(i * n + a) * n + a] = sum;
        }

        return Solve(slice, isBackward, right);
    }

    /// <summary>Solves Σⱼ Dᵢⱼ Yⱼ − h Aᵢ Yᵢ = rightᵢ for the stages, by stage, then state, then column.</summary>
    [MethodImpl(Hot.Kernel)]
    public double[] Solve(Slice slice, bool isBackward, double[] right)
    {
        int size = n * Stages;
        double[] scales = orbit.Scales;
        Array.Clear(system);
        for (int i = 0; i < Stages; i++)
        {
            orbit.At(slice.Step, slice.FractionAt(isBackward ? 1 - Node(i) : Node(i)), point);
            orbit.Kernel.Jacobian(point, orbit.Steps[slice.Step].Constants, jacobian);
            for (int a = 0; a < n; a++)
            {
                Span<double> row = system.AsSpan((i * n + a) * size, size);
                for (int j = 0; j < Stages; j++)
                    row[j * n + a] = radau.Differentiation[i * Stages + j];
                for (int b = 0; b < n; b++)
                {
                    // An infinite slope at one point, as of √x at 0, is closed in on by the refinement.
                    double entry = isBackward ? jacobian[b * n + a] * scales[a] / scales[b] : jacobian[a * n + b] * scales[b] / scales[a];
                    row[i * n + b] -= double.IsFinite(entry) ? slice.Duration * entry : 0;
                }
            }
        }

        return Dense.Solve(system, size, right);
    }

    /// <summary>A solution's series in forward time, by order and then by state, and its value at the far end.</summary>
    /// <param name="slice">The slice.</param>
    /// <param name="isBackward">Whether it starts at the slice's end.</param>
    /// <param name="start">Its value where it starts.</param>
    /// <param name="growth">The logarithm of a further factor that it gains steadily on the way.</param>
    /// <param name="forced">The stages of the solution that starts from 0, if the equation has a source.</param>
    [MethodImpl(Hot.Kernel)]
    public (double[] Series, double[] End) Carry(Slice slice, bool isBackward, double[] start, double growth, double[]? forced = null)
    {
        double[] values = new double[Terms * n], series = new double[Terms * n], propagator = isBackward ? slice.Backward : slice.Forward;
        start.CopyTo(values, 0);
        for (int i = 0; i < Stages; i++)
        {
            double factor = Math.Exp(growth * Node(i));
            for (int row = i * n; row < (i + 1) * n; row++)
                values[n + row] = factor * (Dense.Dot(start, propagator.AsSpan(row * n, n)) + (forced?[row] ?? 0));
        }

        Dense.Multiply(toSeries, values, n, series);
        for (int order = 1; isBackward && order < Terms; order += 2)
            Dense.Scale(series.AsSpan(order * n, n), -1);
        return (series, values[^n..]);
    }

    /// <summary>A series' value at a share of its slice.</summary>
    [MethodImpl(Hot.Kernel)]
    public double[] At(double[] series, double share)
    {
        double[] value = new double[n];
        Span<double> terms = stackalloc double[Terms];
        for (int a = 0; a < n; a++)
        {
            for (int order = 0; order < Terms; order++)
                terms[order] = series[order * n + a];
            value[a] = Chebyshev.At(terms, share);
        }

        return value;
    }

    /// <summary>The size of a series' last terms.</summary>
    public double Tail(double[] series) => Math.Max(Dense.Norm(series.AsSpan(^n)), Dense.Norm(series.AsSpan(^(2 * n)..^n)) / 30);
}

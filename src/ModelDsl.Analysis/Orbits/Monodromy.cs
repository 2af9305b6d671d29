using System.Runtime.CompilerServices;
using ModelDsl.Kernels;

namespace ModelDsl.Analysis;

/// <summary>The derivative M of an orbit's end by its start, through every saltation matrix, and the factors of Mᵀ.</summary>
internal sealed class Monodromy : BackwardSweep
{
    private readonly double[] identity, factor, term, carried, sizes, byParameters;
    private readonly ParameterDerivative[] parameters;
    private readonly double allowed;
    private readonly int n;
    private double[] product, next;

    public Monodromy(Orbit orbit, double tolerance, params ParameterDerivative[] parameters)
        : base(new LinearisedFlow(orbit, orbit.Scales, StagesFor(tolerance)))
    {
        (n, this.parameters) = (orbit.Dimension, parameters);
        byParameters = new double[parameters.Length * n];
        Factors = new FlowFactors(orbit, Flow.Stages, tolerance);
        (identity, product, next) = (Dense.Identity(n), Dense.Identity(n), new double[n * n]);
        (factor, term, carried, sizes) = (new double[n * n], new double[n * n], new double[n * n], new double[n]);

        // Only the ends of the steps matter here, and their error is about the square of the last term.
        allowed = 0.3 * Math.Sqrt(tolerance);
        Sweep();
    }

    public FlowFactors Factors { get; }

    /// <summary>Mᵀ in the orbit's scales.</summary>
    public ReadOnlySpan<double> Adjoint => product;

    /// <summary>∂(end i) / ∂(start j).</summary>
    public double this[int i, int j] => product[j * n + i] * Orbit.Scales[i] / Orbit.Scales[j];

    /// <summary>∂(end i) / ∂(parameter k) = ∫ M(t → end) ∂F/∂p dt. What a parameter does to events is left out.</summary>
    public double ByParameter(int i, int k) => byParameters[k * n + i] * Orbit.Scales[i];

    protected override void Cross(double[] transposedSaltation)
    {
        Dense.Multiply(transposedSaltation, product, n, next);
        Keep(transposedSaltation, FlowPart.Event);
    }

    /// <remarks>The error is judged on the product so far, from which the fast modes of a stiff cycle have died out.</remarks>
    [MethodImpl(Hot.Kernel)]
    protected override double Try(int step, double late, double early)
    {
        Flow.Solve(step, late, early, identity);
        Flow.End(identity, factor);
        Dense.Multiply(factor, product, n, next);
        Array.Fill(sizes, 1e-3);
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
                sizes[j] = Math.Max(sizes[j], Math.Abs(product[i * n + j]));
        }

        double error = 0;
        for (int order = Flow.Stages - 1; order <= Flow.Stages; order++)
        {
            Flow.Term(order, term);
            Dense.Multiply(term, product, n, carried);
            error /= LinearisedFlow.TermRatio;
            for (int i = 0; i < n; i++)
            {
                for (int j = 0; j < n; j++)
                    error = Math.Max(error, Math.Abs(carried[i * n + j]) / sizes[j]);
            }
        }

        return error / allowed;
    }

    protected override void Accept(int step, double late, double early)
    {
        for (int k = 0; k < parameters.Length; k++)
            Integrate(parameters[k], Orbit.Steps[step], late - early, byParameters.AsSpan(k * n, n));
        Keep(factor, new FlowPart(step, late, early, Flow.Trace));
    }

    private static int StagesFor(double tolerance) => (int)Math.Ceiling(1.9 - Math.Log10(tolerance) / 2);

    /// <summary>Adds the last part's share of <see cref="ByParameter"/>, by the quadrature of its own stages.</summary>
    [MethodImpl(Hot.Kernel)]
    private void Integrate(ParameterDerivative parameter, in OrbitStep step, double share, Span<double> sums)
    {
        Span<double> atLate = term.AsSpan(0, n);
        atLate.Clear();
        for (int stage = 0; stage < Flow.Stages; stage++)
        {
            ReadOnlySpan<double> slopes = parameter.Field(Flow.Point(stage), step.Constants);
            double time = step.Duration * share * Flow.Weight(stage);
            for (int a = 0; a < n; a++)
            {
                if (slopes[a] == 0)
                    continue;
                double push = time * slopes[a] / Flow.Scales[a];
                ReadOnlySpan<double> changes = Flow.Changes.Slice((a * Flow.Stages + stage) * n, n);
                for (int c = 0; c < n; c++)
                    atLate[c] += push * (changes[c] + identity[a * n + c]);
            }
        }

        Dense.Multiply(atLate, product, n, carried);
        for (int i = 0; i < n; i++)
            sums[i] += carried[i];
    }

    private void Keep(ReadOnlySpan<double> matrix, FlowPart part)
    {
        Factors.Add(matrix, part);
        (product, next) = (next, product);
    }
}

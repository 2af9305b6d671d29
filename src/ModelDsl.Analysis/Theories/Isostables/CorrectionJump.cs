using ModelDsl.Kernels;
using static ModelDsl.Analysis.Vectors;

namespace ModelDsl.Analysis;

/// <summary>The jump of b and of c at a reset or a switch, in the model's own units. docs/isostables.md derives it.</summary>
internal sealed class CorrectionJump
{
    private readonly ModelKernel kernel;
    private readonly OrbitEvent crossing;
    private readonly int n;
    private readonly Side before, after;

    /// <summary>τ, by which the displaced orbit meets the surface later.</summary>
    private readonly double delay;

    /// <summary>u = q⁻ + τ F⁻, by which it meets it further along; and D²g u.</summary>
    private readonly double[] slide, bend;

    /// <summary>The columns of DR and of D²R u, for all the resets of the instant together.</summary>
    private readonly double[][] reset, resetSlope;

    /// <summary>For the event that ends a step of a cycle, where q is the eigenfunction just before it.</summary>
    public CorrectionJump(Orbit orbit, int step, double[] q)
    {
        (kernel, n, crossing) = (orbit.Kernel, orbit.Dimension, orbit.Steps[step].Event!);
        before = SideOf(crossing.Before, orbit.Steps[step].Constants);
        after = SideOf(crossing.After, orbit.Steps[(step + 1) % orbit.Steps.Length].Constants);
        delay = crossing.Delay(q);
        slide = Add(q, delay, before.Field);

        // Rounding leaves u off the surface by a share of F⁻, which is huge at the end of a blow-up.
        slide = Add(slide, -Dense.Dot(crossing.Gradient, slide) / Dense.Dot(crossing.Gradient, crossing.Gradient), crossing.Gradient);
        double[] guards = new double[orbit.Layout.Guards.Length];
        bend = Make(n, j =>
        {
            kernel.GuardCurvature(before.Point, before.Constants, [.. slide, .. Unit(n, j)], guards);
            return guards[crossing.Guard];
        });

        (reset, resetSlope) = ComposeResets();
        if (!ExplainsSaltation(orbit.Scales))
        {
            throw Obstacles.Failure(orbit, $"its cycle crosses '{orbit.Layout.Guards[crossing.Guard].Name}' and another surface at one instant, " +
                "where the phase has no second derivative. Move a parameter a little, so that they come apart.");
        }
    }

    private sealed record Side(double[] Point, double[] Constants, double[] Field, double[] Jacobian);

    /// <summary>b⁻ − Sᵀ b⁺ for the gradient Z and the rate 0; c⁻ − Sᵀ c⁺ for I and κ.</summary>
    /// <remarks>The gradient Y is given just after the event, and the rate is r in its equation, Y' = (r − DFᵀ) Y.</remarks>
    public double[] Of(double[] yAfter, double rate)
    {
        double[] yBefore = ApplyTransposed(crossing.Saltation, yAfter);
        double[] Rate(Side side, double[] y) => Add(Times(rate, y), -1, ApplyTransposed(side.Jacobian, y));
        double[] timing = Add(ApplyTransposed(crossing.Saltation, Rate(after, yAfter)), -1, Rate(before, yBefore));

        // Y⁻ = DRᵀ Y⁺ + λ ∇g. Along u, λ changes by whatever keeps Y⁻·F⁻ = Y⁺·F⁺.
        double lambda = Dense.Dot(yAfter, Add(after.Field, -1, Combine(reset, before.Field))) / crossing.Speed;
        double[] turning = Add(Make(n, j => Dense.Dot(yAfter, resetSlope[j])), lambda, bend);
        double change = Dense.Dot(yAfter, Apply(after.Jacobian, Combine(reset, slide))) - Dense.Dot(yBefore, Apply(before.Jacobian, slide)) - Dense.Dot(turning, before.Field);
        return Add(Add(turning, change / crossing.Speed, crossing.Gradient), delay, timing);
    }

    private double[] Combine(double[][] columns, double[] weights) => Make(n, i => Dense.Dot(weights, Make(n, j => columns[j][i])));

    private Side SideOf(double[] states, double[] constants)
    {
        double[] point = [.. states, .. new double[kernel.Layout.PointLength - states.Length]];
        return new Side(point, constants, kernel.Field(point, constants), kernel.Jacobian(point, constants));
    }

    /// <summary>The chain rule to second order, through the resets in the order in which they ran.</summary>
    private (double[][] First, double[][] Second) ComposeResets()
    {
        ModelLayout layout = kernel.Layout;
        double[][] first = [.. Enumerable.Range(0, n).Select(j => Unit(n, j))], second = [.. first.Select(_ => new double[n])];
        double[] point = [.. before.Point], constants = [.. before.Constants];
        double[] jacobian = new double[n * layout.Dimension], curvature = new double[n], result = new double[n + layout.Modes.Length];
        double[] Carry(double[] a) => Make(n, i => Dense.Dot(a, jacobian.AsSpan(i * layout.Dimension, n)));
        foreach (int threshold in crossing.Fired.Where(j => layout.Guards[j].Resets))
        {
            double[] direction = Combine(first, slide);
            kernel.ResetJacobian(threshold, point, constants, jacobian);
            for (int j = 0; j < n; j++)
            {
                kernel.ResetCurvature(threshold, point, constants, [.. direction, .. first[j]], curvature);
                (first[j], second[j]) = (Carry(first[j]), Add(Carry(second[j]), 1, curvature));
            }

            kernel.Reset(threshold, point, constants, result);
            result.AsSpan(0, n).CopyTo(point);
            result.AsSpan(n).CopyTo(constants.AsSpan(layout.ParameterCount));
            kernel.Prepare(constants);
        }

        return (first, second);
    }

    /// <summary>Whether the recorded matrix is that of this one surface: along it, S is DR.</summary>
    private bool ExplainsSaltation(double[] scales)
    {
        double[] normal = Times(crossing.Gradient, scales);
        return Enumerable.Range(0, n).All(j =>
        {
            double[] tangent = Times(Add(Unit(n, j), -normal[j] / Dense.Dot(normal, normal), normal), scales);
            double[] miss = Over(Add(Apply(crossing.Saltation, tangent), -1, Combine(reset, tangent)), scales);
            return Dense.Norm(miss) <= 1e-6 * (1 + Dense.Norm(Over(Make(n, i => Dense.Dot(scales, Make(n, k => Math.Abs(crossing.Saltation[i * n + k])))), scales)));
        });
    }
}

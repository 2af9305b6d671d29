using ModelDsl.Kernels;

namespace ModelDsl.Analysis;

/// <summary>A guard at a point: g, ∇g and the speed ∇g·F.</summary>
internal readonly record struct GuardPoint(double Value, double[] Gradient, double Speed)
{
    public static GuardPoint Of(ModelKernel kernel, int guard, double[] point, double[] constants)
    {
        ModelLayout layout = kernel.Layout;
        double[] values = new double[layout.Guards.Length], gradient = new double[layout.Dimension], rates = new double[layout.StateCount];
        kernel.Guards(point, constants, values);
        kernel.GuardGradient(guard, point, constants, gradient);
        kernel.Field(point, constants, rates);
        return new GuardPoint(values[guard], gradient[..rates.Length], Dense.Dot(rates, gradient));
    }

    /// <summary>How much the guard may change when the states change by given amounts.</summary>
    public double Size(double[] amounts) => Gradient.Select((slope, i) => Math.Abs(slope * amounts[i])).Sum();
}

using ModelDsl.Kernels;

namespace ModelDsl.Events;

/// <summary>A guard to first order at a point: g, ∇g and the speed ∇g·F.</summary>
/// <remarks>
/// The coordinates are the states, the time if there is one, and any given parameters. The time has rate 1 and a
/// parameter rate 0, so neither needs terms of its own.
/// </remarks>
internal class GuardPoint(ModelKernel kernel, params ParameterDerivative[] parameters)
{
    private readonly double[] values = new double[kernel.Layout.Guards.Length], rates = new double[kernel.Layout.Dimension];

    public double Value { get; private set; }

    public double[] Gradient { get; } = new double[kernel.Layout.Dimension + parameters.Length];

    /// <summary>∇g·F; 0 is grazing.</summary>
    public double Speed { get; private set; }

    protected ModelKernel Kernel => kernel;

    protected ParameterDerivative[] Parameters => parameters;

    public GuardPoint MoveTo(int guard, ReadOnlySpan<double> x, ReadOnlySpan<double> p)
    {
        (int n, int d) = (kernel.Layout.StateCount, kernel.Layout.Dimension);
        kernel.Guards(x, p, values);
        kernel.GuardGradient(guard, x, p, Gradient.AsSpan(0, d));
        kernel.Field(x, p, rates.AsSpan(0, n));
        rates.AsSpan(n..d).Fill(1);
        for (int k = 0; k < parameters.Length; k++)
            Gradient[d + k] = parameters[k].Guard(guard, x, p);
        (Value, Speed) = (values[guard], Along(Gradient));
        return this;
    }

    /// <summary>How much later the guard is met, per unit of a displacement in one coordinate: −∂g / ∇g·F.</summary>
    public double Delay(int coordinate) => -Gradient[coordinate] / Speed;

    /// <summary>How much the guard may change when the states change by given amounts.</summary>
    public double Size(double[] amounts)
    {
        double size = 0;
        for (int i = 0; i < kernel.Layout.StateCount; i++)
            size += Math.Abs(Gradient[i] * amounts[i]);
        return size;
    }

    /// <summary>The rate of a quantity with given derivatives.</summary>
    protected double Along(ReadOnlySpan<double> slopes)
    {
        double rate = 0;
        for (int k = 0; k < kernel.Layout.Dimension; k++)
            rate += slopes[k] * rates[k];
        return rate;
    }
}

namespace ModelDsl.Kernels;

/// <summary>The derivatives of a kernel's equations by one parameter. It serves one thread, and reuses its results.</summary>
/// <remarks>
/// They are those of <see cref="ModelKernel.ByParameter"/>. Fourth-order differences stand in where that gives no number:
/// for the cells of a network, in a model that an earlier generator compiled, and where the chain rule gives 0·∞.
/// </remarks>
/// <param name="kernel">The equations.</param>
/// <param name="slot">The parameter's place among the constants.</param>
/// <param name="leastSize">What counts as the parameter's size while its value is smaller.</param>
internal sealed class ParameterDerivative(ModelKernel kernel, int slot, double leastSize)
{
    /// <summary>The indices of <see cref="ModelKernel.ByParameter"/>.</summary>
    public const int OfRates = 0, OfGuards = 1, OfFirstReset = 2;

    /// <summary>The step, as a part of the parameter's size. Rounding then leaves about 12 digits, and truncation more.</summary>
    private const double Step = 1e-4;

    private readonly double[] moved = new double[kernel.Layout.Constants];
    private readonly double[] slopes = NewRow(kernel.Layout), above = NewRow(kernel.Layout), below = NewRow(kernel.Layout);

    /// <summary>Whether a rough slope from one side will do where the equations end, as those with √p do at 0.</summary>
    public bool MayBeOneSided { get; init; }

    public ReadOnlySpan<double> Field(ReadOnlySpan<double> x, ReadOnlySpan<double> p) => Of(OfRates, x, p);

    public double Guard(int guard, ReadOnlySpan<double> x, ReadOnlySpan<double> p) => Of(OfGuards, x, p)[guard];

    public ReadOnlySpan<double> Reset(int reset, ReadOnlySpan<double> x, ReadOnlySpan<double> p) => Of(OfFirstReset + reset, x, p);

    private static double[] NewRow(ModelLayout layout) =>
        new double[Math.Max(layout.StateCount + layout.Modes.Length, layout.Guards.Length)];

    private static bool AreNumbers(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
            sum += value;
        return double.IsFinite(sum);
    }

    private ReadOnlySpan<double> Of(int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p)
    {
        Span<double> result = slopes.AsSpan(0, index == OfGuards ? kernel.Layout.Guards.Length : kernel.Layout.StateCount);
        kernel.ByParameter(index, x, p, slot, result);
        if (AreNumbers(result))
            return result;

        double h = Step * Math.Max(Math.Abs(p[slot]), leastSize);
        result.Clear();
        AddDifference(index, x, p, h, -h, 4.0 / 3);
        AddDifference(index, x, p, 2 * h, -2 * h, -1.0 / 3);
        for (int side = 1; side >= -1 && MayBeOneSided && !AreNumbers(result); side -= 2)
        {
            result.Clear();
            AddDifference(index, x, p, side * h, 0, 1);
        }

        return result;
    }

    /// <summary>Adds a multiple of the difference quotient between two changes of the parameter.</summary>
    private void AddDifference(int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, double to, double from, double weight)
    {
        Evaluate(index, x, p, to, above);
        Evaluate(index, x, p, from, below);
        for (int i = 0; i < slopes.Length; i++)
            slopes[i] += weight * (above[i] - below[i]) / (to - from);
    }

    private void Evaluate(int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, double change, double[] values)
    {
        p.CopyTo(moved);
        moved[slot] += change;
        kernel.Prepare(moved);
        if (index == OfRates)
            kernel.Field(x, moved, values.AsSpan(0, kernel.Layout.StateCount));
        else if (index == OfGuards)
            kernel.Guards(x, moved, values);
        else
            kernel.Reset(index - OfFirstReset, x, moved, values);
    }
}

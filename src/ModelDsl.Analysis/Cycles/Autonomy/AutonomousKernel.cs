using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ModelDsl.Kernels;

namespace ModelDsl.Analysis;

/// <summary>
/// A model in a <see cref="Regime"/>: autonomous, with an isolated cycle, so that every analysis serves it
/// unchanged. It is thread-safe.
/// </summary>
/// <remarks>
/// The time stands still, stored times fall behind it, and ignored states do not move. The field keeps each conserved sum,
/// but the derivatives are those of a flow that damps any change of it, so Newton's method stays on the level.
/// </remarks>
internal sealed class AutonomousKernel(ModelKernel model, Regime regime) : ModelKernel(model.Layout.Held())
{
    private readonly int n = model.Layout.StateCount, d = model.Layout.Dimension;

    /// <summary>The model as it was written.</summary>
    public ModelKernel Model => model;

    public Regime Regime => regime;

    public override void Prepare(Span<double> p) => model.Prepare(p);

    [MethodImpl(Hot.Kernel)]
    public override void Field(ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result)
    {
        model.Field(Held(x, stackalloc double[d]), p, result);
        HoldRates(result);
    }

    [MethodImpl(Hot.Kernel)]
    public override void Jacobian(ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result)
    {
        model.Jacobian(Held(x, stackalloc double[d]), p, result);
        Restrict(result[..(n * n)], n, -regime.Damping);
    }

    public override void Rounding(ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result) =>
        model.Rounding(Held(x, stackalloc double[d]), p, result);

    public override void Degree(ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result) => model.Degree(x, p, result);

    public override void Guards(ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result) =>
        model.Guards(Held(x, stackalloc double[d]), p, result);

    public override void GuardGradient(int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result)
    {
        model.GuardGradient(index, Held(x, stackalloc double[d]), p, result);
        RestrictRow(result[..d]);
    }

    public override void Reset(int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result)
    {
        model.Reset(index, Held(x, stackalloc double[d]), p, result);
        HoldStates(x, result);
    }

    public override void ResetJacobian(int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result)
    {
        model.ResetJacobian(index, Held(x, stackalloc double[d]), p, result);
        Restrict(result[..(n * d)], d, 1);
    }

    public override void FieldCurvature(ReadOnlySpan<double> x, ReadOnlySpan<double> p, ReadOnlySpan<double> directions, Span<double> result)
    {
        model.FieldCurvature(Held(x, stackalloc double[d]), p, directions, result);
        ClearIgnored(result);
    }

    public override void GuardCurvature(ReadOnlySpan<double> x, ReadOnlySpan<double> p, ReadOnlySpan<double> directions, Span<double> result) =>
        model.GuardCurvature(Held(x, stackalloc double[d]), p, directions, result);

    public override void ResetCurvature(int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, ReadOnlySpan<double> directions, Span<double> result)
    {
        model.ResetCurvature(index, Held(x, stackalloc double[d]), p, directions, result);
        ClearIgnored(result);
    }

    public override void ByParameter(int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, int parameter, Span<double> result)
    {
        model.ByParameter(index, Held(x, stackalloc double[d]), p, parameter, result);
        if (index != ParameterDerivative.OfGuards)
            ClearIgnored(result);
    }

    // A coupling that reads the time is refused before it gets here.
    public override void Coupling(int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, ReadOnlySpan<double> y, ReadOnlySpan<double> q, Span<double> result) =>
        model.Coupling(index, x, p, y, q, result);

    public override void HeldCoupling(
        int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, ReadOnlySpan<double> y, ReadOnlySpan<double> q, ReadOnlySpan<double> sides, Span<double> result) =>
        model.HeldCoupling(index, x, p, y, q, sides, result);

    public override void CouplingJacobian(
        int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, ReadOnlySpan<double> y, ReadOnlySpan<double> q, ReadOnlySpan<double> sides, Span<double> result) =>
        model.CouplingJacobian(index, x, p, y, q, sides, result);

    public override void Pulse(int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, double strength, Span<double> result)
    {
        model.Pulse(index, Held(x, stackalloc double[d]), p, strength, result);
        HoldStates(x, result);
    }

    public override void Kick(int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result)
    {
        model.Kick(index, Held(x, stackalloc double[d]), p, result);
        ClearIgnored(result);
    }

    public override void PulseJacobian(int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, double strength, Span<double> result) =>
        model.PulseJacobian(index, Held(x, stackalloc double[d]), p, strength, result);

    public override void KickJacobian(int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result) =>
        model.KickJacobian(index, Held(x, stackalloc double[d]), p, result);

    /// <remarks>The model's own seed is kept after this kernel's, for <see cref="Expand"/>.</remarks>
    [MethodImpl(Hot.Kernel)]
    public override void Seed(ref double x, ref double p, ref double seed)
    {
        Span<double> seeds = MemoryMarshal.CreateSpan(ref seed, Layout.Series.Seeds);
        double time = SwapTime(ref x, regime.Time);
        model.Seed(ref x, ref p, ref seed);
        SwapTime(ref x, time);
        seeds[..model.Layout.Series.Seeds].CopyTo(seeds[model.Layout.Series.Seeds..]);
        HoldRates(seeds);
        foreach (int row in regime.StillRows)
        {
            if (row < Layout.Series.Controlled)
                seeds[row] = 0;
        }

        // The implicit method takes over where there is no clearance.
        if (!regime.HasSeries)
            seeds[Layout.Series.Controlled + 1] = 0;
    }

    /// <remarks>The model's series is taken with the time running, which changes no row but those that are put right here.</remarks>
    [MethodImpl(Hot.Kernel)]
    public override void Expand(ref double x, ref double p, ref double seed, ref double scale, int order, ref double table)
    {
        int width = Layout.Series.Width;
        Span<double> terms = MemoryMarshal.CreateSpan(ref table, (order + 1) * width);
        double time = SwapTime(ref x, regime.Time);
        model.Expand(ref x, ref p, ref Unsafe.Add(ref seed, model.Layout.Series.Seeds), ref scale, order, ref table);
        SwapTime(ref x, time);
        for (int i = 0; i < n; i++)
            terms[width + i] -= regime.Shift[i] * scale;
        foreach (int row in regime.StillRows)
        {
            for (int k = 1; k <= order; k++)
                terms[k * width + row] = 0;
        }
    }

    internal override bool HasSeries => model.HasSeries;

    private double SwapTime(ref double x, double time)
    {
        if (d > n)
            (time, Unsafe.Add(ref x, n)) = (Unsafe.Add(ref x, n), time);
        return time;
    }

    private ReadOnlySpan<double> Held(ReadOnlySpan<double> x, Span<double> point)
    {
        x[..n].CopyTo(point);
        point[n..].Fill(regime.Time);
        return point;
    }

    private void HoldRates(Span<double> rates)
    {
        for (int i = 0; i < n; i++)
            rates[i] -= regime.Shift[i];
        ClearIgnored(rates);
    }

    private void ClearIgnored(Span<double> values)
    {
        foreach (int i in regime.Ignored)
            values[i] = 0;
    }

    private void HoldStates(ReadOnlySpan<double> before, Span<double> after)
    {
        foreach (int i in regime.Ignored)
            after[i] = before[i];
    }

    /// <summary>A (I − P) + gain · P, where P puts the change of each conserved sum into that sum's own state.</summary>
    private void Restrict(Span<double> matrix, int columns, double gain)
    {
        foreach (int i in regime.Ignored)
            matrix.Slice(i * columns, columns).Clear();
        for (int i = 0; i < n; i++)
            RestrictRow(matrix.Slice(i * columns, columns));
        foreach (ConservedSum sum in regime.Sums)
        {
            for (int j = 0; j < n; j++)
                matrix[sum.State * columns + j] += gain * sum.Weights[j];
        }
    }

    private void RestrictRow(Span<double> row)
    {
        row[n..].Clear();
        foreach (ConservedSum sum in regime.Sums)
        {
            double slope = row[sum.State];
            for (int j = 0; j < n; j++)
                row[j] = j == sum.State ? 0 : sum.Weights[j] == 0 ? row[j] : row[j] - slope * sum.Weights[j];
        }
    }
}

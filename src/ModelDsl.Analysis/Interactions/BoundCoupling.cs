using ModelDsl.Kernels;

namespace ModelDsl.Analysis;

/// <summary>A coupling of one model, declared or built in. The receiver is (x, p) and the sender (y, q), as in <see cref="ModelKernel"/>.</summary>
internal abstract class BoundCoupling(CouplingLayout layout)
{
    /// <summary>The threshold of a pulse that is sent at phase 0, for want of any.</summary>
    public const int AtPhaseZero = -1;

    public CouplingLayout Layout { get; } = layout;

    /// <summary>The term for each target, then the comparisons.</summary>
    public virtual void Terms(ReadOnlySpan<double> x, ReadOnlySpan<double> p, ReadOnlySpan<double> y, ReadOnlySpan<double> q, Span<double> result) { }

    /// <summary>A pulse's derivative by its strength at 0, for each state, then its comparisons.</summary>
    public virtual void Kick(PulseLayout pulse, ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result) { }

    /// <summary>The states, then the modes, after a pulse.</summary>
    public virtual void Pulse(PulseLayout pulse, ReadOnlySpan<double> x, ReadOnlySpan<double> p, double strength, Span<double> result) { }
}

internal sealed class DeclaredCoupling(ModelKernel kernel, int index) : BoundCoupling(kernel.Layout.Couplings[index])
{
    public override void Terms(ReadOnlySpan<double> x, ReadOnlySpan<double> p, ReadOnlySpan<double> y, ReadOnlySpan<double> q, Span<double> result) =>
        kernel.Coupling(index, x, p, y, q, result);

    public override void Kick(PulseLayout pulse, ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result) =>
        kernel.Kick(pulse.Index, x, p, result);

    public override void Pulse(PulseLayout pulse, ReadOnlySpan<double> x, ReadOnlySpan<double> p, double strength, Span<double> result) =>
        kernel.Pulse(pulse.Index, x, p, strength, result);
}

internal sealed class DiffusiveCoupling(int state) : BoundCoupling(new("diffusive", [state], [state], true, false, 0, []))
{
    public override void Terms(ReadOnlySpan<double> x, ReadOnlySpan<double> p, ReadOnlySpan<double> y, ReadOnlySpan<double> q, Span<double> result) =>
        result[0] = y[state] - x[state];
}

/// <summary>Its reversal potential is a parameter, or a value if the parameter's index is −1.</summary>
internal sealed class SynapticCoupling(int gate, int voltage, (double Value, int Parameter) reversal)
    : BoundCoupling(new("synapse", [voltage], [gate], true, false, 0, []))
{
    public override void Terms(ReadOnlySpan<double> x, ReadOnlySpan<double> p, ReadOnlySpan<double> y, ReadOnlySpan<double> q, Span<double> result) =>
        result[0] = y[gate] * ((reversal.Parameter < 0 ? reversal.Value : p[reversal.Parameter]) - x[voltage]);
}

internal sealed class KickCoupling(ModelLayout model, int state, Func<int, bool> fires)
    : BoundCoupling(new("kick", [], [], true, false, 0, [new PulseLayout(0, Sender(model, fires), 0)]))
{
    public override void Kick(PulseLayout pulse, ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result)
    {
        result[..model.StateCount].Clear();
        result[state] = 1;
    }

    public override void Pulse(PulseLayout pulse, ReadOnlySpan<double> x, ReadOnlySpan<double> p, double strength, Span<double> result)
    {
        x[..model.StateCount].CopyTo(result);
        p.Slice(model.ParameterCount, model.Modes.Length).CopyTo(result[model.StateCount..]);
        result[state] += strength;
    }

    private static int Sender(ModelLayout model, Func<int, bool> fires) =>
        Enumerable.Range(0, model.ThresholdCount).Where(fires).OrderBy(j => !model.Guards[j].Resets).FirstOrDefault(AtPhaseZero);
}

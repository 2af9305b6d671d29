using System.Runtime.CompilerServices;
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

    /// <summary>The term for each target with the sides of the switches held, then the switches' guards.</summary>
    public virtual void HeldTerms(ReadOnlySpan<double> x, ReadOnlySpan<double> p, ReadOnlySpan<double> y, ReadOnlySpan<double> q, ReadOnlySpan<double> sides, Span<double> result) =>
        Terms(x, p, y, q, result);

    /// <summary>For each target and then each switch, a row of 2n derivatives: by the receiver's states, then by the sender's.</summary>
    public virtual void HeldJacobian(ReadOnlySpan<double> x, ReadOnlySpan<double> p, ReadOnlySpan<double> y, ReadOnlySpan<double> q, ReadOnlySpan<double> sides, Span<double> result) { }

    /// <summary>The n by n derivatives of the states after a pulse.</summary>
    public virtual void PulseJacobian(PulseLayout pulse, ReadOnlySpan<double> x, ReadOnlySpan<double> p, double strength, Span<double> result) { }

    /// <summary>The n by n derivatives of a kick.</summary>
    public virtual void KickJacobian(PulseLayout pulse, ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result) => result.Clear();

    /// <summary>Y·G, for a response Y to each state and the coupling's <see cref="Terms"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public double Project(ReadOnlySpan<double> response, ReadOnlySpan<double> terms)
    {
        int[] targets = Layout.Targets;
        double sum = 0;
        for (int i = 0; i < targets.Length; i++)
            sum += response[targets[i]] * terms[i];
        return sum;
    }

    /// <summary>The side of each switch where the two cells are.</summary>
    public void FindSides(ReadOnlySpan<double> x, ReadOnlySpan<double> p, ReadOnlySpan<double> y, ReadOnlySpan<double> q, Span<double> sides)
    {
        Span<double> values = stackalloc double[Layout.Targets.Length + Layout.Switches.Length];
        sides.Clear();

        // A guard may depend on other switches, so each pass settles one more level of nesting.
        for (int pass = 0; pass < sides.Length; pass++)
        {
            HeldTerms(x, p, y, q, sides, values);
            for (int j = 0; j < Layout.Switches.Length; j++)
            {
                (GuardLayout guard, double value) = (Layout.Switches[j], values[Layout.Targets.Length + j]);
                if (guard.Kind == GuardKind.Comparison)
                    sides[guard.Slot] = value > 0 ? 1 : 0;
                else if (guard.Kind == GuardKind.FloorDown && double.IsFinite(value))
                    sides[guard.Slot] += Math.Floor(-value);
            }
        }
    }
}

internal sealed class DeclaredCoupling(ModelKernel kernel, int index) : BoundCoupling(kernel.Layout.Couplings[index])
{
    public override void Terms(ReadOnlySpan<double> x, ReadOnlySpan<double> p, ReadOnlySpan<double> y, ReadOnlySpan<double> q, Span<double> result) =>
        kernel.Coupling(index, x, p, y, q, result);

    public override void Kick(PulseLayout pulse, ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result) =>
        kernel.Kick(pulse.Index, x, p, result);

    public override void Pulse(PulseLayout pulse, ReadOnlySpan<double> x, ReadOnlySpan<double> p, double strength, Span<double> result) =>
        kernel.Pulse(pulse.Index, x, p, strength, result);

    public override void HeldTerms(ReadOnlySpan<double> x, ReadOnlySpan<double> p, ReadOnlySpan<double> y, ReadOnlySpan<double> q, ReadOnlySpan<double> sides, Span<double> result)
    {
        if (sides.IsEmpty)
            kernel.Coupling(index, x, p, y, q, result);
        else
            kernel.HeldCoupling(index, x, p, y, q, sides, result);
    }

    public override void HeldJacobian(ReadOnlySpan<double> x, ReadOnlySpan<double> p, ReadOnlySpan<double> y, ReadOnlySpan<double> q, ReadOnlySpan<double> sides, Span<double> result) =>
        kernel.CouplingJacobian(index, x, p, y, q, sides, result);

    public override void PulseJacobian(PulseLayout pulse, ReadOnlySpan<double> x, ReadOnlySpan<double> p, double strength, Span<double> result) =>
        kernel.PulseJacobian(pulse.Index, x, p, strength, result);

    public override void KickJacobian(PulseLayout pulse, ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result) =>
        kernel.KickJacobian(pulse.Index, x, p, result);
}

internal sealed class DiffusiveCoupling(int states, int state) : BoundCoupling(new("diffusive", [state], [state], true, false, 0, []))
{
    public override void Terms(ReadOnlySpan<double> x, ReadOnlySpan<double> p, ReadOnlySpan<double> y, ReadOnlySpan<double> q, Span<double> result) =>
        result[0] = y[state] - x[state];

    public override void HeldJacobian(ReadOnlySpan<double> x, ReadOnlySpan<double> p, ReadOnlySpan<double> y, ReadOnlySpan<double> q, ReadOnlySpan<double> sides, Span<double> result)
    {
        result.Clear();
        (result[state], result[states + state]) = (-1, 1);
    }
}

/// <summary>Its reversal potential is a parameter, or a value if the parameter's index is −1.</summary>
internal sealed class SynapticCoupling(int states, int gate, int voltage, (double Value, int Parameter) reversal)
    : BoundCoupling(new("synapse", [voltage], [gate], true, false, 0, []))
{
    public override void Terms(ReadOnlySpan<double> x, ReadOnlySpan<double> p, ReadOnlySpan<double> y, ReadOnlySpan<double> q, Span<double> result) =>
        result[0] = y[gate] * Drive(x, p);

    public override void HeldJacobian(ReadOnlySpan<double> x, ReadOnlySpan<double> p, ReadOnlySpan<double> y, ReadOnlySpan<double> q, ReadOnlySpan<double> sides, Span<double> result)
    {
        result.Clear();
        (result[voltage], result[states + gate]) = (-y[gate], Drive(x, p));
    }

    private double Drive(ReadOnlySpan<double> x, ReadOnlySpan<double> p) => (reversal.Parameter < 0 ? reversal.Value : p[reversal.Parameter]) - x[voltage];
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

    public override void PulseJacobian(PulseLayout pulse, ReadOnlySpan<double> x, ReadOnlySpan<double> p, double strength, Span<double> result) =>
        Dense.Identity(model.StateCount).CopyTo(result);

    public static int Sender(ModelLayout model, Func<int, bool> fires) =>
        Enumerable.Range(0, model.ThresholdCount).Where(fires).OrderBy(j => !model.Guards[j].Resets).FirstOrDefault(AtPhaseZero);
}

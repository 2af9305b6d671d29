using System.Numerics;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>A cell's reset kernel η and synaptic kernel ε. Its voltage is I + Σ η + J Σ ε over past spikes, and it fires on rising through 1.</summary>
public abstract class SpikeKernels
{
    /// <summary>The bounds on a synapse's rates, in units of the membrane's.</summary>
    public const double SlowestRate = 1e-6, FastestRate = 1e12;

    private protected SpikeKernels()
    {
    }

    /// <summary>Whether the synaptic kernel is 0 throughout.</summary>
    internal abstract bool IsSilent { get; }

    /// <summary>Whether a spike changes the receiver's slope at once, so that the order within a cluster matters.</summary>
    internal abstract bool HasKink { get; }

    /// <summary>How closely, relative to their size, the sums are worth following.</summary>
    internal abstract double Accuracy { get; }

    /// <summary>The noise in the synaptic kernel's values.</summary>
    internal virtual double Roughness => 0;

    /// <summary>Rising periods, among which every period of the network lies.</summary>
    internal abstract double[] Periods { get; }

    /// <summary>The kernels of v′ = I − v + J S, reset from 1 to 0, where a spike starts a current S = exp(−decay · t) − exp(−rise · t).</summary>
    /// <param name="rise">α, the rate at which the current rises.</param>
    /// <param name="decay">β, the rate at which it decays. Either rate may equal the other, or the membrane's 1.</param>
    /// <param name="saturating">Whether a spike ends the current of the one before, rather than adding to it.</param>
    /// <param name="unitArea">Whether to scale the current to unit area. Equal rates then give α² t exp(−αt), and otherwise no current.</param>
    public static SpikeKernels IntegrateAndFire(double rise, double decay, bool saturating = false, bool unitArea = false) =>
        rise is >= SlowestRate and <= FastestRate && decay is >= SlowestRate and <= FastestRate
            ? new IntegrateAndFireKernels(rise, decay, unitArea ? rise * decay : rise - decay, saturating)
            : throw new ArgumentException($"The rates of rise and decay must lie between {Failure.Number(SlowestRate)} and {Failure.Number(FastestRate)}.");

    /// <summary>Any two kernels. The synaptic one may change sign, as that of a type II cell does, and must start from 0.</summary>
    public static SpikeKernels Of(SpikeKernel reset, SpikeKernel synapse)
    {
        ArgumentNullException.ThrowIfNull(reset);
        ArgumentNullException.ThrowIfNull(synapse);
        return Math.Abs(synapse[0]) <= 1e-9 * synapse.Size
            ? new GivenKernels(reset, synapse)
            : throw new ArgumentException($"The synaptic kernel starts at {Failure.Number(synapse[0])}, and must start from 0. For a jump in the voltage, write a model with a [Pulse].", nameof(synapse));
    }

    /// <summary>η at a time since the cell's own spike.</summary>
    public abstract double Reset(double time);

    /// <summary>ε at a time since another cell's spike, if no further spike follows it.</summary>
    public abstract double Synapse(double time);

    /// <summary>Σ η(age + l · period) over l ≥ 0, or its slope.</summary>
    internal abstract double ResetSum(double age, double period, bool ofSlopes = false);

    /// <summary>Σ ε(age + l · period) over l ≥ 0, or its slope, where the sender fires again an interval after each of these spikes.</summary>
    internal abstract double SynapseSum(double age, double period, double interval, bool ofSlopes = false);

    /// <summary>The jump in the slope of Σ ε at a spike that comes an interval after the sender's last.</summary>
    internal abstract double Kink(double interval);

    /// <summary>The multipliers of a spike-time map without that of a shift in time, and the modulus below which none can be trusted.</summary>
    internal abstract (Complex[] Multipliers, double Floor) Multipliers(SpikeTimeMap map);
}

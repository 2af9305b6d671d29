using System.Numerics;

namespace ModelDsl.Analysis;

/// <summary>What a sweep found at one point. A number that does not exist there is null.</summary>
public sealed class SweepPoint
{
    internal SweepPoint(int index, double[] values) => (Index, Values) = (index, values);

    /// <summary>Its place in the grid, from 0. The last axis runs fastest.</summary>
    public int Index { get; }

    /// <summary>The value on each axis.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary><see cref="DynamicsStatus.Ok"/>, or why there is no answer. If only H failed, the cycle's numbers are still given.</summary>
    public DynamicsStatus Status { get; internal set; }

    /// <summary>What was seen, if there is no answer; otherwise the warnings of the cycle and of H, usually none.</summary>
    public string Message { get; internal set; } = "";

    /// <inheritdoc cref="LimitCycle.Period"/>
    public double? Period { get; internal set; }

    /// <inheritdoc cref="LimitCycle.ResetsPerCycle"/>
    public int? ResetsPerCycle { get; internal set; }

    /// <inheritdoc cref="LimitCycle.IsStable"/>
    public bool? IsStable { get; internal set; }

    /// <summary>The multiplier of greatest modulus besides the trivial one. A model of one state has none.</summary>
    public Complex? LeadingMultiplier { get; internal set; }

    /// <summary>The slope by phase of H's odd part, (H(φ) − H(−φ)) / 2, on either side of 0.</summary>
    public double? OddSlope { get; internal set; }

    /// <summary>The jump of H's odd part at 0, which is H(0⁺) − H(0⁻); exactly 0 if it is within H's error.</summary>
    public double? OddJump { get; internal set; }

    /// <summary>The <see cref="SineFit.Beta"/> of H, pulses included.</summary>
    public double? Beta { get; internal set; }

    /// <summary>The phases, rising, of the pair's stable locked states for a positive strength.</summary>
    public IReadOnlyList<double>? StablePhases { get; internal set; }

    internal void Record(LimitCycle cycle)
    {
        (Period, ResetsPerCycle, IsStable) = (cycle.Period, cycle.ResetsPerCycle, cycle.IsStable);
        LeadingMultiplier = cycle.Multipliers.Where(multiplier => !multiplier.IsTrivial && !Complex.IsNaN(multiplier.Value))
            .Select(multiplier => (Complex?)multiplier.Value).FirstOrDefault();
        Message = string.Join(' ', cycle.Warnings);
    }

    internal void Record(Interaction interaction)
    {
        PeriodicCurve h = interaction.H;
        StablePhases = [.. interaction.LockedStates().Where(state => state.IsStable).Select(state => state.Phase)];
        OddSlope = (h.Slope(0) + h.LeftSlope(0)) / 2;
        OddJump = h.Jumps is [{ Phase: 0 } jump, ..] ? jump.Right - jump.Left : 0;
        Beta = SineFit.Of(h).Beta;
        Message = string.Join(' ', interaction.Response.Cycle.Warnings.Concat(interaction.Warnings));
    }
}

using ModelDsl.Kernels;

namespace ModelDsl.Analysis;

/// <summary>A cycle on a branch.</summary>
public sealed class BranchCycle
{
    internal BranchCycle(ShootingCycle shot)
    {
        (Value, Period, IsStable) = (shot.Parameter, shot.Period, shot.Transverse.IsStable);
        Multipliers = Regime.Restore(shot.Family.Kernel, shot.Transverse.AllMultipliers, Period);
        ResetsPerCycle = shot.Trajectories.Sum(trajectory => trajectory.Segment.Event?.Resets.Length ?? 0);
        State = shot.Trajectories[0].Start.States.ToArray();
        IEnumerable<int> states = Enumerable.Range(0, shot.Family.Dimension);
        (Minima, Maxima) = ([.. states.Select(i => Extreme.Of(shot, i, -1).Value)], [.. states.Select(i => Extreme.Of(shot, i, 1).Value)]);
    }

    internal BranchCycle(HopfPoint hopf, ModelKernel kernel)
    {
        (Value, Period, State, Minima, Maxima) = (hopf.Value, hopf.Period, hopf.State, hopf.State, hopf.State);
        Multipliers = Regime.Restore(kernel, hopf.Multipliers, Period);
    }

    /// <summary>The parameter's value.</summary>
    public double Value { get; }

    /// <summary>The period.</summary>
    public double Period { get; }

    /// <summary>As <see cref="LimitCycle.Multipliers"/>. The trivial one is exactly 1.</summary>
    public IReadOnlyList<FloquetMultiplier> Multipliers { get; }

    /// <summary>Whether every multiplier but the trivial one lies inside the unit circle.</summary>
    public bool IsStable { get; }

    /// <summary>How many resets run in one period.</summary>
    public int ResetsPerCycle { get; }

    /// <summary>A slow point of the cycle, clear of its events: a start for a simulation or for <see cref="LimitCycle.Near(IModel, double, double)"/>.</summary>
    public IReadOnlyList<double> State { get; }

    /// <summary>Each state's least value, in declaration order.</summary>
    public IReadOnlyList<double> Minima { get; }

    /// <summary>Each state's greatest value.</summary>
    public IReadOnlyList<double> Maxima { get; }
}

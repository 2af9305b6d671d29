using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>A cycle on a branch.</summary>
public sealed class BranchCycle
{
    /// <summary>A cycle whose period or peaks differ by more than these parts is another one.</summary>
    private const double SamePeriod = 1e-6, SamePeaks = 1e-3;

    /// <summary>The cell at <see cref="State"/>; null at a Hopf point.</summary>
    private readonly Cell? start;
    private readonly double tolerance;

    internal BranchCycle(ShootingCycle shot)
    {
        (start, tolerance) = (shot.Trajectories[0].Start, shot.Family.Tolerance);
        (Value, Period, IsStable) = (shot.Parameter, shot.Period, shot.Transverse.IsStable);
        Multipliers = Regime.Restore(shot.Family.Kernel, shot.Transverse.AllMultipliers, Period);
        ResetsPerCycle = shot.Trajectories.Sum(trajectory => trajectory.Segment.Event?.Jumps.Length ?? 0);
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

    /// <summary>The same cycle with its curves and events, from which its phase response and interactions follow.</summary>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="DynamicsException">It is a Hopf point, or too sensitive to be closed in one shot, as a canard is.</exception>
    public LimitCycle ToLimitCycle(CancellationToken cancellation = default)
    {
        if (start is null)
            throw new DynamicsException(DynamicsStatus.Equilibrium, 0, "At a Hopf point the cycle has shrunk to an equilibrium.");
        var cycle = LimitCycle.Near(start, Period, tolerance, null, cancellation);

        // Where a doubled cycle begins, it is two laps of a shorter one.
        bool isSame = Math.Abs(Math.IEEERemainder(Period, cycle.Period)) <= SamePeriod * Period
            && LeastCycle.Miss([.. Maxima], [.. cycle.States.Select(state => state.Maximum().Value)], cycle.Orbit.Scales) <= SamePeaks;
        return isSame ? cycle : throw Verdict.NoCycleNear(start, Period);
    }
}

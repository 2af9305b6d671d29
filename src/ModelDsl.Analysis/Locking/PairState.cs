namespace ModelDsl.Analysis;

/// <summary>A locked state of two equal cells at a finite strength: a cycle of the whole pair, on which each cell goes round once.</summary>
public sealed record PairState : ILockedState
{
    /// <summary>Resolving the small multipliers costs as much as finding the state, and few states are asked for them.</summary>
    private readonly Lazy<FloquetMultiplier[]> multipliers;

    internal PairState(ShootingCycle shot, double phase)
    {
        (Strength, Phase, Period, IsStable) = (shot.Parameter, phase, shot.Period, shot.Transverse.IsStable);
        State = shot.Trajectories[0].Start.States.ToArray();
        multipliers = new(() => shot.Transverse.AllMultipliers);
    }

    internal PairState(HopfPoint hopf, double phase) =>
        (Strength, Phase, Period, State, multipliers) = (hopf.Value, phase, hopf.Period, hopf.State, new(hopf.Multipliers));

    /// <summary>The strength of each of the two connections.</summary>
    public double Strength { get; }

    /// <summary>The time by which the second cell's phase 0 comes before the first's, as a fraction of the period in [0, 1).</summary>
    public double Phase { get; private init; }

    /// <summary>The common period.</summary>
    public double Period { get; }

    /// <summary>Whether small disturbances die out.</summary>
    public bool IsStable { get; internal init; }

    /// <summary>One for each state of the pair, by falling modulus. The trivial one is exactly 1.</summary>
    public IReadOnlyList<FloquetMultiplier> Multipliers => multipliers.Value;

    /// <summary>
    /// Whether this is a synchrony at which the least lag changes what the pulses do, so that a lag has no multiplier.
    /// <see cref="Multipliers"/> then has only those of cells that stay together, and <see cref="IsStable"/> comes from simulating a small lag.
    /// </summary>
    public bool IsIsolated { get; internal init; }

    /// <summary>A point of the cycle: the first cell's states, then the second's.</summary>
    public IReadOnlyList<double> State { get; internal init; }

    double? ILockedState.Period => Period;

    /// <summary>Whether exchanging the cells gives the same phase: synchrony or antiphase.</summary>
    internal bool IsSymmetric => Phase is 0 or 0.5;

    /// <summary>The same state with the cells exchanged.</summary>
    internal PairState Mirror() => this with { Phase = Phase == 0 ? 0 : 1 - Phase, State = [.. State.Skip(State.Count / 2), .. State.Take(State.Count / 2)] };

    /// <summary>Of this and its mirror image, the one whose phase is at most 1/2.</summary>
    internal PairState Folded() => Phase > 0.5 ? Mirror() : this;

    /// <summary>Whether another state at this strength is this one or its mirror image.</summary>
    internal bool Matches(PairState other) => Math.Abs(Folded().Phase - other.Folded().Phase) < 1e-6 && Math.Abs(Period / other.Period - 1) < 1e-6;
}

namespace ModelDsl.Analysis;

/// <summary>Two phase oscillators with their own frequencies and strengths: θ₁' = ω₁ + g₁ H(θ₂ − θ₁) and θ₂' = ω₂ + g₂ H(θ₁ − θ₂).</summary>
public sealed class PhasePair
{
    private readonly PeriodicCurve first, coupled;

    /// <summary>A pair with any interaction function.</summary>
    /// <param name="h">H, with phase as a fraction of the period.</param>
    /// <param name="frequencies">ω₁ and ω₂, in cycles per unit of time.</param>
    /// <param name="strengths">g₁, on the first cell's input, and g₂.</param>
    public PhasePair(PeriodicCurve h, (double First, double Second) frequencies, (double First, double Second) strengths)
    {
        ArgumentNullException.ThrowIfNull(h);
        (first, coupled) = (PeriodicCurve.Constant(frequencies.First) + strengths.First * h, strengths.Second * h.Reflect() - strengths.First * h);
        Drift = PeriodicCurve.Constant(frequencies.Second - frequencies.First) + coupled;
    }

    /// <summary>The rate of change of θ₂ − θ₁.</summary>
    public PeriodicCurve Drift { get; }

    /// <summary>The least and the greatest mismatch ω₂ − ω₁ at which the pair still locks, on a jump of H if need be.</summary>
    public (double Least, double Greatest) LockingRange => (-coupled.Maximum().Value, -coupled.Minimum().Value);

    /// <summary>Two nearly equal copies of a reduced cell, for which g is the strength over the period.</summary>
    /// <param name="interaction">The reduced cell and its coupling.</param>
    /// <param name="shifts">Each cell's frequency less the reduced cell's, such as a change in a parameter times its <see cref="FrequencyShift"/>.</param>
    /// <param name="strengths">The strengths of the first cell's input and of the second's.</param>
    public static PhasePair Of(Interaction interaction, (double First, double Second) shifts, (double First, double Second) strengths)
    {
        ArgumentNullException.ThrowIfNull(interaction);
        double frequency = 1 / interaction.Response.Cycle.Period;
        return new(frequency * interaction.H, (frequency + shifts.First, frequency + shifts.Second), strengths);
    }

    /// <summary>The locked states by rising phase; none if the cells slip, or if every difference persists.</summary>
    public IReadOnlyList<PairLock> LockedStates() =>
        [.. PhaseLocking.RestPoints(Drift).Select(state => new PairLock(state.Phase, Frequency(state), state.IsStable, state.Slope))];

    /// <summary>On a jump the pair takes that blend of the two sides which holds it there.</summary>
    private double Frequency(LockedState state)
    {
        if (state.Slope is not null)
            return first[state.Phase];
        (double left, double right) = (state.Phase - PhaseSurfaces.Margin, state.Phase + PhaseSurfaces.Margin);
        return double.Lerp(first[left], first[right], Drift[left] / (Drift[left] - Drift[right]));
    }
}

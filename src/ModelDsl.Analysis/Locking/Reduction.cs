namespace ModelDsl.Analysis;

/// <summary>How far two cells may differ in one parameter and still lock.</summary>
/// <param name="Parameter">The parameter.</param>
/// <param name="FrequencyShift">The frequency's derivative by it.</param>
/// <param name="LargestFrequencyDifference">The most by which frequencies may differ, per unit of strength.</param>
/// <param name="LargestDifference">The same in the parameter. Both are null without a coupling.</param>
public sealed record Mismatch(string Parameter, double FrequencyShift, double? LargestFrequencyDifference, double? LargestDifference);

/// <summary>The phase reduction of a cycle: its response and, with a coupling, H and the locked states of an equal pair.</summary>
public sealed class Reduction
{
    private readonly string[] notes;

    internal Reduction(LimitCycle cycle, PhaseResponse? response,
        Interaction? interaction, SynapticFilter? filter, params string[] notes)
    {
        (Cycle, Response, Interaction, Filter, this.notes) = (cycle, response, interaction, filter, notes);
        if (interaction is null)
            return;

        PeriodicCurve Filtered(PeriodicCurve curve) => filter?.Apply(curve, cycle.Period) ?? curve;
        if (interaction.Bound.Layout is { Targets.Length: > 0, Pulses.Length: > 0 })
            Parts = (Filtered(interaction.Terms), Filtered(interaction.Pulses));
        H = filter is not null && Parts is var (subthreshold, spike) ? subthreshold + spike : Filtered(interaction.H);
        Locked = filter is null ? interaction.LockedStates() : PhaseLocking.States(H);
    }

    /// <summary>The cycle.</summary>
    public LimitCycle Cycle { get; }

    /// <summary>Its response; null if the cycle is too sensitive to have one.</summary>
    public PhaseResponse? Response { get; }

    /// <summary>The average of the coupling, before any filter; null without a coupling.</summary>
    public Interaction? Interaction { get; }

    /// <summary>The filter on the sender's signal, if any.</summary>
    public SynapticFilter? Filter { get; }

    /// <summary>The interaction function, after the filter; null without a coupling.</summary>
    public PeriodicCurve? H { get; }

    /// <summary>The parts of <see cref="H"/> from continuous terms and from pulses; null unless the coupling has both.</summary>
    public (PeriodicCurve Subthreshold, PeriodicCurve Spike)? Parts { get; }

    /// <summary>The locked states of an equal pair, for a positive strength.</summary>
    public IReadOnlyList<LockedState> Locked { get; } = [];

    /// <summary>Reasons to read the results with care, the cycle's among them; usually none.</summary>
    public IReadOnlyList<string> Warnings => [.. Cycle.Warnings, .. notes, .. Interaction?.Warnings ?? []];

    /// <summary>Reduces a cycle.</summary>
    /// <exception cref="ArgumentException">The model lacks the coupling, or a filter comes without one.</exception>
    /// <exception cref="DynamicsException">The cycle has no response, unless it is merely too sensitive and has no coupling.</exception>
    public static Reduction Of(
        LimitCycle cycle, CouplingRule? coupling = null, SynapticFilter? filter = null,
        IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(cycle);
        if (coupling is not null)
        {
            var response = PhaseResponse.Of(cycle, null, cancellation);
            return new Reduction(cycle, response, Interaction.Of(response, coupling, progress, cancellation), filter);
        }

        if (filter is not null)
            throw new ArgumentException("A filter acts on a coupling, and none is given.", nameof(filter));
        try
        {
            return new Reduction(cycle, cycle.HidesMultipliers ? null : PhaseResponse.Of(cycle, progress, cancellation), null, null);
        }
        catch (DynamicsException none) when (cycle.Error.TrivialMultiplier >= Sensitivity.Marked && !cycle.IsDegenerate)
        {
            // It still has its period and its states.
            return new Reduction(cycle, null, null, null, none.Message);
        }
    }

    /// <summary>How far two cells may differ in a parameter and still lock.</summary>
    /// <exception cref="DynamicsException">The cycle has no response.</exception>
    public Mismatch MismatchIn(string parameter)
    {
        double shift = FrequencyShift.Of(Response ?? PhaseResponse.Of(Cycle), parameter);
        (double, double) equal = (1 / Cycle.Period, 1 / Cycle.Period);
        double? widest = H is null ? null : new PhasePair(H, equal, equal).LockingRange.Greatest;
        return new Mismatch(parameter, shift, widest, widest / Math.Abs(shift));
    }
}

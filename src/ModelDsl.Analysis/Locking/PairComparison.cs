namespace ModelDsl.Analysis;

/// <summary>The locked states of a full pair beside those of its phase model, at one strength or over a range.</summary>
public sealed class PairComparison
{
    private PairComparison(Interaction interaction, double strength, IReadOnlyList<PairState> full, PairDiagram? diagram) =>
        (Interaction, Strength, Full, Diagram) = (interaction, strength, full, diagram);

    /// <summary>The cell and its coupling.</summary>
    public Interaction Interaction { get; }

    /// <summary>The strength, or that at the end of the range.</summary>
    public double Strength { get; }

    /// <summary>The full pair's locked states there.</summary>
    public IReadOnlyList<PairState> Full { get; }

    /// <summary>The phase model's.</summary>
    public IReadOnlyList<PairLock> Predicted => Interaction.LockedStates(Strength);

    /// <summary>The full pair's branches over the range; null for one strength.</summary>
    public PairDiagram? Diagram { get; }

    /// <summary>What the full pair has at <see cref="Strength"/> that the phase model does not predict; null if they agree.</summary>
    public string? Difference => FirstOrder.Difference(Interaction.LockedStates(), Full);

    /// <summary>Reasons to read the full pair's states with care, besides those of the cycle and of H; usually none.</summary>
    public IReadOnlyList<string> Warnings => [.. FindWarnings()];

    /// <summary>Compares the two over a range of strengths, as <see cref="FullPair.Follow"/> takes it, or at one if its ends are equal.</summary>
    /// <exception cref="ArgumentException">Both ends are 0, or one is not finite.</exception>
    public static PairComparison Of(
        Interaction interaction, double from, double to, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        if (from == to)
            return new PairComparison(interaction, to, FullPair.LockedStates(interaction, to, progress, cancellation), null);
        PairDiagram diagram = FullPair.Follow(interaction, from, to, progress, cancellation);
        return new PairComparison(interaction, diagram.LastStrength, diagram.LastStates, diagram);
    }

    private IEnumerable<string> FindWarnings()
    {
        if (Interaction.Bound.Layout.Pulses.Any(pulse => pulse.Threshold == BoundCoupling.AtPhaseZero))
        {
            yield return $"{Interaction.Response.Cycle.ModelName} has no threshold that fires, so each cell kicks at its peak. "
                + "States near synchrony in which a kick makes a cell peak again are left out; "
                + "a threshold on the upstroke avoids that.";
        }

        if (Full.Any(state => state.IsIsolated))
        {
            yield return "At synchrony the least lag changes what the coupling does, so a lag has no multiplier. "
                + "The multipliers are those of cells that stay together, and the stability comes from simulating a small lag.";
        }

        if (!FullPair.Alternate(Full))
        {
            yield return "Two neighbouring states both attract or both repel the phase, so a state between them may have been missed. "
                + "Following a range of strengths may reach it.";
        }

        foreach (BranchEnd end in Diagram?.Branches.SelectMany(branch => branch.Ends) ?? [])
        {
            if (end.Reason is BranchEndReason.Stalled or BranchEndReason.Limit)
                yield return end.Message;
        }
    }
}

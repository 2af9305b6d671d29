using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>The interaction function H of two weakly coupled copies of a cell. It never changes, and is thread-safe.</summary>
/// <remarks>
/// H(φ) = (1/T) ∫ Z(t)·G(X(t), X(t + φT)) dt, where the sender leads by φ; a pulse adds Z·kick / T for each of the sender's
/// events. The pair's difference φ = θ₂ − θ₁ obeys dφ/dt = strength · (H(−φ) − H(φ)) / T.
/// </remarks>
public sealed class Interaction
{
    private Interaction(PhaseResponse response, CouplingRule rule, BoundCoupling coupling, Work work)
    {
        (Response, Coupling, Bound) = (response, rule, coupling);
        double termsShare = coupling.Layout.Pulses.Length == 0 ? 1 : 0.5;
        Terms = TermAverage.Of(response, coupling, work.Part(0, termsShare));
        Pulses = PulseAverage.Of(response, coupling, work.Part(termsShare, 1));
        H = coupling.Layout.Pulses.Length == 0 ? Terms : coupling.Layout.Targets.Length == 0 ? Pulses : Terms + Pulses;
    }

    /// <summary>The response that was averaged.</summary>
    public PhaseResponse Response { get; }

    /// <summary>The coupling that was averaged.</summary>
    public CouplingRule Coupling { get; }

    /// <summary>The interaction function.</summary>
    public PeriodicCurve H { get; }

    /// <summary>The part of H that the continuous terms make.</summary>
    public PeriodicCurve Terms { get; }

    /// <summary>The part of H that the pulses make.</summary>
    public PeriodicCurve Pulses { get; }

    /// <summary>H(−φ) − H(φ), which drives the pair's phase difference.</summary>
    public PeriodicCurve Drift => field ??= PhaseLocking.Drift(H);

    /// <summary>Whether H is even to within its error, so that every phase difference persists at first order.</summary>
    public bool IsNeutral => PhaseLocking.Vanishes(Drift);

    /// <summary>Reasons to read the results with care, besides the cycle's; usually none.</summary>
    public IReadOnlyList<string> Warnings => field ??= [.. FindWarnings()];

    internal BoundCoupling Bound { get; }

    /// <summary>Averages the model's coupling of a name.</summary>
    /// <exception cref="ArgumentException">The model has no such coupling; the message lists those it has.</exception>
    public static Interaction Of(PhaseResponse response, string coupling) => Of(response, CouplingRule.Named(coupling));

    /// <summary>Averages one of the model's generated <c>Couplings</c>.</summary>
    public static Interaction Of(PhaseResponse response, CouplingHandle coupling) => Of(response, coupling.ToString());

    /// <summary>Averages any coupling.</summary>
    /// <exception cref="ArgumentException">The coupling names something that the model lacks.</exception>
    /// <exception cref="DynamicsException">The coupling reads the time, or gives no number on the cycle.</exception>
    public static Interaction Of(PhaseResponse response, CouplingRule coupling) =>
        Of(response, coupling, null, CancellationToken.None);

    /// <inheritdoc cref="Of(PhaseResponse, CouplingRule)"/>
    /// <remarks>The progress is a rough share. <see cref="CouplingRule.Named"/> gives a model's coupling.</remarks>
    public static Interaction Of(
        PhaseResponse response, CouplingRule coupling, IProgress<double>? progress, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(response);
        ArgumentNullException.ThrowIfNull(coupling);
        LimitCycle cycle = response.Cycle;
        BoundCoupling bound = cycle.Bind(coupling);
        return bound.Layout.UsesTime
            ? throw new DynamicsException(DynamicsStatus.Failed, 0,
                $"Coupling '{coupling.Name}' reads the time, so it has no average over the cycle. Simulate the pair instead.")
            : Work.Run(progress, work => new Interaction(response, coupling, bound, work), cancellation);
    }

    /// <summary>The pair's locked states by rising phase, with their stability for a positive strength; none if <see cref="IsNeutral"/>.</summary>
    public IReadOnlyList<LockedState> LockedStates() => PhaseLocking.OfOddDrift(Drift);

    /// <summary>The pair's locked states at a strength of either sign, with their periods and stability at first order.</summary>
    /// <remarks>Each cell's phase runs at (1 + strength · H) / T. On a jump of H it takes the mean of both sides.</remarks>
    /// <exception cref="ArgumentOutOfRangeException">The strength is not a finite number.</exception>
    public IReadOnlyList<PairLock> LockedStates(double strength)
    {
        Arguments.Strength(strength);
        double period = Response.Cycle.Period;
        return [.. LockedStates().Select(At)];

        PairLock At(LockedState state)
        {
            double frequency = (1 + strength * CurveMeans.Middle(H, state.Phase)) / period;
            return new PairLock(state.Phase, frequency, state.IsStableAt(strength), strength * state.Slope / period);
        }
    }

    internal static DynamicsException NoNumber(LimitCycle cycle, BoundCoupling coupling, double phase) => new(DynamicsStatus.Failed, phase * cycle.Period,
        $"Coupling '{coupling.Layout.Name}' gives no finite number when the receiver is at phase {Failure.Number(phase)}, " +
        $"where {Failure.Describe(cycle.CellAt(phase))}. Look for a division by 0, or a root or logarithm of a negative number.");

    private IEnumerable<string> FindWarnings()
    {
        foreach (var pulse in Bound.Layout.Pulses.Where(pulse => !PulseAverage.SendingPhases(Response.Cycle, pulse).Any()))
            yield return $"Threshold '{Response.Cycle.Layout.Guards[pulse.Threshold].Name}' never fires on the cycle, so its pulse is never sent.";
        if (IsNeutral)
            yield return "The odd part of H vanishes, so the pair is neutral: at first order every phase difference persists.";
    }
}

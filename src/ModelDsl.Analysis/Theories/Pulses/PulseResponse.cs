using ModelDsl.Events;
using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>The exact response g(φ, ε) of a cycle to a pulse of finite strength: the shift of its asymptotic phase, in periods. It is thread-safe.</summary>
/// <remarks>
/// Where a reset runs once in a cycle, resets are counted, so a shift may be of any size. Otherwise it is given between −1/2 and 1/2.
/// </remarks>
public sealed class PulseResponse
{
    private const int Batch = 4096;

    /// <summary>As for curves: a computed event this near to a sample's phase is taken to lie on it.</summary>
    private const double SampleSnap = 1e-10;

    /// <summary>This far from an event, rounding cannot put a cell on its other side.</summary>
    private const double Inset = 1e-13;

    private readonly BoundCoupling bound;
    private readonly PulseLayout[] pulses;
    private readonly AsymptoticPhase asymptotic;
    private readonly CancellationToken cancellation;

    private PulseResponse(PhaseResponse response, CouplingRule rule, double strength, CancellationToken cancellation)
    {
        LimitCycle cycle = response.Cycle;
        (Response, Coupling, Strength, this.cancellation) = (response, rule, strength, cancellation);
        bound = cycle.Bind(rule);
        if (bound.Layout.Pulses.Length == 0)
            throw new ArgumentException($"Coupling '{rule.Name}' of {cycle.ModelName} has no pulse. Name a [Pulse] method, or kick a state.", nameof(rule));

        PulseLayout first = bound.Layout.Pulses.OrderBy(pulse => !PulseAverage.SendingPhases(cycle, pulse).Any()).First();
        pulses = Array.FindAll(bound.Layout.Pulses, pulse => pulse.Threshold == first.Threshold);
        SendingPhase = PulseAverage.SendingPhases(cycle, first).FirstOrDefault();
        asymptotic = new AsymptoticPhase(response);
        PerUnitStrength = pulses.Select(pulse => PulseAverage.Advance(response, bound, pulse)).Aggregate((sum, next) => sum + next);
    }

    /// <summary>The infinitesimal response of the same cycle.</summary>
    public PhaseResponse Response { get; }

    /// <summary>The coupling whose pulse arrives.</summary>
    public CouplingRule Coupling { get; }

    /// <summary>The pulse's strength ε.</summary>
    public double Strength { get; }

    /// <summary>The phase at which a cell sends this pulse.</summary>
    public double SendingPhase { get; }

    /// <summary>The linearisation ε ∂g/∂ε(φ, 0), which is ε Z·kick / T.</summary>
    public PeriodicCurve Infinitesimal => field ??= Strength * PerUnitStrength;

    /// <summary>An estimate of a shift's absolute error. It is larger near phases from which the cell does not return.</summary>
    public double Error => asymptotic.Error;

    /// <summary>What the coupling does that one pulse in a cycle leaves out; usually nothing.</summary>
    public IReadOnlyList<string> Warnings => field ??= [.. FindWarnings()];

    /// <summary>∂g/∂ε(φ, 0).</summary>
    internal PeriodicCurve PerUnitStrength { get; }

    /// <summary>Whether a shift is known only up to whole periods.</summary>
    internal bool IsUpToPeriods => asymptotic.LapThreshold is null;

    /// <summary>The response to the model's pulse of a name.</summary>
    public static PulseResponse Of(PhaseResponse response, string coupling, double strength, CancellationToken cancellationToken = default) =>
        Of(response, CouplingRule.Named(coupling), strength, cancellationToken);

    /// <summary>The response to one of the model's generated <c>Couplings</c>.</summary>
    public static PulseResponse Of(PhaseResponse response, CouplingHandle coupling, double strength, CancellationToken cancellationToken = default) =>
        Of(response, coupling.ToString(), strength, cancellationToken);

    /// <summary>The response to any coupling's pulse. Shifts are computed when they are asked for.</summary>
    /// <param name="response">The cycle's phase response.</param>
    /// <param name="coupling">A coupling with a pulse.</param>
    /// <param name="strength">The pulse's strength.</param>
    /// <param name="cancellationToken">Stops every later computation with this response.</param>
    /// <exception cref="ArgumentException">The model has no such coupling, or it has no pulse.</exception>
    /// <exception cref="DynamicsException">The cycle does not attract.</exception>
    public static PulseResponse Of(PhaseResponse response, CouplingRule coupling, double strength, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(response);
        ArgumentNullException.ThrowIfNull(coupling);
        return new PulseResponse(response, coupling, Arguments.Strength(strength), cancellationToken);
    }

    /// <summary>What a pulse does at one phase; at a reset, just after it.</summary>
    public PulseOutcome At(double phase) => At([phase])[0];

    /// <summary>What a pulse does at each of several phases, computed together in an ensemble.</summary>
    public IReadOnlyList<PulseOutcome> At(IEnumerable<double> phases) => At(phases, null);

    /// <inheritdoc cref="At(IEnumerable{double})"/>
    public IReadOnlyList<PulseOutcome> At(IEnumerable<double> phases, IProgress<double>? progress)
    {
        double[][] batches = [.. phases.Select(PeriodicCurve.Wrap).Chunk(Batch)];
        PulseOutcome[] All(Work work) => [.. batches.SelectMany((batch, k) => Deliver(batch, work.Stage(k, batches.Length)))];
        return Work.Run(progress, All, cancellation);
    }

    /// <summary>What a pulse does at the phases k / count. At a jump a sample is the right limit.</summary>
    public IReadOnlyList<PulseOutcome> Sample(int count) => Sample(count, null);

    /// <inheritdoc cref="Sample(int)"/>
    public IReadOnlyList<PulseOutcome> Sample(int count, IProgress<double>? progress)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        double[] corners = [.. Response.Track.CornerPhases.Where(corner => corner > 0)];
        double Snapped(double phase) => Array.FindLastIndex(corners, corner => Math.Abs(corner - phase) < SampleSnap) is >= 0 and int at ? corners[at] + Inset : phase;
        return [.. At(Grid.Phases(count).Select(Snapped), progress).Select((outcome, k) => outcome with { Phase = (double)k / count })];
    }

    /// <summary>The receiver's phase a share of a cycle after it has sent its own pulse; 0 and 1 are the two sides of that instant.</summary>
    internal double PhaseAfterSending(double share) => SendingPhase + Math.Clamp(share, SendingPhase == 0 ? 0 : Inset, 1 - Inset);

    private IEnumerable<PulseOutcome> Deliver(double[] phases, Work work)
    {
        var transition = new Transition(Response.Cycle.Orbit.Kernel);
        (DisplacedCell Cell, bool Fires)[] struck = Array.ConvertAll(phases, phase => Strike(phase, transition));
        asymptotic.Settle(struck.Select(pulsed => pulsed.Cell), work);
        return struck.Select(pulsed => new PulseOutcome(pulsed.Cell.Phase, pulsed.Cell.Shift, pulsed.Cell.Fate!.Value, pulsed.Fires));
    }

    private (DisplacedCell Cell, bool Fires) Strike(double phase, Transition transition)
    {
        Cell cell = Response.Cycle.CellAt(phase);
        transition.Start(cell);
        transition.Remember(cell);
        foreach (PulseLayout pulse in pulses)
        {
            bound.Pulse(pulse, cell.Point, cell.Constants, Strength, transition.Result);
            transition.TakeResult(cell);
        }

        transition.Jumped(cell);
        var displaced = new DisplacedCell(cell, phase)
        {
            Laps = asymptotic.LapThreshold is { } lap && transition.Fired.Contains(lap) ? 1 : 0,
            Fate = double.IsFinite(Dense.Norm(cell.States)) ? null : PulseFate.Failed,
        };
        return (displaced, !transition.Fired.IsEmpty);
    }

    private IEnumerable<string> FindWarnings()
    {
        int sent = bound.Layout.Pulses.DistinctBy(pulse => pulse.Threshold).Sum(pulse => PulseAverage.SendingPhases(Response.Cycle, pulse).Count());
        if (sent == 0)
            yield return $"The threshold that sends '{Coupling.Name}' never fires on the cycle. The strobe map takes the pulse to be sent at phase 0.";
        if (sent > 1)
            yield return $"A cell sends '{Coupling.Name}' {sent} times in a cycle. The response is to the first pulse alone, and the strobe map assumes that there is only that one.";
        if (bound.Layout.Targets.Length > 0)
            yield return $"Coupling '{Coupling.Name}' also has a continuous part, which the response to its pulse leaves out.";
    }
}

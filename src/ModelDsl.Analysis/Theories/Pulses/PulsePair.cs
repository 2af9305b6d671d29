using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>Two equal cells that exchange pulses, by the exact response and by its linearisation in the strength, after Börgers.</summary>
public sealed class PulsePair
{
    /// <remarks>The slope is ∂g/∂ε(φ, 0), with an absolute error.</remarks>
    private PulsePair(StrobeMap exact, Func<double, double> slope, double slopeError, double strength)
    {
        (Exact, Infinitesimal) = (exact, StrobeMap.Of(phase => strength * slope(phase), Math.Min(Math.Abs(strength) * slopeError, 1e-3)));
        var unit = StrobeMap.Of(slope, Math.Min(slopeError, 1e-3));
        double sum = unit.Start.Slope + unit.End.Slope;
        bool decides = unit.VanishesAtEnds && Math.Abs(sum) > unit.Start.SlopeError + unit.End.SlopeError;
        Criterion = new(unit.Start.Slope, unit.End.Slope,
            !decides ? null : sum < 0 != strength < 0 ? SynchronyVerdict.StronglyAttracting : SynchronyVerdict.StronglyRepelling);
    }

    /// <summary>The strobe map of the exact response g(φ, ε).</summary>
    public StrobeMap Exact { get; }

    /// <summary>The strobe map of ε ∂g/∂ε(φ, 0).</summary>
    public StrobeMap Infinitesimal { get; }

    /// <summary>Whether the linearisation's verdict is sure to hold for weak pulses.</summary>
    public WeakPulseCriterion Criterion { get; }

    /// <summary>Whether the two maps give different verdicts on synchrony.</summary>
    public bool VerdictsDiffer => Exact.Synchrony?.Verdict != Infinitesimal.Synchrony?.Verdict;

    /// <summary>That the verdicts differ, if they do, and each assumption of the theory that the exact response breaks.</summary>
    public IReadOnlyList<string> Warnings => field ??= [.. Disagreement(), .. Exact.BrokenAssumptions.Select(broken => $"An assumption of the theory fails. {broken}")];

    /// <summary>The pair of a model's cells. Its phases count from <see cref="PulseResponse.SendingPhase"/>.</summary>
    public static PulsePair Of(PulseResponse response)
    {
        ArgumentNullException.ThrowIfNull(response);
        double[] Shifts(double[] phases) => [.. response.At(phases.Select(response.PhaseAfterSending)).Select(outcome => outcome.Shift ?? double.NaN)];
        PeriodicCurve slope = response.PerUnitStrength;
        double Slope(double phase) => phase == 1 ? slope.LeftLimit(response.SendingPhase) : slope[response.SendingPhase + phase];
        return new PulsePair(new StrobeMap(Shifts, response.Error, response.IsUpToPeriods), Slope, slope.Error, response.Strength);
    }

    /// <summary>The pair with any response.</summary>
    /// <param name="response">g(φ, ε), for φ from 0 to 1: the advance, in periods. It must be 0 for ε = 0.</param>
    /// <param name="strength">ε.</param>
    /// <param name="linearisation">∂g/∂ε(φ, 0), if it is known. Otherwise it is found from strengths between 0 and ε.</param>
    /// <exception cref="ArgumentException">The response gives no finite number, or is not 0 for ε = 0.</exception>
    public static PulsePair Of(Func<double, double, double> response, double strength, Func<double, double>? linearisation = null)
    {
        const double rounding = 1e-15;
        ArgumentNullException.ThrowIfNull(response);
        Arguments.Strength(strength);
        double[] probes = Grid.Edges(16);
        if (Array.FindIndex(probes, phase => !(Math.Abs(response(phase, 0)) < 1e-12)) is >= 0 and int at)
            throw new ArgumentException($"A pulse of strength 0 must shift nothing, but g({Failure.Number(probes[at])}, 0) is {Failure.Number(response(probes[at], 0))}.", nameof(response));

        var exact = StrobeMap.Of(phase => response(phase, strength), rounding);
        if (linearisation is not null)
            return new PulsePair(exact, linearisation, rounding * Math.Max(1, Dense.Norm(Array.ConvertAll(probes, linearisation.Invoke))), strength);

        double reach = strength == 0 ? 1e-3 : strength;
        EndFit Limit(double phase) => EndFit.Of(shares => Array.ConvertAll(shares, share => response(phase, share * reach) / (share * reach)), rounding / Math.Abs(reach), 0.25);
        return new PulsePair(exact, phase => Limit(phase).Value, probes.Max(phase => Limit(phase).ValueError), strength);
    }

    private IEnumerable<string> Disagreement()
    {
        if (!VerdictsDiffer || Exact.Synchrony is not { } exact || Infinitesimal.Synchrony is not { } linear)
            yield break;

        // The exact response carries the integration's error whatever the strength, while its linearisation's shrinks with it.
        double departure = Math.Abs(Math.Abs(linear.Multiplier) - 1);
        bool isUnresolved = (departure > linear.Error && departure <= exact.Error) || Dense.Norm(Infinitesimal.GridMoves) < 30 * Exact.MoveNoise;
        yield return $"The verdicts differ: synchrony is {exact.Verdict.InWords()} by the exact response, but {linear.Verdict.InWords()} by the infinitesimal one" + (isUnresolved
            ? ". The difference is within the exact response's error: try a stronger pulse or a tighter tolerance."
            : ", which is misleading here.");
    }
}

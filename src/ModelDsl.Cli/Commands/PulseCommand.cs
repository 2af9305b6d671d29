using System.CommandLine;
using ModelDsl.Analysis;
using ModelDsl.Cli.Figures;

namespace ModelDsl.Cli.Commands;

internal sealed class PulseCommand() : ToolCommand("pulse", "Finds the exact response to a finite pulse, and whether a pair that exchanges such pulses synchronises.",
    [.. Shared.Model, .. CouplingOptions.All, Strength, Shared.HoldTime, Shared.Tolerance, Shared.Samples, .. Shared.Reports])
{
    private static readonly Option<double?> Strength = Shared.Number("--strength", "S", "The pulse's strength.");

    public override Answer Run(Invocation call)
    {
        double strength = call.Get(Strength) ?? throw new BadInputException("--strength is needed: the size of the pulse, such as --strength 0.1.");
        LoadedModel model = call.LoadModel(forEnsembles: true);
        CouplingRule coupling = call.RequireCoupling(model);
        int samples = call.Get(Shared.Samples) ?? Shared.DefaultSamples;

        LimitCycle cycle = call.FindCycle(model);
        var response = PulseResponse.Of(PhaseResponse.Of(cycle), coupling, strength, call.Cancellation);
        IReadOnlyList<PulseOutcome> outcomes = response.Sample(samples);
        var pair = PulsePair.Of(response);
        (PulseFate Fate, double From, double To)[] lost = [.. Stretches(outcomes, outcome => outcome.Fate).Where(stretch => stretch.Kind != PulseFate.Returned)];
        (double From, double To)[] firing = [.. Stretches(outcomes, outcome => outcome.FiresAtOnce).Where(stretch => stretch.Kind).Select(stretch => (stretch.From, stretch.To))];
        call.Warn([.. response.Warnings, .. lost.GroupBy(stretch => stretch.Fate).Select(Describe), .. pair.Warnings]);

        var answer = new Answer
        {
            Report = () => PulseReport.Of(model, response, outcomes, pair),
            ["period"] = cycle.Period,
            ["coupling"] = coupling.Name,
            ["strength"] = strength,
            ["sendingPhase"] = response.SendingPhase,
            ["shift"] = outcomes.Select(outcome => outcome.Shift),
            ["infinitesimalShift"] = response.Infinitesimal.Sample(samples),
            ["fate"] = outcomes.Select(outcome => outcome.Fate),
            ["lost"] = lost.Select(stretch => new { fate = stretch.Fate, from = stretch.From, to = stretch.To }),
            ["firesAtOnce"] = firing.Select(stretch => new { from = stretch.From, to = stretch.To }),
            ["synchrony"] = new { exact = Verdict(pair.Exact), infinitesimal = Verdict(pair.Infinitesimal) },
            ["fixedPoints"] = new { exact = FixedPoints(pair.Exact), infinitesimal = FixedPoints(pair.Infinitesimal) },
            ["criterion"] = new { atStart = pair.Criterion.AtStart, atEnd = pair.Criterion.AtEnd, verdict = pair.Criterion.Verdict?.InWords() },
            ["assumptionsHold"] = pair.Exact.BrokenAssumptions.Count == 0,
            ["error"] = response.Error,
        };

        double[] shifts = [.. outcomes.Select(outcome => outcome.Shift).OfType<double>()];
        answer.Summary.Line(PulseReport.Sentence(model, response, pair))
            .Fact("period", Words.Number(cycle.Period))
            .Fact("shift, in periods", shifts.Length == 0 ? "none: the cell never returns" : $"from {Words.Number(shifts.Min(), 6)} to {Words.Number(shifts.Max(), 6)}");
        if (firing.Length > 0)
            answer.Summary.Fact("fires at once", Phases(firing));
        answer.Summary.Line().Table(["response", "multiplier", "synchrony", "fixed points of the strobe map"], [Row("exact", pair.Exact), Row("infinitesimal", pair.Infinitesimal)]);
        return answer;
    }

    /// <summary>Runs of samples of one kind, each from its first phase to its last.</summary>
    private static IEnumerable<(T Kind, double From, double To)> Stretches<T>(IReadOnlyList<PulseOutcome> outcomes, Func<PulseOutcome, T> kind)
        where T : struct
    {
        for (int first = 0, k = 1; k <= outcomes.Count; k++)
        {
            if (k < outcomes.Count && kind(outcomes[k]).Equals(kind(outcomes[first])))
                continue;
            yield return (kind(outcomes[first]), outcomes[first].Phase, outcomes[k - 1].Phase);
            first = k;
        }
    }

    private static string Phases(IEnumerable<(double From, double To)> stretches) => "at phases " +
        Words.Some(stretches.Select(stretch => stretch.From == stretch.To ? Words.Phase(stretch.From) : $"{Words.Phase(stretch.From)} to {Words.Phase(stretch.To)}"));

    private static string Describe(IGrouping<PulseFate, (PulseFate Fate, double From, double To)> lost) =>
        $"The pulse {PulseReport.Effect(lost.Key)} {Phases(lost.Select(stretch => (stretch.From, stretch.To)))}, so there is no shift there.";

    private static object Verdict(StrobeMap map) => new { multiplier = map.Synchrony?.Multiplier, verdict = map.Synchrony?.Verdict.InWords(), error = map.Synchrony?.Error };

    private static IEnumerable<object> FixedPoints(StrobeMap map) =>
        map.FixedPoints.Select(point => new { phase = point.Phase, multiplier = point.Multiplier, stable = point.IsStable });

    private static string[] Row(string name, StrobeMap map) =>
    [
        name,
        map.Synchrony is { } known ? Words.Number(known.Multiplier, 7) : "none",
        map.Synchrony?.Verdict.InWords() ?? "undefined",
        map.IsIdentity ? "every phase" : Words.Some(map.FixedPoints.Select(point => $"{Words.Phase(point.Phase)} {Words.Stability(point.IsStable)}")),
    ];
}

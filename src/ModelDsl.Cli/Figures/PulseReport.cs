using ModelDsl.Analysis;
using ModelDsl.Reports;

namespace ModelDsl.Cli.Figures;

/// <summary>The page of <c>pulse</c>.</summary>
internal static class PulseReport
{
    private const int FewestDrawn = 256, Cycles = 40;

    private static readonly double[] Starts = [0.1, 0.3, 0.7, 0.9];

    public static Report Of(LoadedModel model, PulseResponse response, IReadOnlyList<PulseOutcome> samples, PulsePair pair)
    {
        (string Name, StrobeMap Map)[] maps = [("exact", pair.Exact), ("infinitesimal", pair.Infinitesimal)];
        var shifts = new Table("shift", "Shifts", "phase", "exact", "infinitesimal", "fate", "fires at once");
        foreach ((PulseOutcome outcome, double linear) in samples.Zip(response.Infinitesimal.Sample(samples.Count)))
            shifts.Row(outcome.Phase, outcome.Shift, linear, Words.Hyphenated($"{outcome.Fate}"), outcome.FiresAtOnce);

        var synchrony = new Table("synchrony", "Synchrony", "response", "multiplier", "verdict");
        var points = new Table("fixed-points", "Fixed points", "response", "phase", "multiplier", "stable");
        var strobe = new LinePlot("strobe-map", "Strobe maps", "φ", "F(φ)");
        var moves = new LinePlot("strobe-change", "Change in one cycle", "φ", "F(φ) − φ") { Baseline = 0 };
        var iterates = new LinePlot("iterates", "Iterates", "cycle", "φ") { YRange = (0, 1) };
        foreach ((string name, StrobeMap map) in maps)
        {
            synchrony.Row(name, map.Synchrony?.Multiplier, map.Synchrony?.Verdict.InWords());
            foreach (StrobeFixedPoint point in map.FixedPoints)
                points.Row(name, point.Phase, point.Multiplier, point.IsStable);
            strobe.Line(name, StrobeMap.Grid, Vectors.Add(StrobeMap.Grid, 1, map.GridMoves));
            moves.Line(name, StrobeMap.Grid, map.GridMoves);
            foreach (List<double> orbit in map.Iterate(Starts, Cycles))
                iterates.Line(name, Vectors.Make(orbit.Count, k => k), orbit);
        }

        IEnumerable<(double, double)> Marks(bool stable) => pair.Exact.FixedPoints.Where(point => point.IsStable == stable).Select(point => (point.Phase, 0.0));
        moves.Points("stable", Marks(true)).Points("unstable", Marks(false), Marker.Open);
        return new Report($"{model.Name}: finite pulses", Sentence(model, response, pair))
            .Section("The response", "How much of a period the cell gains for good from one pulse, and the same linearised in the strength.")
            .Add(Responses(response, samples.Count < FewestDrawn ? response.Sample(FewestDrawn) : samples)).AddData(shifts)
            .Section("The pair", "Just after one cell has fired, the other is a share φ of a cycle past its own firing. One cycle later that share is F(φ). " + Criterion(pair.Criterion))
            .Add(strobe).Add(moves).Add(iterates).Add(synchrony).Add(points)
            .AddModel(model);
    }

    public static string Sentence(LoadedModel model, PulseResponse response, PulsePair pair) =>
        $"For two {model.Name} cells that exchange {response.Coupling.Name} pulses of strength {Words.Number(response.Strength)}, " + (pair.Exact.Synchrony is { } exact
            ? $"synchrony is {exact.Verdict.InWords()}{(pair.Exact.BrokenAssumptions.Count > 0 ? ", as far as the theory holds" : "")}."
            : "synchrony has no verdict: a pulse near the time of firing takes the cell off its cycle.");

    /// <summary>What completes "The pulse ...".</summary>
    public static string Effect(PulseFate fate) => fate switch
    {
        PulseFate.Silenced => "silences the cell",
        PulseFate.OtherAttractor => "moves the cell to another attractor",
        PulseFate.Diverged => "makes the cell diverge",
        _ => "leaves the cell where it cannot be followed",
    };

    private static LinePlot Responses(PulseResponse response, IReadOnlyList<PulseOutcome> outcomes)
    {
        LinePlot plot = new LinePlot("responses", "Response to a pulse", "phase", "advance, in periods") { SavesData = false, Baseline = 0 }
            .Line("exact", [.. outcomes.Select(outcome => outcome.Phase)], [.. outcomes.Select(outcome => outcome.Shift ?? double.NaN)])
            .Curve("infinitesimal", response.Infinitesimal);
        foreach (IGrouping<PulseFate, PulseOutcome> lost in outcomes.Where(outcome => outcome.Shift is null).GroupBy(outcome => outcome.Fate))
            plot.Points(Effect(lost.Key), lost.Select(outcome => (outcome.Phase, 0.0)), Marker.Dot);
        return plot;
    }

    private static string Criterion(WeakPulseCriterion criterion) => criterion.Verdict is { } verdict
        ? $"By Börgers' theorem 3, synchrony is {verdict.InWords()} for all weak enough pulses."
        : "Börgers' theorem 3 does not apply, so the infinitesimal response may mislead however weak the pulse.";
}

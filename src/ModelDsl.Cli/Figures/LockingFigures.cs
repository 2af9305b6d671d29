using ModelDsl.Analysis;
using ModelDsl.Reports;

namespace ModelDsl.Cli.Figures;

/// <summary>An equal pair's interaction function and locked states, wherever they came from, in a report, a summary and a sentence.</summary>
internal static class LockingFigures
{
    public static Report AddLocking(this Report report, PeriodicCurve h, IReadOnlyList<LockedState> locked, int samples = 1)
    {
        PeriodicCurve drift = PhaseLocking.Drift(h);
        var states = new Table("locked", "Locked states", "phase", "stable", "slope of the drift");
        foreach (LockedState state in locked)
            states.Row(state.Phase, state.IsStable, state.Slope);

        IEnumerable<(double, double)> Marks(bool stable) =>
            locked.Where(state => state.IsStable == stable).SelectMany(state => state.Phase == 0 ? [(0.0, 0.0), (1.0, 0.0)] : new[] { (state.Phase, 0.0) });

        report.Section("Locking", "Two equal cells whose phases differ by φ drift as dφ/dt = strength · (H(−φ) − H(φ)) / period. They lock where that passes or jumps through zero.")
            .Add(new LinePlot("interaction", "Interaction function", "phase difference φ", "H(φ)") { SavesData = false, Baseline = 0 }.Curve("H", h))
            .Add(new LinePlot("drift", "The pair's drift", "phase difference φ", "H(−φ) − H(φ)") { SavesData = false, Baseline = 0, YRange = locked.Count == 0 ? (-h.Size, h.Size) : null }
                .Curve("drift", drift).Points("stable", Marks(true)).Points("unstable", Marks(false), Marker.Open))
            .AddData(PhaseGrid.Table("h", ["H", "drift"], [h, drift], samples));
        return locked.Count > 0 ? report.Add(states) : report.AddData(states);
    }

    public static Summary Locked(this Summary summary, IReadOnlyList<LockedState> locked) => locked.Count == 0
        ? summary
        : summary.Table(["phase", "stability", "slope of the drift"], locked.Select(state => new[]
        {
            Words.Phase(state.Phase),
            state.Width > 0 ? $"neutral over {Words.Phase(state.Width)}" : Words.Stability(state.IsStable),
            state.Slope is { } slope ? Words.Number(slope, 6) : "a jump",
        }));

    /// <summary>What completes "A weakly coupled pair ...".</summary>
    public static string Behaviour(IReadOnlyList<LockedState> locked) => locked.Where(state => state.IsStable).ToArray() switch
    {
        [] => locked.Count == 0 ? "keeps any phase difference" : "has no stable locked state",
        { Length: > 4 } many => $"has {many.Length} stable locked states",
        var few => "locks " + string.Join(" or ", few.Select(state =>
            state.Phase == 0 ? "in synchrony" : state.Phase == 0.5 ? "in antiphase" : $"at a phase difference of {Words.Phase(state.Phase)}")),
    };
}

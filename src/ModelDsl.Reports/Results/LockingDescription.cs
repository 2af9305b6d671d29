namespace ModelDsl.Reports;

/// <summary>An equal pair's interaction function and locked states, wherever they came from.</summary>
internal static class LockingDescription
{
    public static Listing<LockedState> List(IEnumerable<LockedState> locked) => new Listing<LockedState>(locked)
        .Phase(state => state.Phase)
        .Stability(state => state.IsStable, state => state.Width > 0 ? $"neutral over {Words.Phase(state.Width)}" : null)
        .Column("slope of the drift", state => state.Slope, "slope")
        .Text("slope of the drift", state => state.Slope is { } slope ? Words.Number(slope, 6) : "a jump")
        .Key("width", state => state.Width);

    public static Description AddLocking(this Description description, PeriodicCurve h, IReadOnlyList<LockedState> locked, int samples)
    {
        Listing<LockedState> states = List(locked);
        description["h"] = h.Sample(samples);
        description["locked"] = states.Objects;
        return description.Show(states).Page(report =>
        {
            PeriodicCurve drift = PhaseLocking.Drift(h);
            var plot = new LinePlot("drift", "The pair's drift", "phase difference φ", "H(−φ) − H(φ)")
            {
                SavesData = false,
                Baseline = 0,
                YRange = locked.Count == 0 ? (-h.Size, h.Size) : null,
            };
            IEnumerable<(double, double, bool)> marks = locked
                .SelectMany(state => state.Phase == 0 ? [0, 1] : new[] { state.Phase },
                    (state, phase) => (phase, 0.0, state.IsStable));
            report.Section("Locking",
                    "Two equal cells whose phases differ by φ drift as dφ/dt = strength · (H(−φ) − H(φ)) / period. "
                    + "They lock where that passes or jumps through zero.")
                .Add(Plots.OverPhase("interaction", "Interaction function", "H(φ)").Curve("H", h))
                .Add(plot.Curve("drift", drift).States(marks))
                .AddData(PhaseGrid.Table("h", ["H", "drift"], [h, drift], samples));
            states.AddTo(report, "locked", "Locked states");
        });
    }

    /// <summary>What completes "A weakly coupled pair ...".</summary>
    public static string Behaviour(IReadOnlyList<LockedState> locked) => locked.Where(state => state.IsStable).ToArray() switch
    {
        [] => locked.Count == 0 ? "keeps any phase difference" : "has no stable locked state",
        { Length: > 4 } many => $"has {many.Length} stable locked states",
        var few => "locks " + string.Join(" or ", few.Select(state => state.Phase switch
        {
            0 => "in synchrony",
            0.5 => "in antiphase",
            _ => $"at a phase difference of {Words.Phase(state.Phase)}",
        })),
    };
}

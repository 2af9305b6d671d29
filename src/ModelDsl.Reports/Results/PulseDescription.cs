namespace ModelDsl.Reports;

/// <summary>Describes the response to a finite pulse and a pair that exchanges such pulses, as <c>pulse</c> does.</summary>
public static class PulseDescription
{
    private const int FewestDrawn = 256, Cycles = 40;

    private static readonly double[] Starts = [0.1, 0.3, 0.7, 0.9];

    /// <summary>A pair's strobe maps, their fixed points, and its synchrony.</summary>
    public static Description Describe(this PulsePair pair) =>
        AddPair(new Description { Title = "Finite pulses" }.Say($"For two cells that exchange these pulses, {Synchrony(pair)}."), pair);

    /// <summary>The shift at evenly spaced phases, which this computes, and the pair's synchrony.</summary>
    public static Description Describe(this PulseResponse response, int samples = 100)
    {
        LimitCycle cycle = response.Response.Cycle;
        IReadOnlyList<PulseOutcome> outcomes = response.Sample(samples);
        double[] linear = response.Infinitesimal.Sample(samples);
        double[] shifts = [.. outcomes.Select(outcome => outcome.Shift).OfType<double>()];
        var pair = PulsePair.Of(response);
        Stretch<PulseFate>[] lost = [.. Stretches(outcomes, outcome => outcome.Fate)
            .Where(stretch => stretch.Kind != PulseFate.Returned)];
        Stretch<bool>[] firing = [.. Stretches(outcomes, outcome => outcome.FiresAtOnce).Where(stretch => stretch.Kind)];
        var description = new Description
        {
            Title = $"{cycle.ModelName}: finite pulses",
            ["period"] = cycle.Period,
            ["coupling"] = response.Coupling.Name,
            ["strength"] = response.Strength,
            ["sendingPhase"] = response.SendingPhase,
            ["shift"] = outcomes.Select(outcome => outcome.Shift),
            ["infinitesimalShift"] = linear,
            ["fate"] = outcomes.Select(outcome => outcome.Fate),
            ["lost"] = lost.Select(stretch => new { fate = stretch.Kind, from = stretch.From, to = stretch.To }),
            ["firesAtOnce"] = firing.Select(stretch => new { from = stretch.From, to = stretch.To }),
            ["error"] = response.Error,
        };

        string range = shifts.Length == 0
            ? "none: the cell never returns"
            : $"from {Words.Number(shifts.Min(), 6)} to {Words.Number(shifts.Max(), 6)}";
        description.Note(cycle).Warn(response.Warnings)
            .Warn(lost.GroupBy(stretch => stretch.Kind, (fate, where) => $"The pulse {Effect(fate)} {Phases(where)}, "
                + "so there is no shift there."))
            .Say($"For two {cycle.ModelName} cells that exchange {response.Coupling.Name} "
                + $"pulses of strength {Words.Number(response.Strength)}, {Synchrony(pair)}.")
            .Fact("period", Words.Number(cycle.Period)).Fact("shift, in periods", range);
        if (firing.Length > 0)
            description.Fact("fires at once", Phases(firing));

        description.Page(report => report
            .Section("The response",
                "How much of a period the cell gains for good from one pulse, and the same linearised in the strength.")
            .Add(Responses(response, samples < FewestDrawn ? response.Sample(FewestDrawn) : outcomes))
            .AddData(new Listing<(PulseOutcome Exact, double Linear)>(outcomes.Zip(linear))
                .Phase(at => at.Exact.Phase).Column("exact", at => at.Exact.Shift).Column("infinitesimal", at => at.Linear)
                .Column("fate", at => at.Exact.Fate).Column("fires at once", at => at.Exact.FiresAtOnce).ToTable("shift", "Shifts")));
        return AddPair(description, pair);
    }

    private static Description AddPair(Description description, PulsePair pair)
    {
        (string Name, StrobeMap Map)[] maps = [("exact", pair.Exact), ("infinitesimal", pair.Infinitesimal)];
        Listing<(string Name, StrobeMap Map)> synchrony = new Listing<(string Name, StrobeMap Map)>(maps)
            .Column("response", at => at.Name).Text("response", at => at.Name)
            .Number("multiplier", at => at.Map.Synchrony?.Multiplier, digits: 7)
            .Column("verdict", at => at.Map.Synchrony?.Verdict.InWords(), "verdict")
            .Text("synchrony", at => at.Map.Synchrony?.Verdict.InWords() ?? "undefined")
            .Text("fixed points of the strobe map", at => FixedPoints(at.Map))
            .Key("error", at => at.Map.Synchrony?.Error);
        (string Name, StrobeFixedPoint Point)[] all = [.. maps.SelectMany(at => at.Map.FixedPoints, (at, point) => (at.Name, point))];
        Listing<(string Name, StrobeFixedPoint Point)> points = new Listing<(string Name, StrobeFixedPoint Point)>(all)
            .Column("response", at => at.Name).Phase(at => at.Point.Phase).Number("multiplier", at => at.Point.Multiplier)
            .Stability(at => at.Point.IsStable);

        description["synchrony"] = Json.Named(maps.Select(at => at.Name), synchrony.Objects);
        description["fixedPoints"] = maps.ToDictionary(map => map.Name,
            map => points.Of(all.Where(at => at.Name == map.Name)).Objects);
        description["criterion"] =
            new { atStart = pair.Criterion.AtStart, atEnd = pair.Criterion.AtEnd, verdict = pair.Criterion.Verdict?.InWords() };
        description["assumptionsHold"] = pair.Exact.BrokenAssumptions.Count == 0;
        return description.Warn(pair.Warnings).Line().Show(synchrony).Page(report => AddMaps(report, pair, maps)
            .Add(synchrony.ToTable("synchrony", "Synchrony")).Add(points.ToTable("fixed-points", "Fixed points")));
    }

    private static Report AddMaps(Report report, PulsePair pair, (string Name, StrobeMap Map)[] maps)
    {
        var strobe = new LinePlot("strobe-map", "Strobe maps", "φ", "F(φ)");
        var moves = new LinePlot("strobe-change", "Change in one cycle", "φ", "F(φ) − φ") { Baseline = 0 };
        var iterates = new LinePlot("iterates", "Iterates", "cycle", "φ") { YRange = (0, 1) };
        foreach ((string name, StrobeMap map) in maps)
        {
            strobe.Line(name, StrobeMap.Grid, [.. StrobeMap.Grid.Zip(map.GridMoves, (phase, move) => phase + move)]);
            moves.Line(name, StrobeMap.Grid, map.GridMoves);
            foreach (List<double> orbit in map.Iterate(Starts, Cycles))
                iterates.Line(name, [.. orbit.Select((_, cycle) => (double)cycle)], orbit);
        }

        string criterion = pair.Criterion.Verdict is { } verdict
            ? $"By Börgers' theorem 3, synchrony is {verdict.InWords()} for all weak enough pulses."
            : "Börgers' theorem 3 does not apply, so the infinitesimal response may mislead however weak the pulse.";
        return report.Section("The pair", "Just after one cell has fired, the other is a share φ of a cycle past its own firing. "
                + $"One cycle later that share is F(φ). {criterion}")
            .Add(strobe).Add(moves.States(pair.Exact.FixedPoints.Select(point => (point.Phase, 0.0, point.IsStable)))).Add(iterates);
    }

    private static LinePlot Responses(PulseResponse response, IReadOnlyList<PulseOutcome> outcomes)
    {
        LinePlot plot =
            new LinePlot("responses", "Response to a pulse", "phase", "advance, in periods") { SavesData = false, Baseline = 0 }
            .Line("exact", [.. outcomes.Select(outcome => outcome.Phase)],
                [.. outcomes.Select(outcome => outcome.Shift ?? double.NaN)])
            .Curve("infinitesimal", response.Infinitesimal);
        foreach (var lost in outcomes.Where(outcome => outcome.Shift is null).GroupBy(outcome => outcome.Fate))
            plot.Points(Effect(lost.Key), lost.Select(outcome => (outcome.Phase, 0.0)), Marker.Dot);
        return plot;
    }

    private static string Synchrony(PulsePair pair) => pair.Exact.Synchrony is { } exact
        ? $"synchrony is {exact.Verdict.InWords()}{(pair.Exact.BrokenAssumptions.Count > 0 ? ", as far as the theory holds" : "")}"
        : "synchrony has no verdict: a pulse near the time of firing takes the cell off its cycle";

    private static string FixedPoints(StrobeMap map) => map.IsIdentity
        ? "every phase"
        : Words.Some(map.FixedPoints.Select(point => $"{Words.Phase(point.Phase)} {Words.Stability(point.IsStable)}"));

    /// <summary>What completes "The pulse ...".</summary>
    private static string Effect(PulseFate fate) => fate switch
    {
        PulseFate.Silenced => "silences the cell",
        PulseFate.OtherAttractor => "moves the cell to another attractor",
        PulseFate.Diverged => "makes the cell diverge",
        _ => "leaves the cell where it cannot be followed",
    };

    private static IEnumerable<Stretch<T>> Stretches<T>(IReadOnlyList<PulseOutcome> outcomes, Func<PulseOutcome, T> kind)
        where T : struct
    {
        for (int first = 0, k = 1; k <= outcomes.Count; k++)
        {
            if (k < outcomes.Count && kind(outcomes[k]).Equals(kind(outcomes[first])))
                continue;
            yield return new(kind(outcomes[first]), outcomes[first].Phase, outcomes[k - 1].Phase);
            first = k;
        }
    }

    private static string Phases<T>(IEnumerable<Stretch<T>> stretches) => "at phases " + Words.Some(
        stretches.Select(at => at.From == at.To ? Words.Phase(at.From) : $"{Words.Phase(at.From)} to {Words.Phase(at.To)}"));

    /// <summary>A run of samples of one kind, from its first phase to its last.</summary>
    private readonly record struct Stretch<T>(T Kind, double From, double To);
}

using System.Numerics;

namespace ModelDsl.Reports;

/// <summary>Describes a full pair beside its phase model, as <c>lock</c> does.</summary>
public static class PairDescription
{
    /// <summary>The locked states and their multipliers, and over a range their branches.</summary>
    public static Description Describe(this PairComparison pair)
    {
        Interaction interaction = pair.Interaction;
        LimitCycle cycle = interaction.Response.Cycle;
        Listing<PairState> locked = States(pair.Full)
            .Column("leading multiplier, real", state => Leading(state)?.Real).Column("imaginary", state => Leading(state)?.Imaginary)
            .Text("leading multiplier", state => Leading(state) is { } leading ? Words.Number(leading, 7) : "none")
            .Key("multipliers", state => state.Multipliers.Select(multiplier => multiplier.Value))
            .Key("isolated", state => state.IsIsolated)
            .Key("cells", state => state.State.Chunk(cycle.StateNames.Count).Select(cell => Json.Named(cycle.StateNames, cell)));
        var description = new Description
        {
            Title = $"{cycle.ModelName}: the full pair",
            ["coupling"] = interaction.Coupling.Name,
            ["strength"] = pair.Strength,
            ["locked"] = locked.Objects,
            ["phaseModel"] = States(pair.Predicted).Objects,
        };

        string count = pair.Full.Count == 0
            ? "no locked state on which each cell goes round once"
            : $"{Words.Count(pair.Full.Count, "locked state")}, {pair.Full.Count(state => state.IsStable)} of them stable";
        description.Note(cycle).Warn([.. interaction.Warnings, .. pair.Warnings])
            .Say($"A pair of {cycle.ModelName} coupled by {interaction.Coupling.Name} "
                + $"at strength {Words.Number(pair.Strength)} has {count}.")
            .Show(locked);
        if (pair.Diagram is { } diagram)
        {
            AddRange(description, pair, diagram);
        }
        else
        {
            description["agrees"] = pair.Difference is null;
            description.Say("The first-order prediction "
                + $"{(pair.Difference is { } difference ? $"fails here: {difference}" : "holds here")}.");
        }

        return description.Page(report => locked.AddTo(AddFigures(report, pair), "locked", "Locked states"));
    }

    /// <summary>What every theory says of a locked state.</summary>
    internal static Listing<T> States<T>(IEnumerable<T> states)
        where T : ILockedState =>
        new Listing<T>(states).Phase(state => state.Phase).Number("period", state => state.Period).Stability(state => state.IsStable);

    /// <summary>Adds the strength, the phase and the period of states over a range.</summary>
    internal static Listing<T> Placed<T>(this Listing<T> listing, Func<T, AtStrength> read) => listing
        .Number("strength", item => read(item).Strength).Phase(item => read(item).State.Phase)
        .Column("period", item => read(item).State.Period, "period");

    internal static AtStrength Place(PairState state) => new(state.Strength, state);

    private static Complex? Leading(PairState state) =>
        state.IsIsolated ? null : state.Multipliers.FirstOrDefault(multiplier => !multiplier.IsTrivial).Value;

    private static Report AddFigures(Report report, PairComparison pair)
    {
        IEnumerable<(double, double)> circle = Enumerable.Range(0, 129).Select(k => (double.CosPi(k / 64.0), double.SinPi(k / 64.0)));
        IEnumerable<(double, double)> multipliers = pair.Full.SelectMany(state => state.Multipliers)
            .Where(multiplier => !multiplier.IsTrivial).Select(multiplier => (multiplier.Value.Real, multiplier.Value.Imaginary));
        return report.Section($"At strength {Words.Number(pair.Strength)}",
                "The phase model locks where its drift passes or jumps through zero. The marks are the full pair's states.")
            .Add(Plots.OverPhase("drift", "The full pair on the phase model's drift", "drift per cycle")
                .Curve("phase model", pair.Strength * pair.Interaction.Drift)
                .States(pair.Full.Select(state => (state.Phase, 0.0, state.IsStable))))
            .Add(new LinePlot("multipliers", "Multipliers of all states", "real part", "imaginary part")
                .Path("unit circle", circle).Points("multipliers", multipliers, Marker.Diamond));
    }

    private static void AddRange(Description description, PairComparison pair, PairDiagram diagram)
    {
        Listing<PairBifurcation> bifurcations = new Listing<PairBifurcation>(diagram.Bifurcations)
            .Kind(at => at.Kind).Placed(at => Place(at.State));
        (int Branch, PairState State)[] all =
            [.. diagram.Branches.SelectMany((branch, k) => branch.States.Select(state => (k + 1, state)))];
        Listing<(int Branch, PairState State)> states = new Listing<(int Branch, PairState State)>(all)
            .Column("branch", at => at.Branch).Placed(at => Place(at.State)).Stability(at => at.State.IsStable);
        description["folds"] = new Listing<PairState>(diagram.Folds).Placed(Place).Objects;
        description["bifurcations"] = bifurcations.Objects;
        description["firstOrder"] = diagram.FirstOrder;
        description["branches"] = diagram.Branches
            .Select((branch, k) => new { states = states.Of(all.Where(at => at.Branch == k + 1)).Objects, ends = branch.Ends });
        if (!bifurcations.IsEmpty)
            description.Line().Show(bifurcations);

        description.Say(string.Join(' ', diagram.FirstOrder.Select(limit => limit.Message))).Page(report =>
        {
            var figures = new StrengthDiagram();
            foreach (PairBranch branch in diagram.Branches)
                figures.Branch(null,
                    [.. branch.States.Select(state => new AtStrength(state.Strength, state, branch.Bifurcations.Any(at => at.State == state)))]);
            foreach (IGrouping<BifurcationKind, PairBifurcation> kind in diagram.Bifurcations.GroupBy(at => at.Kind))
                figures.Mark(BranchDescription.Label(kind.Key), kind.Select(at => Place(at.State)));

            double[] strengths = [.. all.Select(at => at.State.Strength), pair.Strength];
            double[] across = [.. Enumerable.Range(0, 21).Select(k => double.Lerp(strengths.Min(), strengths.Max(), k / 20.0))];
            IEnumerable<PairLock> predicted = pair.Predicted.Where(state => state.Phase <= 0.5);
            figures.Phases.Points("phase model",
                predicted.SelectMany(_ => across, (state, strength) => (strength, state.Phase)), Marker.Dot);
            figures.AddTo(report, "Each state has a mirror image at 1 − phase, with the cells exchanged.")
                .AddData(states.ToTable("branches", "Branches"));
            bifurcations.AddTo(report, "bifurcations", "Bifurcations");
        });
    }
}

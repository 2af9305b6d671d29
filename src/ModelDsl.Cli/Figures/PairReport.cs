using System.Numerics;
using ModelDsl.Analysis;
using ModelDsl.Reports;

namespace ModelDsl.Cli.Figures;

/// <summary>The page and the sentences of <c>lock</c>: the full pair beside its phase model.</summary>
internal sealed class PairReport(LoadedModel model, Interaction interaction, double strength, IReadOnlyList<PairState> locked, PairDiagram? diagram)
{
    private readonly IReadOnlyList<LockedState> predicted = interaction.LockedStates();

    public string? Difference => FirstOrder.Difference(predicted, locked);

    public string Sentence => $"A pair of {model.Name} coupled by {interaction.Coupling.Name} at strength {Words.Number(strength)} " + (locked.Count == 0
        ? "has no locked state on which each cell goes round once."
        : $"has {Words.Count(locked.Count, "locked state")}, {locked.Count(state => state.IsStable)} of them stable.");

    public string Verdict => diagram is not null ? string.Join(' ', diagram.FirstOrder.Select(limit => limit.Message))
        : Difference is { } difference ? $"The first-order prediction fails here: {difference}." : "The first-order prediction holds here.";

    public static Complex Leading(PairState state) => state.Multipliers.FirstOrDefault(multiplier => !multiplier.IsTrivial).Value;

    public Report Build()
    {
        var report = new Report($"{model.Name}: the full pair", $"{Sentence} {Verdict}");
        if (diagram is not null)
            AddDiagram(report, diagram);

        var table = new Table("locked", "Locked states", "phase", "period", "stable", "leading multiplier, real", "imaginary");
        foreach (PairState state in locked)
            table.Row(state.Phase, state.Period, state.IsStable, state.IsIsolated ? null : Leading(state).Real, state.IsIsolated ? null : Leading(state).Imaginary);
        IEnumerable<(double, double)> Marks(bool stable) => locked.Where(state => state.IsStable == stable).Select(state => (state.Phase, 0.0));
        double[] angles = [.. Enumerable.Range(0, 129).Select(k => k / 64.0)];
        return report.Section($"At strength {Words.Number(strength)}", "The phase model locks where its drift passes or jumps through zero. The marks are the full pair's states.")
            .Add(new LinePlot("drift", "The full pair on the phase model's drift", "phase difference φ", "drift per cycle") { SavesData = false, Baseline = 0 }
                .Curve("phase model", strength * interaction.Drift).Points("stable", Marks(true)).Points("unstable", Marks(false), Marker.Open))
            .Add(new LinePlot("multipliers", "Multipliers of all states", "real part", "imaginary part")
                .Path("unit circle", [(Array.ConvertAll(angles, double.CosPi), Array.ConvertAll(angles, double.SinPi))])
                .Points("multipliers", locked.SelectMany(state => state.Multipliers).Where(multiplier => !multiplier.IsTrivial).Select(multiplier => (multiplier.Value.Real, multiplier.Value.Imaginary)), Marker.Diamond))
            .Add(table).AddModel(model);
    }

    private void AddDiagram(Report report, PairDiagram followed)
    {
        var phases = new LinePlot("phases", "Locked states against strength", "strength", "phase difference") { SavesData = false, YRange = (-0.02, 0.52) };
        var periods = new LinePlot("periods", "Their periods", "strength", "period") { SavesData = false };
        var states = new Table("branches", "Branches", "branch", "strength", "phase", "period", "stable");
        foreach ((int number, PairBranch branch) in followed.Branches.Index())
        {
            bool? Stability(PairState state) => branch.Bifurcations.Any(at => at.State == state) ? null : state.IsStable;
            phases.Branch([.. branch.States.Select(state => (state.Strength, state.Phase, Stability(state)))]);
            periods.Branch([.. branch.States.Select(state => (state.Strength, state.Period, Stability(state)))]);
            foreach (PairState state in branch.States)
                states.Row(number + 1, state.Strength, state.Phase, state.Period, state.IsStable);
        }

        var table = new Table("bifurcations", "Bifurcations", "kind", "strength", "phase", "period");
        foreach (PairBifurcation at in followed.Bifurcations)
            table.Row(Words.Hyphenated($"{at.Kind}"), at.State.Strength, at.State.Phase, at.State.Period);
        foreach (var kind in followed.Bifurcations.GroupBy(at => at.Kind))
        {
            phases.Points(BranchReport.Label(kind.Key), kind.Select(at => (at.State.Strength, at.State.Phase)), Marker.Diamond);
            periods.Points(BranchReport.Label(kind.Key), kind.Select(at => (at.State.Strength, at.State.Period)), Marker.Diamond);
        }

        double[] strengths = [.. followed.Branches.SelectMany(branch => branch.States).Select(state => state.Strength), strength];
        IEnumerable<double> across = Enumerable.Range(0, 21).Select(k => double.Lerp(strengths.Min(), strengths.Max(), k / 20.0));
        phases.Points("phase model", predicted.Where(state => state.Phase <= 0.5).SelectMany(state => across.Select(at => (at, state.Phase))), Marker.Dot);
        report.Section("Over the range", "Each state has a mirror image at 1 − phase, with the cells exchanged.").Add(phases).Add(periods).AddData(states);
        if (followed.Bifurcations.Count > 0)
            report.Add(table);
        else
            report.AddData(table);
    }
}

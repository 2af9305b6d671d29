using ModelDsl.Analysis;
using ModelDsl.Reports;

namespace ModelDsl.Cli.Figures;

/// <summary>First order, second order and the full pair side by side: in the JSON, the summary and the report.</summary>
internal sealed class TheoryComparison
{
    private readonly Interval range;
    private readonly double strength;
    private readonly IReadOnlyList<ReducedState> locked, folds;
    private readonly Theory first, second;
    private readonly Theory? full;

    public TheoryComparison(Invocation call, SecondOrderPair pair, Interval range)
    {
        // As for the full pair, a range that ends at 0 stops just short of it.
        (this.range, strength) = (range, range.To == 0 ? FullPair.Weakest * range.From : range.To);
        (locked, folds) = (pair.LockedStates(strength), range.IsPoint ? [] : pair.Folds(range.From, range.To));
        first = Theory.FirstOrderOf(pair.FirstOrder, range, strength);
        second = Theory.SecondOrderOf(pair, range, locked, folds);
        full = Theory.FullPairOf(call, pair.FirstOrder, range, strength);
    }

    public string Sentence => range.IsPoint
        ? $"At strength {Words.Number(strength)} the count of locked states is {Counts(theory => theory.Locked.Length)}."
        : $"Between strengths {Words.Number(range.From)} and {Words.Number(range.To)} the count of folds is {Counts(theory => theory.Folds.Length)}.";

    private Theory[] Theories => full is null ? [first, second] : [first, second, full];

    public void AddTo(Answer answer)
    {
        answer["strength"] = strength;
        answer["locked"] = locked.Select(state =>
            new { phase = state.Phase, stable = state.IsStable, psi = new[] { state.Psi1, state.Psi2 }, period = state.Period, eigenvalues = state.Eigenvalues });
        if (!range.IsPoint)
            answer["folds"] = folds.Select(fold => new { strength = fold.Strength, phase = fold.Phase, psi = new[] { fold.Psi1, fold.Psi2 }, period = fold.Period });
        answer["firstOrder"] = first.ToJson();
        answer["fullPair"] = full?.ToJson();

        answer.Summary.Line().Line(Sentence);
        if (Theories.Any(theory => theory.Folds.Length > 0))
        {
            answer.Summary.Table(["fold of", "strength", "phase"],
                Theories.SelectMany(theory => theory.Folds.Select(fold => new[] { theory.Name, Words.Number(fold.Strength, 7), Words.Phase(fold.State.Phase) })));
        }

        ILockedState[][] halves = Array.ConvertAll(Theories, theory => Array.FindAll(theory.Locked, state => state.Phase <= 0.5));
        string[] Row(int k) => Array.ConvertAll(halves, states => k < states.Length ? $"{Words.Phase(states[k].Phase)} {Words.Stability(states[k].IsStable)}" : k == 0 ? "none" : "");
        answer.Summary.Line().Line($"Locked phases at strength {Words.Number(strength)}, each with a mirror image at 1 - phase:")
            .Table([.. Theories.Select(theory => theory.Name)], Enumerable.Range(0, halves.Max(states => Math.Max(1, states.Length))).Select(Row));
    }

    public void AddTo(Report report)
    {
        if (!range.IsPoint)
            AddDiagrams(report);
        var table = new Table("locked", "Locked states", "theory", "phase", "period", "stable");
        foreach (Theory theory in Theories)
            Array.ForEach(theory.Locked, state => table.Row(theory.Name, state.Phase, state.Period, state.IsStable));
        report.Section($"At strength {Words.Number(strength)}").Add(table);
    }

    private string Counts(Func<Theory, int> count) =>
        Words.List(Theories.Select(theory => $"{count(theory)} {(theory == full ? "in the" : "at")} {theory.Name}"));

    private void AddDiagrams(Report report)
    {
        var phases = new LinePlot("phases", "Locked states against strength", "strength", "phase difference") { SavesData = false, YRange = (-0.02, 0.52) };
        var periods = new LinePlot("periods", "Their periods", "strength", "period") { SavesData = false };
        var states = new Table("branches", "Branches", "theory", "branch", "strength", "phase", "period", "stable");
        var turns = new Table("folds", "Folds", "theory", "strength", "phase", "period");
        foreach (Theory theory in Theories)
        {
            // A stable branch first, so that the legend shows a solid line.
            foreach ((int number, AtStrength[] branch) in theory.Branches().OrderBy(branch => !branch[0].State.IsStable).Index())
            {
                phases.Branch([.. branch.Select(at => (at.Strength, at.State.Phase, (bool?)at.State.IsStable))], label: theory.Name);
                periods.Branch(
                    [.. branch.Select(at => (at.Strength, at.State.Period ?? double.NaN, (bool?)at.State.IsStable))], label: theory.Name);
                foreach ((double at, ILockedState state) in branch)
                    states.Row(theory.Name, number + 1, at, state.Phase, state.Period, state.IsStable);
            }

            phases.Points(theory.Name, theory.Folds.Select(fold => (fold.Strength, fold.State.Phase)), Marker.Diamond);
            foreach ((double at, ILockedState fold) in theory.Folds)
                turns.Row(theory.Name, at, fold.Phase, fold.Period);
        }

        report.Section("Over the range", "Solid branches are stable, dashed ones are not, and a diamond is a fold. Each state has a mirror image at 1 − phase.")
            .Add(phases).Add(periods).AddData(states);
        if (Theories.Any(theory => theory.Folds.Length > 0))
            report.Add(turns);
        else
            report.AddData(turns);
    }
}

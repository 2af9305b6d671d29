using ModelDsl.Analysis;
using ModelDsl.Reports;

namespace ModelDsl.Cli.Figures;

/// <summary>The page of <c>follow</c>: the bifurcation diagram.</summary>
internal static class BranchReport
{
    private const int MostStatesDrawn = 4;

    public static Report Of(NamedModel model, Branch branch, Boundary[] boundaries)
    {
        Report report = new Report($"{model.Name}: cycles against {branch.Parameter}", Sentence(model, branch)).Section("Bifurcation diagram", string.Join(' ', Endings(branch)));
        foreach ((int i, string state) in model.States.Take(MostStatesDrawn).Index())
            report.Add(Diagram(branch, $"diagram-{i + 1}", $"Least and greatest {state} on the cycle", state, cycle => cycle.Maxima[i], cycle => cycle.Minima[i]));
        report.Add(Diagram(branch, "period", "Period", "period", cycle => cycle.Period));

        var table = new Table("bifurcations", "Bifurcations", "kind", branch.Parameter, "period", "threshold or switch");
        foreach (Bifurcation at in branch.Bifurcations)
            table.Row(Words.Hyphenated($"{at.Kind}"), at.Value, at.Cycle.Period, at.Guard is null ? null : model.Source.NameOf(at.Guard));
        report = branch.Bifurcations.Count > 0 ? report.Add(table) : report.AddData(table);

        if (boundaries.Length > 0)
        {
            var plane = new LinePlot("boundaries", "Boundaries", branch.Parameter, boundaries[0].Parameter);
            foreach (Boundary boundary in boundaries)
                plane.Path(Label(boundary.Kind), [([.. boundary.Points.Select(point => point.First)], [.. boundary.Points.Select(point => point.Second)])]);
            report.Section("Two parameters", string.Join(' ', boundaries.SelectMany(boundary => boundary.Ends).Where(end => end.Reason != BranchEndReason.Range).Select(end => end.Message))).Add(plane);
        }

        return report.AddModel(model).AddData(Cycles(model, branch));
    }

    public static string Sentence(NamedModel model, Branch branch) =>
        $"{model.Name} has a branch of cycles for {branch.Parameter} from {Words.Number(branch.Cycles.Min(cycle => cycle.Value), 8)} to {Words.Number(branch.Cycles.Max(cycle => cycle.Value), 8)}, "
        + (branch.Bifurcations.Count > 0 ? $"with {Words.Count(branch.Bifurcations.Count, "bifurcation")}." : $"{Words.Stability(branch.Cycles[0].IsStable)} and without a bifurcation.");

    /// <summary>Why the branch ends, leaving out an end that is only where it began.</summary>
    public static IEnumerable<string> Endings(Branch branch) => branch.Ends.Skip(branch.Start == branch.From ? 1 : 0).Select(end => end.Message).Distinct();

    public static string Label(BifurcationKind kind) => kind == BifurcationKind.Hopf ? "Hopf point" : Words.Hyphenated($"{kind}").Replace('-', ' ');

    private static LinePlot Diagram(Branch branch, string name, string title, string label, params Func<BranchCycle, double>[] measures)
    {
        var plot = new LinePlot(name, title, branch.Parameter, label) { SavesData = false };
        HashSet<BranchCycle> special = [.. branch.Bifurcations.Select(at => at.Cycle)];
        foreach (Func<BranchCycle, double> measure in measures)
            plot.Branch([.. branch.Cycles.Select(cycle => (cycle.Value, measure(cycle), special.Contains(cycle) ? (bool?)null : cycle.IsStable))]);
        foreach (var kind in branch.Bifurcations.GroupBy(at => at.Kind))
            plot.Points(Label(kind.Key), kind.SelectMany(at => measures.Select(measure => (at.Value, measure(at.Cycle)))), Marker.Diamond);
        return plot;
    }

    private static Table Cycles(NamedModel model, Branch branch)
    {
        var table = new Table("branch", "The branch", [branch.Parameter, "period", "stable", "resets", "leading modulus", .. model.States.SelectMany(state => new[] { $"least {state}", $"greatest {state}" })]);
        foreach (BranchCycle cycle in branch.Cycles)
        {
            double leading = cycle.Multipliers.FirstOrDefault(multiplier => !multiplier.IsTrivial).Value.Magnitude;
            table.Row([cycle.Value, cycle.Period, cycle.IsStable, cycle.ResetsPerCycle, leading, .. cycle.Minima.Zip(cycle.Maxima).SelectMany(bounds => new object[] { bounds.First, bounds.Second })]);
        }

        return table;
    }
}

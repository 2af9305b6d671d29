namespace ModelDsl.Reports;

/// <summary>Describes a branch of cycles, as <c>follow</c> does.</summary>
public static class BranchDescription
{
    private const int MostStatesDrawn = 4;

    /// <summary>Its cycles and its bifurcation diagram.</summary>
    /// <param name="branch">The branch.</param>
    /// <param name="boundaries">Its bifurcations traced in a second parameter, if they were.</param>
    public static Description Describe(this Branch branch, IReadOnlyList<Boundary>? boundaries = null)
    {
        static bool IsOther(Bifurcation at) => at.Kind is BifurcationKind.BranchPoint or BifurcationKind.Collision;
        Listing<Bifurcation> bifurcations = new Listing<Bifurcation>(branch.Bifurcations)
            .Kind(at => at.Kind).Number(branch.Parameter, at => at.Value, "value").Number("period", at => at.Cycle.Period)
            .Column("threshold or switch", at => at.Guard, "guard")
            .Key("multipliers", at => at.Cycle.Multipliers.Select(multiplier => multiplier.Value));
        Listing<BranchCycle> cycles = Cycles(branch);
        var description = new Description
        {
            Title = $"{branch.ModelName}: cycles against {branch.Parameter}",
            ["parameter"] = branch.Parameter,
            ["bifurcations"] = bifurcations.Of(branch.Bifurcations.Where(at => !IsOther(at))).Objects,
            ["otherPoints"] = bifurcations.Of(branch.Bifurcations.Where(IsOther)).Objects,
            ["ends"] = branch.Ends,
            ["branch"] = cycles.Objects,
            ["ignored"] = branch.Ignored,
            ["conserved"] = branch.Conserved,
        };

        // An end that is only where the branch began needs no telling.
        string[] endings = [.. branch.Ends.Skip(branch.Start == branch.From ? 1 : 0).Select(end => end.Message).Distinct()];
        description.Warn(Warnings(branch, boundaries ?? [])).Say(Sentence(branch)).Show(bifurcations).Page(report =>
        {
            report.Section("Bifurcation diagram", string.Join(' ', endings));
            foreach ((int i, string state) in branch.StateNames.Take(MostStatesDrawn).Index())
            {
                string title = $"Least and greatest {state} on the cycle";
                report.Add(Diagram(branch, $"diagram-{i + 1}", title, state, cycle => cycle.Maxima[i], cycle => cycle.Minima[i]));
            }

            report.Add(Diagram(branch, "period", "Period", "period", cycle => cycle.Period))
                .AddData(cycles.ToTable("branch", "The branch"));
            bifurcations.AddTo(report, "bifurcations", "Bifurcations");
        });
        Array.ForEach(endings, ending => description.Line(ending));
        if (boundaries is not null)
            AddBoundaries(description, branch, boundaries);
        return description;
    }

    internal static string Label(BifurcationKind kind) =>
        kind == BifurcationKind.Hopf ? "Hopf point" : Words.Hyphenated(kind).Replace('-', ' ');

    private static string Sentence(Branch branch)
    {
        double[] values = [.. branch.Cycles.Select(cycle => cycle.Value)];
        string changes = branch.Bifurcations.Count > 0
            ? $"with {Words.Count(branch.Bifurcations.Count, "bifurcation")}"
            : $"{Words.Stability(branch.Cycles[0].IsStable)} and without a bifurcation";
        return $"{Words.Subject(branch.ModelName)} has a branch of cycles for {branch.Parameter} "
            + $"from {Words.Number(values.Min(), 8)} to {Words.Number(values.Max(), 8)}, {changes}.";
    }

    private static IEnumerable<string> Warnings(Branch branch, IReadOnlyList<Boundary> boundaries)
    {
        List<string> warnings = [.. branch.Warnings];
        if (branch.Start != branch.From)
        {
            warnings.Add($"The model settles on no cycle at {branch.Parameter} = {Words.Number(branch.From)}, "
                + $"so the one at {Words.Number(branch.Start)} was followed both ways.");
        }

        return warnings.Concat(branch.Ends.Concat(boundaries.SelectMany(boundary => boundary.Ends))
            .Where(end => end.Reason is BranchEndReason.Stalled or BranchEndReason.Limit).Select(end => end.Message));
    }

    private static Listing<BranchCycle> Cycles(Branch branch)
    {
        Listing<BranchCycle> cycles = new Listing<BranchCycle>(branch.Cycles)
            .Number(branch.Parameter, cycle => cycle.Value, "value")
            .Number("period", cycle => cycle.Period).Stability(cycle => cycle.IsStable)
            .Column("resets", cycle => cycle.ResetsPerCycle, "resetsPerCycle")
            .Column("leading modulus", cycle => cycle.Multipliers.FirstOrDefault(multiplier => !multiplier.IsTrivial).Value.Magnitude)
            .Key("multipliers", cycle => cycle.Multipliers.Select(multiplier => multiplier.Value))
            .Key("logModuli", cycle => cycle.Multipliers.Select(multiplier => multiplier.LogModulus))
            .Key("state", cycle => Json.Named(branch.StateNames, cycle.State))
            .Key("min", cycle => Json.Named(branch.StateNames, cycle.Minima))
            .Key("max", cycle => Json.Named(branch.StateNames, cycle.Maxima));
        foreach ((int i, string state) in branch.StateNames.Index())
            cycles.Column($"least {state}", cycle => cycle.Minima[i]).Column($"greatest {state}", cycle => cycle.Maxima[i]);
        return cycles;
    }

    private static LinePlot Diagram(Branch branch, string name, string title,
        string label, params Func<BranchCycle, double>[] measures)
    {
        var plot = new LinePlot(name, title, branch.Parameter, label) { SavesData = false };
        HashSet<BranchCycle> special = [.. branch.Bifurcations.Select(at => at.Cycle)];
        foreach (Func<BranchCycle, double> measure in measures)
            plot.Branch(null,
                branch.Cycles.Select(cycle => (cycle.Value, measure(cycle), special.Contains(cycle) ? (bool?)null : cycle.IsStable)));
        foreach (IGrouping<BifurcationKind, Bifurcation> kind in branch.Bifurcations.GroupBy(at => at.Kind))
            plot.Points(Label(kind.Key),
                kind.SelectMany(_ => measures, (at, measure) => (at.Value, measure(at.Cycle))), Marker.Diamond);
        return plot;
    }

    private static void AddBoundaries(Description description, Branch branch, IReadOnlyList<Boundary> boundaries)
    {
        description["boundaries"] = boundaries.Select(boundary => new
        {
            kind = boundary.Kind,
            parameters = new[] { branch.Parameter, boundary.Parameter },
            points = boundary.Points.Select(point => new[] { point.First, point.Second }),
            periods = boundary.Points.Select(point => point.Period),
            ends = boundary.Ends,
        });
        if (boundaries.Count == 0)
            return;

        var plane = new LinePlot("boundaries", "Boundaries", branch.Parameter, boundaries[0].Parameter);
        foreach (Boundary boundary in boundaries)
        {
            plane.Path(Label(boundary.Kind), boundary.Points.Select(point => (point.First, point.Second)));
            description.Line().Line($"The {Label(boundary.Kind)} is traced in "
                + $"{boundary.Parameter} through {Words.Count(boundary.Points.Count, "point")}.");
            foreach (BranchEnd end in boundary.Ends.Distinct())
                description.Line("  " + end.Message);
        }

        IEnumerable<BranchEnd> early = boundaries.SelectMany(boundary => boundary.Ends)
            .Where(end => end.Reason != BranchEndReason.Range);
        description.Page(report => report.Section("Two parameters", string.Join(' ', early.Select(end => end.Message))).Add(plane));
    }
}

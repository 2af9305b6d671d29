namespace ModelDsl.Reports;

/// <summary>First order, second order and the full pair side by side.</summary>
internal static class TheoryDescription
{
    private const string FullPair = "full pair";

    /// <summary>The first order's branches are drawn at this many steps of the strength.</summary>
    private const int Steps = 32;

    public static void AddTo(Description description, TheoryComparison comparison)
    {
        (double from, double to, string strength) = (comparison.From, comparison.To, Words.Number(comparison.Strength));
        Theory[] theories = [.. Theories(comparison)];
        description["strength"] = comparison.Strength;
        description["locked"] = PairDescription.States(comparison.SecondOrder)
            .Key("psi", Psi).Key("eigenvalues", state => state.Eigenvalues).Objects;
        if (from != to)
            description["folds"] = new Listing<ReducedState>(comparison.Folds).Placed(Place).Key("psi", Psi).Objects;
        description["firstOrder"] = theories[0].ToJson();
        description["fullPair"] = theories.ElementAtOrDefault(2)?.ToJson();

        string Counts(Func<Theory, int> count) =>
            Words.List(theories.Select(theory => $"{count(theory)} {(theory.Name == FullPair ? "in the" : "at")} {theory.Name}"));
        var folds = ByTheory(theories, theory => theory.Folds).Placed(at => at.Item);
        description.Warn(comparison.Warnings).Line().Say(from == to
                ? $"At strength {strength} the count of locked states is {Counts(theory => theory.Locked.Count)}."
                : $"Between strengths {Words.Number(from)} and {Words.Number(to)} "
                + $"the count of folds is {Counts(theory => theory.Folds.Length)}.")
            .Show(folds).Line().Line($"Locked phases at strength {strength}, each with a mirror image at 1 - phase:")
            .Show(SideBySide(theories));

        if (from != to)
            description.Page(report => folds.AddTo(AddBranches(report, theories), "folds", "Folds"));
        description.Page(report => report.Section($"At strength {strength}").Add(ByTheory(theories, theory => theory.Locked)
            .Phase(at => at.Item.Phase).Number("period", at => at.Item.Period)
            .Stability(at => at.Item.IsStable).ToTable("locked", "Locked states")));
    }

    private static double[] Psi(ReducedState state) => [state.Psi1, state.Psi2];

    private static AtStrength Place(ReducedState state) => new(state.Strength, state);

    private static IEnumerable<Theory> Theories(TheoryComparison at)
    {
        yield return new("first order", [.. at.FirstOrder], [], () => FirstOrderBranches(at));
        yield return new("second order", at.SecondOrder, [.. at.Folds.Select(Place)],
            () => at.Pair.Branches(at.From, at.To).Select(branch => branch.Select(Place).ToArray()));
        if (at.Full is not { } full)
            yield break;
        yield return new(FullPair, full.Full, [.. full.Diagram?.Folds.Select(PairDescription.Place) ?? []],
            () => full.Diagram!.Branches.Select(branch => branch.States.Select(PairDescription.Place).ToArray()));
    }

    private static IEnumerable<AtStrength[]> FirstOrderBranches(TheoryComparison at)
    {
        // Stability changes at 0, so a branch is drawn almost up to it from both sides.
        double[] nearZero = at.From * at.To <= 0 ? [1e-6 * at.From, 1e-6 * at.To] : [];
        return Enumerable.Range(0, Steps + 1).Select(k => double.Lerp(at.From, at.To, (double)k / Steps)).Concat(nearZero)
            .Where(strength => strength != 0).Order()
            .SelectMany(at.Pair.FirstOrder.LockedStates, (strength, state) => new AtStrength(strength, state))
            .Where(point => point.State.Phase <= 0.5)
            .GroupBy(point => point.State.Phase, (_, branch) => branch.ToArray());
    }

    private static Listing<(string Theory, T Item)> ByTheory<T>(Theory[] theories, Func<Theory, IEnumerable<T>> items) =>
        new Listing<(string Theory, T Item)>(theories.SelectMany(items, (theory, item) => (theory.Name, item)))
            .Column("theory", at => at.Theory).Text("theory", at => at.Theory);

    /// <summary>A column for each theory, with its states up to antiphase.</summary>
    private static Listing<int> SideBySide(Theory[] theories)
    {
        string[][] columns = Array.ConvertAll(theories, theory => theory.Locked.Where(state => state.Phase <= 0.5)
            .Select(state => $"{Words.Phase(state.Phase)} {Words.Stability(state.IsStable)}").DefaultIfEmpty("none").ToArray());
        var rows = new Listing<int>(Enumerable.Range(0, columns.Max(column => column.Length)));
        foreach ((Theory theory, string[] column) in theories.Zip(columns))
            rows.Text(theory.Name, row => column.ElementAtOrDefault(row) ?? "");
        return rows;
    }

    private static Report AddBranches(Report report, Theory[] theories)
    {
        var figures = new StrengthDiagram();
        var states = new Table("branches", "Branches", "theory", "branch", "strength", "phase", "period", "stable");
        foreach (Theory theory in theories)
        {
            // A stable branch first, so that the legend shows a solid line.
            foreach ((int number, AtStrength[] branch) in theory.Branches().OrderBy(branch => !branch[0].State.IsStable).Index())
            {
                figures.Branch(theory.Name, branch);
                foreach ((double strength, ILockedState state, _) in branch)
                    states.Row(theory.Name, number + 1, strength, state.Phase, state.Period, state.IsStable);
            }

            figures.Mark(theory.Name, theory.Folds);
        }

        return figures.AddTo(report, "Solid branches are stable, dashed ones are not, and a diamond is a fold. "
            + "Each state has a mirror image at 1 − phase.")
            .AddData(states);
    }

    /// <summary>One theory's locked states at the end of the range, and its folds and branches over it.</summary>
    private sealed record Theory(string Name, IReadOnlyList<ILockedState> Locked,
        AtStrength[] Folds, Func<IEnumerable<AtStrength[]>> Branches)
    {
        public object ToJson() =>
            new { locked = PairDescription.States(Locked).Objects, folds = new Listing<AtStrength>(Folds).Placed(at => at).Objects };
    }
}

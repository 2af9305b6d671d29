namespace ModelDsl.Analysis;

/// <summary>A bifurcation of a pair's locked state.</summary>
/// <param name="Kind">What happens.</param>
/// <param name="State">The state there, with its strength.</param>
public sealed record PairBifurcation(BifurcationKind Kind, PairState State);

/// <summary>A locked state followed in the strength. Its phases lie from 0 to 1/2, and it has a mirror image at 1 − phase.</summary>
/// <param name="States">The states in order along the branch, those at bifurcations included.</param>
/// <param name="Bifurcations">Its bifurcations.</param>
/// <param name="Ends">Why it goes no further at its first state, and at its last.</param>
public sealed record PairBranch(IReadOnlyList<PairState> States, IReadOnlyList<PairBifurcation> Bifurcations, IReadOnlyList<BranchEnd> Ends);

/// <summary>A pair's locked states over a range of strengths. It never changes, and is thread-safe.</summary>
public sealed class PairDiagram
{
    internal PairDiagram(double to, PairSurvey[] sides)
    {
        Branches = [.. sides.SelectMany(side => side.Branches)];

        // A pitchfork is met along both of its branches, and found more exactly along the symmetric one, which comes first.
        static bool IsSame(PairBifurcation a, PairBifurcation b) => a.Kind == b.Kind
            && Math.Abs(a.State.Strength / b.State.Strength - 1) < 1e-5 && Math.Abs(a.State.Phase - b.State.Phase) < 1e-3;
        Bifurcations = [.. Branches.SelectMany(branch => branch.Bifurcations).Unique(IsSame).OrderBy(at => at.State.Strength)];
        Folds = [.. Bifurcations.Where(at => at.Kind == BifurcationKind.Fold).Select(at => at.State)];
        PairSurvey last = sides.MinBy(side => Math.Min(Math.Abs(side.Weak - to), Math.Abs(side.Strong - to)))!;
        LastStrength = last.Strong == to ? to : last.Weak;
        LastStates = FullPair.WithMirrors(last.At(LastStrength));
        FirstOrder = [.. sides.Select(side => side.Limit)];
    }

    /// <summary>The branches.</summary>
    public IReadOnlyList<PairBranch> Branches { get; }

    /// <summary>The bifurcations of all branches by rising strength, without mirror images.</summary>
    public IReadOnlyList<PairBifurcation> Bifurcations { get; }

    /// <summary>The states at the folds among them.</summary>
    public IReadOnlyList<PairState> Folds { get; }

    /// <summary>The strength at the end of the range.</summary>
    public double LastStrength { get; }

    /// <summary>The locked states there by rising phase, mirror images included.</summary>
    public IReadOnlyList<PairState> LastStates { get; }

    /// <summary>How far the phase model holds: one limit, or one for each sign if the range has both.</summary>
    public IReadOnlyList<FirstOrderLimit> FirstOrder { get; }
}

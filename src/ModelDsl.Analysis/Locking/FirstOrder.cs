using static ModelDsl.Stepping.Failure;

namespace ModelDsl.Analysis;

/// <summary>How far into a range the full pair has the phase model's locked states and no others, as stable, and within 0.05 of their phases.</summary>
/// <param name="Strength">The strength up to which it does; null if it does not at the weak end of the range.</param>
/// <param name="HoldsThroughout">Whether that is the strong end.</param>
/// <param name="Message">The same in a sentence, with what changes there.</param>
public sealed record FirstOrderLimit(double? Strength, bool HoldsThroughout, string Message);

/// <summary>Compares a full pair with its phase model.</summary>
/// <remarks>Near a jump of the drift the phase model says nothing of how the cells fire, so states there are left out.</remarks>
internal static class FirstOrder
{
    public const double PhaseTolerance = 0.05;

    /// <summary>What the states at one strength have that the phase model does not predict; null if they agree.</summary>
    public static string? Difference(IEnumerable<LockedState> predicted, IEnumerable<PairState> full)
    {
        LockedState[] half = [.. predicted.Where(state => state.Phase <= 0.5)];
        List<PairState> left = [.. full.Select(state => state.Folded()).DistinctBy(state => Math.Round(state.Phase, 9)).Where(state => !IsNearJump(half, state))];
        if (half.Length == 0)
            return left.Count > 0 ? "the phase model is neutral, and the pair is not" : null;
        foreach (LockedState state in half.Where(state => state.Width == 0 && !IsNearJump(half, state.Phase)))
        {
            if (left.MinBy(other => Math.Abs(other.Phase - state.Phase)) is not { } twin || Math.Abs(twin.Phase - state.Phase) > PhaseTolerance)
                return $"the pair lacks the state at phase {Phase(state.Phase)}";
            if (twin.IsStable != state.IsStableAt(twin.Strength))
                return $"the state at phase {Phase(twin.Phase)} is {(twin.IsStable ? "stable" : "unstable")}, against the prediction";
            left.Remove(twin);
        }

        return left.Count > 0 ? $"the pair has a state at phase {Phase(left[0].Phase)} that the phase model lacks" : null;
    }

    public static FirstOrderLimit Limit(LockedState[] predicted, PairSurvey survey)
    {
        if (Difference(predicted, survey.At(survey.Weak)) is { } difference)
            return new(null, false, $"The first-order prediction already fails at strength {Number(survey.Weak)}: {difference}.");

        (double strength, string? change) = survey.Branches.SelectMany(branch => Changes(predicted, branch, survey.Weak)).DefaultIfEmpty().MinBy(at => Math.Abs(at.Strength));
        return change is null
            ? new(survey.Strong, true, $"The first-order prediction holds over the whole range, up to strength {Number(survey.Strong)}.")
            : new(strength, false, $"The first-order prediction holds up to strength {Number(strength)}, where {change}.");
    }

    private static IEnumerable<(double Strength, string? Change)> Changes(LockedState[] predicted, PairBranch branch, double weak)
    {
        IReadOnlyList<PairState> states = branch.States;
        PairState weakest = states.MinBy(state => Math.Abs(state.Strength))!;
        if (weakest.Strength != weak && !IsNearJump(predicted, weakest))
        {
            PairBifurcation? birth = branch.Bifurcations.FirstOrDefault(at => at.State == weakest);
            yield return (weakest.Strength, $"states that the phase model lacks appear at phase {Phase(weakest.Phase)}{(birth?.Kind == BifurcationKind.Fold ? ", in a fold" : "")}");
        }

        foreach ((BranchEnd end, PairState state, PairState next) in branch.Ends.Zip([states[0], states[^1]], [states[Math.Min(1, states.Count - 1)], states[^Math.Min(2, states.Count)]]))
        {
            string fate = end.Reason is BranchEndReason.Stalled or BranchEndReason.Limit ? "could not be followed" : Math.Abs(next.Strength) > Math.Abs(state.Strength) ? "appears" : "ends";
            if (end.Reason != BranchEndReason.Range && state.Strength != weak && !IsNearJump(predicted, state))
                yield return (state.Strength, $"a state at phase {Phase(state.Phase)} {fate}");
        }

        double Miss(PairState state) => predicted.Select(near => Math.Abs(near.Phase - state.Phase) - near.Width / 2).DefaultIfEmpty().Min() - PhaseTolerance;
        for (int k = 1; k < states.Count; k++)
        {
            (PairState a, PairState b) = (states[k - 1], states[k]);
            if (Miss(a) * Miss(b) < 0)
                yield return (double.Lerp(a.Strength, b.Strength, Miss(a) / (Miss(a) - Miss(b))), $"a state is {Number(PhaseTolerance)} of a period from its predicted phase");
            if (IsNearJump(predicted, b) || branch.Bifurcations.FirstOrDefault(at => at.State == b) is not { } bifurcation)
                continue;
            if (bifurcation.Kind == BifurcationKind.Fold)
                yield return (b.Strength, $"two states meet in a fold at phase {Phase(b.Phase)}");
            else if (k + 1 < states.Count && a.IsStable != states[k + 1].IsStable)
                yield return (b.Strength, $"the state at phase {Phase(b.Phase)} changes its stability");
            else if (bifurcation.Kind == BifurcationKind.BranchPoint)
                yield return (b.Strength, $"other states branch off the one at phase {Phase(b.Phase)}");
        }
    }

    private static bool IsNearJump(LockedState[] predicted, PairState state) => IsNearJump(predicted, state.Phase);

    private static bool IsNearJump(LockedState[] predicted, double phase) => predicted.Any(near => near.Slope is null && Math.Abs(near.Phase - phase) <= PhaseTolerance);

    private static string Phase(double phase) => Number(Math.Round(phase, 4));
}

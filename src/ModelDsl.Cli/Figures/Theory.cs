using ModelDsl.Analysis;

namespace ModelDsl.Cli.Figures;

internal readonly record struct AtStrength(double Strength, ILockedState State);

/// <summary>What one theory says of a pair.</summary>
/// <param name="Name">The theory's name.</param>
/// <param name="Locked">Its locked states at the strength, or at the end of the range.</param>
/// <param name="Folds">Its folds in the range.</param>
/// <param name="Branches">Its branches over the range, with phases up to 1/2.</param>
internal sealed record Theory(
    string Name, ILockedState[] Locked, AtStrength[] Folds, Func<IEnumerable<AtStrength[]>> Branches)
{
    public const string First = "first order", Second = "second order", Full = "full pair";

    private const int Drawn = 32;

    public static Theory FirstOrderOf(Interaction interaction, Interval range, double strength)
    {
        double[] strengths = Vectors.Make(Drawn + 1, k => double.Lerp(range.From, range.To, (double)k / Drawn));
        strengths = [.. strengths.Concat(range.From * range.To <= 0 ? [1e-6 * range.From, 1e-6 * range.To] : []).Where(at => at != 0).Order()];
        IEnumerable<AtStrength[]> Branches() => strengths
            .SelectMany(at => interaction.LockedStates(at).Select(state => new AtStrength(at, state)))
            .Where(point => point.State.Phase <= 0.5)
            .GroupBy(point => point.State.Phase, (_, branch) => branch.ToArray());
        return new(First, [.. interaction.LockedStates(strength)], [], Branches);
    }

    public static Theory SecondOrderOf(SecondOrderPair pair, Interval range, IEnumerable<ReducedState> locked, IEnumerable<ReducedState> folds)
    {
        static AtStrength[] Placed(IEnumerable<ReducedState> states) => [.. states.Select(state => new AtStrength(state.Strength, state))];
        return new(Second, [.. locked], Placed(folds), () => pair.Branches(range.From, range.To).Select(Placed));
    }

    /// <summary>Null, with a warning, if the full pair cannot be solved: the reduced theories still stand.</summary>
    public static Theory? FullPairOf(Invocation call, Interaction interaction, Interval range, double strength)
    {
        static AtStrength[] Placed(IEnumerable<PairState> states) => [.. states.Select(state => new AtStrength(state.Strength, state))];
        try
        {
            if (range.IsPoint)
                return new(Full, [.. FullPair.LockedStates(interaction, strength, call.Cancellation)], [], () => []);

            using ProgressLine progress = call.Progress("Following the full pair");
            PairDiagram diagram = FullPair.Follow(interaction, range.From, range.To, progress, call.Cancellation);
            call.Warn(diagram.Branches.SelectMany(branch => branch.Ends).Where(end => end.Reason is BranchEndReason.Stalled or BranchEndReason.Limit).Select(end => $"Full pair: {end.Message}"));
            return new(Full, [.. diagram.LastStates], Placed(diagram.Folds), () => diagram.Branches.Select(branch => Placed(branch.States)));
        }
        catch (DynamicsException verdict)
        {
            call.Warn($"The full pair is left out. {verdict.Message}");
            return null;
        }
    }

    public object ToJson() => new
    {
        locked = Locked.Select(state => new { phase = state.Phase, stable = state.IsStable, period = state.Period }),
        folds = Folds.Select(fold => new { strength = fold.Strength, phase = fold.State.Phase, period = fold.State.Period }),
    };
}

using ModelDsl.Analysis;

namespace ModelDsl.Cli.Figures;

/// <summary>A locked state as any of the theories gives it.</summary>
internal readonly record struct Locking(double Strength, double Phase, double? Period, bool IsStable);

/// <summary>What one theory says of a pair.</summary>
/// <param name="Name">The theory's name.</param>
/// <param name="Locked">Its locked states at the strength, or at the end of the range.</param>
/// <param name="Folds">Its folds in the range.</param>
/// <param name="Branches">Its branches over the range, with phases up to 1/2.</param>
internal sealed record Theory(string Name, Locking[] Locked, Locking[] Folds, Func<IEnumerable<Locking[]>> Branches)
{
    public const string First = "first order", Second = "second order", Full = "full pair";

    private const int Drawn = 32;

    /// <summary>Each cell's phase runs at 1 + strength·H, and only the strength's sign matters to stability.</summary>
    public static Theory FirstOrderOf(Interaction interaction, Interval range, double strength)
    {
        IReadOnlyList<LockedState> states = interaction.LockedStates();
        Locking At(LockedState state, double at)
        {
            double speed = 1 + at * (interaction.H[state.Phase] + interaction.H.LeftLimit(state.Phase)) / 2;
            return new(at, state.Phase, speed > 0 ? interaction.Response.Cycle.Period / speed : null, FirstOrder.IsStable(state, at));
        }

        double[] strengths = Vectors.Make(Drawn + 1, k => double.Lerp(range.From, range.To, (double)k / Drawn));
        strengths = [.. strengths.Concat(range.From * range.To <= 0 ? [1e-6 * range.From, 1e-6 * range.To] : []).Where(at => at != 0).Order()];
        return new(First, [.. states.Select(state => At(state, strength))], [],
            () => states.Where(state => state.Phase <= 0.5).Select(state => Array.ConvertAll(strengths, at => At(state, at))));
    }

    public static Theory SecondOrderOf(SecondOrderPair pair, Interval range, IEnumerable<ReducedState> locked, IEnumerable<ReducedState> folds)
    {
        static Locking[] Plain(IEnumerable<ReducedState> states) => [.. states.Select(state => new Locking(state.Strength, state.Phase, state.Period, state.IsStable))];
        return new(Second, Plain(locked), Plain(folds), () => pair.Branches(range.From, range.To).Select(Plain));
    }

    /// <summary>Null, with a warning, if the full pair cannot be solved: the reduced theories still stand.</summary>
    public static Theory? FullPairOf(Invocation call, Interaction interaction, Interval range, double strength)
    {
        static Locking[] Plain(IEnumerable<PairState> states) => [.. states.Select(state => new Locking(state.Strength, state.Phase, state.Period, state.IsStable))];
        try
        {
            if (range.IsPoint)
                return new(Full, Plain(FullPair.LockedStates(interaction, strength, call.Cancellation)), [], () => []);

            using ProgressLine progress = call.Progress("Following the full pair");
            PairDiagram diagram = FullPair.Follow(interaction, range.From, range.To, progress, call.Cancellation);
            call.Warn(diagram.Branches.SelectMany(branch => branch.Ends).Where(end => end.Reason is BranchEndReason.Stalled or BranchEndReason.Limit).Select(end => $"Full pair: {end.Message}"));
            return new(Full, Plain(diagram.LastStates), Plain(diagram.Folds), () => diagram.Branches.Select(branch => Plain(branch.States)));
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
        folds = Folds.Select(fold => new { strength = fold.Strength, phase = fold.Phase, period = fold.Period }),
    };
}

using ModelDsl.Analysis;
using ModelDsl.Reports;

namespace ModelDsl.Cli.Figures;

/// <summary>A pair's locking at first order and at second order, side by side.</summary>
internal sealed class Theories
{
    private readonly SecondOrderPair pair;
    private readonly Interval strength;
    private readonly IReadOnlyList<ReducedState> second;

    public Theories(Invocation call, LoadedModel model, SecondOrderPair pair, Interval strength)
    {
        (this.pair, this.strength) = (pair, strength);
        second = strength.IsPoint ? pair.LockedStates(strength.From) : pair.Folds(strength.From, strength.To);
    }

    public string Sentence => $"At second order the pair has {Words.Count(second.Count, strength.IsPoint ? "locked state" : "fold")}.";

    public void AddTo(Answer answer)
    {
        answer[strength.IsPoint ? "locked" : "folds"] = second.Select(state =>
            new { strength = state.Strength, phase = state.Phase, stable = state.IsStable, psi = new[] { state.Psi1, state.Psi2 }, period = state.Period, eigenvalues = state.Eigenvalues });
        answer.Summary.Line().Line(Sentence).Table(["strength", "phase", "stability"], second.Select(state => new[] { Words.Number(state.Strength, 7), Words.Phase(state.Phase), Words.Stability(state.IsStable) }));
    }

    public void AddTo(Report report) => report.AddLocking(pair.H1, pair.FirstOrder.LockedStates());
}

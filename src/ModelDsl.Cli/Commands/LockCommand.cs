using System.CommandLine;
using ModelDsl.Analysis;
using ModelDsl.Cli.Figures;

namespace ModelDsl.Cli.Commands;

internal sealed class LockCommand() : ToolCommand("lock", "Finds the locked states of a full pair at a strength, or follows them over a range.",
    [.. Shared.Model, .. CouplingOptions.All, Strength, Shared.HoldTime, Shared.Tolerance, .. Shared.Reports])
{
    private static readonly Option<Interval?> Strength = Shared.Range("--strength", "The strength of each of the two connections, or a range of them.");

    public override Answer Run(Invocation call)
    {
        Interval range = call.Get(Strength) ?? throw new BadInputException("A strength is needed. Give --strength S, or a range A:B.");
        if (range is { IsPoint: true, From: 0 })
            throw new BadInputException("--strength: at 0 the cells are not coupled, and every phase difference persists. Give another strength, or a range.");
        LoadedModel model = call.LoadModel();
        CouplingRule coupling = call.RequireCoupling(model);

        LimitCycle cycle = call.FindCycle(model);
        var interaction = Interaction.Of(PhaseResponse.Of(cycle), coupling);
        call.Warn(interaction.Warnings);
        if (interaction.Bound.Layout.Pulses.Any(pulse => pulse.Threshold == BoundCoupling.AtPhaseZero))
        {
            call.Warn($"{model.Name} has no threshold that fires, so each cell kicks at its peak. States near synchrony in which a kick makes a cell peak again are left out; "
                + "a threshold on the upstroke avoids that.");
        }

        PairDiagram? diagram;
        using (ProgressLine progress = call.Progress("Following"))
            diagram = range.IsPoint ? null : FullPair.Follow(interaction, range.From, range.To, progress, call.Cancellation);
        double strength = diagram?.LastStrength ?? range.To;
        IReadOnlyList<PairState> locked = diagram?.LastStates ?? FullPair.LockedStates(interaction, strength, call.Cancellation);
        if (locked.Any(state => state.IsIsolated))
            call.Warn("At synchrony the least lag changes what the coupling does, so a lag has no multiplier. The multipliers are those of cells that stay together, and the stability comes from simulating a small lag.");
        if (!FullPair.Alternate(locked))
            call.Warn("Two neighbouring states both attract or both repel the phase, so a state between them may have been missed. Following a range of strengths may reach it.");

        var page = new PairReport(model, interaction, strength, locked, diagram);
        var answer = new Answer { Report = page.Build };
        answer["coupling"] = coupling.Name;
        answer["strength"] = strength;
        answer["locked"] = locked.Select(state => new
        {
            phase = state.Phase,
            period = state.Period,
            stable = state.IsStable,
            multipliers = state.Multipliers.Select(multiplier => multiplier.Value),
            isolated = state.IsIsolated,
            cells = state.State.Chunk(model.States.Length).Select(cell => Json.Named(model.States, cell)),
        });
        answer["phaseModel"] = interaction.LockedStates(strength)
            .Select(state => new { phase = state.Phase, period = state.Period, stable = state.IsStable });
        answer.Summary.Line(page.Sentence);
        if (locked.Count > 0)
        {
            answer.Summary.Table(["phase", "period", "stability", "leading multiplier"], locked.Select(state =>
                new[] { Words.Phase(state.Phase), Words.Number(state.Period), Words.Stability(state.IsStable), state.IsIsolated ? "none" : Words.Number(PairReport.Leading(state), 7) }));
        }

        if (diagram is null)
            answer["agrees"] = page.Difference is null;
        else
            AddRange(call, answer, diagram);
        answer.Summary.Line(page.Verdict);
        return answer;
    }

    private static void AddRange(Invocation call, Answer answer, PairDiagram diagram)
    {
        answer["folds"] = diagram.Folds.Select(state => new { strength = state.Strength, phase = state.Phase, period = state.Period });
        answer["bifurcations"] = diagram.Bifurcations.Select(at => new { kind = at.Kind, strength = at.State.Strength, phase = at.State.Phase, period = at.State.Period });
        answer["firstOrder"] = diagram.FirstOrder;
        answer["branches"] = diagram.Branches.Select(branch => new
        {
            states = branch.States.Select(state => new { strength = state.Strength, phase = state.Phase, period = state.Period, stable = state.IsStable }),
            ends = branch.Ends,
        });
        call.Warn(diagram.Branches.SelectMany(branch => branch.Ends).Where(end => end.Reason is BranchEndReason.Stalled or BranchEndReason.Limit).Select(end => end.Message));
        if (diagram.Bifurcations.Count > 0)
        {
            answer.Summary.Line().Table(["bifurcation", "strength", "phase"],
                diagram.Bifurcations.Select(at => new[] { BranchReport.Label(at.Kind), Words.Number(at.State.Strength), Words.Phase(at.State.Phase) }));
        }
    }
}

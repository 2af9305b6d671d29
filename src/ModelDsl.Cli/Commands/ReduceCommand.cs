using ModelDsl.Analysis;
using ModelDsl.Cli.Figures;

namespace ModelDsl.Cli.Commands;

internal sealed class ReduceCommand() : ToolCommand("reduce", "Finds a model's cycle and phase response and, with a coupling, how a pair locks.",
    [.. Shared.Model, .. CouplingOptions.All, Shared.Tolerance, Shared.Samples, .. Shared.Reports])
{
    public override Answer Run(Invocation call)
    {
        LoadedModel model = call.LoadModel();
        CouplingRule? coupling = call.Coupling(model);
        int samples = call.Get(Shared.Samples) ?? Shared.DefaultSamples;

        var cycle = LimitCycle.Find(model.Create(), call.Get(Shared.Tolerance) ?? LimitCycle.DefaultTolerance);
        call.Warn(cycle.Warnings);
        var response = PhaseResponse.Of(cycle);
        Interaction? interaction = coupling is null ? null : Interaction.Of(response, coupling);

        var answer = new Answer { Report = () => ReductionReport.Of(model, response, interaction, samples) };
        AddCell(answer, model, response, samples);
        answer["error"] = new
        {
            period = cycle.Error.Period,
            cycle = cycle.Error.State,
            trivialMultiplier = cycle.Error.TrivialMultiplier,
            prc = response.Error,
            normalisation = response.Drift,
            h = interaction?.H.Error,
        };
        answer.Summary.Fact("errors", $"period {Words.Number(cycle.Error.Period, 1)}, cycle {Words.Number(cycle.Error.State, 1)}, response {Words.Number(response.Error, 1)} (relative)");

        if (interaction is null)
        {
            answer.Summary.Line().Line($"Locked states need a coupling. {CouplingOptions.Hint(model)}");
            return answer;
        }

        call.Warn(interaction.Warnings);
        AddPair(answer, interaction, samples);
        return answer;
    }

    private static void AddCell(Answer answer, LoadedModel model, PhaseResponse response, int samples)
    {
        LimitCycle cycle = response.Cycle;
        answer["period"] = cycle.Period;
        answer["stable"] = cycle.IsStable;
        answer["multipliers"] = cycle.Multipliers.Select(multiplier => multiplier.Value);
        answer["logModuli"] = cycle.Multipliers.Select(multiplier => multiplier.LogModulus);
        answer["resetsPerCycle"] = cycle.ResetsPerCycle;
        answer["events"] = cycle.Events.Select(crossing => new
        {
            name = model.Source.NameOf(crossing.Name),
            kind = crossing.Kind,
            phase = crossing.Phase,
            saltation = crossing.Saltation,
            before = Json.Named(model.States, crossing.Before),
            after = Json.Named(model.States, crossing.After),
            prcBefore = Json.Named(model.States, response.Components.Select(z => z.LeftLimit(crossing.Phase))),
            prcAfter = Json.Named(model.States, response.At(crossing.Phase)),
        });
        answer["cycle"] = Json.Named(model.States, cycle.States.Select(state => state.Sample(samples)));
        answer["prc"] = Json.Named(model.States, response.Components.Select(z => z.Sample(samples)));

        (CurvePoint least, CurvePoint greatest) = (response.Components[0].Minimum(), response.Components[0].Maximum());
        answer.Summary.Line(ReductionReport.Sentence(model, cycle)).Fact("multipliers", Words.Some(cycle.Multipliers.Select(Describe)));
        if (cycle.Events.Count > 0)
            answer.Summary.Fact("events", Words.Some(cycle.Events.Select(crossing => $"{model.Source.NameOf(crossing.Name)} at phase {Words.Number(crossing.Phase, 5)}")));
        answer.Summary.Fact($"response to {model.States[0]}", $"from {Words.Number(least.Value, 6)} to {Words.Number(greatest.Value, 6)}");
    }

    private static void AddPair(Answer answer, Interaction interaction, int samples)
    {
        IReadOnlyList<LockedState> locked = interaction.LockedStates();
        answer["coupling"] = interaction.Coupling.Name;
        answer["h"] = interaction.H.Sample(samples);
        answer["hJumps"] = interaction.H.Jumps;
        answer["locked"] = locked.Select(state => new { phase = state.Phase, stable = state.IsStable, slope = state.Slope, width = state.Width });
        answer.Summary.Line().Line($"A pair weakly coupled by {interaction.Coupling.Name} {LockingFigures.Behaviour(locked)}.").Locked(locked);
    }

    private static string Describe(FloquetMultiplier multiplier) => multiplier switch
    {
        { IsResolved: false } => "unresolved",
        { Value.Magnitude: 0, LogModulus: > double.NegativeInfinity } => $"exp({Words.Number(multiplier.LogModulus, 7)})",
        _ => Words.Number(multiplier.Value, 7),
    };
}

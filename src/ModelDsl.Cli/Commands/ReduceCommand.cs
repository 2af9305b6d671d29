using System.CommandLine;
using ModelDsl.Analysis;
using ModelDsl.Cli.Figures;

namespace ModelDsl.Cli.Commands;

internal sealed class ReduceCommand() : ToolCommand("reduce", "Finds a model's cycle and phase response and, with a coupling, how a pair locks.",
    [
        .. Shared.Model, .. CouplingOptions.All, .. FilterOptions.All, Mismatch,
        Shared.HoldTime, Shared.Tolerance, Shared.Samples, .. Shared.Reports,
    ])
{
    private static readonly Option<string> Mismatch =
        Shared.Text("--mismatch", "PARAMETER", "Gives the frequency's derivative by a parameter, and how far a pair may differ in it and still lock.");

    public override Answer Run(Invocation call)
    {
        NamedModel model = call.LoadModelOrNetwork();
        (SynapticFilter, string)? filter = call.Filter();
        CouplingRule? coupling = ReadCoupling(call, model, isNeeded: filter is not null);
        string? unequal = call.Get(Mismatch) is { } name ? model.Find(name, model.Parameters, "parameter", Mismatch.Name) : null;
        int samples = call.Get(Shared.Samples) ?? Shared.DefaultSamples;

        LimitCycle cycle = call.FindCycle(model);
        PhaseResponse? response = coupling is null && unequal is null ? ResponseIfAny(call, cycle) : PhaseResponse.Of(cycle);
        Interaction? interaction = coupling is null ? null : Interaction.Of(response!, coupling);
        InteractionParts? pair = interaction is null ? null : new InteractionParts(interaction, filter);

        var answer = new Answer { Report = () => ReductionReport.Of(model, cycle, response, pair, samples) };
        AddCell(answer, model, cycle, response, samples);
        answer["error"] = new
        {
            period = cycle.Error.Period,
            cycle = cycle.Error.State,
            trivialMultiplier = cycle.Error.TrivialMultiplier,
            prc = response?.Error,
            normalisation = response?.Drift,
            h = pair?.H.Error,
        };
        string errors = $"period {Words.Number(cycle.Error.Period, 1)}, cycle {Words.Number(cycle.Error.State, 1)}";
        errors += response is null ? "" : $", response {Words.Number(response.Error, 1)}";
        answer.Summary.Fact("errors", $"{errors} (relative)");
        if (response is null)
            return answer;

        call.Warn(interaction?.Warnings ?? []);
        if (pair is not null)
            AddPair(answer, coupling!, pair, samples);
        else if (model is LoadedModel cell)
            answer.Summary.Line().Line($"Locked states need a coupling. {CouplingOptions.Hint(cell)}");
        if (unequal is not null)
            AddMismatch(answer, response, unequal, pair?.H);
        return answer;
    }

    private static CouplingRule? ReadCoupling(Invocation call, NamedModel model, bool isNeeded)
    {
        if (model is LoadedModel cell)
            return isNeeded ? call.RequireCoupling(cell) : call.Coupling(cell);
        return CouplingOptions.All.Concat(FilterOptions.All).OfType<Option>().FirstOrDefault(call.Has) is { } given
            ? throw new BadInputException($"{given.Name}: a network file has its own coupling. Leave this out, or reduce one cell.")
            : null;
    }

    /// <summary>A cycle that is too sensitive to have a response still has its period and its states.</summary>
    private static PhaseResponse? ResponseIfAny(Invocation call, LimitCycle cycle)
    {
        try
        {
            return cycle.HidesMultipliers ? null : PhaseResponse.Of(cycle);
        }
        catch (DynamicsException none) when (cycle.Error.TrivialMultiplier >= Sensitivity.Marked && !cycle.IsDegenerate)
        {
            call.Warn(none.Message);
            return null;
        }
    }

    private static void AddCell(Answer answer, NamedModel model, LimitCycle cycle, PhaseResponse? response, int samples)
    {
        object? Responses<T>(Func<PeriodicCurve, T> read) =>
            response is null ? null : Json.Named(model.States, response.Components.Select(read));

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
            prcBefore = Responses(z => z.LeftLimit(crossing.Phase)),
            prcAfter = Responses(z => z[crossing.Phase]),
        });
        answer["cycle"] = Json.Named(model.States, cycle.States.Select(state => state.Sample(samples)));
        answer["prc"] = Responses(z => z.Sample(samples));

        answer.Summary.Line(ReductionReport.Sentence(model, cycle)).Fact("multipliers", Words.Some(cycle.Multipliers.Select(Describe)));
        if (cycle.Events.Count > 0)
            answer.Summary.Fact("events", Words.Some(cycle.Events.Select(crossing => $"{model.Source.NameOf(crossing.Name)} at phase {Words.Number(crossing.Phase, 5)}")));
        if (response is null)
            return;
        (CurvePoint least, CurvePoint greatest) = (response.Components[0].Minimum(), response.Components[0].Maximum());
        answer.Summary.Fact($"response to {model.States[0]}", $"from {Words.Number(least.Value, 6)} to {Words.Number(greatest.Value, 6)}");
    }

    private static void AddPair(Answer answer, CouplingRule coupling, InteractionParts pair, int samples)
    {
        answer["coupling"] = coupling.Name;
        answer["h"] = pair.H.Sample(samples);
        answer["hJumps"] = pair.H.Jumps;
        answer["locked"] = pair.Locked.Select(state => new { phase = state.Phase, stable = state.IsStable, slope = state.Slope, width = state.Width });
        pair.AddTo(answer, samples);
        answer.Summary.Line().Line(pair.Sentence).Locked(pair.Locked);
    }

    private static void AddMismatch(Answer answer, PhaseResponse response, string parameter, PeriodicCurve? h)
    {
        double shift = FrequencyShift.Of(response, parameter), frequency = 1 / response.Cycle.Period;
        double? widest = h is null ? null : new PhasePair(h, (frequency, frequency), (frequency, frequency)).LockingRange.Greatest;
        double? largest = widest / Math.Abs(shift);
        answer["mismatch"] = new { parameter, frequencyShift = shift, largestFrequencyDifference = widest, largestDifference = largest };
        answer.Summary.Line($"The frequency changes by {Words.Number(shift, 7)} per unit of {parameter}."
            + (largest < double.PositiveInfinity ? $" A pair locks while its values differ by less than {Words.Number(largest.Value, 7)} times the strength." : ""));
    }

    private static string Describe(FloquetMultiplier multiplier) => multiplier switch
    {
        { IsResolved: false } => "unresolved",
        { Value.Magnitude: 0, LogModulus: > double.NegativeInfinity } => $"exp({Words.Number(multiplier.LogModulus, 7)})",
        _ => Words.Number(multiplier.Value, 7),
    };
}

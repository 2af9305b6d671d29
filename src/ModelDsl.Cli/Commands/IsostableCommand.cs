using System.CommandLine;
using ModelDsl.Analysis;
using ModelDsl.Cli.Figures;

namespace ModelDsl.Cli.Commands;

internal sealed class IsostableCommand() : ToolCommand("isostable", "Finds a cycle's slowest mode and, with a coupling, how a pair locks at first order, at second order and in full.",
    [.. Shared.Model, .. CouplingOptions.All, Strength, Shared.HoldTime, Shared.Tolerance, Shared.Samples, .. Shared.Reports])
{
    private static readonly Option<Interval?> Strength = Shared.Range("--strength", "The coupling's strength, for the locked states; or a range, for their folds.");

    public override Answer Run(Invocation call)
    {
        Interval? strength = call.Get(Strength);
        if (strength is { IsPoint: true, From: 0 })
            throw new BadInputException("--strength: at 0 the cells are not coupled, and every phase difference persists. Give another strength, or a range.");
        LoadedModel model = call.LoadModel();
        CouplingRule? coupling = strength is null ? call.Coupling(model) : call.RequireCoupling(model);
        int samples = call.Get(Shared.Samples) ?? Shared.DefaultSamples;

        LimitCycle cycle = call.FindCycle(model);
        var isostable = Isostable.Of(PhaseResponse.Of(cycle), call.Cancellation);
        call.Warn(isostable.Warnings);
        SecondOrderPair? pair = coupling is null ? null : SecondOrderPair.Of(isostable, coupling, call.Cancellation);
        call.Warn(pair is null ? [] : [.. pair.FirstOrder.Warnings, .. pair.Warnings]);
        TheoryComparison? theories = pair is null || strength is null ? null : new TheoryComparison(call, pair, strength.Value);

        var answer = new Answer { Report = () => IsostableReport.Of(model, isostable, pair, theories, samples) };
        AddCell(answer, model, isostable, samples);
        if (pair is not null)
        {
            answer["coupling"] = pair.FirstOrder.Coupling.Name;
            foreach ((int i, PeriodicCurve h) in pair.Functions.Index())
                answer[$"h{i + 1}"] = h.Sample(samples);
        }

        if (theories is null)
            answer.Summary.Line().Line(pair is null ? $"Locked states need a coupling and --strength. {CouplingOptions.Hint(model)}" : "Locked states need --strength S, and folds --strength A:B.");
        else
            theories.AddTo(answer);
        return answer;
    }

    private static void AddCell(Answer answer, LoadedModel model, Isostable isostable, int samples)
    {
        LimitCycle cycle = isostable.Response.Cycle;
        object Sampled(IReadOnlyList<PeriodicCurve> curves) => Json.Named(model.States, curves.Select(curve => curve.Sample(samples)));
        answer["period"] = cycle.Period;
        answer["exponent"] = isostable.Exponent;
        answer["multiplier"] = isostable.Multiplier;
        answer["flips"] = isostable.Flips;
        answer["cycle"] = Sampled(cycle.States);
        answer["prc"] = Sampled(isostable.Response.Components);
        answer["q"] = Sampled(isostable.Eigenfunction);
        answer["irc"] = Sampled(isostable.IsostableResponse);
        answer["b"] = Sampled(isostable.PhaseCorrection);
        answer["c"] = Sampled(isostable.IsostableCorrection);
        answer["error"] = isostable.Error;

        PeriodicCurve first = isostable.IsostableResponse[0];
        answer.Summary.Line(ReductionReport.Sentence(model, cycle))
            .Fact("slowest multiplier", Words.Number(isostable.Multiplier, 7) + (isostable.Flips ? ", so q, I and b change sign every cycle" : ""))
            .Fact("exponent", Words.Number(isostable.Exponent))
            .Fact($"isostable response to {model.States[0]}", $"from {Words.Number(first.Minimum().Value, 6)} to {Words.Number(first.Maximum().Value, 6)}")
            .Fact("error", $"{Words.Number(isostable.Error, 1)} (relative)");
    }
}

using System.CommandLine;

namespace ModelDsl.Cli.Commands;

internal sealed class IsostableCommand() : ToolCommand("isostable",
    "Finds a cycle's slowest mode and, with a coupling, how a pair locks at first order, at second order and in full.",
    [.. Shared.Model, .. CouplingOptions.All, Strength, Shared.HoldTime, Shared.Tolerance, Shared.Samples, .. Shared.Reports])
{
    private static readonly Option<Interval?> Strength = Shared.Range("--strength",
        "The coupling's strength, for the locked states; or a range, for their folds.");

    public override Description Run(Invocation call)
    {
        Interval? strength = call.Strength(Strength);
        NamedModel model = call.LoadModel();
        CouplingRule? coupling = strength is null ? call.Coupling(model) : call.RequireCoupling(model);
        return Describe(call, model, coupling, strength).AddModel(model, model.Path);
    }

    private static Description Describe(Invocation call, NamedModel model, CouplingRule? coupling, Interval? strength)
    {
        var isostable = Isostable.Of(call.FindResponse(model), call.Cancellation);
        if (coupling is null)
            return isostable.Describe(call.Samples).Line()
                .Line($"Locked states need a coupling and --strength. {CouplingOptions.Hint(model)}");
        SecondOrderPair pair =
            call.Watch("Averaging", progress => SecondOrderPair.Of(isostable, coupling, progress, call.Cancellation));
        if (strength is not var (from, to))
            return pair.Describe(call.Samples).Line().Line("Locked states need --strength S, and folds --strength A:B.");
        return call.Watch("Following the full pair", progress => TheoryComparison.Of(pair, from, to, progress, call.Cancellation))
            .Describe(call.Samples);
    }
}

using System.CommandLine;

namespace ModelDsl.Cli.Commands;

internal sealed class ReduceCommand() : ToolCommand("reduce",
    "Finds a model's cycle and phase response and, with a coupling, how a pair locks.",
    [
        .. Shared.Model, .. CouplingOptions.All, .. FilterOptions.All, Mismatch,
        Shared.HoldTime, Shared.Tolerance, Shared.Samples, .. Shared.Reports,
    ])
{
    private static readonly Option<string> Mismatch =
        Shared.Text("--mismatch", "PARAMETER",
            "Gives the frequency's derivative by a parameter, and how far a pair may differ in it and still lock.");

    public override Description Run(Invocation call)
    {
        NamedModel model = call.LoadModelOrNetwork();
        if (call.NamesNetwork && CouplingOptions.All.Concat(FilterOptions.All).OfType<Option>().FirstOrDefault(call.Has) is { } given)
            throw new BadInputException($"{given.Name}: a network file has its own coupling. Leave this out, or reduce one cell.");
        (SynapticFilter Filter, string Words)? filter = call.Filter();
        CouplingRule? coupling = filter is null ? call.Coupling(model) : call.RequireCoupling(model);
        string? unequal = call.Get(Mismatch) is { } name ? model.FindParameter(name, Mismatch.Name) : null;

        LimitCycle cycle = call.FindCycle(model);
        Reduction reduction =
            call.Watch("Reducing", progress => Reduction.Of(cycle, coupling, filter?.Filter, progress, call.Cancellation));
        Description result = reduction.Describe(call.Samples, unequal is null ? null : reduction.MismatchIn(unequal), filter?.Words);
        if (coupling is null && reduction.Response is not null && !call.NamesNetwork)
            result.Line().Line($"Locked states need a coupling. {CouplingOptions.Hint(model)}");
        return result.AddModel(model, model.Path);
    }
}

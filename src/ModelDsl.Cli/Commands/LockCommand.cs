using System.CommandLine;

namespace ModelDsl.Cli.Commands;

internal sealed class LockCommand() : ToolCommand("lock",
    "Finds the locked states of a full pair at a strength, or follows them over a range.",
    [.. Shared.Model, .. CouplingOptions.All, Strength, Shared.HoldTime, Shared.Tolerance, .. Shared.Reports])
{
    private static readonly Option<Interval?> Strength = Shared.Range("--strength",
        "The strength of each of the two connections, or a range of them.");

    public override Description Run(Invocation call)
    {
        (double from, double to) = call.Strength(Strength)
            ?? throw new BadInputException("A strength is needed. Give --strength S, or a range A:B.");
        NamedModel model = call.LoadModel();
        CouplingRule coupling = call.RequireCoupling(model);
        var interaction = Interaction.Of(call.FindResponse(model), coupling, null, call.Cancellation);
        return call.Watch("Following", progress => PairComparison.Of(interaction, from, to, progress, call.Cancellation))
            .Describe().AddModel(model, model.Path);
    }
}

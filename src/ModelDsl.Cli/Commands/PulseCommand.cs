using System.CommandLine;

namespace ModelDsl.Cli.Commands;

internal sealed class PulseCommand() : ToolCommand("pulse",
    "Finds the exact response to a finite pulse, and whether a pair that exchanges such pulses synchronises.",
    [.. Shared.Model, .. CouplingOptions.All, Strength, Shared.HoldTime, Shared.Tolerance, Shared.Samples, .. Shared.Reports])
{
    private static readonly Option<double?> Strength = Shared.Number("--strength", "S", "The pulse's strength.");

    public override Description Run(Invocation call)
    {
        double strength = call.Get(Strength)
            ?? throw new BadInputException("--strength is needed: the size of the pulse, such as --strength 0.1.");
        NamedModel model = call.LoadModel(forEnsembles: true);
        CouplingRule coupling = call.RequireCoupling(model);
        return PulseResponse.Of(call.FindResponse(model), coupling, strength, call.Cancellation)
            .Describe(call.Samples).AddModel(model, model.Path);
    }
}

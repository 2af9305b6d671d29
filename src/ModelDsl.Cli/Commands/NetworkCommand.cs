using System.CommandLine;

namespace ModelDsl.Cli.Commands;

internal sealed class NetworkCommand() : ToolCommand("network",
    "Runs a network in full and as a phase model, and says whether they agree.",
    [File, Shared.ModelClass, Shared.Set, Strength, Time, Only, Shared.HoldTime, Shared.Tolerance, .. Shared.Reports])
{
    private static readonly Argument<string> File = new("FILE") { Description = "A network file, in JSON." };

    private static readonly Option<double?> Strength = Shared.Number("--strength", "S",
        "The strength of each connection, in place of the file's.");

    private static readonly Option<double?> Time = Shared.Number("--time", "T",
        "How long to run, in place of the file's.", double.Epsilon);

    private static readonly Option<NetworkPart> Only = Shared.Choice<NetworkPart>("--run", "Which to run; both by default.");

    public override Description Run(Invocation call)
    {
        NetworkFile file = call.LoadNetwork(call.Get(File), call.Settings, call.Get(Strength));
        NetworkComparison runs = call.Watch("Running", progress =>
            file.Run(call.Get(Only), call.Get(Time), call.Get(Shared.Tolerance), progress, call.Cancellation));
        return runs.Describe(file.FirstCell).AddModel(file.Model, file.Model.Path);
    }
}

namespace ModelDsl.Cli.Commands;

internal sealed class CheckCommand() : ToolCommand("check",
    "Compiles a model file and lists its errors and warnings.", [.. Shared.Model])
{
    public override Description Run(Invocation call)
    {
        var file = ModelFile.Load(call.Get(Shared.ModelFile), forEnsembles: false, call.Cancellation);
        string? chosen = call.Get(Shared.ModelClass);
        return file.Describe(chosen is null && call.Settings.Length == 0 ? file.Models : [file.Choose(chosen).With(call.Settings)]);
    }
}

namespace ModelDsl.Cli.Commands;

internal sealed class CheckCommand() : ToolCommand("check", "Compiles a model file and lists its errors and warnings.", [.. Shared.Model])
{
    public override Answer Run(Invocation call)
    {
        ModelFile file = call.Compile(call.Get(Shared.ModelFile));
        Setting[] settings = call.Get(Shared.Set) ?? [];
        string? chosen = call.Get(Shared.ModelClass);
        LoadedModel[] models = chosen is null && settings.Length == 0 ? [.. file.Models] : [file.Choose(chosen).With(settings)];

        var answer = new Answer { ["diagnostics"] = file.Diagnostics, ["models"] = models.Select(Describe).ToArray() };
        foreach (SourceDiagnostic warning in file.Diagnostics)
            answer.Summary.Line(warning.Format(file.Source.Path));
        foreach (LoadedModel model in models)
        {
            answer.Summary.Line($"{model.Name} has no errors.")
                .Fact("states", Words.Some(model.States))
                .Fact("parameters", Words.Some(model.Parameters))
                .Fact("thresholds", Words.Some(model.Thresholds))
                .Fact("couplings", Words.Some(model.Couplings));
        }

        return answer;
    }

    private static object Describe(LoadedModel model) => new
    {
        name = model.Name,
        states = Json.Named(model.States, model.InitialValues()),
        parameters = Json.Named(model.Parameters, model.ParameterValues()),
        modes = model.Layout.Modes.Select(mode => mode.Name),
        thresholds = model.Thresholds,
        couplings = model.Couplings,
    };
}

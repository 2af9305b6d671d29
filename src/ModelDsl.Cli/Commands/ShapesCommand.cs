using System.CommandLine;

namespace ModelDsl.Cli.Commands;

internal sealed class ShapesCommand() : ToolCommand("shapes",
    "Finds how a gap junction locks two cells, from measured curves, a piecewise linear shape or a model.",
    [ModelFile, .. RecordingOptions.All, .. ShapeOptions.Parameters,
        ShapeOptions.Map, .. ModelOptions, Shared.Samples, .. Shared.Reports])
{
    private static readonly Argument<string> ModelFile =
        new("MODEL") { Description = "A model to take both curves from, in place of tables or a shape.", DefaultValueFactory = _ => "" };

    private static readonly Option<string> State = Shared.Text("--state", "NAME", "The model's voltage; its first state by default.");

    private static Option[] ModelOptions => [State, Shared.ModelClass, Shared.Set, Shared.HoldTime, Shared.Tolerance];

    public override Description Run(Invocation call)
    {
        string? First(IEnumerable<Option> options) => options.FirstOrDefault(call.Has)?.Name;

        (ShapeAxis X, ShapeAxis Y)? axes = call.Axes();
        string path = call.Get(ModelFile);
        string?[] sources = [First(RecordingOptions.All), First(ShapeOptions.Parameters),
            path.Length > 0 ? $"'{path}'" : First(ModelOptions)];
        return sources switch
        {
            [not null, null, null] => call.ReadRecording().Describe(call.Samples, axes, call.Cancellation),
            [null, not null, null] => call.Shape().Describe(call.Samples, axes, call.Cancellation),
            [null, null, not null] when path.Length > 0 => FromModel(call, call.LoadModel(path), axes),
            [null, null, _] => throw new BadInputException(
                "Give --prc Z.csv and --voltage V.csv; or --skew, --type, --width and --height; or a MODEL."),
            _ => throw new BadInputException(
                $"{Words.List(sources.OfType<string>())} do not go together: "
                    + "the curves come from tables, from a shape or from a model."),
        };
    }

    private static Description FromModel(Invocation call, NamedModel model, (ShapeAxis X, ShapeAxis Y)? axes)
    {
        string state = call.Get(State) is { } name ? model.FindState(name, State.Name) : model.States[0];
        return call.FindResponse(model).DescribeShape(state, call.Samples, axes, call.Cancellation);
    }
}

using System.CommandLine;

namespace ModelDsl.Cli.Commands;

internal sealed class SimulateCommand() : ToolCommand("simulate",
    "Integrates a model, and gives its events and its final state.",
    [.. Shared.Model, Time, Shared.Tolerance, Method, Shared.Samples, .. Shared.Reports])
{
    private static readonly Option<double?> Time = Shared.Number("--time", "T",
        "The time at which to stop. A .ode file's own is the default.");

    private static readonly Option<IntegrationMethod> Method = Shared.Choice<IntegrationMethod>("--method",
        "The integrator; automatic changes to Radau IIA while the model is stiff.");

    public override Description Run(Invocation call)
    {
        NamedModel model = call.LoadModel();
        double end = call.Get(Time) ?? model.StartTime + model.Duration
            ?? throw new BadInputException("--time is needed: say when to stop, such as --time 100.");
        if (end < model.StartTime)
        {
            throw new BadInputException(
                $"--time {Words.Number(end)} is before the model's start at t = {Words.Number(model.StartTime)}; "
                    + "the solver only runs forwards.");
        }

        var options = new SimulationOptions
        {
            Tolerance = call.Get(Shared.Tolerance) ?? Solver.DefaultTolerance,
            Method = call.Get(Method),
            Samples = call.Get(Shared.Samples) ?? 0,
            IsTraced = call.Files.AreWanted,
        };
        return call.Watch("Simulating", progress => Simulation.Of(model, end, options, progress, call.Cancellation))
            .Describe().AddModel(model, model.Path);
    }
}

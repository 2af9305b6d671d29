using System.CommandLine;

namespace ModelDsl.Cli.Commands;

internal sealed class FollowCommand() : ToolCommand("follow",
    "Follows a cycle through a range of a parameter, and locates its bifurcations.",
    [.. Shared.Model, Vary, Shared.HoldTime, Shared.Tolerance, .. Shared.Reports])
{
    private static readonly Option<(string Name, Interval Range)[]> Vary =
        Shared.Repeated("--vary", "NAME=A:B",
            "The parameter to follow, from A to B. A second one traces each bifurcation as a curve.", ParseRange);

    public override Description Run(Invocation call)
    {
        if (call.Get(Vary) is not { Length: 1 or 2 } varied)
            throw new BadInputException("Give --vary NAME=A:B once, or twice to trace boundaries in two parameters.");
        NamedModel model = call.LoadModelOrNetwork();
        string[] names = [.. varied.Select(vary => model.FindParameter(vary.Name, "--vary"))];
        if (names.Distinct().Count() < names.Length)
            throw new BadInputException($"--vary: '{names[0]}' is given twice; a boundary needs two different parameters.");
        (Interval along, Interval across) = (varied[0].Range, varied[^1].Range);
        if (names is [_, var other] && !across.Holds(model[other]))
            model = model.With(other, across.From);

        Branch branch = call.Watch("Following", progress =>
            Branch.Follow(model, names[0], along.From, along.To, call.Tolerance, progress, call.Cancellation));
        Boundary[]? boundaries = names is [_, var second]
            ? [.. branch.Bifurcations.Where(Boundary.CanTrace)
                .Select(at => branch.Trace(at, second, across.From, across.To, call.Cancellation))]
            : null;
        if (boundaries is [])
            call.Warn($"The branch has no grazing, fold, period doubling or torus to trace in {names[1]}.");
        return branch.Describe(boundaries).AddModel(model, model.Path);
    }

    private static (string, Interval) ParseRange(string text)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, var range]
            || range.Split(':').Length != 2)
            throw new BadInputException($"'{text}' is not of the form NAME=A:B, such as I=10:6.");
        return Interval.Parse(range) is { IsPoint: false } interval
            ? (name, interval)
            : throw new BadInputException($"the range in '{text}' is empty; its two ends must differ.");
    }
}

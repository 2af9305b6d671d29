using System.CommandLine;
using ModelDsl.Analysis;
using ModelDsl.Cli.Figures;

namespace ModelDsl.Cli.Commands;

internal sealed class FollowCommand() : ToolCommand("follow", "Follows a cycle through a range of a parameter, and locates its bifurcations.",
    [.. Shared.Model, Vary, Shared.HoldTime, Shared.Tolerance, .. Shared.Reports])
{
    private static readonly Option<(string Name, Interval Range)[]> Vary =
        Shared.Repeated("--vary", "NAME=A:B", "The parameter to follow, from A to B. A second one traces each bifurcation as a curve.", ParseRange);

    public override Answer Run(Invocation call)
    {
        if (call.Get(Vary) is not { Length: 1 or 2 } varied)
            throw new BadInputException("Give --vary NAME=A:B once, or twice to trace boundaries in two parameters.");
        NamedModel model = call.LoadModelOrNetwork();
        string[] names = [.. varied.Select(vary => model.Find(vary.Name, model.Parameters, "parameter", "--vary"))];
        if (names.Distinct().Count() < names.Length)
            throw new BadInputException($"--vary: '{names[0]}' is given twice; a boundary needs two different parameters.");
        if (varied is [_, (_, var across)] && model.ParameterValues()[Array.IndexOf(model.Parameters, names[1])] is var own && (own - across.From) * (own - across.To) > 0)
            model = model.With(names[1], across.From);

        Branch branch;
        using (ProgressLine progress = call.Progress("Following"))
            branch = Branch.Follow(call.Held(model), names[0], varied[0].Range.From, varied[0].Range.To, call.Get(Shared.Tolerance) ?? LimitCycle.DefaultTolerance, progress, call.Cancellation);
        Boundary[]? boundaries = varied is [_, (_, var second)]
            ? [.. branch.Bifurcations.Where(Boundary.CanTrace).Select(at => branch.Trace(at, names[1], second.From, second.To, call.Cancellation))]
            : null;

        call.Warn(branch.Warnings);
        call.SetAside = (branch.Ignored, branch.Conserved);
        if (branch.Start != branch.From)
            call.Warn($"The model settles on no cycle at {branch.Parameter} = {Words.Number(branch.From)}, so the one at {Words.Number(branch.Start)} was followed both ways.");
        if (boundaries is [])
            call.Warn($"The branch has no grazing, fold, period doubling or torus to trace in {names[1]}.");
        call.Warn(branch.Ends.Concat(boundaries?.SelectMany(boundary => boundary.Ends) ?? [])
            .Where(end => end.Reason is BranchEndReason.Stalled or BranchEndReason.Limit).Select(end => end.Message));

        var answer = new Answer { Report = () => BranchReport.Of(model, branch, boundaries ?? []) };
        AddBranch(answer, model, branch);
        if (boundaries is not null)
            AddBoundaries(answer, branch, boundaries);
        return answer;
    }

    private static (string, Interval) ParseRange(string text) => text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, var range] && range.Count(letter => letter == ':') == 1
        ? Interval.Parse(range) is { IsPoint: false } interval ? (name, interval) : throw new BadInputException($"the range in '{text}' is empty; its two ends must differ.")
        : throw new BadInputException($"'{text}' is not of the form NAME=A:B, such as I=10:6.");

    private static void AddBranch(Answer answer, NamedModel model, Branch branch)
    {
        IEnumerable<object> Describe(bool others) => branch.Bifurcations.Where(at => at.Kind is BifurcationKind.BranchPoint or BifurcationKind.Collision == others).Select(at => new
        {
            kind = at.Kind,
            value = at.Value,
            period = at.Cycle.Period,
            guard = at.Guard is null ? null : model.Source.NameOf(at.Guard),
            multipliers = at.Cycle.Multipliers.Select(multiplier => multiplier.Value),
        });

        answer["parameter"] = branch.Parameter;
        answer["bifurcations"] = Describe(others: false);
        answer["otherPoints"] = Describe(others: true);
        answer["ends"] = branch.Ends;
        answer["branch"] = branch.Cycles.Select(cycle => new
        {
            value = cycle.Value,
            period = cycle.Period,
            stable = cycle.IsStable,
            resetsPerCycle = cycle.ResetsPerCycle,
            multipliers = cycle.Multipliers.Select(multiplier => multiplier.Value),
            logModuli = cycle.Multipliers.Select(multiplier => multiplier.LogModulus),
            state = Json.Named(model.States, cycle.State),
            min = Json.Named(model.States, cycle.Minima),
            max = Json.Named(model.States, cycle.Maxima),
        });

        answer.Summary.Line(BranchReport.Sentence(model, branch));
        if (branch.Bifurcations.Count > 0)
        {
            answer.Summary.Table(["kind", branch.Parameter, "period"],
                branch.Bifurcations.Select(at => new[] { BranchReport.Label(at.Kind), Words.Number(at.Value), Words.Number(at.Cycle.Period) }));
        }

        foreach (string message in BranchReport.Endings(branch))
            answer.Summary.Line(message);
    }

    private static void AddBoundaries(Answer answer, Branch branch, Boundary[] boundaries)
    {
        answer["boundaries"] = boundaries.Select(boundary => new
        {
            kind = boundary.Kind,
            parameters = new[] { branch.Parameter, boundary.Parameter },
            points = boundary.Points.Select(point => new[] { point.First, point.Second }),
            periods = boundary.Points.Select(point => point.Period),
            ends = boundary.Ends,
        });
        foreach (Boundary boundary in boundaries)
        {
            answer.Summary.Line().Line($"The {BranchReport.Label(boundary.Kind)} is traced in {boundary.Parameter} through {Words.Count(boundary.Points.Count, "point")}.");
            foreach (BranchEnd end in boundary.Ends.Distinct())
                answer.Summary.Line("  " + end.Message);
        }
    }
}

using System.CommandLine;
using ModelDsl.Analysis;
using ModelDsl.Cli.Figures;
using ModelDsl.Cli.Sweeps;

namespace ModelDsl.Cli.Commands;

internal sealed class SweepCommand() : ToolCommand("sweep", "Maps the cycle, and how a pair locks, over a grid of parameters. It resumes, and runs on clusters.",
    [.. Shared.Model, Vary, Out, .. CouplingOptions.All, Shared.HoldTime, Shared.Tolerance, OwnShare, Threads, .. Shared.Reports])
{
    private static readonly Option<SweepAxis[]> Vary =
        Shared.Repeated("--vary", "NAME=A:B:COUNT", "COUNT evenly spaced values of a parameter or an initial state, from A to B. Repeatable.", ParseAxis);

    private static readonly Option<string> Out = Shared.Text("--out", "FOLDER", "Where the points are saved as they come, and results.csv once all are in.");

    private static readonly Option<Share?> OwnShare = Shared.Parsed<Share?>("--share", "K/N",
        $"Computes only the K-th of N shares. {Share.Numbering} By default sbatch --array, srun or mpirun decides.", text => Share.Parse(text));

    private static readonly Option<int?> Threads = Shared.Count("--threads", "N", "How many points to compute at once; by default one for each core.", 1, 1024);

    public override Answer Run(Invocation call)
    {
        if (call.Get(Vary) is not { Length: > 0 } varied)
            throw new BadInputException("Give --vary NAME=A:B:COUNT for each parameter to vary, such as --vary I=5:15:101.");
        string path = call.Get(Out) ?? throw new BadInputException("Give --out FOLDER, where the results are to go.");
        Share share = call.Get(OwnShare) ?? new Launcher(Environment.GetEnvironmentVariable).OwnShare();
        LoadedModel model = call.LoadModel();
        SweepAxis[] axes = [.. varied.Select(axis => axis with { Name = model.Find(axis.Name, [.. model.Parameters, .. model.States], "parameter or state", "--vary") })];
        var sweep = new Sweep(call.Held(model), axes, call.Coupling(model), call.Get(Shared.Tolerance) ?? LimitCycle.DefaultTolerance);
        call.Warn(axes.Where(axis => axis.Count == 1 && axis.From != axis.To).Select(axis => $"With a COUNT of 1, {axis.Name} takes only the value {Words.Number(axis.From)}."));

        var folder = new SweepFolder(path, new Manifest(model, sweep, call.CouplingAsWritten(), call.Get(Shared.HoldTime)), sweep, call);
        int computed = Compute(sweep, share, folder, call);
        var tally = new Tally(folder);
        var answer = new Answer
        {
            ["points"] = sweep.Count,
            ["failed"] = tally.Failed,
            ["missing"] = tally.Missing,
            ["computed"] = computed,
            ["share"] = share.ToString(),
            ["statuses"] = tally.Statuses,
            ["results"] = tally.Missing == 0 ? folder.ResultsPath : null,
        };
        answer.Summary.Line($"{(share.Count > 1 ? $"Share {share}" : "This run")} computed {Words.Count(computed, "point")}, and found {share.SizeIn(sweep.Count) - computed} already saved.");
        if (tally.Missing > 0)
        {
            answer.Summary.Line($"Other shares still owe {tally.Missing} of the {sweep.Count} points. The last to finish writes {folder.ResultsPath}{(call.Files.AreWanted ? " and the report" : "")}.");
            return answer;
        }

        folder.Assemble();
        if (tally.Failed > 0)
            call.Warn($"The numerical methods failed at {Words.Count(tally.Failed, "point")}; the message column of results.csv says why.");
        if (tally.Warned > 0)
            call.Warn($"The results at {Words.Count(tally.Warned, "point")} need care; the message column of results.csv says why.");
        string sentence = $"{model.Name} over {Words.List(axes.Select(axis => axis.Name))}, at {Words.Count(sweep.Count, "point")}: {tally}.";
        answer.Summary.Line(sentence).Line($"The results are in {folder.ResultsPath}.");
        answer.Report = () => SweepReport.Of(model, sweep, folder, sentence);
        return answer;
    }

    /// <summary>Fills what is missing of a share, and gives how many points that was.</summary>
    private static int Compute(Sweep sweep, Share share, SweepFolder folder, Invocation call)
    {
        IEnumerable<int> missing = folder.Rows().Index().Where(point => point.Item is null && share.Holds(point.Index)).Select(point => point.Index);
        int size = share.SizeIn(sweep.Count), found = size - missing.Count(), computed = 0;
        if (found == size)
            return 0;

        using ProgressLine progress = call.Progress(share.Count > 1 ? $"Share {share}" : "Sweeping");
        try
        {
            folder.Record(sweep.Run(missing, call.Get(Threads), call.Cancellation), () => progress.Report((double)(found + ++computed) / size));
        }
        catch (OperationCanceledException)
        {
            call.Warn($"{found + computed} of {Words.Count(size, "point")} are saved. The same command goes on from there.");
            throw;
        }

        return computed;
    }

    private static SweepAxis ParseAxis(string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, var range] && range.Split(':') is [var from, var to, var count]
            ? new SweepAxis(name, Numbers.Parse(from), Numbers.Parse(to), Numbers.ParseCount(count, 1, Sweep.MostPoints))
            : throw new BadInputException($"'{text}' is not of the form NAME=A:B:COUNT, such as I=5:15:101.");
}

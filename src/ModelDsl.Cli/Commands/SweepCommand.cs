using System.CommandLine;

namespace ModelDsl.Cli.Commands;

internal sealed class SweepCommand() : ToolCommand("sweep",
    "Maps the cycle, and how a pair locks, over a grid of parameters. It resumes, and runs on clusters.",
    [.. Shared.Model, Vary, Out, .. CouplingOptions.All, Shared.HoldTime, Shared.Tolerance, OwnShare, Threads, .. Shared.Reports])
{
    private static readonly Option<SweepAxis[]> Vary =
        Shared.Repeated("--vary", "NAME=A:B:COUNT",
            "COUNT evenly spaced values of a parameter or an initial state, from A to B. Repeatable.", ParseAxis);

    private static readonly Option<string> Out = Shared.Text("--out", "FOLDER",
        "Where the points are saved as they come, and results.csv once all are in.");

    private static readonly Option<Share> OwnShare = Shared.Parsed("--share", "K/N",
        "Computes only the K-th of N shares. K runs from 1 to N; 0 stands for N. "
            + "By default sbatch --array, srun or mpirun decides.", Share.Parse);

    private static readonly Option<int?> Threads = Shared.Count("--threads", "N",
        "How many points to compute at once; by default one for each core.", 1, 1024);

    public override Description Run(Invocation call)
    {
        if (call.Get(Vary) is not { Length: > 0 } varied)
            throw new BadInputException("Give --vary NAME=A:B:COUNT for each parameter to vary, such as --vary I=5:15:101.");
        string path = call.Get(Out) ?? throw new BadInputException("Give --out FOLDER, where the results are to go.");
        Share share = call.Get(OwnShare) ?? Share.OfLauncher();
        NamedModel model = call.LoadModel();
        SweepAxis[] axes = [.. varied.Select(axis => axis with { Name = model.FindVariable(axis.Name, "--vary") })];
        call.Warn(axes.Where(axis => axis.Count == 1 && axis.From != axis.To)
            .Select(axis => $"With a COUNT of 1, {axis.Name} takes only the value {Words.Number(axis.From)}."));
        (string manifest, string results) = SweepFolder.FilesOf(path);
        call.Files.Protect(call.Files.Destination("--out", manifest), call.Files.Destination("--out", results));

        var folder = new SweepFolder(path, model, axes, call.CouplingSetting(), call.Tolerance);
        try
        {
            return call.Watch(share.Count > 1 ? $"Share {share}" : "Sweeping",
                progress => folder.Run(share, call.Get(Threads), progress, call.Cancellation));
        }
        catch (OperationCanceledException stopped) when (stopped.InnerException is not null)
        {
            call.Warn($"{stopped.Message} The same command goes on from there.");
            throw;
        }
    }

    private static SweepAxis ParseAxis(string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, var range]
            && range.Split(':') is [var from, var to, var count]
            ? new SweepAxis(name, Numbers.Parse(from), Numbers.Parse(to), Numbers.ParseCount(count, 1, Sweep.MostPoints))
            : throw new BadInputException($"'{text}' is not of the form NAME=A:B:COUNT, such as I=5:15:101.");
}

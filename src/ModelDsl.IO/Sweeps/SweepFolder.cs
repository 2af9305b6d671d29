using System.Security.Cryptography;
using ModelDsl.Reports.Writing;

namespace ModelDsl.IO;

/// <summary>A sweep that is saved as it goes, so that it can be resumed, or shared among the workers of a cluster.</summary>
/// <remarks>
/// The folder has manifest.json, a journal in points/ for each run, and results.csv once no point is missing. Other files are left alone.
/// Any number of workers may use it at once: each appends only to its own journal, and the shared files are replaced whole, with equal content.
/// </remarks>
public sealed class SweepFolder
{
    private readonly NamedModel model;
    private readonly Manifest manifest;
    private readonly ResultColumns columns;
    private readonly string folder, manifestPath, journals, id;

    /// <summary>Opens the folder of a sweep, or makes it.</summary>
    /// <param name="folder">The folder.</param>
    /// <param name="model">A model from a <see cref="ModelFile"/>, whose text the folder keeps so as to know it again.</param>
    /// <param name="axes">The grid of parameters and initial states.</param>
    /// <param name="coupling">The coupling of which H is wanted, if any.</param>
    /// <param name="tolerance">The error allowed in one step, relative to each state's size.</param>
    /// <exception cref="BadInputException">The model lacks a name, or the folder holds another sweep or other files of those names.</exception>
    public SweepFolder(
        string folder, NamedModel model, IEnumerable<SweepAxis> axes,
        CouplingSetting? coupling = null, double tolerance = LimitCycle.DefaultTolerance)
    {
        if (model.Members is null)
            throw new ArgumentException("A sweep folder keeps the text of its model, so the model must come from a ModelFile.",
                nameof(model));
        (this.folder, this.model) = (folder, model);
        Sweep = new Sweep(model, axes.Select(axis => axis with { Name = model.FindVariable(axis.Name) }),
            coupling?.For(model), tolerance);
        (manifest, columns) = (new Manifest(model, Sweep, coupling), new ResultColumns(Sweep));
        (manifestPath, ResultsPath) = FilesOf(folder);
        journals = Path.Combine(folder, "points");

        // The manifest is written first and looked for last, so another worker's start is never taken for a stranger's files.
        string? taken = Array.Find([ResultsPath, journals], Path.Exists);
        if (!File.Exists(manifestPath))
        {
            if (taken is not null)
            {
                throw new BadInputException($"{taken} exists, and no manifest.json says which sweep it is from. "
                    + "Move it, or name another folder. Nothing was changed.");
            }

            Save(() => Replace(manifestPath, manifest.Write));
        }

        id = manifest.Match(manifestPath);
    }

    /// <summary>The grid.</summary>
    public Sweep Sweep { get; }

    /// <summary>The table of all points, which the last worker to finish writes.</summary>
    public string ResultsPath { get; }

    /// <summary>The two files that a sweep would write at the top of a folder.</summary>
    public static (string Manifest, string Results) FilesOf(string folder) =>
        (Path.Combine(folder, "manifest.json"), Path.Combine(folder, "results.csv"));

    /// <summary>The points that are saved now, in order.</summary>
    public IEnumerable<SweepPoint> Points(CancellationToken cancellation = default) =>
        Rows(cancellation).Select((row, index) => row is null ? null : columns.Point(index, row)).OfType<SweepPoint>();

    /// <summary>Computes and saves the missing points of a share, and writes results.csv if none is then missing.</summary>
    /// <param name="share">This worker's share; by default all.</param>
    /// <param name="threads">How many points to compute at once; by default one for each core.</param>
    /// <param name="progress">Told how much of the share is saved.</param>
    /// <param name="cancellation">Stops the work. The exception's message says how many points are saved.</param>
    /// <returns>What was done and, if the sweep is complete, its results, as <c>sweep</c> gives them.</returns>
    /// <exception cref="BadInputException">The folder cannot be written. The points saved so far are kept.</exception>
    public Description Run(Share? share = null, int? threads = null,
        IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        Share own = share ?? Share.Whole;
        int computed = Compute(own, threads, progress, cancellation), found = own.SizeIn(Sweep.Count) - computed;
        var tally = new SweepTally();
        foreach (SweepPoint point in Points(cancellation))
            tally.Count(point);

        int missing = Sweep.Count - tally.Total;
        var description =
            new Description { ["computed"] = computed, ["share"] = $"{own}", ["results"] = missing == 0 ? ResultsPath : null };
        description.Line(
            $"{(own.Count > 1 ? $"Share {own}" : "This run")} computed {Words.Count(computed, "point")}, and found {found} already saved.");
        SweepDescription.Describe(description, model.Name, Sweep, tally, () => new SweepSlices(Sweep, Points(cancellation)));
        if (missing > 0)
            return description.Line($"Other shares still owe {missing} of the {Sweep.Count} points. "
                + $"The last to finish writes {ResultsPath} and any report.");

        Assemble(cancellation);
        return description.Line($"The results are in {ResultsPath}.").AddModel(model, model.Path);
    }

    private static void Replace(string path, Action<Stream> write) => WholeFile.Write(path, stream =>
    {
        write(stream);
        ((FileStream)stream).Flush(flushToDisk: true);
    });

    /// <summary>The row of each point in order, from the journals that there are now; null for a point that is missing.</summary>
    private IEnumerable<string?> Rows(CancellationToken cancellation)
    {
        string[] files = Directory.Exists(journals) ? Directory.GetFiles(journals, $"{id}-*.txt") : [];
        return JournalMerge.Rows([.. files.Order(StringComparer.Ordinal)], Sweep.Count, cancellation);
    }

    /// <summary>Fills what is missing of a share, and gives how many points that was.</summary>
    private int Compute(Share share, int? threads, IProgress<double>? progress, CancellationToken cancellation)
    {
        IEnumerable<int> missing = Rows(cancellation).Index()
            .Where(at => at.Item is null && share.Holds(at.Index)).Select(at => at.Index);
        int size = share.SizeIn(Sweep.Count), found = size - missing.Count(), saved = found;
        if (found == size)
            return 0;

        IEnumerable<SweepPoint> points = Sweep.Run(missing, threads, cancellation);
        try
        {
            Save(() =>
            {
                Directory.CreateDirectory(journals);
                using var journal =
                    new Journal(Path.Combine(journals, $"{id}-{RandomNumberGenerator.GetHexString(16, lowercase: true)}.txt"));
                foreach (SweepPoint point in points)
                {
                    journal.Append(point.Index, columns.Row(point));
                    saved++;
                    progress?.Report((double)saved / size);
                }

                journal.Sync();
            });
        }
        catch (OperationCanceledException stopped)
        {
            throw new OperationCanceledException($"{saved} of {Words.Count(size, "point")} are saved.", stopped, cancellation);
        }

        return saved - found;
    }

    /// <summary>Puts results.csv together, unless it is already as it should be. No point may be missing.</summary>
    private void Assemble(CancellationToken cancellation)
    {
        // Two different sweeps that start at one instant may both have found the folder empty.
        manifest.Match(manifestPath);

        IEnumerable<string> lines = Rows(cancellation)
            .Select(row => row ?? throw new BadInputException(
                $"{journals}: saved points have disappeared. Run the same command again to compute them."))
            .Prepend(columns.Header);
        if (File.Exists(ResultsPath) && File.ReadLines(ResultsPath).SequenceEqual(lines))
            return;
        Save(() => Replace(ResultsPath, stream =>
        {
            using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
            foreach (string line in lines)
                writer.WriteLine(line);
        }));
    }

    private void Save(Action write)
    {
        try
        {
            write();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // That is how .NET reports a file past the size that ulimit or the file system allows.
            string cause = exception is ArgumentOutOfRangeException
                ? "A file has reached the largest size allowed"
                : exception.Message.TrimEnd('.');
            throw new BadInputException($"{folder} cannot be written: {cause}. "
                + "The points saved so far are kept: put that right, and the same command goes on from there.");
        }
    }
}

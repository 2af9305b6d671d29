using System.Security.Cryptography;
using ModelDsl.Analysis;
using ModelDsl.Reports.Writing;

namespace ModelDsl.Cli.Sweeps;

/// <summary>A sweep's output: manifest.json, a journal in points/ for each run, and results.csv once no point is missing. Other files are left alone.</summary>
/// <remarks>Any number of workers may use it at once: each appends only to its own journal, and the two shared files are replaced whole, with equal content.</remarks>
internal sealed class SweepFolder
{
    private readonly Manifest manifest;
    private readonly Sweep sweep;
    private readonly CancellationToken cancellation;
    private readonly string folder, manifestPath, journals, id;

    /// <summary>Opens the folder of this sweep, or makes it.</summary>
    /// <exception cref="BadInputException">The folder holds something else under one of the three names.</exception>
    public SweepFolder(string folder, Manifest manifest, Sweep sweep, Invocation call)
    {
        (this.folder, this.manifest, this.sweep, cancellation) = (folder, manifest, sweep, call.Cancellation);
        (manifestPath, journals, ResultsPath) = (Path.Combine(folder, "manifest.json"), Path.Combine(folder, "points"), Path.Combine(folder, "results.csv"));
        Columns = new ResultColumns(sweep);
        call.Files.Protect(call.Files.Destination("--out", manifestPath));
        call.Files.Protect(call.Files.Destination("--out", ResultsPath));

        // The manifest is written first and looked for last, so another worker's start is never taken for a stranger's files.
        string? taken = Array.Find([ResultsPath, journals], Path.Exists);
        if (!File.Exists(manifestPath))
        {
            if (taken is not null)
                throw new BadInputException($"--out: {taken} exists, and no manifest.json says which sweep it is from. Move it, or name another folder. Nothing was changed.");
            Save(() => Replace(manifestPath, manifest.Write));
        }

        id = manifest.Match(manifestPath);
    }

    public ResultColumns Columns { get; }

    public string ResultsPath { get; }

    /// <summary>The row of each point in order, from the journals that there are now; null for a point that is missing.</summary>
    public IEnumerable<string?> Rows() =>
        JournalMerge.Rows(Directory.Exists(journals) ? [.. Directory.GetFiles(journals, $"{id}-*.txt").Order(StringComparer.Ordinal)] : [], sweep.Count, cancellation);

    /// <summary>Saves points, by rising index, as they come.</summary>
    public void Record(IEnumerable<SweepPoint> points, Action saved) => Save(() =>
    {
        Directory.CreateDirectory(journals);
        using var journal = new Journal(Path.Combine(journals, $"{id}-{RandomNumberGenerator.GetHexString(16, lowercase: true)}.txt"));
        foreach (SweepPoint point in points)
        {
            journal.Append(point.Index, Columns.Row(point));
            saved();
        }

        journal.Sync();
    });

    /// <summary>Puts results.csv together, unless it is already as it should be. No point may be missing.</summary>
    public void Assemble()
    {
        // Two different sweeps that start at one instant may both have found the folder empty.
        manifest.Match(manifestPath);

        IEnumerable<string> lines = Rows()
            .Select(row => row ?? throw new BadInputException($"{journals}: saved points have disappeared. Run the same command again to compute them."))
            .Prepend(Columns.Header);
        if (File.Exists(ResultsPath) && File.ReadLines(ResultsPath).SequenceEqual(lines))
            return;
        Save(() => Replace(ResultsPath, stream =>
        {
            using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
            foreach (string line in lines)
                writer.WriteLine(line);
        }));
    }

    private static void Replace(string path, Action<Stream> write) => WholeFile.Write(path, stream =>
    {
        write(stream);
        ((FileStream)stream).Flush(flushToDisk: true);
    });

    private void Save(Action write)
    {
        try
        {
            write();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // That is how .NET reports a file past the size that ulimit or the file system allows.
            string cause = exception is ArgumentOutOfRangeException ? "A file has reached the largest size allowed" : exception.Message.TrimEnd('.');
            throw new BadInputException($"{folder} cannot be written: {cause}. The points saved so far are kept: put that right, and the same command goes on from there.");
        }
    }
}

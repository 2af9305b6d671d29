namespace ModelDsl.Cli.Output;

/// <summary>Writes what --report, --csv and --svg ask for: each file whole or not at all, and none over an input.</summary>
internal sealed class ReportFiles(string? page, string? csvFolder, string? svgFolder)
{
    private readonly HashSet<string> inputs =
        new(OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);

    public bool AreWanted => (page ?? csvFolder ?? svgFolder) is not null;

    /// <summary>Keeps any output from replacing these files.</summary>
    public void Protect(params IEnumerable<string> paths)
    {
        inputs.UnionWith(paths.Select(path => Resolve(path)));
        CheckDestinations();
    }

    /// <summary>Refuses what can be refused before the work is done.</summary>
    public void CheckDestinations()
    {
        if (page is not null)
            Destination("--report", page);
        CheckFolder("--csv", csvFolder);
        CheckFolder("--svg", svgFolder);
    }

    /// <summary>The real path of a file that may be written.</summary>
    public string Destination(string option, string path)
    {
        string real = Resolve(path);
        if (inputs.Contains(real))
            throw new BadInputException(
                $"{option}: {path} is an input of this command, and would be overwritten; choose another name.");
        if (Directory.Exists(real) || Path.EndsInDirectorySeparator(path))
            throw new BadInputException($"{option}: {path} is a folder; name a file.");
        if (Path.GetDirectoryName(Path.GetFullPath(path)) is "/dev" or "/dev/fd")
            throw new BadInputException($"{option}: {path} is a device; name a file.");
        CheckFolder(option, Path.GetDirectoryName(real));
        return real;
    }

    public void Save(Description result, Invocation call)
    {
        call.PassWarnings(result);
        if (!AreWanted || result.ToReport() is not { } report)
            return;
        report.Footer = call.CommandLine;

        List<(string Path, Action<string> Save)> files = [];
        if (page is not null)
            files.Add((Destination("--report", page), report.SaveHtml));
        foreach (Table table in csvFolder is null ? [] : report.Tables)
            files.Add((Destination("--csv", Path.Combine(csvFolder!, table.Name + ".csv")), table.SaveCsv));
        foreach (Figure figure in svgFolder is null ? [] : report.Figures)
            files.Add((Destination("--svg", Path.Combine(svgFolder!, figure.Name + ".svg")), figure.SaveSvg));

        foreach ((string path, Action<string> save) in files)
        {
            try
            {
                save(path);
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
            {
                throw new BadInputException($"{path} cannot be written: {exception.Message}");
            }
        }

        result.Line($"Wrote {Words.List(new[] { page, csvFolder, svgFolder }.OfType<string>().Distinct())}.");
    }

    private static void CheckFolder(string option, string? folder)
    {
        for (string? level = folder; !string.IsNullOrEmpty(level); level = Path.GetDirectoryName(level))
        {
            if (File.Exists(level))
                throw new BadInputException($"{option}: {level} is a file, where a folder is needed.");
        }
    }

    /// <summary>Follows the links in every part of a path, so that two names for one file compare equal.</summary>
    private static string Resolve(string path, int linksLeft = 40)
    {
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not { } parent)
            return full;
        string folder = Resolve(parent, linksLeft), file = Path.Combine(folder, Path.GetFileName(full));
        return linksLeft > 0 && new FileInfo(file).LinkTarget is { } target
            ? Resolve(Path.Combine(folder, target), linksLeft - 1)
            : file;
    }
}

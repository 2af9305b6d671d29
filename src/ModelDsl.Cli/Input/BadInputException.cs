namespace ModelDsl.Cli.Input;

/// <summary>Exit status 2. The message names the place and the cause.</summary>
internal sealed class BadInputException(string message) : Exception(message)
{
    private const int MostShown = 20;

    /// <summary>A fault on one line of a file.</summary>
    public BadInputException(string path, int line, string cause)
        : this($"{path}({line}): {cause}")
    {
    }

    /// <summary>The errors of a model file, with any warnings.</summary>
    public BadInputException(string path, IReadOnlyList<SourceDiagnostic> diagnostics)
        : this(string.Join('\n', diagnostics.OrderBy(diagnostic => diagnostic.Severity).Take(MostShown).Select(diagnostic => diagnostic.Format(path)))
            + (diagnostics.Count > MostShown ? $"\n... and {diagnostics.Count - MostShown} more." : "")) => Diagnostics = diagnostics;

    public IReadOnlyList<SourceDiagnostic> Diagnostics { get; } = [];
}

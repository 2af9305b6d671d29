namespace ModelDsl.IO;

/// <summary>A file or a setting is refused. The message names the place and the cause.</summary>
/// <param name="message">The place and the cause.</param>
public sealed class BadInputException(string message) : Exception(message)
{
    private const int MostShown = 20;

    /// <summary>A fault on one line of a file.</summary>
    internal BadInputException(string path, int line, string cause)
        : this($"{path}({line}): {cause}")
    {
    }

    internal BadInputException(string path, IReadOnlyList<SourceDiagnostic> diagnostics)
        : this(Listed(path, diagnostics)) => Diagnostics = diagnostics;

    /// <summary>The errors of a model file, with any warnings; otherwise none.</summary>
    public IReadOnlyList<SourceDiagnostic> Diagnostics { get; } = [];

    private static string Listed(string path, IReadOnlyList<SourceDiagnostic> diagnostics) =>
        string.Join('\n',
            diagnostics.OrderBy(diagnostic => diagnostic.Severity).Take(MostShown).Select(diagnostic => diagnostic.Format(path)))
        + (diagnostics.Count > MostShown ? $"\n... and {diagnostics.Count - MostShown} more." : "");
}

namespace ModelDsl.Cli.Models;

internal enum Severity
{
    Error,
    Warning,
}

/// <summary>An error or warning in a model file. Lines and columns count from 1.</summary>
internal sealed record SourceDiagnostic(string Id, Severity Severity, int Line, int Column, string Message)
{
    public static SourceDiagnostic NoModel(string cause) =>
        new("CLI001", Severity.Error, 1, 1, $"{cause}; 'modeldsl new NAME' prints a model to start from");

    public static SourceDiagnostic CannotCreate(ModelClass model, string cause) => new("CLI002", Severity.Error, model.Line, model.Column, cause);

    public static SourceDiagnostic TooDeep(int line, int column, int limit) =>
        new("CLI003", Severity.Error, line, column, $"Brackets are nested more than {limit} deep; use locals or helpers for the inner parts");

    public string Place(string path) => $"{path}({Line},{Column})";

    /// <summary>In the compiler's form, which editors can follow.</summary>
    public string Format(string path) => $"{Place(path)}: {(Severity == Severity.Error ? "error" : "warning")} {Id}: {Message}";
}

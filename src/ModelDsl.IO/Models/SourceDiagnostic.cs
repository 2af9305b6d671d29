namespace ModelDsl.IO;

/// <summary>How grave a <see cref="SourceDiagnostic"/> is.</summary>
public enum Severity
{
    /// <summary>The file cannot be used.</summary>
    Error,

    /// <summary>It can, and may not mean what it seems to.</summary>
    Warning,
}

/// <summary>An error or warning in a model file.</summary>
/// <param name="Id">Its id, under which the manual explains it.</param>
/// <param name="Severity">Which it is.</param>
/// <param name="Line">Its line, from 1.</param>
/// <param name="Column">Its column, from 1.</param>
/// <param name="Message">The cause.</param>
public sealed record SourceDiagnostic(string Id, Severity Severity, int Line, int Column, string Message)
{
    internal static SourceDiagnostic NoModel(string cause) =>
        new("CLI001", Severity.Error, 1, 1, $"{cause}; 'modeldsl new NAME' prints a model to start from");

    internal static SourceDiagnostic CannotCreate(ModelClass model, string cause) =>
        new("CLI002", Severity.Error, model.Line, model.Column, cause);

    internal static SourceDiagnostic TooDeep(int line, int column, int limit) =>
        new("CLI003", Severity.Error, line, column,
            $"Brackets are nested more than {limit} deep; use locals or helpers for the inner parts");

    internal string InWords(string path) => $"{path}({Line},{Column}): {Id}: {Message}";

    /// <summary>In the compiler's form, which editors can follow.</summary>
    internal string Format(string path) => $"{path}({Line},{Column}): {Words.Hyphenated(Severity)} {Id}: {Message}";
}

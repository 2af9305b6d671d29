namespace ModelDsl.IO;

/// <summary>A model file as C#. A file in another language derives from this, and maps names and places back to its own.</summary>
internal class ModelSource(string path, string code)
{
    public const int SizeLimit = 4 << 20;

    public string Path => path;

    public string Code { get; } = code;

    /// <summary>The file's own text, before any translation.</summary>
    public string Text { get; protected init; } = code;

    /// <summary>How the file's language compares the names that the user types.</summary>
    public virtual StringComparer NameComparer => StringComparer.Ordinal;

    /// <summary>How long <c>simulate</c> runs without --time.</summary>
    public virtual double? DefaultDuration => null;

    /// <summary>How long the file itself asks to be run.</summary>
    public virtual double? GivenDuration => null;

    /// <summary>The C# names of the properties that <c>simulate</c> gives beside the states.</summary>
    public virtual IReadOnlyList<string> Quantities => [];

    /// <summary>What the translation warns of, at the file's own lines.</summary>
    public virtual IEnumerable<SourceDiagnostic> Warnings => [];

    /// <summary>Chooses the language by the file's name.</summary>
    public static ModelSource Of(string path, string text) => OdeSource.Reads(path) ? OdeSource.Translate(path, text)
        : string.IsNullOrWhiteSpace(text) ? throw new BadInputException(path, [SourceDiagnostic.NoModel("The file is empty")])
        : new ModelSource(path, text);

    /// <summary>The file's own name for a member of the C# class.</summary>
    public virtual string NameOf(string member) => member;

    /// <summary>The file's own text for a switch that the generator named.</summary>
    public virtual string SwitchName(string name) => name;

    /// <summary>Moves a diagnostic from the C# to its place in the file.</summary>
    public virtual SourceDiagnostic Locate(SourceDiagnostic diagnostic) => diagnostic;
}

using ModelDsl.Xpp;

namespace ModelDsl.IO;

/// <summary>An XPPAUT file, translated. Names, and the places of errors, stay the file's.</summary>
internal sealed class OdeSource(string path, OdeTranslation translation) : ModelSource(path, translation.Source)
{
    private readonly Dictionary<string, string> names = translation.Variables.Concat(translation.Auxiliaries)
        .ToDictionary(name => name.Member, name => name.InFile);

    public override StringComparer NameComparer => StringComparer.OrdinalIgnoreCase;

    public override double? DefaultDuration => translation.Total;

    public override double? GivenDuration => translation.GivenTotal;

    public override IReadOnlyList<string> Quantities { get; } = [.. translation.Auxiliaries.Select(name => name.Member)];

    public override IEnumerable<SourceDiagnostic> Warnings =>
        translation.Warnings.Select(warning => Diagnostic("ODE002", Severity.Warning, warning.Place, warning.Message));

    public static bool Reads(string path) => System.IO.Path.GetExtension(path).ToUpperInvariant() is ".ODE" or ".XPP";

    /// <exception cref="BadInputException">The file is damaged, too large, or uses what is out of scope.</exception>
    public static OdeSource Translate(string path, string text)
    {
        try
        {
            return new OdeSource(path, OdeTranslation.Of(text, System.IO.Path.GetFileNameWithoutExtension(path))) { Text = text };
        }
        catch (OdeException refused)
        {
            throw new BadInputException(path, [Diagnostic("ODE001", Severity.Error, refused.Place, refused.Message)]);
        }
    }

    public override string NameOf(string member) => names.GetValueOrDefault(member, member);

    public override string SwitchName(string name) => translation.Quotations.InFile(name);

    public override SourceDiagnostic Locate(SourceDiagnostic diagnostic) =>
        diagnostic with { Line = translation.LineInFile(diagnostic.Line), Column = 1 };

    private static SourceDiagnostic Diagnostic(string id, Severity severity, Place place, string message) =>
        new(id, severity, place.Line, place.Column, char.ToUpperInvariant(message[0]) + message[1..]);
}

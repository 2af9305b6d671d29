using ModelDsl.Xpp.Binding;
using ModelDsl.Xpp.Reading;
using ModelDsl.Xpp.Writing;

namespace ModelDsl.Xpp;

/// <summary>A name as the .ode file spells it, and the member of the C# class that stands for it.</summary>
internal sealed record OdeName(string InFile, string Member);

/// <summary>A .ode file as a C# model, with what is needed to speak of the model in the file's own terms.</summary>
/// <param name="Source">The C# source.</param>
/// <param name="ClassName">The model's class.</param>
/// <param name="Variables">The states and parameters.</param>
/// <param name="Auxiliaries">The aux quantities, each a public property.</param>
/// <param name="GivenTotal">How long the file asks to be run, if it says.</param>
/// <param name="Lines">For each line of the source, the line of the file that it came from.</param>
/// <param name="Warnings">Lines that may not mean what they seem to.</param>
internal sealed record OdeTranslation(
    string Source,
    string ClassName,
    IReadOnlyList<OdeName> Variables,
    IReadOnlyList<OdeName> Auxiliaries,
    double? GivenTotal,
    IReadOnlyList<int> Lines,
    IReadOnlyList<OdeWarning> Warnings)
{
    /// <summary>How long XPPAUT runs the file.</summary>
    public double Total => GivenTotal ?? 20;

    /// <summary>The file's text for each switch.</summary>
    public Quotations Quotations { get; init; } = new();

    /// <summary>Translates the text of a file. The file's name, without its folder or extension, names the class.</summary>
    /// <exception cref="OdeException">The file is damaged, too large, or uses what is out of scope.</exception>
    public static OdeTranslation Of(string text, string name)
    {
        var warnings = new List<OdeWarning>();
        List<Statement> statements = Unread.Remove(StatementParser.Parse(text, warnings), warnings);
        OdeModel model = new(statements, warnings);
        return new ClassWriter(model, name).Write([.. warnings.Distinct().OrderBy(warning => warning.Place.Line)]);
    }

    /// <summary>The line of the file behind a line of the source, both counted from 1.</summary>
    public int LineInFile(int sourceLine) => Lines[Math.Clamp(sourceLine, 1, Lines.Count) - 1];
}

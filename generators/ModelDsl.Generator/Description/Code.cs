using System.Globalization;
using Microsoft.CodeAnalysis.CSharp;

namespace ModelDsl.Generator.Description;

/// <summary>Names, text and numbers as C#, the same in every culture.</summary>
internal static class Code
{
    public static bool IsIdentifier(string name) => SyntaxFacts.IsValidIdentifier(name);

    public static string Identifier(string name) => SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : "@" + name;

    public static string Text(string text) => SymbolDisplay.FormatLiteral(text, quote: true);

    public static string Number(int value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Number(double value)
    {
        if (double.IsNaN(value) || double.IsInfinity(value))
            return double.IsNaN(value) ? "double.NaN" : value > 0 ? "double.PositiveInfinity" : "double.NegativeInfinity";

        // "R" does not always round-trip on .NET Framework, where Visual Studio runs generators.
        string text = value.ToString("R", CultureInfo.InvariantCulture);
        if (double.Parse(text, CultureInfo.InvariantCulture) != value)
            text = value.ToString("G17", CultureInfo.InvariantCulture);
        return text.IndexOfAny(['.', 'E']) < 0 ? text + ".0" : text;
    }

    public static string Truth(bool value) => value ? "true" : "false";
}

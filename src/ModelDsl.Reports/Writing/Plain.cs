using System.Globalization;
using System.Text;

namespace ModelDsl.Reports.Writing;

/// <summary>Keeps users' text as text, wherever it goes.</summary>
internal static class Plain
{
    private const int LongestFileName = 80;

    public static string FileName(string name) => name.Length == 0
        ? throw new ArgumentException("The name is empty.", nameof(name))
        : string.Concat(name.Take(LongestFileName).Select(letter => char.IsLetterOrDigit(letter) || letter == '_' ? letter : '-'));

    /// <summary>A spreadsheet runs a cell that begins like a formula; an apostrophe stops it.</summary>
    public static string Spreadsheet(string text) => text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text;

    /// <summary>One line that XML can hold.</summary>
    public static string Line(string text)
    {
        var line = new StringBuilder();
        foreach (Rune rune in text.EnumerateRunes())
            line.Append(Rune.GetUnicodeCategory(rune) == UnicodeCategory.Control || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString());
        return line.ToString();
    }
}

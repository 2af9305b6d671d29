using ModelDsl.Reports.Writing;

namespace ModelDsl.Reports;

/// <summary>Fits labels to their room without a font at hand, from generous widths of Helvetica.</summary>
internal static class Lettering
{
    /// <summary>In units of the font's size.</summary>
    public static double Width(string text) => text.Sum(Advance);

    /// <summary>A label of at most a width in pixels, in which OxyPlot finds no subscript or superscript.</summary>
    public static string Label(string text, double room)
    {
        int length = 0;
        for (double left = room / Look.FontSize; length < text.Length && left >= Advance(text[length]); length++)
            left -= Advance(text[length]);
        return Plain.Line(length < text.Length ? text[..(length - 1)] + "…" : text)
            .Replace("_{", "_\u200B{", StringComparison.Ordinal)
            .Replace("^{", "^\u200B{", StringComparison.Ordinal);
    }

    private static double Advance(char letter) => letter switch
    {
        ' ' or '.' or ',' or 'i' or 'j' or 'l' or 't' or 'f' or 'I' or '/' => 0.3,
        '(' or ')' or '-' or 'r' => 0.36,
        'm' or 'w' or 'M' or 'W' or '…' or >= '\u2E80' => 1,
        >= 'A' and <= 'Z' or > '\u007F' => 0.72,
        _ => 0.57,
    };
}

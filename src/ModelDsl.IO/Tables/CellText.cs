using System.Text.RegularExpressions;

namespace ModelDsl.IO;

/// <summary>What the text of one cell says by itself.</summary>
internal static partial class CellText
{
    private const int LongestShown = 40;

    /// <summary>Takes a point or a comma as the decimal mark.</summary>
    public static bool TryNumber(string cell, out double value) =>
        Numbers.TryParse(cell.Replace(',', '.'), out value) && cell[^1] != ',' && cell[0] != ',';

    public static bool IsNumber(string cell) => TryNumber(cell, out _);

    /// <summary>Whether a number such as 1,250 or 1.250 could as well have a mark between its thousands.</summary>
    public static bool MayBeThousands(string cell) => cell is [.., '.' or ',', _, _, _] && Thousands().IsMatch(cell);

    /// <summary>What programs write where a number is lacking.</summary>
    public static bool IsMissingValue(string cell) => Missing().IsMatch(cell) || StartsWithSpreadsheetError(cell);

    public static bool StartsWithSpreadsheetError(ReadOnlySpan<char> text) => SpreadsheetError().IsMatch(text);

    /// <summary>A heading without its unit, as "Time" of "Time (ms)".</summary>
    public static string Name(string heading) =>
        heading.IndexOfAny(['(', '[']) is > 0 and int unit ? heading[..unit].TrimEnd() : heading;

    public static string Quote(string cell) => $"'{(cell.Length > LongestShown ? cell[..LongestShown] + "..." : cell)}'";

    /// <summary>Completes "Column 2 ..." for a cell that is no number.</summary>
    public static string Fault(string cell) => cell.Length == 0 ? "is empty, where a number is needed. Fill it in, or remove the row."
        : Grouped().IsMatch(cell) ? $"holds {Quote(cell)}. Write numbers without marks between the thousands."
        : $"holds {Quote(cell)}, which is not a finite number. Correct it, or remove the row.";

    [GeneratedRegex(@"^[-+−]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Thousands();

    [GeneratedRegex(@"^[-+−]?[0-9]{1,3}([.,'\s][0-9]{3})+([.,][0-9]+)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^[-+]?(nan|n/?a|null|inf|infinity|∞|[0-9.]+e\+?[0-9]{3,})$", RegexOptions.IgnoreCase)]
    private static partial Regex Missing();

    [GeneratedRegex(@"^#(N/A|NV|[A-Z/0]{3,8}[!?])")]
    private static partial Regex SpreadsheetError();
}

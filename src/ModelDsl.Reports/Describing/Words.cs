using System.Globalization;
using System.Numerics;

namespace ModelDsl.Reports;

/// <summary>Numbers and lists, as messages and summaries give them. The tool compiles this file too.</summary>
internal static class Words
{
    public const int MostListed = 12;

    public static string Number(double value) => Number(value, 10);

    public static string Number(double value, int digits) =>
        double.IsNaN(value) ? "undefined" : (value + 0.0).ToString("G" + digits, CultureInfo.InvariantCulture).Replace('E', 'e');

    public static string Number(Complex value, int digits) => value.Imaginary == 0
        ? Number(value.Real, digits)
        : $"{Number(value.Real, digits)}{(value.Imaginary < 0 ? '-' : '+')}{Number(Math.Abs(value.Imaginary), digits)}i";

    public static string Phase(double phase) => phase.ToString("F5", CultureInfo.InvariantCulture);

    public static string Stability(bool isStable) => isStable ? "stable" : "unstable";

    public static string Count(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>"a, b and c", or "none".</summary>
    public static string List(IEnumerable<string> items) => items.ToArray() switch
    {
        [] => "none",
        [var only] => only,
        [.. var first, var last] => $"{string.Join(", ", first)} and {last}",
    };

    /// <summary>The first few, between commas.</summary>
    public static string Some(IEnumerable<string> items) => items.ToArray() switch
    {
        [] => "none",
        { Length: > MostListed } many => $"{string.Join(", ", many[..MostListed])} and {many.Length - MostListed} more",
        var few => string.Join(", ", few),
    };

    /// <summary>PeriodDoubling becomes period-doubling.</summary>
    public static string Hyphenated(Enum kind) =>
        string.Concat($"{kind}".Select((letter, i) => (char.IsUpper(letter) && i > 0 ? "-" : "") + char.ToLowerInvariant(letter)));

    /// <summary>A model's name at the start of a sentence. A class keeps its own spelling.</summary>
    public static string Subject(string name) => name.StartsWith("the ", StringComparison.Ordinal) ? "T" + name[1..] : name;

    /// <summary>Text quoted from a file must not steer the terminal.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) && letter is not ('\n' or '\r' or '\t') ? '?' : letter));
}

namespace ModelDsl.Benchmarks.Harness;

/// <summary>A Markdown table that prints each row as soon as it is measured.</summary>
internal sealed class Table
{
    private readonly int[] widths;

    /// <param name="headings">The columns' headings; trailing spaces widen a column.</param>
    public Table(params string[] headings)
    {
        widths = Array.ConvertAll(headings, heading => heading.Length);
        Row(headings);
        Row(Array.ConvertAll(widths, width => new string('-', width)));
    }

    public static string Milliseconds(double seconds) => Figure(1e3 * seconds);

    public static string Ratio(double ratio) => Figure(ratio) + "x";

    /// <summary>Three significant digits, without an exponent.</summary>
    public static string Figure(double value) => value.ToString(value >= 99.95 ? "F0" : value >= 9.995 ? "F1" : value >= 0.9995 ? "F2" : "G3", null);

    public void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells.Select((cell, i) => cell.PadRight(widths[i])))} |");
}

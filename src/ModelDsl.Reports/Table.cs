using System.Globalization;
using ModelDsl.Reports.Writing;
using nietras.SeparatedValues;

namespace ModelDsl.Reports;

/// <summary>Rows of numbers and text, for the page and for a CSV file.</summary>
public sealed class Table
{
    private readonly List<object?[]> rows = [];
    private readonly IReadOnlyList<double>[]? numbers;

    /// <summary>Makes an empty table.</summary>
    /// <param name="name">Its file's name without the extension. Anything but letters, digits, '-' and '_' becomes '-'.</param>
    /// <param name="title">Its caption on the page.</param>
    /// <param name="columns">The column headings.</param>
    public Table(string name, string title, params IEnumerable<string> columns) =>
        (Name, Title, Columns) = (Plain.FileName(name), title, [.. columns]);

    private Table(string name, string title, (string Heading, IReadOnlyList<double> Values)[] columns)
        : this(name, title, columns.Select(column => column.Heading))
    {
        numbers = [.. columns.Select(column => column.Values)];
        if (numbers.Length == 0 || numbers.Any(values => values.Count != numbers[0].Count))
            throw new ArgumentException("A table needs columns, all of one length.", nameof(columns));
    }

    /// <summary>Its file's name without the extension.</summary>
    public string Name { get; }

    /// <summary>Its caption on the page.</summary>
    public string Title { get; }

    /// <summary>The column headings.</summary>
    public IReadOnlyList<string> Columns { get; }

    internal IEnumerable<object?[]> Rows =>
        Enumerable.Range(0, numbers?[0].Count ?? 0).Select(i => Array.ConvertAll(numbers!, values => (object?)values[i])).Concat(rows);

    /// <summary>Makes a table from whole columns of numbers, without copying them.</summary>
    public static Table FromColumns(string name, string title, params IEnumerable<(string Heading, IReadOnlyList<double> Values)> columns) =>
        new(name, title, columns.ToArray());

    /// <summary>Adds a row. A cell is a number, a <see cref="bool"/> or text; null and numbers that are not finite leave it empty.</summary>
    public Table Row(params object?[] cells)
    {
        if (cells.Length != Columns.Count)
            throw new ArgumentException($"The row has {cells.Length} cells, and the table {Columns.Count} columns.", nameof(cells));
        rows.Add([.. cells]);
        return this;
    }

    /// <summary>Writes the table with commas, a header, and digits that read back to the same numbers, whatever the culture.</summary>
    public void WriteCsv(TextWriter writer)
    {
        // The headings go in as a row, as Sep's own header refuses two columns of one name.
        using SepWriter csv = Sep.New(',').Writer(options => options with { Escape = true, WriteHeader = false }).To(writer, leaveOpen: true);
        foreach (object?[] cells in Rows.Prepend([.. Columns]))
        {
            using SepWriter.Row row = csv.NewRow();
            for (int i = 0; i < cells.Length; i++)
                row[i].Set(IsNumber(cells[i]) ? Format(cells[i], "R") : Plain.Spreadsheet(Format(cells[i], "R")));
        }
    }

    /// <summary>Saves <see cref="WriteCsv"/>'s output, whole or not at all.</summary>
    public void SaveCsv(string path) => WholeFile.WriteText(path, WriteCsv);

    internal static bool IsNumber(object? cell) => cell is double or float or decimal or int or long or short or sbyte or uint or ulong;

    internal static string Format(object? cell, string digits) => cell switch
    {
        double number => double.IsFinite(number) ? (number + 0.0).ToString(digits, CultureInfo.InvariantCulture).Replace('E', 'e') : "",
        float number => Format((double)number, digits),
        bool truth => truth ? "true" : "false",
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    };
}

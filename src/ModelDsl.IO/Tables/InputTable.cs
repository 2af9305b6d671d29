namespace ModelDsl.IO;

/// <summary>A table as people save it. The separator, the decimal mark and the headings are found; what has two readings is refused.</summary>
/// <remarks>Cells stay text until they are asked for, so columns that nobody uses may hold anything.</remarks>
public sealed class InputTable
{
    internal const int SizeLimit = 128 << 20, MostRows = 2_000_000, MostCells = 20_000_000;

    private readonly TableRow[] headings, rows;
    private readonly char separator;
    private readonly Dictionary<(char Mark, int? Column), bool> decimals = [];

    internal InputTable(string path, string text)
    {
        Path = path;
        if (text.AsSpan().Count('\n') > MostRows)
            throw new BadInputException($"{path}: the table has more than the limit of {MostRows} lines.");
        separator = RowSplitter.Detect(text);
        if (text.AsSpan().Count(separator) > MostCells)
            throw new BadInputException($"{path}: the table has more than the limit of {MostCells} cells.");

        List<TableRow> all = [.. new RowSplitter(text, separator).Rows()];
        (headings, rows) = TableLayout.Of(all, separator);
        if (rows.Length == 0)
            throw new BadInputException(path, all.Count == 0 ? 1 : all[^1].Line,
                all.Count == 0 ? "the file is empty." : "the table has no rows of data.");
        Width = Math.Max(rows.Max(row => row.Width), headings is [var nearest, ..] ? nearest.Width : 0);
        RequireHeadingsOverNumbers();
    }

    /// <summary>The file.</summary>
    public string Path { get; }

    /// <summary>The number of rows of data, at least 1.</summary>
    public int Count => rows.Length;

    /// <summary>The number of columns.</summary>
    public int Width { get; }

    internal bool HasHeadings => headings.Length > 0;

    /// <summary>Reads a file of up to 128 MB, 2 million lines and 20 million cells.</summary>
    /// <exception cref="BadInputException">It cannot be read, is too large, or has no rows of data.</exception>
    public static InputTable Read(string path) => new(path, TextFile.Read(path, SizeLimit));

    /// <summary>The line of the file, from 1, on which a row starts.</summary>
    public int Line(int row) => rows[row].Line;

    /// <summary>A column's heading; empty if it has none.</summary>
    public string Heading(int column) =>
        headings.Select(row => row[column]).FirstOrDefault(cell => cell is [not ('(' or '['), ..]) ?? "";

    /// <summary>The column with the earliest of these headings, whatever its unit, and in any case if none matches exactly;
    /// null if there is none.</summary>
    public int? Column(params IEnumerable<string> names)
    {
        IEnumerable<(TableRow Row, int[] Columns)> matches =
            from row in headings
            from name in names
            from comparer in new[] { StringComparer.Ordinal, StringComparer.OrdinalIgnoreCase }
            select (row, Enumerable.Range(0, row.Width)
                .Where(column => comparer.Equals(row[column], name) || comparer.Equals(CellText.Name(row[column]), name)).ToArray());
        return matches.FirstOrDefault(match => match.Columns.Length > 0) switch
        {
            (_, null) => null,
            (_, [int only]) => only,
            var (row, several) => throw new BadInputException(Path, row.Line,
                $"columns {Words.List(several.Select(column => $"{column + 1}"))} are each headed "
                + $"{CellText.Quote(CellText.Name(row[several[0]]))}; rename all but one."),
        };
    }

    /// <summary>A cell as written; empty if the row ends before it.</summary>
    public string Text(int row, int column) => rows[row][column];

    /// <summary>A cell that must be a finite number.</summary>
    public double Number(int row, int column)
    {
        string cell = rows[row][column];
        if (!CellText.TryNumber(cell, out double value))
            throw Fault(row, $"{Describe(column)} {CellText.Fault(cell)}");
        return !CellText.MayBeThousands(cell) || IsDecimalMark(cell[^4], column)
            ? value
            : throw Fault(row, $"{Describe(column)} holds {CellText.Quote(cell)}, "
                + $"which may mean {Words.Number(value)} or {Words.Number(1000 * value)}. "
                + "Use one decimal mark throughout, and no mark between the thousands.");
    }

    /// <summary>A whole column of numbers.</summary>
    public double[] Numbers(int column) => [.. Enumerable.Range(0, Count).Select(row => Number(row, column))];

    /// <summary>The refusal of a row, with its file and line.</summary>
    internal BadInputException Fault(int row, string cause) => new(Path, Line(row), cause);

    /// <summary>"column 2 ('Z')".</summary>
    internal string Describe(int column) =>
        $"column {column + 1}{(Heading(column) is { Length: > 0 } heading ? $" ({CellText.Quote(heading)})" : "")}";

    /// <summary>For tables with no optional column: between commas or spaces, a cell more or less shifts the others unseen.</summary>
    internal void RequireEvenRows()
    {
        static int NumberCount(TableRow row) => row.Cells.TakeWhile(CellText.IsNumber).Count();

        if (separator != RowSplitter.Blanks && (separator != ',' || HasHeadings))
            return;
        int uneven =
            Array.FindIndex(rows, row => row.Cells.Length != rows[0].Cells.Length && NumberCount(row) != NumberCount(rows[0]));
        if (uneven >= 0)
            throw Fault(uneven, $"this row has {Words.Count(rows[uneven].Width, "cell")} and line {Line(0)} has "
                + $"{rows[0].Width}, so the columns are ambiguous. {SplitHint}");
    }

    private string SplitHint => separator == ','
        ? "If numbers have commas in them, put semicolons between the columns."
        : "Give every row the same columns, with no spaces inside numbers.";

    /// <summary>Numbers beyond the last heading are the halves of numbers that held a separator,
    /// unless every row has them and points mark the decimals.</summary>
    private void RequireHeadingsOverNumbers()
    {
        if (!HasHeadings || separator is not (',' or RowSplitter.Blanks))
            return;
        int named = headings[0].Cells.Length;
        int wide = Array.FindIndex(rows, row => row.Cells.Length > named && CellText.IsNumber(row[named]));
        if (wide >= 0 && (!ShowsDecimals('.', null) || rows.Any(row => row.Cells.Length != rows[wide].Cells.Length)))
            throw Fault(wide, $"this row has {rows[wide].Width} cells under "
                + $"{Words.Count(named, "heading")}, so the columns are ambiguous. {SplitHint}");
    }

    /// <summary>Whether the other numbers, in the column first and then in the table, show this mark to be the decimal one.</summary>
    private bool IsDecimalMark(char mark, int column)
    {
        char other = mark == '.' ? ',' : '.';
        return !ShowsDecimals(other, column)
            && (ShowsDecimals(mark, null) || (!ShowsDecimals(other, null) && (mark == '.' || separator == ';')));
    }

    /// <summary>Whether a column, or the table, has a number in which the mark can only be decimal.</summary>
    private bool ShowsDecimals(char mark, int? column)
    {
        bool Shows(string cell) => cell.Contains(mark) && CellText.IsNumber(cell) && !CellText.MayBeThousands(cell);

        if (!decimals.TryGetValue((mark, column), out bool shows))
            decimals[(mark, column)] = shows = rows.Any(row => column is { } only ? Shows(row[only]) : row.Cells.Any(Shows));
        return shows;
    }
}

namespace ModelDsl.IO;

/// <summary>Tells a table's titles and headings from its data.</summary>
internal static class TableLayout
{
    private const int SampleRows = 300, MostHeadingRows = 3;

    /// <summary>The rows that may name the columns, the nearest to the data first, and the rows of data.</summary>
    public static (TableRow[] Headings, TableRow[] Data) Of(List<TableRow> rows, char separator)
    {
        TableRow[] sample = [.. Enumerable.Reverse(rows)
            .Where(row => !row.IsComment && row.Cells.Any(CellText.IsNumber)).Take(SampleRows)];
        if (sample.Length == 0)
            return ([.. rows.Where(row => !row.IsComment).Take(1)], [.. rows.Where(row => !row.IsComment).Skip(1)]);

        int width = sample.Select(row => row.Width).Order().ElementAt(sample.Length / 2);
        int[] numeric = [.. Enumerable.Range(0, width)
            .Where(column => 2 * sample.Count(row => CellText.IsNumber(row[column])) >= sample.Length).Take(2)];
        int start = Math.Max(0, rows.FindIndex(row => !row.IsComment && numeric.All(column => CellText.IsNumber(row[column]))));

        // A first row with a bad cell must be refused, not taken for a heading.
        bool IsDamaged(int row) => IsDamagedData(rows[row], numeric, width, isTopmost: row == 0 || rows[row - 1].Width < 2);
        for (int above = start - 1; above >= 0 && (rows[above].IsComment || IsDamaged(above)); above--)
            start = rows[above].IsComment ? start : above;

        TableRow[] data = [.. rows.Skip(start).Where(row => !row.IsComment)];
        IEnumerable<TableRow> candidates = rows.Take(start).Reverse().Take(MostHeadingRows);
        TableRow[] headings = separator == RowSplitter.Blanks
            ? [.. candidates.Select(WithUnitsAttached).Select(row => OverRowNames(row, data)).Where(row => row.Width == width)]
            : [.. candidates.Select(row => OverRowNames(row, data)).TakeWhile(row => row.Width >= Math.Min(2, width))];

        // A spreadsheet's table need not start in its first column.
        int margin = data[0][0].Length > 0 ? 0 : headings.Concat(data).Min(row => Array.FindIndex(row.Cells, cell => cell.Length > 0));
        TableRow Trim(TableRow row) => margin > 0 ? row with { Cells = row.Cells[margin..] } : row;
        return (Array.ConvertAll(headings, Trim), Array.ConvertAll(data, Trim));
    }

    private static bool IsDamagedData(TableRow row, int[] numeric, int width, bool isTopmost)
    {
        string[] cells = Array.ConvertAll(numeric, column => row[column]);
        if (cells.Any(CellText.IsMissingValue))
            return true;

        // A title such as "Cell 3", or headings that number the trials, begin with a word and have only whole numbers.
        bool isHeading = isTopmost && cells is [[var letter, ..], ..] && char.IsLetter(letter)
            && !cells.Any(cell => CellText.IsNumber(cell) && !cell.All(char.IsAsciiDigit));
        return !isHeading && (row.Width <= width || !isTopmost) && cells.Any(CellText.IsNumber);
    }

    /// <summary>Between spaces, "time (ms)" is still one heading.</summary>
    private static TableRow WithUnitsAttached(TableRow row)
    {
        List<string> cells = [];
        foreach (string cell in row.Cells)
        {
            if (cell is ['(' or '[', ..] && cells is [.., [not ('(' or '['), ..]])
                cells[^1] += " " + cell;
            else
                cells.Add(cell);
        }

        return row with { Cells = [.. cells] };
    }

    /// <summary>R numbers its rows in a first column that has no heading.</summary>
    private static TableRow OverRowNames(TableRow heading, TableRow[] data) =>
        heading.Cells.Length > 1 && data.Length > 3
            && data.Index().All(row => row.Item.Cells.Length == heading.Cells.Length + 1 && row.Item[0] == $"{row.Index + 1}")
            ? heading with { Cells = ["", .. heading.Cells] }
            : heading;
}

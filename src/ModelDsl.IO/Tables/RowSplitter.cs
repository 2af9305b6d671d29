using System.Text;

namespace ModelDsl.IO;

/// <summary>Cuts a table's text into rows and cells.</summary>
/// <remarks>CSV libraries take neither runs of spaces as one separator, nor a title with a lone quotation mark.</remarks>
internal sealed class RowSplitter(string text, char separator)
{
    /// <summary>Stands for any run of spaces and tabs.</summary>
    public const char Blanks = ' ';

    private const int SampleRows = 300, SampleLength = 1 << 20, LongestQuote = 10_000;

    /// <summary>Of two that read the text equally well, the first is taken: a comma may also be a decimal mark.</summary>
    private static readonly char[] Separators = ['\t', ';', '|', Blanks, ','];

    private int at, line = 1;

    /// <summary>The separator that makes the most rows begin with two numbers.</summary>
    public static char Detect(string text)
    {
        if (text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && text.AsSpan(4) is [not '\n' and var declared, '\n', ..])
            return declared;

        string sample = text[..Math.Min(text.Length, SampleLength)];
        return Separators.MaxBy(separator =>
        {
            TableRow[] rows = [.. new RowSplitter(sample, separator).Rows().Where(row => !row.IsComment).Take(SampleRows)];
            return (rows.Sum(Score), separator == Blanks ? 0 : rows.Count(row => row.Cells.Length > 1), separator == Blanks);
        });
    }

    /// <summary>The rows that hold anything.</summary>
    public IEnumerable<TableRow> Rows()
    {
        List<string> cells = [];
        for (; at < text.Length; at++, line++, cells.Clear())
        {
            int first = line;
            bool isComment = SkipCommentMark();
            do
                cells.Add(Cell(mayQuote: !isComment));
            while (SkipSeparator());

            if (!cells.TrueForAll(IsRule))
                yield return new TableRow(first, [.. cells], isComment);
        }
    }

    private static int Score(TableRow row) =>
        row.Cells.Where(cell => cell.Length > 0).Take(2).Count(CellText.IsNumber) == 2 ? 2
        : row.Cells.Count(CellText.IsNumber) >= 2 ? 1 : 0;

    /// <summary>Empty, or part of a line drawn under the headings.</summary>
    private static bool IsRule(string cell) => cell.Length != 1 && !cell.AsSpan().ContainsAnyExcept("-=:+");

    private bool SkipCommentMark()
    {
        SkipBlanks();
        ReadOnlySpan<char> rest = text.AsSpan(at);
        int length = rest switch
        {
            ['#', ..] => CellText.StartsWithSpreadsheetError(rest) ? 0 : 1,
            ['%', ..] => 1,
            ['/', '/', ..] => 2,
            ['`', '`', '`', ..] => 3,
            _ => 0,
        };
        at += length;
        return length > 0;
    }

    private void SkipBlanks()
    {
        while (at < text.Length && (text[at] == ' ' || (text[at] == '\t' && separator != '\t')))
            at++;
    }

    private bool SkipSeparator()
    {
        if (separator == Blanks)
            SkipBlanks();
        if (at == text.Length || text[at] == '\n')
            return false;
        at += separator == Blanks ? 0 : 1;
        return true;
    }

    private bool EndsCell(int index) =>
        index == text.Length || text[index] == '\n' || text[index] == separator || (separator == Blanks && text[index] == '\t');

    private string Cell(bool mayQuote)
    {
        SkipBlanks();
        if (mayQuote && at < text.Length && text[at] == '"' && Quoted() is { } quoted)
            return quoted;
        int start = at;
        while (!EndsCell(at))
            at++;
        return text.AsSpan(start..at).Trim().ToString();
    }

    /// <summary>Null if the quotation does not close at the end of a cell; the mark is then plain text.</summary>
    private string? Quoted()
    {
        var cell = new StringBuilder();
        for (int i = at + 1; i < text.Length && i - at < LongestQuote; cell.Append(text[i++]))
        {
            if (text[i] != '"' || (++i < text.Length && text[i] == '"'))
                continue;
            while (!EndsCell(i) && text[i] == ' ')
                i++;
            if (!EndsCell(i))
                return null;
            line += text.AsSpan(at..i).Count('\n');
            at = i;
            return cell.ToString().Trim();
        }

        return null;
    }
}

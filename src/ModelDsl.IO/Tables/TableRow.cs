namespace ModelDsl.IO;

/// <summary>A row of a user's table: its cells, trimmed and unquoted, and the line of the file on which it starts.</summary>
internal sealed record TableRow(int Line, string[] Cells, bool IsComment)
{
    /// <summary>The cells up to the last that holds anything.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    /// <summary>A cell, which is empty beyond the row's end.</summary>
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

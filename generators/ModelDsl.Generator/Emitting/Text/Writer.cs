using System.Text;

namespace ModelDsl.Generator.Emitting.Text;

/// <summary>Indented source text, with the same line ends everywhere.</summary>
internal sealed class Writer
{
    private readonly StringBuilder text = new();
    private int indent;
    private bool isAtBlockStart = true;

    public void Line(string line)
    {
        text.Append(' ', 4 * indent).Append(line).Append('\n');
        isAtBlockStart = line == "{";
    }

    /// <summary>A blank line, unless a block has just begun.</summary>
    public void Gap()
    {
        if (!isAtBlockStart)
            text.Append('\n');
        isAtBlockStart = true;
    }

    /// <summary>Begins a member with a line on what it is.</summary>
    public void Summary(string summary)
    {
        Gap();
        Line($"/// <summary>{summary}</summary>");
    }

    public void Block(string header, Action body, string close = "}")
    {
        Line(header);
        Line("{");
        indent++;
        body();
        indent--;
        Line(close);
    }

    public override string ToString() => text.ToString();
}

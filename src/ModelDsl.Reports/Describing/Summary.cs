using Spectre.Console;

namespace ModelDsl.Reports;

/// <summary>A screen of text for a person: sentences, labelled facts and small tables.</summary>
internal sealed class Summary
{
    private const int MostRows = 12;

    /// <summary>Each is a line of text, or the rows of a grid.</summary>
    private readonly List<object> parts = [];
    private List<string[]>? facts;

    public void Line(string text)
    {
        parts.Add(text);
        facts = null;
    }

    /// <summary>Facts that follow each other are aligned.</summary>
    public void Fact(string label, string value)
    {
        if (facts is null)
            parts.Add(facts = []);
        facts.Add([label, value]);
    }

    /// <summary>A table under its headings, cut short if it would not fit the screen.</summary>
    public void Table(List<string[]> lines)
    {
        parts.Add(lines.Take(1 + MostRows).ToList());
        facts = null;
        if (lines.Count > 1 + MostRows)
            Line($"  ... and {lines.Count - 1 - MostRows} more; the JSON (--json) gives them all.");
    }

    public override string ToString() => string.Concat(
        parts.Select(part => (part is List<string[]> rows ? Align(rows) : Words.Printable((string)part)) + Environment.NewLine));

    private static string Align(List<string[]> rows)
    {
        var grid = new Spectre.Console.Grid();
        grid.AddColumns(rows[0].Length);
        foreach (string[] row in rows)
            grid.AddRow([.. row.Select(cell => new Text(Words.Printable(cell)))]);

        using var text = new StringWriter();
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(text),
            Ansi = AnsiSupport.No,
            ColorSystem = ColorSystemSupport.NoColors,
            Interactive = InteractionSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        console.Profile.Width = 118;
        console.Write(grid);
        return string.Join(Environment.NewLine, text.ToString().TrimEnd().Split('\n').Select(line => "  " + line.TrimEnd()));
    }
}

using Spectre.Console;

namespace ModelDsl.Cli.Output;

/// <summary>A screen of text for a person: sentences, labelled facts and small tables.</summary>
internal sealed class Summary
{
    private const int MostRows = 12;

    /// <summary>Each is a line of text, or the rows of a grid.</summary>
    private readonly List<object> parts = [];
    private List<string[]>? facts;

    public Summary Line(string text = "")
    {
        parts.Add(text);
        facts = null;
        return this;
    }

    /// <summary>Facts that follow each other are aligned.</summary>
    public Summary Fact(string label, string value)
    {
        if (facts is null)
            parts.Add(facts = []);
        facts.Add([label, value]);
        return this;
    }

    /// <summary>A table, cut short if it would not fit the screen.</summary>
    public Summary Table(string[] headings, IEnumerable<string[]> rows)
    {
        List<string[]> all = [.. rows];
        parts.Add(all.Take(MostRows).Prepend(headings).ToList());
        facts = null;
        return all.Count > MostRows ? Line($"  ... and {all.Count - MostRows} more; --json gives them all.") : this;
    }

    public void Write(TextWriter writer)
    {
        foreach (object part in parts)
            writer.WriteLine(part is List<string[]> rows ? Align(rows) : Words.Printable((string)part));
    }

    private static string Align(List<string[]> rows)
    {
        var grid = new Grid();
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

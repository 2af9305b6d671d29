using ModelDsl.Reports.Writing;

namespace ModelDsl.Reports;

/// <summary>A page of text, figures and tables, in the order in which they are added. Each file is saved whole or not at all.</summary>
/// <param name="title">The page's heading.</param>
/// <param name="answer">The result in a sentence, shown under the heading.</param>
public sealed class Report(string title, string answer)
{
    private readonly List<object> parts = [];
    private readonly List<Table> tables = [];

    /// <summary>The page's heading.</summary>
    public string Title { get; } = title;

    /// <summary>The result in a sentence.</summary>
    public string Answer { get; } = answer;

    /// <summary>What the reader must know before trusting the result; shown under the answer.</summary>
    public IList<string> Warnings { get; } = [];

    /// <summary>The last line of the page, such as the command that made it.</summary>
    public string? Footer { get; set; }

    /// <summary>The figures that <see cref="SaveSvg"/> writes.</summary>
    public IEnumerable<Figure> Figures => parts.OfType<Figure>();

    /// <summary>The tables that <see cref="SaveCsv"/> writes: those added, and the numbers behind each figure.</summary>
    public IEnumerable<Table> Tables => Figures.Where(figure => figure.SavesData).Select(figure => figure.ToTable()).Concat(tables);

    /// <summary>Starts a section, with a paragraph under its heading if one is given.</summary>
    public Report Section(string heading, string? text = null)
    {
        parts.Add(new Section(heading, text));
        return this;
    }

    /// <summary>Shows a figure.</summary>
    /// <exception cref="ArgumentException">The report already has a figure or table of that name.</exception>
    public Report Add(Figure figure)
    {
        RequireNew(figure.Name);
        parts.Add(figure);
        return this;
    }

    /// <summary>Shows a table. The page has its first 200 rows, and the CSV file all.</summary>
    /// <exception cref="ArgumentException">The report already has a figure or table of that name.</exception>
    public Report Add(Table table)
    {
        AddData(table);
        parts.Add(table);
        return this;
    }

    /// <summary>Adds a table to the CSV files, and not to the page.</summary>
    /// <exception cref="ArgumentException">The report already has a figure or table of that name.</exception>
    public Report AddData(Table table)
    {
        RequireNew(table.Name);
        tables.Add(table);
        return this;
    }

    /// <summary>Writes the page: one HTML document with inline SVG, no script and nothing to fetch.</summary>
    public void WriteHtml(TextWriter writer) => new Page(writer).Write(this, parts);

    /// <summary>Saves the page.</summary>
    public void SaveHtml(string path) => WholeFile.WriteText(path, WriteHtml);

    /// <summary>Saves each of <see cref="Tables"/> as NAME.csv in a folder, which is made if need be.</summary>
    public void SaveCsv(string folder)
    {
        foreach (Table table in Tables)
            table.SaveCsv(Path.Combine(folder, table.Name + ".csv"));
    }

    /// <summary>Saves each figure as NAME.svg in a folder, which is made if need be.</summary>
    public void SaveSvg(string folder)
    {
        foreach (Figure figure in Figures)
            figure.SaveSvg(Path.Combine(folder, figure.Name + ".svg"));
    }

    // Names become file names, and some file systems ignore case.
    private void RequireNew(string name)
    {
        if (Figures.Select(figure => figure.Name).Concat(tables.Select(table => table.Name)).Contains(name, StringComparer.OrdinalIgnoreCase))
            throw new ArgumentException($"The report already has a part named '{name}'.", nameof(name));
    }
}

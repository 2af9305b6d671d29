using System.Net;
using System.Text;

namespace ModelDsl.Reports.Writing;

/// <summary>Writes a report as HTML.</summary>
internal sealed class Page(TextWriter html)
{
    private const int RowsShown = 200;

    public void Write(Report report, IEnumerable<object> parts)
    {
        using var style = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream("page.css")!);

        // The empty icon keeps a browser from asking for one.
        html.WriteLine($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <link rel="icon" href="data:,">
            <title>{Text(report.Title)}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            <main>
            <h1>{Text(report.Title)}</h1>
            <p class="answer">{Text(report.Answer)}</p>
            """);
        foreach (string warning in report.Warnings)
            html.WriteLine($"<p class=\"warning\"><b>Warning.</b> {Text(warning)}</p>");
        foreach (object part in parts)
        {
            if (part is Figure figure)
                Write(figure);
            else if (part is Table table)
                Write(table);
            else if (part is Section section)
                html.WriteLine($"<h2>{Text(section.Heading)}</h2>{(section.Text is null ? "" : $"<p>{Text(section.Text)}</p>")}");
        }

        if (report.Footer is not null)
            html.WriteLine($"<footer>{Text(report.Footer)}</footer>");
        html.WriteLine("</main>\n</body>\n</html>");
    }

    private static string Text(string text) => WebUtility.HtmlEncode(Plain.Line(text));

    private void Write(Figure figure)
    {
        string svg = figure.ToSvg(), file = Convert.ToBase64String(Encoding.UTF8.GetBytes(svg));
        html.WriteLine($"""
            <figure>
            <figcaption><b>{Text(figure.Title)}.</b> {Text(figure.Caption ?? "")}
            <a download="{Text(figure.Name)}.svg" href="data:image/svg+xml;base64,{file}">Save&nbsp;SVG</a></figcaption>
            {svg}
            </figure>
            """);
    }

    private void Write(Table table)
    {
        object?[][] rows = [.. table.Rows.Take(RowsShown + 1)];
        string[] kinds = [.. table.Columns.Select((_, i) => rows.Any(row => Table.IsNumber(row[i])) ? " class=\"number\"" : "")];
        html.WriteLine($"<div class=\"table{(table.Columns.Count > 4 ? " wide" : "")}\"><table>\n<caption>{Text(table.Title)}</caption>");
        html.WriteLine($"<tr>{string.Concat(table.Columns.Select((heading, i) => $"<th{kinds[i]}>{Text(heading)}</th>"))}</tr>");
        foreach (object?[] row in rows.Take(RowsShown))
            html.WriteLine($"<tr>{string.Concat(row.Select((cell, i) => $"<td{kinds[i]}>{Text(OnPage(cell))}</td>"))}</tr>");
        html.WriteLine(rows.Length > RowsShown ? $"</table><p>The first {RowsShown} rows; {Text(table.Name)}.csv has them all.</p></div>" : "</table></div>");
    }

    private static string OnPage(object? cell) => cell is bool truth ? (truth ? "yes" : "no") : Table.Format(cell, "G10");
}

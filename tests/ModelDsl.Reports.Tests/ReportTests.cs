using System.Globalization;
using ModelDsl.Reports.Writing;

namespace ModelDsl.Reports.Tests;

public sealed class ReportTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("modeldsl-test-").FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public void Names_stay_text_on_the_page_and_in_file_names()
    {
        const string Name = "../<script>\"&\u0001";
        Report report = new Report(Name, Name) { Footer = Name, Warnings = { Name } }.Section(Name, Name)
            .Add(new LinePlot(Name, Name, Name, Name) { Caption = Name }.Line(Name, [0, 1], [0, 1]).Points("other", [(0, 0)]))
            .Add(new Table("table", Name, Name).Row(Name));
        using var page = new StringWriter();
        report.WriteHtml(page);
        Assert.DoesNotContain("<script", page.ToString());
        Assert.Contains("&lt;script&gt;", page.ToString());

        report.SaveCsv(folder);
        report.SaveSvg(folder);
        Assert.Equal(["----script----.csv", "----script----.svg", "table.csv"], Directory.GetFiles(folder).Select(Path.GetFileName).Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Figures_on_one_page_share_no_id()
    {
        using var page = new StringWriter();
        new Report("R", "").Add(new LinePlot("a", "A", "x", "y").Line("l", [0, 1], [0, 1])).Add(new RasterPlot("b", "B", "x", "y").Row("r", [0, 1])).WriteHtml(page);
        string[] ids = [.. page.ToString().Split(" id=\"").Skip(1).Select(rest => rest[..rest.IndexOf('"')])];
        Assert.NotEmpty(ids);
        Assert.Distinct(ids);
    }

    [Fact]
    public void Csv_has_every_digit_in_any_culture_and_no_formula()
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "−" } };
        using var csv = new StringWriter();
        new Table("t", "T", "=name", "a,b").Row("@SUM(1)", -(0.1 + 0.2)).Row("say \"x\"", double.NaN).WriteCsv(csv);
        CultureInfo.CurrentCulture = before;
        Assert.Equal("'=name,\"a,b\"\n'@SUM(1),-0.30000000000000004\n\"say \"\"x\"\"\",\n", csv.ToString().ReplaceLineEndings("\n"));
    }

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_nothing_else()
    {
        string path = Path.Combine(folder, "page.html");
        File.WriteAllText(path, "old");
        Assert.Throws<IOException>(() => WholeFile.WriteText(path, writer =>
        {
            writer.Write(new string('x', 100_000));
            throw new IOException("The disk is full.");
        }));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(folder))));
    }

    [Fact]
    public void Two_parts_cannot_share_a_file_name() =>
        Assert.Throws<ArgumentException>(() => new Report("R", "").Add(new Table("v", "", "x")).Add(new LinePlot("V", "", "x", "y")));
}

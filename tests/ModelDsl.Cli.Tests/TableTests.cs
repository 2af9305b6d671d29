using System.Text;
using ModelDsl.IO;
using ModelDsl.Reports;

namespace ModelDsl.Cli.Tests;

public class TableTests
{
    private const string Clean = "phase,Z\n0,0.5\n0.25,-1.25\n0.5,1500.5\n0.75,1.125\n";

    public static TheoryData<string> Forms => new()
    {
        Clean,
        Clean.Replace(',', ';'),
        Clean.Replace(',', '\t'),
        Clean.Replace(",", "   "),
        Clean.Replace(",", " , "),
        Clean.Replace(",", ", "),
        Clean.Replace(',', ';').Replace('.', ','),
        Clean.Replace(',', '\t').Replace('.', ','),
        Clean.Replace(',', ' ').Replace('.', ','),
        Clean.Replace("\n", "\n\n,\n  \n"),
        Clean.Replace("\n", ",\n"),
        Clean.Replace("\n", ",trial 1 of 3\n"),
        Clean.Replace("\n", ",7\n").Replace("Z,7", "Z,trial"),
        Clean.Replace("-", "−"),
        Clean.Replace("Z\n", "Z\n(cycles),(ms/mV)\n"),
        Clean[8..],
        "Cell 3\n" + Clean[8..].Replace(',', ' '),
        "Response of cell 3, day 12, 5\" probe\n\n" + Clean,
        "Exported,2024-03-01\nRate,20000\n" + Clean,
        "Cell 3 on day 12\n" + Clean.Replace(',', ' ').Replace("phase Z", "Phase (cycles) Z (ms)"),
        "sep=;\n" + Clean.Replace(',', ';'),
        "# " + Clean + "# the end\n",
        "```csv\n" + Clean + "```\n",
        ",,\n," + Clean.Replace("\n", "\n,"),
        "\"phase\",\"Z\",\"note\"\n\"0\",\"0,5\",\"two\nlines, \"\"quoted\"\"\"\n\"0,25\",\"-1,25\",\n\"0,5\",\"1500,5\",\n\"0,75\",\"1,125\",\n",
        "Z,phase\n0.5,0\n-1.25,0.25\n1500.5,0.5\n1.125,0.75",
        "\"phase\" \"Z\"\n\"1\" 0 0.5\n\"2\" 0.25 -1.25\n\"3\" 0.5 1500.5\n\"4\" 0.75 1.125\n",
        "| phase | Z |\n|---|---|\n| 0 | 0.5 |\n| 0.25 | -1.25 |\n| 0.5 | 1500.5 |\n| 0.75 | 1.125 |\n",
    };

    [Theory]
    [MemberData(nameof(Forms))]
    public void Every_form_reads_like_the_clean_table(string text)
    {
        (double[] phases, double[] values) = Read(text);
        Assert.Equal([0, 0.25, 0.5, 0.75], phases);
        Assert.Equal([0.5, -1.25, 1500.5, 1.125], values);
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    [InlineData("latin1")]
    public void Every_encoding_reads_like_the_clean_table(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. encoding.GetPreamble(), .. encoding.GetBytes(("Réponse in µs\n" + Clean).Replace("\n", "\r\n"))];
        Assert.Equal(Read(Clean).Values, Read(TextFile.Decode(bytes)).Values);
    }

    [Theory]
    [InlineData("", 1, "empty")]
    [InlineData("phase,Z\n", 1, "no rows")]
    [InlineData("phase,Z\n0,1\n\n0.5,abc\n0.7,1\n", 4, "column 2 ('Z') holds 'abc'")]
    [InlineData("phase,Z\n0,\n0.5,1\n0.7,1\n", 2, "is empty")]
    [InlineData("phase,Z\nabout 0,1\n0.5,1\n0.7,1\n", 2, "'about 0'")]
    [InlineData("phase,Z\n#DIV/0!,1\n0.5,1\n0.7,1\n", 2, "'#DIV/0!'")]
    [InlineData("NaN,NaN\n0.5,1\n0.7,1\n", 1, "'NaN'")]
    [InlineData("0,1x\n0.5,1\n0.7,1\n", 1, "'1x'")]
    [InlineData("0,1\n0.5,1e999\n0.7,1\n", 2, "not a finite number")]
    [InlineData("phase,Z\n0,1\n0,25,1,5\n0,5,2\n", 3, "ambiguous")]
    [InlineData("0,1\n0,25,1,5\n0,5,2\n", 2, "ambiguous")]
    [InlineData("0 1.5 7\n0.25 7\n0.5 2 7\n", 2, "ambiguous")]
    [InlineData("phase;Z\n0;0.5\n0.5;1,250\n", 3, "may mean 1.25 or 1250")]
    [InlineData("phase;Z\n0;0,5\n0,5;1.250\n", 3, "may mean 1.25 or 1250")]
    [InlineData("phase;Z\n0;0,5\n0,5;1.250,5\n0,7;1\n", 3, "thousands")]
    [InlineData("phase,Z,Z\n0,1,2\n0.5,1,2\n", 1, "each headed 'Z'")]
    public void A_fault_gets_its_line_and_cause(string text, int line, string cause)
    {
        string message = Assert.Throws<BadInputException>(() => Read(text)).Message;
        Assert.StartsWith($"z.csv({line}): ", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void An_edge_list_may_leave_out_weights()
    {
        var table = new InputTable("edges.csv", "Ring\nTo;From;Weight\n1;0;0,5\n\n2;1\n");
        Assert.Equal([1, 0, 2], new[] { table.Column("from", "source"), table.Column("to"), table.Column("weight") });
        Assert.Equal((2, 0.5, "", 5), (table.Count, table.Number(0, 2), table.Text(1, 2), table.Line(1)));
    }

    [Fact]
    public void What_a_report_writes_reads_back_to_the_last_bit()
    {
        var random = new Random(1);
        double[] values = [1.125, .. Enumerable.Range(0, 500).Select(_ => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-300, 300)))];
        using var text = new StringWriter();
        Table.FromColumns("t", "t", ("phase", values), ("a \"b\", c", values)).WriteCsv(text);
        var table = new InputTable("t.csv", text.ToString().ReplaceLineEndings("\n"));
        Assert.Equal(values, table.Numbers(table.Column("a \"b\", c")!.Value));
    }

    [Fact]
    public void Too_many_lines_are_refused() =>
        Assert.Contains("limit", Assert.Throws<BadInputException>(() => Read(new string('\n', InputTable.MostRows + 1))).Message);

    private static (double[] Phases, double[] Values) Read(string text)
    {
        var table = new InputTable("z.csv", text);
        table.RequireEvenRows();
        return (table.Numbers(table.Column("phase") ?? 0), table.Numbers(table.Column("Z") ?? 1));
    }
}

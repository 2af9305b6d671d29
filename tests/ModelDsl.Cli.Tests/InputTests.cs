using System.Numerics;
using System.Text;
using ModelDsl.Cli.Input;
using ModelDsl.IO;
using ModelDsl.Reports;

namespace ModelDsl.Cli.Tests;

public sealed class InputTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("utf-32BE", true)]
    [InlineData("latin1", false)]
    public void Text_reads_alike_in_every_encoding_and_line_end(string name, bool marked)
    {
        const string Clean = "# Börgers, 10 µA\nv' = -v\n\ndone\n";
        var encoding = Encoding.GetEncoding(name);
        foreach (string end in new[] { "\n", "\r\n", "\r", "\r\r\n" })
            Assert.Equal(Clean, TextFile.Decode([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean.Replace("\n", end))]));
    }

    [Fact]
    public void What_is_not_a_small_text_file_is_refused_by_name()
    {
        File.WriteAllBytes(scratch["image.cs"], [0x89, 0x50, 0x4E, 0x47, 0, 0, 0, 13, 0, 1, 0, 0, 7, 9]);
        Assert.Contains("image.cs: this is not a text file", Modeldsl.Refusal("check", scratch["image.cs"]));
        Assert.Contains("absent.cs: no such file", Modeldsl.Refusal("check", scratch["absent.cs"]));
        Assert.Contains("is a folder", Modeldsl.Refusal("check", scratch.Folder));
        Assert.Contains("empty", Modeldsl.Refusal("check", scratch.Write("empty.cs", " \n")));
        Assert.Contains("limit of 4 MB", Modeldsl.Refusal("check", scratch.Write("huge.cs", new string('/', 5 << 20))));
        Assert.Contains("deep.cs(2,501): error CLI003", Modeldsl.Refusal("check", scratch.Write("deep.cs", "var x =\n" + new string('(', 100_000))));
    }

    [Theory]
    [InlineData("simulate m.cs --time NaN", "--time: 'NaN' is not a finite number")]
    [InlineData("simulate m.cs --time 1e999", "not a finite number")]
    [InlineData("simulate m.cs --time 0,5", "write a point")]
    [InlineData("simulate m.cs --time", "--time")]
    [InlineData("simulate m.cs --time 1 --time 2", "--time")]
    [InlineData("simulate m.cs --time 1 --tolerance 0", "between 1e-16 and 0.01")]
    [InlineData("simulate m.cs --time 1 --samples 2.5", "not a whole number")]
    [InlineData("simulate m.cs --time 1 --set I", "NAME=VALUE")]
    [InlineData("simulate m.cs --time 1 --method euler", "automatic, taylor and radau")]
    [InlineData("simulate --tim 1 m.cs", "no option '--tim'")]
    [InlineData("simulate m.cs --time 1 --report", "--report: FILE.html is missing")]
    [InlineData("simulate", "missing")]
    [InlineData("simulat m.cs", "'simulat' is not a command")]
    [InlineData("new 2cells", "cannot name a C# class")]
    public void A_wrong_command_line_gets_its_cause(string line, string cause) => Assert.Contains(cause, Modeldsl.Refusal(line.Split(' ')));

    [Fact]
    public void Help_and_version_succeed()
    {
        Assert.Contains("simulate", Modeldsl.Run().Expect(0).Output);
        Assert.Contains("--set <NAME=VALUE>", Modeldsl.Run("simulate", "--help").Expect(0).Output);
        Assert.Matches(@"^\d+\.\d+", Modeldsl.Run("--version").Expect(0).Output);
    }

    [Fact]
    public void A_range_is_one_number_or_two()
    {
        Assert.Equal(new Interval(-0.5, 2e-3), Interval.Parse("−0.5:2e-3"));
        Assert.True(Interval.Parse("3").IsPoint);
        Assert.Throws<BadInputException>(() => Interval.Parse("1:2:3"));
        Assert.Throws<BadInputException>(() => Interval.Parse("1:"));
    }

    [Fact]
    public void Json_keeps_every_digit_and_never_says_NaN() => Assert.Equal(
        """{"x":[0.30000000000000004,null,null],"mu":[1,-2],"m":[[1,2],[3,4]],"status":"zeno","named":{"λ\"":true}}""",
        Json.Of(new
        {
            X = new[] { 0.1 + 0.2, double.NaN, double.PositiveInfinity },
            mu = new Complex(1, -2),
            m = new double[,] { { 1, 2 }, { 3, 4 } },
            status = DynamicsStatus.Zeno,
            named = Json.Named(["λ\""], [true]),
        }));
}

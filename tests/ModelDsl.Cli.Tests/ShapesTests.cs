using System.Text;
using System.Text.Json;
using ModelDsl.Analysis;
using static System.FormattableString;

namespace ModelDsl.Cli.Tests;

public sealed class ShapesTests : IDisposable
{
    // The paper's fit to Hodgkin-Huxley, and its eigenvalues by exact rational integration.
    private const double Synchrony = -325047.0 / 8125000, Antiphase = -960238579849.0 / 5984330625000;
    private static readonly string[] PapersFit = ["--skew", "0.567", "--type", "-0.5", "--width", "0.075", "--height", "0.2234"];
    private static readonly GapJunction Cell = new Shape(0.567, -0.5, 0.075, 0.2234).Pair();

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_shape_gives_its_eigenvalues_boundaries_and_map()
    {
        JsonElement answer = Modeldsl.Answer(["shapes", .. PapersFit, "--samples", "16", "--map", "width=0:0.075:4", "--map", "skew=0.567:1:3", "--report", scratch["page.html"], "--csv", scratch["csv"]]);
        AssertBistable(answer, Synchrony, Antiphase, 1e-12);
        Assert.Equal(0.04616603966105, answer.Number("h", 4), 1e-12);
        Assert.Equal(-0.791, answer.Items("boundaries", "type").Single(boundary => boundary.Text("state") == "synchrony").Number("value"), 1e-12);
        Assert.Equal(Antiphase, answer.Number("map", "antiphase", 3, 0), 1e-12);
        Assert.Equal(JsonValueKind.Null, answer.At("map", "antiphase", 3, 2).ValueKind);
        Assert.Contains("Stability map", File.ReadAllText(scratch["page.html"]));
        AssertBistable(Modeldsl.Answer("shapes", "--prc", scratch["csv/prc.csv"], "--voltage", scratch["csv/voltage.csv"]), Synchrony, Antiphase, 1e-12);
    }

    /// <summary>The eigenvalues are from SciPy's DOP853 at 3e-13, with a backward adjoint and H by FFT.</summary>
    [Fact]
    public void Hodgkin_Huxley_is_bistable_from_its_model_and_from_its_curves_read_back()
    {
        string model = Modeldsl.Sample("HodgkinHuxley");
        AssertBistable(Modeldsl.Answer("shapes", model), -0.2668695329882, -1.300467067007, 1e-8);

        Modeldsl.Answer("reduce", model, "--samples", "4000", "--csv", scratch.Folder);
        AssertBistable(Modeldsl.Answer("shapes", "--prc", scratch["prc.csv"], "--voltage", scratch["cycle.csv"], "--period", "14.63620998983"), -0.2668695329882, -1.300467067007, 1e-5);
        AssertBistable(Modeldsl.Answer("shapes", "--prc", scratch["samples.csv"], "--voltage", scratch["samples.csv"], "--period", "14.63620998983"), -0.2668695329882, -1.300467067007, 1e-5);
    }

    [Fact]
    public void Jumps_survive_being_written_and_read_back()
    {
        Modeldsl.Answer("reduce", Modeldsl.Sample("LeakyIntegrateAndFire"), "--csv", scratch.Folder);
        Assert.Equal(-2 * (Math.Log(3) - 4.0 / 3), Modeldsl.Answer("shapes", "--prc", scratch["prc.csv"], "--voltage", scratch["cycle.csv"]).Number("synchrony"), 1e-5);
    }

    [Theory]
    [InlineData("phase,Z\n", ",", ".", "\n", "utf-8")]
    [InlineData("Cell 3, día 2\n\nphase;Z;note\n", ";", ",", ";ok\r\n\r\n", "latin1")]
    [InlineData("", "\t", ",", "\t7\r\n", "utf-16")]
    [InlineData("# phase response\n", "   ", ".", "\n", "utf-8")]
    public void Every_form_of_table_gives_the_clean_result(string heading, string separator, string mark, string end, string encoding)
    {
        IEnumerable<string> rows = Cell.Response.Corners.Reverse().Select(phase => Invariant($"{phase:R}{separator}{Cell.Response[phase]:R}").Replace(".", mark) + end);
        File.WriteAllText(scratch["z.txt"], heading + string.Concat(rows), Encoding.GetEncoding(encoding));
        AssertBistable(Modeldsl.Answer("shapes", "--prc", scratch["z.txt"], "--voltage", Table("v.csv", Cell.Voltage, 80)), Synchrony, Antiphase, 1e-12);
    }

    [Theory]
    [InlineData(25, 0, false, false, false)]
    [InlineData(25, 0, true, true, false)]
    [InlineData(25, 0, true, false, false)]
    [InlineData(25, 300, false, true, false)]
    [InlineData(0.025, 0, false, true, true)]
    public void Times_give_the_same_answers_over_the_period(double period, double start, bool responseEnds, bool voltageEnds, bool isGiven)
    {
        string[] given = isGiven ? ["--period", Invariant($"{period}")] : [];
        JsonElement answer = Modeldsl.Answer(["shapes", "--prc", Table("z.csv", Cell.Response, 2000, period, start, responseEnds), "--voltage", Table("v.csv", Cell.Voltage, 80, period, start, voltageEnds), .. given]);
        Assert.Equal(period, answer.Number("period"), 1e-10);
        AssertBistable(answer, Synchrony / period, Antiphase / period, 1e-10);
        Assert.Equal(0.567, answer.Number("fit", "skew"), 1e-5);
    }

    [Theory]
    [InlineData(",x,y", "{0},{1},{2}")]
    [InlineData("stimulus phase,advance,time", "{1},{2},{0}")]
    [InlineData("PRC,trial,Phase", "{2},{0},{1}")]
    public void The_right_columns_are_found(string heading, string row)
    {
        string table = scratch.Write("z.csv", string.Join('\n', Cell.Response.Corners.Select((phase, k) => string.Format(null, row, k, phase, Cell.Response[phase])).Prepend(heading)));
        AssertBistable(Modeldsl.Answer("shapes", "--prc", table, "--voltage", Table("v.csv", Cell.Voltage, 80)), Synchrony, Antiphase, 1e-12);
    }

    [Fact]
    public void Noise_gives_a_seeded_interval_and_a_warning_where_the_sign_is_open()
    {
        var random = new Random(1);
        string trials = scratch.Write("z.csv", string.Concat(Enumerable.Range(0, 300).Select(_ => random.NextDouble()).Select(phase => Invariant($"{phase},{Cell.Response[phase] + 2 * random.NextDouble() - 1}\n"))));
        JsonElement Run(string seed) => Modeldsl.Answer("shapes", "--prc", trials, "--voltage", Table("v.csv", Cell.Voltage, 80), "--smooth", "--seed", seed);

        JsonElement answer = Run("5");
        Assert.InRange(Synchrony, answer.Number("intervals", "synchrony", "low"), answer.Number("intervals", "synchrony", "high"));
        Assert.Contains(answer.Items("warnings"), warning => warning.GetString()!.Contains("synchrony is not settled"));
        Assert.Equal(answer.GetRawText(), Run("5").GetRawText());
        Assert.NotEqual(answer.Number("intervals", "synchrony", "low"), Run("6").Number("intervals", "synchrony", "low"));
    }

    [Theory]
    [InlineData("phase,Z\n0,1\n0.5,2\n", "z.csv(3): the table is too short")]
    [InlineData("phase,Z\n0,1\n0.2,x\n0.5,2\n0.7,1\n", "z.csv(3): column 2 ('Z') holds 'x'")]
    [InlineData("phase,Z\n0,1\n0.2,1e200\n0.5,2\n0.7,1\n", "z.csv(3): a number here is larger than the limit")]
    [InlineData("Z\n1\n2\n3\n4\n", "z.csv(2): the table has one column")]
    [InlineData("t,Z\n0,1\n0.005,1\n0.01,2\n0.015,1\n", "z.csv(5): column 1 ('t') ends at 0.015")]
    [InlineData("t,Z\n0,1\n5,1\n10,2\n15,1\n", "z.csv(5): the time 15 lies more than one period", "--period", "12")]
    [InlineData("t,Z\n0,1\n5,1\n10,2\n15,1\n", "has no column 'Y'", "--prc-column", "Y")]
    [InlineData("t,Z\n0,1\n5,1\n10,2\n15,1\n", "do not go together", "--skew", "0.5")]
    public void Bad_tables_and_options_are_refused(string table, string message, params string[] options) =>
        Assert.Contains(message, Modeldsl.Refusal(["shapes", "--prc", scratch.Write("z.csv", table), "--voltage", Table("v.csv", Cell.Voltage, 80), .. options]));

    private static void AssertBistable(JsonElement answer, double synchrony, double antiphase, double tolerance)
    {
        Assert.Equal(synchrony, answer.Number("synchrony"), tolerance);
        Assert.Equal(antiphase, answer.Number("antiphase"), tolerance);
        Assert.Equal([true, false, true, false], answer.Items("locked").Select(state => state.At("stable").GetBoolean()));
    }

    private string Table(string name, PeriodicCurve curve, int steps, double period = 1, double start = 0, bool repeatsEnd = false) => scratch.Write(name,
        string.Concat(Enumerable.Range(0, steps + (repeatsEnd ? 1 : 0)).Select(k => Invariant($"{start + period * k / steps},{curve[(double)k / steps]}\n"))));
}

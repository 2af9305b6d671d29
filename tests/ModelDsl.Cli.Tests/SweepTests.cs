using System.Globalization;
using System.Text.Json;

namespace ModelDsl.Cli.Tests;

public sealed class SweepTests : IDisposable
{
    /// <summary>It rests for I below 1. Above, T = ln(I / (I − 1)), and a kick gives H = exp((1 − φ) T) / (I T).</summary>
    private static readonly string Leaky = Modeldsl.Sample("LeakyIntegrateAndFire");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Each_row_matches_the_closed_form_and_rest_is_no_failure()
    {
        JsonElement answer = Sweep(Leaky, "--vary", "I=0.3:1.9:5", "--coupling", "Kick");
        Assert.Equal((5, 0, 2), (answer.Number("points"), answer.Number("failed"), answer.Number("statuses", "equilibrium")));
        Dictionary<string, string>[] rows = Results();
        Assert.Equal(["0.3", "0.7", "1.1", "1.5", "1.9"], rows.Select(row => row["I"]));
        Assert.All(rows[..2], row => Assert.Equal(("equilibrium", "", ""), (row["status"], row["period"], row["beta"])));
        Assert.All(rows[2..], row =>
        {
            double drive = Number(row["I"]), period = Math.Log(drive / (drive - 1));
            Assert.Equal(("ok", "1", "true", "", "0"), (row["status"], row["resetsPerCycle"], row["stable"], row["multiplier"], row["locked"]));
            Assert.Equal(period, Number(row["period"]), 1e-10);
            Assert.Equal(-(Math.Exp(period) + 1) / (2 * drive), Number(row["oddSlope"]), 1e-7);
            Assert.Equal((Math.Exp(period) - 1) / (drive * period), Number(row["oddJump"]), 1e-9);
        });
    }

    /// <summary>The values come from the closed forms of Chartrand, Goldman and Lewis (2019), for the soft reset.</summary>
    [Fact]
    public void The_multiplier_slope_jump_and_beta_of_the_resonator_are_the_papers()
    {
        Sweep(Modeldsl.Sample("SoftResonateAndFire"), "--vary", "M=0:0.2:2", "--coupling", "Gap");
        Dictionary<string, string>[] rows = Results();
        Assert.Equal(-0.47205012365, Number(rows[0]["multiplierRe"]), 1e-9);
        Assert.Equal(0.47205012365, Number(rows[0]["multiplier"]), 1e-9);
        Assert.Equal(2.962116588127, Number(rows[0]["oddSlope"]), 1e-8);
        Assert.Equal(0.1470493947386, Number(rows[0]["beta"]), 1e-9);
        Assert.Equal("0", rows[0]["oddJump"]);
        Assert.Equal(0.04776812124855, Number(rows[1]["oddJump"]), 1e-9);
    }

    [Fact]
    public void A_numerical_failure_is_counted_and_explained_and_a_varied_name_keeps_its_column()
    {
        string model = scratch.Model("""
            [Parameter] public double period = 1;
            [State] public double v;
            [Derivative(nameof(v))] double Dv => 1 / Math.Sqrt(period) / Math.Sqrt(period);
            [Threshold] double Spike => v - 1;
            [Reset(nameof(Spike))] void Fire() => v = 0;
            """);
        JsonElement answer = Sweep(model, "--vary", "period=-1:3:2");
        Assert.Equal(1, answer.Number("failed"));
        Assert.Contains("failed at 1 point", answer.Text("warnings", 0));
        Dictionary<string, string>[] rows = Results();
        Assert.Equal(("-1", "failed", ""), (rows[0]["period"], rows[0]["status"], rows[0]["result.period"]));
        Assert.Matches("^\".+\"$", rows[0]["message"]);
        Assert.Equal(3, Number(rows[1]["result.period"]), 1e-10);
    }

    [Fact]
    public void The_last_axis_runs_fastest_and_an_initial_state_may_be_varied()
    {
        // The cell fires for ever or rests, according to its start.
        string bistable = scratch.Write("bistable.ode", "par I=1\nv'=I*v*(v-0.25)\nglobal 1 v-1 {v=0.5}");
        Sweep(bistable, "--vary", "I=3:2:2", "--vary", "v=0.5:0.1:2");
        Assert.Equal(
            ["3 0.5 ok", "3 0.1 equilibrium", "2 0.5 ok", "2 0.1 equilibrium"],
            Results().Select(row => $"{row["I"]} {row["v"]} {row["status"]}"));
    }

    [Fact]
    public void A_line_marks_where_the_model_rests()
    {
        Sweep(Leaky, "--vary", "I=0.5:1.5:2", "--coupling", "Kick", "--report", scratch["map/report.html"], "--csv", scratch["figures"]);
        Assert.Contains("Stable locked states", File.ReadAllText(scratch["map/report.html"]));
        Assert.Contains(File.ReadLines(scratch["figures/period.csv"]), line => line.StartsWith("equilibrium,0.5,", StringComparison.Ordinal));
    }

    [Fact]
    public void Three_axes_give_a_map_for_each_slice()
    {
        Sweep(Modeldsl.Sample("ResonateAndFire"), "--vary", "veq=-2:-0.5:2", "--vary", "wR=0:1:3", "--vary", "omega=1:2:2", "--coupling", "Gap",
            "--report", scratch["report.html"], "--csv", scratch["figures"]);
        Assert.Contains("at omega = 2", File.ReadAllText(scratch["report.html"]));
        Assert.Equal(["-2,1,equilibrium", "-0.5,0,cycle"], File.ReadAllLines(scratch["figures/status-1.csv"])[3..5]);
        Assert.Equal(4.578188328793 / 2, Number(File.ReadAllLines(scratch["figures/period-2.csv"])[^1].Split(',')[2]), 1e-9);
    }

    [Theory]
    [InlineData("Give --vary")]
    [InlineData("NAME=A:B:COUNT", "--vary", "I=1:2")]
    [InlineData("not a whole number", "--vary", "I=1:2:2.5")]
    [InlineData("out of range", "--vary", "I=1:2:0")]
    [InlineData("no parameter or state named 'J'", "--vary", "J=1:2:3")]
    [InlineData("varied twice", "--vary", "I=1:2:3", "--vary", "I=1:2:3")]
    [InlineData("the limit is", "--vary", "I=1:2:100000", "--vary", "v=0:1:100000")]
    [InlineData("no coupling named", "--vary", "I=1:2:3", "--coupling", "None")]
    public void Bad_input_is_refused_before_the_folder_is_made(string cause, params string[] options)
    {
        Assert.Contains(cause, Modeldsl.Refusal(["sweep", Leaky, "--out", scratch["map"], .. options]));
        Assert.False(Path.Exists(scratch["map"]));
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private JsonElement Sweep(params string[] args) => Modeldsl.Answer(["sweep", .. args, "--out", scratch["map"]]);

    private Dictionary<string, string>[] Results()
    {
        string[] lines = File.ReadAllLines(scratch["map/results.csv"]), headings = lines[0].Split(',');
        return [.. lines.Skip(1).Select(line => headings.Zip(line.Split(',', headings.Length)).ToDictionary())];
    }
}

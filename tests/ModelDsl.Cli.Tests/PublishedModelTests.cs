using System.Text.Json;

namespace ModelDsl.Cli.Tests;

/// <summary>Models with protocols, stopwatches, stored times and conserved sums, as their authors write them.</summary>
public sealed class PublishedModelTests : IDisposable
{
    /// <summary>The unit circle, at the angular speed w.</summary>
    private const string Clock = "x'=x*(1-x^2-y^2)-w*y+drive\ny'=y*(1-x^2-y^2)+w*x\ninit x=0.5,y=0.1\n";

    private const string Stepped = Clock + "par drive=0,w0=1,w1=2,ton=10\nw=if(t<ton)then(w0)else(w1)";

    /// <summary>Morris and Lecar's cell, with its potassium gate as a closed and an open state.</summary>
    private const string TwoStateGate = """
        par i=100
        minf=0.5*(1+tanh((v+1.2)/18))
        winf=0.5*(1+tanh((v-2)/30))
        rate=0.04*cosh((v-2)/60)
        v'=(i-4.4*minf*(v-120)-8*o*(v+84)-2*(v+60))/20
        o'=rate*(winf*c-(1-winf)*o)
        c'=rate*((1-winf)*o-winf*c)
        init v=-20,o=0.1,c=0.9
        """;

    private const string Potassium = """
        par I=10
        ni=1/(1+exp((-25-V)/5))
        V'=I-8*(V+80)-20*(V-60)/(1+exp((-20-V)/15))-10*O*(V+90)
        init V=-20,O=0.1

        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("par w=2,amp=0\ndrive=amp*heav(t-5)*heav(6-t)", "no effect")]
    [InlineData("par w=2,amp=0\ndrive=amp*sin(t)", "no effect")]
    [InlineData("par w=2,amp=3\ndrive=amp*heav(t-5)*heav(6-t)", "last regime")]
    [InlineData("par drive=0\nw=if(t<10)then(1)else(2)", "last regime")]
    [InlineData("par drive=0,w=1\nglobal 1 t-10 {w=2}", "last regime", 2)]
    [InlineData("par drive=0\nw=1+min(t/50,1)", "last regime")]
    [InlineData("par drive=0\nw=if(t<6e8)then(2)else(1)\n@ total=100", "switched off", 2)]
    [InlineData("par drive=0,w=2\nlast'=0\ngap'=0\nglobal 1 y {gap=t-last;last=t}", "'last', 'gap'")]
    public void A_clock_has_its_period_whatever_its_protocol(string lines, string warning, int count = 1)
    {
        JsonElement answer = Reduce(Clock + lines);
        Assert.Equal(Math.PI, answer.Number("period"), 1e-10);
        Assert.Contains(warning, answer.At("warnings").GetRawText().Replace("\\u0027", "'"));
        Assert.Equal(count, answer.Items("warnings").Length);
    }

    [Fact]
    public void The_hold_time_picks_a_regime() =>
        Assert.Equal(2 * Math.PI, Reduce(Stepped, "--hold-time", "5").Number("period"), 1e-10);

    [Fact]
    public void A_model_that_is_forced_for_ever_has_a_cycle_only_when_held()
    {
        string forced = Clock + "par drive=0\nw=2+sin(t)";
        Assert.Equal("failed", Modeldsl.Verdict("reduce", Ode(forced)));
        Assert.Equal(2 * Math.PI / (2 + Math.Sin(1)), Reduce(forced, "--hold-time", "1").Number("period"), 1e-10);
    }

    [Fact]
    public void A_forcing_in_tiny_units_is_seen() =>
        Assert.Equal("failed", Modeldsl.Verdict("reduce", Ode("x'=y-1e24*x^3+x+1e-12*cos(t)\ny'=-x")));

    [Fact]
    public void Stopwatches_are_listed_and_have_no_multiplier()
    {
        JsonElement answer = Reduce(Clock + "par drive=0,w=2\nlast'=0\nage'=1\nglobal 1 y {last=t}");
        Assert.Equal(["last", "age"], answer.Items("ignored").Select(name => name.GetString()));
        Assert.Equal([0, -2 * Math.PI], answer.Numbers("logModuli"), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    /// <summary>The period is 0.3 + ln 3, and the response after the pause is exp(t − 0.3) / 1.5.</summary>
    [Theory]
    [InlineData("cell.ode", "v'=heav(t-tlast-0.3)*(1.5-v)\ntlast'=0\ninit tlast=-10\nglobal 1 v-1 {v=0;tlast=t}")]
    [InlineData("cell.ode", "v'=heav(t-free)*(1.5-v)\nfree'=0\nglobal 1 v-1 {v=0;free=t+0.3}")]
    [InlineData("Cell.cs", """
        using ModelDsl;
        [Model] public partial class Cell
        {
            [State] public double v, last = -10;
            [Time] public double t;
            [Derivative(nameof(v))] double Dv => t - last > 0.3 ? 1.5 - v : 0;
            [Derivative(nameof(last))] double Dlast => 0;
            [Threshold] double Spike => v - 1;
            [Reset(nameof(Spike))] void Fire() { v = 0; last = t; }
        }
        """)]
    public void A_stored_spike_time_is_read_as_an_age(string name, string text)
    {
        JsonElement answer = Modeldsl.Answer("reduce", scratch.Write(name, text), "--samples", "2");
        double period = 0.3 + Math.Log(3);
        Assert.Equal(period, answer.Number("period"), 1e-10);
        Assert.Equal(Math.Exp(period / 2 - 0.3) / 1.5, answer.Number("prc", "v", 1), 1e-9);
    }

    /// <remarks>The values are CVODE's, and the response is from kicks of ±0.001.</remarks>
    [Fact]
    public void A_conserved_gate_has_a_response_and_a_branch()
    {
        JsonElement answer = Reduce(TwoStateGate, "--diffusive", "v", "--samples", "4");
        Assert.Equal(85.290641, answer.Number("period"), 1e-5);
        Assert.Equal([-0.077165, -0.276607, 1.535799], answer.Numbers("prc", "v")[1..], (a, b) => Math.Abs(a - b) <= 1e-4);
        Assert.Equal(1, answer.Number("conserved"));

        JsonElement end = Modeldsl.Answer("follow", Ode(TwoStateGate), "--vary", "i=100:120").Items("branch")[^1];
        Assert.Equal(120, end.Number("value"));
        Assert.Equal(73.488398, end.Number("period"), 1e-5);
    }

    [Theory]
    [InlineData("reduce --diffusive V --samples 2", "period", "prc/V/1", "locked/0/slope", "locked/1/slope")]
    [InlineData("lock --diffusive V --strength 0.01", "locked/0/period", "locked/1/period", "locked/1/multipliers/0/0")]
    [InlineData("isostable --diffusive V --strength 0.01 --samples 2", "exponent", "locked/1/period")]
    [InlineData("follow --vary I=10:12", "branch/0/period")]
    public void A_markov_channel_gives_what_its_one_gate_does(string command, params string[] paths)
    {
        string[] words = command.Split(' ');
        JsonElement scheme = Modeldsl.Answer([words[0], Ode(Potassium + "O'=ni*C-(1-ni)*O\nC'=(1-ni)*O-ni*C\ninit C=0.9"), .. words[1..]]);
        JsonElement gate = Modeldsl.Answer([words[0], Ode(Potassium + "O'=ni-O"), .. words[1..]]);
        foreach (string path in paths)
        {
            object[] steps = [.. path.Split('/').Select(step => int.TryParse(step, out int index) ? index : (object)step)];
            Assert.Equal(gate.Number(steps), scheme.Number(steps), 1e-7);
        }
    }

    /// <remarks>The values are those of the model without C.</remarks>
    [Fact]
    public void A_markov_channel_locks_in_phase()
    {
        JsonElement answer = Reduce(Potassium + "O'=ni*C-(1-ni)*O\nC'=(1-ni)*O-ni*C\ninit C=0.9", "--diffusive", "V", "--samples", "2");
        Assert.Equal(7.07351409, answer.Number("period"), 1e-7);
        Assert.Equal(0.018627019, answer.Number("prc", "V", 1), 1e-6);
        Assert.Equal([(0, true), (0.5, false)], answer.Items("locked").Select(at => (at.Number("phase"), at.At("stable").GetBoolean())));
    }

    [Fact]
    public void A_kick_off_the_level_is_refused()
    {
        Outcome outcome = Modeldsl.Run("reduce", Ode(TwoStateGate + "\nglobal 1 v {v=v}"), "--kick", "o", "--json").Expect(1);
        Assert.Contains("o + c", outcome.Json.Text("message"));
    }

    [Fact]
    public void A_constant_state_is_conserved()
    {
        JsonElement answer = Reduce(Clock + "par drive=0\nw'=0\ninit w=4");
        Assert.Equal(Math.PI / 2, answer.Number("period"), 1e-10);
        Assert.Equal(1, answer.Number("conserved"));
    }

    [Fact]
    public void A_sweep_takes_the_last_regime_or_the_held_one()
    {
        double Period(string folder, params string[] options)
        {
            Modeldsl.Answer(["sweep", Ode(Stepped), "--vary", "w1=4:5:2", "--out", scratch[folder], .. options]);
            string row = File.ReadLines(Path.Combine(scratch[folder], "results.csv")).ElementAt(1);
            return double.Parse(row.Split(',')[2], System.Globalization.CultureInfo.InvariantCulture);
        }

        Assert.Equal(Math.PI / 2, Period("last"), 1e-10);
        Assert.Equal(2 * Math.PI, Period("held", "--hold-time", "0"), 1e-10);
    }

    /// <remarks>The period is 20 ln(26/6).</remarks>
    [Fact]
    public void A_start_beyond_the_threshold_is_said()
    {
        string cell = scratch.Model("""
            [State] public double V;
            [Derivative(nameof(V))] double DV => (26 - 70 - V) / 20;
            [Threshold] double Spike => V + 50;
            [Reset(nameof(Spike))] void Fire() { V = -70; }
            """);
        JsonElement answer = Modeldsl.Answer("reduce", cell);
        Assert.Equal(20 * Math.Log(26.0 / 6), answer.Number("period"), 1e-9);
        Assert.Contains("beyond", answer.Text("warnings", 0));
        Assert.Contains("beyond", Modeldsl.Answer("simulate", cell, "--time", "10").Text("warnings", 0));
    }

    private string Ode(string text) => scratch.Write("cell.ode", text + "\ndone\n");

    private JsonElement Reduce(string text, params string[] options) => Modeldsl.Answer(["reduce", Ode(text), .. options]);
}

using System.Text;
using System.Text.Json;

namespace ModelDsl.Cli.Tests;

public sealed class OdeTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("izhikevich", "Izhikevich")]
    [InlineData("morris-lecar", "MorrisLecar")]
    [InlineData("hodgkin-huxley", "HodgkinHuxley")]
    public void An_ode_sample_gives_the_results_of_its_csharp_twin(string ode, string twin)
    {
        string path = Path.Combine(Modeldsl.Repository, "samples", "Xpp", ode + ".ode");
        JsonElement ours = Modeldsl.Answer("simulate", path, "--tolerance", "1e-12");
        JsonElement theirs = Modeldsl.Answer("simulate", Modeldsl.Sample(twin), "--tolerance", "1e-12", "--time", ours.At("time").GetRawText());
        Assert.All(theirs.At("state").EnumerateObject(), state => Assert.Equal(state.Value.GetDouble(), ours.Number("state", state.Name), 1e-8));

        (ours, theirs) = (Modeldsl.Answer("reduce", path), Modeldsl.Answer("reduce", Modeldsl.Sample(twin)));
        Assert.Equal(theirs.Number("period"), ours.Number("period"), 1e-8);
        foreach (JsonProperty state in theirs.At("prc").EnumerateObject())
        {
            double[] expected = state.Value.Numbers();
            Assert.Equal(expected, ours.Numbers("prc", state.Name), (a, b) => Math.Abs(a - b) <= 1e-8 * Math.Max(1, expected.Max(Math.Abs)));
        }

        Assert.Empty(Modeldsl.Answer("check", scratch.Write("Imported.cs", Modeldsl.Run("import", path).Expect(0).Output)).Items("diagnostics"));
    }

    [Fact]
    public void Results_and_settings_use_the_files_own_names()
    {
        string path = scratch["cell.ode"];
        File.WriteAllText(path, "# µ\r\npar base=1\r\nOut'=BASE*t\r\naux P.E.=2*out+t\r\naux rate=(t*out)/(1-exp(-out))\r\n@ total=2,t0=1\r\n", Encoding.Unicode);

        JsonElement answer = Modeldsl.Answer("simulate", path, "--set", "Base=3", "--samples", "1");
        Assert.Equal(3, answer.Number("time"));
        Assert.Equal(12, answer.Number("state", "Out"), 1e-12);
        Assert.Equal(27, answer.Number("state", "P.E."), 1e-12);
        Assert.Equal(1, answer.Number("samples", "values", "rate", 0), 1e-9);
    }

    [Fact]
    public void A_flag_sees_states_in_order_but_parameters_and_quantities_as_they_were()
    {
        JsonElement answer = Simulate("par a=1\nq=2*x\nx'=1\ny'=0\nz'=0\nu'=0\nglobal 1 x-1 {x=-10;a=5;y=x;z=a;u=q}\n@ total=2");
        Assert.Equal([-9, -10, 1, 2, 5], answer.At("state").EnumerateObject().Select(state => Math.Round(state.Value.GetDouble(), 10)));
    }

    [Fact]
    public void A_flag_fires_the_flags_that_it_carries_across_zero_once_each()
    {
        JsonElement answer = Simulate("x'=1\ny'=0\nz'=0\nglobal 1 z-1 {z=0;x=x+3}\nglobal 1 y-1 {y=y+5;z=2}\nglobal 1 x-1 {x=0;y=2}\n@ total=1.5");
        Assert.Equal(["Flag3", "Flag2", "Flag1"], answer.Items("events").Select(fired => fired.Text("name")));
        Assert.Equal([3.5, 7, 0], answer.At("state").EnumerateObject().Select(state => Math.Round(state.Value.GetDouble(), 10)));
    }

    /// <summary>The counts are those of XPPAUT 6.11b, with dt=0.003.</summary>
    [Theory]
    [InlineData(1, 0, 1, 1)]
    [InlineData(1, 0, -1, 0)]
    [InlineData(1, -1, 0, 1)]
    [InlineData(1, 1, 0, 0)]
    [InlineData(1, 0, 0, 0)]
    [InlineData(-1, 0, -1, 1)]
    [InlineData(-1, 0, 1, 0)]
    [InlineData(-1, 1, 0, 1)]
    public void A_flag_fires_one_that_it_moves_to_zero_or_on_from_it(int sign, int from, int to, int firings) => Assert.Equal(
        firings,
        Simulate($"y'=0\nn'=0\ninit y={from}\nglobal 1 t-1 {{y={to}}}\nglobal {sign} y {{n=n+1}}\n@ total=2").Number("state", "n"));

    [Fact]
    public void A_latch_that_is_cleared_to_zero_fires_each_time_that_it_is_set()
    {
        JsonElement answer = Simulate("x'=1\ny'=0\nn'=0\nglobal 1 x-1 {x=0;y=1}\nglobal 1 x-0.5 {y=0}\nglobal 1 y {n=n+1}\n@ total=4.2");
        Assert.Equal(4, answer.Number("state", "n"));
    }

    [Fact]
    public void A_reset_from_a_threshold_fires_a_falling_flag_on_the_same_threshold()
    {
        // The period is ln(1.1/0.4) = 1.0116.
        JsonElement answer = Simulate("x'=1.1-x\nn'=0\nglobal 1 x-0.7 {x=0}\nglobal -1 x-0.7 {n=n+1}\n@ total=50");
        Assert.Equal(49, answer.Number("state", "n"));
    }

    [Fact]
    public void Protocols_in_time_are_exact()
    {
        JsonElement answer = Simulate("""
            par next=1, drive=0, x0=4
            pulses'=heav(0.25-mod(t,1))
            steps'=flr(t)
            driven'=drive
            count'=0
            x'=0
            area'=erf(t-3.5)+erfc(t+30)
            global 1 t-next {drive=1-drive; next=next+2}
            global 0 mod(t,2) {count=count+1}
            global 0 t {x=x0}
            @ total=5.5
            """);

        // The area is ∫ erf from 2 to 3.5 with its sign changed, from x erf x + exp(−x²)/√π and the C library's erf.
        double[] expected = [1.5, 12.5, 2.5, 3, 4, -1.4990220761541337];
        Assert.Equal(expected, answer.At("state").EnumerateObject().Take(6).Select(state => state.Value.GetDouble()), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void A_switch_that_another_throws_back_at_the_same_instant_is_not_left_flipped()
    {
        JsonElement answer = Simulate("late'=heav(mod(t,4)-3)*heav(4-mod(t,4))\nstair'=flr(mod(t,4)/2)\nalways'=flr(-t)<(-t)\n@ total=13");
        Assert.Equal([3, 6, 13], answer.At("state").EnumerateObject().Select(state => Math.Round(state.Value.GetDouble(), 9)));
    }

    [Fact]
    public void A_folded_angle_has_a_cycle() =>
        Assert.Equal(2 * Math.PI, Modeldsl.Answer("reduce", scratch.Write("theta.ode", "x'=1-cos(x)+(1+cos(x))/4\nx(0)=-1\n@ fold=x")).Number("period"), 1e-9);

    [Theory]
    [InlineData("check")]
    [InlineData("import")]
    public void An_error_points_at_the_files_own_line(string command)
    {
        JsonElement error = Modeldsl.Run(command, scratch.Write("cell.ode", "# A cell\n\nx'=-delay(x,1)"), "--json").Expect(2).Json.At("diagnostics", 0);
        Assert.Equal(("ODE001", 3, 5), (error.Text("id"), error.Number("line"), error.Number("column")));
    }

    [Fact]
    public void So_does_an_error_that_the_generator_finds()
    {
        string path = scratch.Write("cell.ode", "f(u)=1\nx'=1\nglobal 1 f(x) {x=0}");
        Assert.Equal(3, Modeldsl.Run("check", path, "--json").Expect(2).Json.Number("diagnostics", 0, "line"));
    }

    private JsonElement Simulate(string text) => Modeldsl.Answer("simulate", scratch.Write("cell.ode", text));
}

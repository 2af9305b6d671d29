using System.Text.Json;

namespace ModelDsl.Cli.Tests;

public sealed class SurfaceTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <remarks>The values are closed forms: 1 % 0.1, and the integrals of a power of a sawtooth.</remarks>
    [Theory]
    [InlineData("par a=1,b=0.1\nx'=mod(a,b)\n@ total=1", 0.09999999999999995, 1e-15)]
    [InlineData("x'=0\nglobal 1 mod(t,25.3) {x=x+1}\n@ total=1000", 0, 0)]
    [InlineData("x'=0\nglobal 1 mod(t-2000,25.3) {x=x+1}\n@ total=1000", 0, 0)]
    [InlineData("x'=mod(t,25.3)^1.5\n@ total=100", 5004.0337141, 1e-4)]
    [InlineData("x'=mod(t-253,25.3)^1.5\n@ total=100", 5004.0337141, 1e-4)]
    [InlineData("x'=mod(50-t,2.5)\n@ total=100", 125, 1e-9)]
    public void Mod_is_exact_at_a_wrap(string text, double expected, double tolerance) =>
        Assert.Equal(expected, Simulate(text).Number("state", "x"), tolerance);

    /// <remarks>The values are SciPy's DOP853 with events and tracked sides, equal at tolerances 1e-10 and 1e-13.</remarks>
    [Fact]
    public void A_border_that_is_written_twice_is_crossed()
    {
        JsonElement state = Simulate("""
            par b=1.414213562373095,s=16,g=0.05
            p(x,y)=heav(x-(-y+b))
            m(x,y)=heav((-x+b)-y)
            q(x,y)=heav(x-b-y)
            r(x,y)=heav((y+b)-x)
            f(x,y)=s*(p(x,y)*r(x,y)-m(x,y)*q(x,y))
            h(x,y)=s*(m(x,y)*r(x,y)-p(x,y)*q(x,y))
            x1'=f(x1,y1)+g*(x2-x1)
            y1'=h(x1,y1)+g*(y2-y1)
            x2'=f(x2,y2)+g*(x1-x2)
            y2'=h(x2,y2)+g*(y1-y2)
            init x1=3.5,y1=0.3,x2=1,y2=2.2
            @ total=26
            """).At("state");
        double[] found = [state.Number("x1"), state.Number("y1"), state.Number("x2"), state.Number("y2")];
        Assert.Equal([1.04453097, -0.48680388, 0.89277804, -0.36122415], found, (a, b) => Math.Abs(a - b) <= 1e-5);
    }

    /// <remarks>The value is SciPy's quad of the rate.</remarks>
    [Fact]
    public void A_run_starts_on_a_removable_singularity() =>
        Assert.Equal(95.52592085, Simulate("v'=1\na'=(v/20)*exp(v/20)/sinh(v/20)\n@ total=40").Number("state", "a"), 1e-6);

    [Theory]
    [InlineData("par Out=0.5\nv'=1-2*HEAV(v - Out)", "HEAV(v-Out)")]
    [InlineData("v'=if(v^2>.25)then(-1)else(1)", "v^2>.25")]
    [InlineData("f(x)=1-2*(x>0)\nv'=f(v-.5)", "x>0 in f(v-.5)")]
    [InlineData("v'=-sign(v-1/2)", "sign(v-1/2)")]
    public void A_switch_is_named_by_the_text_of_the_file(string text, string name) =>
        Assert.Contains($"'{name}'", SlidingMessage(scratch.Write("cell.ode", text + "\ndone\n")));

    [Fact]
    public void A_switch_in_a_helper_is_named_with_its_call() =>
        Assert.Contains("'x >= 0 in Step(v - 0.5)'", SlidingMessage(scratch.Model("""
        [State] public double v;
        [Derivative(nameof(v))] double Dv => Step(v + 7) - 2 * Step(v - 0.5);
        static double Step(double x) => x >= 0 ? 1 : 0;
        """)));

    private static string SlidingMessage(string path) =>
        Modeldsl.Run("simulate", path, "--time", "2", "--json").Expect(1).Json.Text("message");

    private JsonElement Simulate(string text) => Modeldsl.Answer("simulate", scratch.Write("cell.ode", text + "\ndone\n"));
}

using System.Text.Json;

namespace ModelDsl.Cli.Tests;

public sealed class OdeReadingTests : IDisposable
{
    private const string Clock = "x'=x*(1-x^2-y^2)-w*y\ny'=y*(1-x^2-y^2)+w*x\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>The cycle is the unit circle, at the angular speed w = 2.</summary>
    [Theory]
    [InlineData("# speeds (slow clock, w=1\n          lazy clock, w=1.5\n#         fast clock, w=2)\npar w=2\ninit x=0.5")]
    [InlineData("par1-3 w=2\ninit x=0.5")]
    [InlineData("par w=2\nx(0)=0.5[-1,1]")]
    [InlineData("par w=2\ninit x=0.5\nparam x(0)=0.5")]
    [InlineData("par w=2\ninit x=0.5\nbdry x-x'\nb y-y'\n@ t0=100")]
    public void What_xppaut_runs_is_reduced(string lines) =>
        Assert.Equal(Math.PI, Modeldsl.Answer("reduce", scratch.Write("clock.ode", Clock + lines)).Number("period"), 1e-7);

    /// <summary>The values are what each file says; XPPAUT 6.11b gives others.</summary>
    [Theory]
    [InlineData("par a=1\nx'=0\ny'=0\nq=y\nglobal 1 t-1 {a=2;y=7}\nglobal 1 t-1 {x=a+10*q}\n@ total=2", "x", 72, 6)]
    [InlineData("%[1..3]\nx[j]'=0\nx[j](0)=0.1*[j]\n%", "x2", 0.2, 3)]
    [InlineData("x[1..2]'=0\nx[1](0)=5", "x1", 5, 2)]
    [InlineData("x[1..3]'=[J]\n@ total=1", "x3", 3, 1)]
    [InlineData("par p=1\nq=2*p\n!r=3*q\nx'=r\n@ total=1", "x", 6, 3)]
    [InlineData("par p=3\nq=2*p\nx'=0\ny[1..2]'=0\ny[1..2](0)=q*[j]\nglobal 0 t {x=q}", "x", 6, 5, 6)]
    [InlineData("v'=0\nw'=0\nv(0)= -65\nw(0)=+1", "v", -65, 3, 4)]
    [InlineData("par a=1,b=1\nx'=(a>2)&not(b>2)", "x", 0, 2)]
    [InlineData("x'=1\n@total=5", "x", 5, 2)]
    [InlineData("x'=-1\nn'=0\nm'=0\ninit x=1\nglobal -1 x>0.3 {n=n+1}\nglobal -1 mod(t,0.6) {m=m+1}\n@ total=2", "m", 3, 5, 6)]
    public void A_run_that_differs_from_xppauts_names_the_lines(string text, string state, double value, params int[] lines)
    {
        string path = scratch.Write("cell.ode", text);
        JsonElement answer = Modeldsl.Answer("simulate", path);
        Assert.Equal(value, answer.Number("state", state), 1e-9);
        Assert.Equal(lines.Length, answer.Items("warnings").Count(warning => warning.GetRawText().Contains("ODE002")));
        Assert.Equal(lines, Modeldsl.Answer("check", path).Items("diagnostics").Select(warning => (int)warning.Number("line")));
    }

    [Fact]
    public void A_run_starts_at_t0_though_nothing_reads_the_time()
    {
        JsonElement answer = Modeldsl.Answer("simulate", scratch.Write("cell.ode", "x'=1\nglobal 1 x-2 {x=0}\n@ t0=100,total=3"));
        Assert.Equal(103, answer.Number("time"));
        Assert.Equal(102, answer.Number("events", 0, "time"), 1e-12);
    }

    [Fact]
    public void The_sign_of_what_is_not_a_number_is_null()
    {
        JsonElement answer = Modeldsl.Answer("simulate", scratch.Write("cell.ode", "x'=-1\ninit x=1\naux s=sign(ln(x))\n@ total=2"));
        Assert.Equal(JsonValueKind.Null, answer.At("state", "s").ValueKind);
    }
}

namespace ModelDsl.Xpp.Tests;

/// <summary>What XPPAUT does with each text was seen by running it through 6.11b with -silent.</summary>
public class XppautReadingTests
{
    [Theory]
    [InlineData("par1-3 a=2")]
    [InlineData("% cells [1..2]\ny[j]'=1\n%\npar a=2")]
    [InlineData("par, a=2\n@ total=")]
    [InlineData("par a=2\nglobal 1.0 x-1 {x=0},")]
    [InlineData("par a=2\ny'=0\nglobal 0 t {x=a;y=x}\nglobal -1 heav(x)-0.5 {y=0}")]
    [InlineData("par a=2[-1,5]")]
    [InlineData("par a=2 [1,5], b=1")]
    [InlineData("par b=1; a=2")]
    [InlineData("par b=1,\ta=2")]
    [InlineData("par a=2\nbdry x-x'")]
    [InlineData("par a=2\nbndry hom_bcs(0)")]
    [InlineData("par a=2\nb x'-[1")]
    [InlineData("par a=2\ndone.\npar a=3")]
    [InlineData("a'=0\na(0) = 2")]
    [InlineData("a'=0\na( 0 )=2,")]
    [InlineData("a'=0\na(0)=2[-1,5]")]
    [InlineData("a'=0\ninit a=+2")]
    [InlineData("a'=0\ninit a=2\n@dt=0.1,total=5")]
    [InlineData("a'=0\ninit a=2\n# \\alpha\n# more")]
    [InlineData("par a=2\ny'=1&(not(0))+not(1)")]
    [InlineData("par a=2\nq=x\nf(u)=q*u\nr=f(1)\n!c=a\n!e=c")]
    [InlineData("par a=2\nglobal 1 t-1 {a=3}\nglobal 1 t-2 {a=a+1}\nglobal -1 1-t {x=1}")]
    [InlineData("par a=2\nglobal 1 x-1 {a=3}\nglobal -1 x-1 {a=a+1}\nglobal 1 t-1 {a=a*2}")]
    public void What_xppaut_reads_alike_has_no_warning(string lines)
    {
        Assert.Empty(Warnings(lines));
        Assert.Equal(2, new Compiled("x'=a\n" + lines)["a"]);
    }

    [Theory]
    [InlineData("          lazy clock, a=1.5\npar a=2", "no statement")]
    [InlineData("see [Smith 2003] (page 2)\npar a=2", "no statement")]
    [InlineData("bursts when a=3\npar a=2", "no statement")]
    [InlineData("spikes follow\npar a=2", "no statement")]
    [InlineData("- a list item\npar a=2", "no statement")]
    [InlineData("param a(0)=7\na'=0\ninit a=2", "sets no initial value")]
    [InlineData("par a=2mV", "only the first number")]
    [InlineData("par a=2 (mV)", "is no name")]
    [InlineData("a(0)=2, x(0)=3\na'=0", "only the first number")]
    [InlineData("da/dx=0\ninit a=2", "read as 'dt'")]
    public void What_xppaut_passes_over_is_passed_over_with_a_warning(string lines, string message)
    {
        AssertWarning(lines, 2, message);
        var model = new Compiled("x'=a\n" + lines);
        Assert.Equal((2, 0), (model["a"], model["x"]));
    }

    [Theory]
    [InlineData("a(0) = -65\na'=0", -65, "reads 0")]
    [InlineData("a(0)= -65\na'=0", -65, "reads 0")]
    [InlineData("a(0)=+1\na'=0", 1, "reads 0")]
    [InlineData("a(0)=65 # mV\na'=0", 65, "reads 0")]
    [InlineData("a(0)=65;\na'=0", 65, "reads 0")]
    [InlineData("a(0)=0.5[2,3]\na'=0", 0.5, "reads 0.52")]
    [InlineData("a (0)=65\na'=0", 65, "takes it for a keyword")]
    [InlineData("a '=0\ninit a=3", 3, "takes it for a keyword")]
    [InlineData("da / dt=0\ninit a=3", 3, "takes it for a keyword")]
    [InlineData("par a= 2", 2, "reads 0")]
    [InlineData("par a=2[1,3]", 2, "reads 21")]
    [InlineData("init x=1;a=2\na'=0", 2, "skips it")]
    [InlineData("init x=1\ta=2\na'=0", 2, "skips it")]
    [InlineData("init\ta=2\na'=0", 2, "skips it")]
    [InlineData("aux y=(1>2)&not(1>2)\npar a=1", 1, "miscomputes")]
    [InlineData("aux y=2*NOT(a)\npar a=1", 1, "miscomputes")]
    [InlineData("!r=3*q\nq=2*a\npar a=1", 1, "reads 0")]
    [InlineData("!r=f(1)\nf(u)=u*q\nq=2*a\npar a=1", 1, "reads 0")]
    [InlineData("global 0 t {x=q}\nq=2*a\npar a=1", 1, "reads 0")]
    [InlineData("r=f(1)\nf(u)=u*q\nq=x\npar a=1", 1, "reads an earlier one")]
    [InlineData("global -1 x>0.3 {a=2}\npar a=1", 1, "never fires")]
    [InlineData("global -1 mod(t,0.6) {a=2}\npar a=1", 1, "never fires")]
    [InlineData("global -1 q {a=2}\nq=x<0.5\npar a=1", 1, "never fires")]
    [InlineData("global -1 heav(1-x)*heav(t) {a=2}\npar a=1", 1, "never fires")]
    [InlineData("global 1 min(0,x-1) {a=2}\npar a=1", 1, "never fires")]
    [InlineData("global 0 t {x=x+1}\npar a=1", 1, "fires it twice")]
    [InlineData("global 0 mod(t,0.6) {a=2}\npar a=1", 1, "fires it only")]
    public void What_xppaut_misreads_is_read_as_meant_with_a_warning(string lines, double value, string theirs)
    {
        AssertWarning(lines, 2, $"XPPAUT 6.11 {theirs}");
        Assert.Equal(value, new Compiled("x'=a\n" + lines)["a"]);
    }

    [Theory]
    [InlineData("y[1..3]'=0\ny[1](0)=5", 3, "rising range", 5, 0, 0)]
    [InlineData("y[1..3]'=0\ny[3..1](0)=5", 3, "rising range", 5, 5, 5)]
    [InlineData("y[1..3]'=0\ny[1..3](0)=[J]", 3, "reads it as 0", 1, 2, 3)]
    [InlineData("y[1..3]'=0\ny[1..3](0)=[ j ]", 3, "reads it as 0", 1, 2, 3)]
    [InlineData("y[1..3]'=0\ny[1..3](0)=q*[j]\nq=2*a", 3, "reads 0", 2, 4, 6)]
    [InlineData("y[1..3]'=0\ny[1..3](0)=2 # mV", 3, "skips it", 2, 2, 2)]
    [InlineData("y[1..3]'=0\ny[1..3](0)=+2", 3, "skips it", 2, 2, 2)]
    [InlineData("y[1..3]'=0\ny[1..3]( 0 )=2*3", 3, "only its first number", 6, 6, 6)]
    [InlineData("y[1..3]'=0\ny[1..3](0)=t+1\n@ t0=5", 3, "not t0", 6, 6, 6)]
    [InlineData("%[1..3]\ny[j]'=0\ny[j](0)=0.5*[j]\n%", 4, "outside any % block", 0.5, 1, 1.5)]
    [InlineData("%[1..3]\ny[j]'=0\ny[j](0)= -3\n%\ninit y2=1", 4, "reads 0", -3, 1, -3)]
    public void A_line_of_arrays_has_one_warning(string lines, int line, string message, double y1, double y2, double y3)
    {
        AssertWarning(lines + "\npar a=1", line, message);
        var model = new Compiled($"x'=a\n{lines}\npar a=1");
        Assert.Equal([y1, y2, y3], [model["y1"], model["y2"], model["y3"]]);
    }

    [Fact]
    public void The_initial_values_of_an_array_do_not_see_one_another()
    {
        var model = new Compiled("x[0..2]'=0\nx[1..2](0)=x[j-1]+1\ninit x0=5");
        Assert.Equal([5, 6, 1], [model["x0"], model["x1"], model["x2"]]);
    }

    [Theory]
    [InlineData("@total=5")]
    [InlineData(" @ total=5")]
    [InlineData("@ total = 5")]
    [InlineData("@ dt=.1;total=5")]
    [InlineData("@ dt=.1\ttotal=5")]
    [InlineData("@ total=5 # total=7")]
    [InlineData("@ total=-5")]
    public void An_option_that_xppaut_reads_otherwise_has_a_warning(string line)
    {
        AssertWarning(line + "\npar a=1", 2, "XPPAUT 6.11");
        Assert.Equal(5, OdeTranslation.Of("x'=1\n" + line, "cell").Total);
    }

    [Theory]
    [InlineData("# the rate \\alpha\ninit x=1\npar a=1", "backslash")]
    [InlineData("par a=1 # \\alpha\ninit x=1", "backslash")]
    [InlineData("global 1 t-1 {a=2}\nglobal 1 t-1 {x=a}\npar a=1", "together with that on line 2")]
    [InlineData("global 1 t-1 {y=7}\nglobal -1 a-t {x=q}\npar a=1\nq=y\ny'=0", "together with that on line 2")]
    public void A_line_that_xppaut_reads_with_the_one_above_has_a_warning(string lines, string message) =>
        AssertWarning(lines, 3, message);

    [Fact]
    public void What_is_out_of_scope_is_left_out_if_no_equation_reads_it()
    {
        const string Text = "x'=f(1)\nf(w)=w\nwiener w\nq=x+w\naux noisy=q\naux late=delay(x,1)\naux twice=2*x\ninit x=3";
        Assert.Equal([3, 4, 5, 6], OdeTranslation.Of(Text, "cell").Warnings.Select(warning => warning.Place.Line));
        var model = new Compiled(Text);
        Assert.Equal(["twice"], model.Auxiliaries);
        Assert.Equal(6, model["twice"]);
    }

    private static IReadOnlyList<OdeWarning> Warnings(string lines) => OdeTranslation.Of("x'=a\n" + lines, "cell").Warnings;

    private static void AssertWarning(string lines, int line, string message)
    {
        OdeWarning warning = Assert.Single(Warnings(lines));
        Assert.Contains(message, warning.Message);
        Assert.Equal(line, warning.Place.Line);
    }
}

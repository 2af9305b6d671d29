using Microsoft.CodeAnalysis.CSharp;

namespace ModelDsl.Xpp.Tests;

public class StatementTests
{
    private const string Plain = "# A cell\npar a=1, b=2\ninit x=3\nx'=a-b*x\nglobal 1 x-4 {x=0;a=b}\ndone\n";

    [Fact]
    public void The_translation_reads_as_a_person_would_write_it() => Assert.Equal("""
        using ModelDsl;
        using static System.Math;

        // A pulsed cell
        [Model]
        public partial class PulsedCell
        {
            const double rest = -1;
            [Parameter] public double tau = 10, period = 50; // in ms

            [State] public double V = -1;
            [State] public double drive = 2; // parameters that flags assign
            [Time] public double t;

            double rate => 1 / tau;

            // On for half of each period
            public double stim => drive * Heav(Mod(t, period) - period / 2);

            [Derivative(nameof(V))] double DV => rate * (Pow(V, 2) + stim);
            [Derivative(nameof(drive))] double Ddrive => 0;

            [Threshold] double Flag1 => V - 5;
            [Reset(nameof(Flag1))] void Fire1() { V = rest; drive = 0.9 * drive; }

            static double Heav(double x) => x >= 0 ? 1 : 0;
            static double Mod(double x, double y) => x < 0 && x % y < 0 ? x % y + y : x % y;

            // @ total=200
        }

        """, OdeTranslation.Of("""
        # A pulsed cell
        number rest=-1
        par tau=10 period=50 drive=2 # in ms
        !rate=1/tau
        % On for half of each period
        stim=drive*heav(mod(t,period)-period/2)
        dV/dt=rate*(v^2+STIM)
        v(0)=-1
        global 1 v-5 {v=rest;drive=.9*drive}
        aux stim=stim
        @ total=200
        done
        """, "pulsed-cell").Source);

    [Theory]
    [InlineData("# A cell\r\npar a=1, b=2\r\ninit x=3\r\nx'=a-b*x\r\nglobal 1 x-4 {x=0;a=b}\r\ndone\r\n\u001A")]
    [InlineData("\uFEFF# A cell\rpar a=1, b=2\rinit x=3\rx'=a-b*x\rglobal 1 x-4 {x=0;a=b}")]
    [InlineData("% A cell\n\tPARAMS\ta = 1\u00A0 b= 2 ,\n  x ( 0 ) = 3 \n dx / dT = A - B * X\n g +1 { x - 4 } { x = 0 ; a = b ; }\nd")]
    [InlineData("\" A cell\np a=1,\\\n b=2\ni x=3\nx '=a-\\ \n  b*x\nGLOBAL 1 x-4 {x=0;\\\na=b}\nDone")]
    public void Spelling_and_layout_change_nothing(string text) => Assert.Equal(OdeTranslation.Of(Plain, "cell").Source, OdeTranslation.Of(text, "cell").Source);

    [Fact]
    public void Keywords_are_names_when_an_equals_sign_follows()
    {
        var model = new Compiled("d = 2\np =3\nn '=d\nb(u) = u*p\ni=b(d)\nn(0)=4\naux y=i+n\ndone\naux y=(");
        Assert.Equal(10, model["y"]);
    }

    [Fact]
    public void Arrays_are_written_out()
    {
        var model = new Compiled("""
            par k[1..3]=[j*2]
            par c=0.5
            x0'=0
            %[1..3]
            # both
            x[j]'=y[j]
            y[j]=k[j]+x[j-1]
            %
            x[1..3](0)=[j+1]*c
            init x1=7, x0=10
            aux z[3..1]=y[j]+[j]
            """);
        Assert.Equal(["z3", "z2", "z1"], model.Auxiliaries);
        Assert.Equal([13, 7, 10.5, 2], [model["z1"], model["z2"], model["z3"], model["x3"]]);
    }

    [Fact]
    public void Names_that_csharp_keeps_for_itself_still_work()
    {
        string[] names = ["base", "double", "field", "value", "nameof", "Pow", "Floor", "Jacobian", "ToString", "get_q", "Dx", "Flag1", "Cell", "a.b", "a_b", "base_", "Crossing", "_", "τ"];
        var model = new Compiled($"par {string.Join(' ', names.Select((name, i) => $"{name}={i}"))}\nq={string.Join('+', names)}\nx'=q^2+flr(x)\n"
            + "f(in,in_)=in-in_+base\nglobal -1 x {x=1}\naux P.E.=q\naux Ca(uM)=f(5,2)\naux x=2\naux 2x=3");

        Assert.Equal(Enumerable.Range(0, names.Length).Select(i => (double)i), names.Select(name => model[name]));
        Assert.Equal([171, 3, 2, 3], model.Auxiliaries.Select(name => model[name]));
        Assert.Equal(["P.E.", "Ca(uM)", "x_2", "2x"], model.Auxiliaries);
    }

    [Theory]
    [InlineData("model")]
    [InlineData("6x6")]
    [InlineData("class")]
    [InlineData("system")]
    [InlineData("stateAttribute")]
    [InlineData("Нейрон; }")]
    public void Any_file_name_gives_a_class(string name) => Assert.Equal(3, new Compiled(Plain, name)["x"]);

    [Theory]
    [InlineData("\u2028")]
    [InlineData("\u2029")]
    [InlineData("\u0085")]
    [InlineData("\\u000A")]
    [InlineData("*/")]
    public void Nothing_in_a_comment_becomes_code(string escape)
    {
        string text = $"{escape} class Intruder {{ }} /*";
        string source = OdeTranslation.Of($"#{text}\nx'=1 #{text}\n\"{text}\ndone\n{text}", "cell").Source;
        Assert.Contains("Intruder", source);
        Assert.DoesNotContain(SyntaxFactory.ParseTokens(source), token => token.Text == "Intruder");
    }

    [Theory]
    [InlineData("par a=2*3", 2)]
    [InlineData("par a=1e-0.6", 1)]
    [InlineData("a'=0\na(0)=pi", 0)]
    [InlineData("a'=0\n# see C:\\\ninit a=5", 0)]
    [InlineData("par a=4\ndefine the rest\npar a=5", 4)]
    [InlineData("par a=4\nthe rest follows", 4)]
    public void What_xppaut_reads_oddly_is_read_alike_with_a_warning(string lines, double value)
    {
        Assert.Equal(value, new Compiled("x'=a\n" + lines)["a"]);
        Assert.InRange(Assert.Single(OdeTranslation.Of("x'=a\n" + lines, "cell").Warnings).Place.Line, 2, 4);
    }

    [Theory]
    [InlineData("", 20)]
    [InlineData("@ xp=x total=5\n@ dt=.1,TOTAL=1.5e3\nset long {total=9}", 1500)]
    public void The_last_total_is_the_default_time(string options, double total) => Assert.Equal(total, OdeTranslation.Of("x'=1\n" + options, "cell").Total);

    [Fact]
    public void Each_line_of_csharp_knows_its_line_in_the_file()
    {
        OdeTranslation translation = OdeTranslation.Of(Plain, "cell");
        int LineOf(string text) => translation.LineInFile(1 + Array.FindIndex(translation.Source.Split('\n'), line => line.Contains(text)));
        Assert.Equal([2, 4, 5], [LineOf("b = 2"), LineOf("Dx"), LineOf("Fire1")]);
    }
}

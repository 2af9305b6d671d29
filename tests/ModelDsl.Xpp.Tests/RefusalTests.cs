namespace ModelDsl.Xpp.Tests;

public class RefusalTests
{
    private const string Whole = """
        # Every construct
        par a=1, b=2.5e-1 c=3
        number k=2
        !half=k/2
        f(u,w)=if(u>0&w<=1)then(u^2)else(-w)
        q=heav(x-1)*mod(t,c)+\
          half
        x'=a-f(x,y1)*q # a remark
        %[1..2]
        dy[j]/dt=-y[j]+[j]
        %
        y[1..2](0)=[j]*b
        init x=.5
        global -1 {x-2} {x=0;a=a+1;y1=q+a}
        global 0 t {x=b}
        aux E.k=x**2
        set quick {a=2}
        @ total=10,fold=y2,t0=0
        done
        """;

    [Theory]
    [InlineData("y'=delay(x,1)", "delay")]
    [InlineData("wiener w\ny'=w", "wiener")]
    [InlineData("y'=ran(1)", "ran")]
    [InlineData("q=NORMAL(0,1)\nglobal 1 x {x=q}", "normal")]
    [InlineData("table h % 11 0 1 sin(t)\nf(u)=h(u)\ny'=f(x)", "table")]
    [InlineData("special k=conv(even,3,1,h,x)", "special")]
    [InlineData("y'=sum(0,2)of(i')", "sum")]
    [InlineData("y'=shift(x,1)", "shift")]
    [InlineData("markov z 2\n{0} {1}\n{1} {0}", "markov")]
    [InlineData("y(t)=int[.5]{1#y}", "Volterra")]
    [InlineData("volt y=t", "Volterra")]
    [InlineData("y(t+1)=y/2", "map")]
    [InlineData("@ meth=discrete", "map")]
    [InlineData("0=x-1", "algebraic")]
    [InlineData("solve y=1", "algebraic")]
    [InlineData("export {x} {y}", "export")]
    [InlineData("#include more.ode", "#include")]
    [InlineData("y'=besselj(0,x)", "besselj")]
    [InlineData("global 1 x {arret=1}", "arret")]
    [InlineData("@ dt=-.1", "backwards")]
    [InlineData("y'=x+z", "'z' is not defined")]
    [InlineData("y'=(x", "expected ')'")]
    [InlineData("y'=x)", "closes nothing")]
    [InlineData("y'=2 x", "expected an operator")]
    [InlineData("y'=max(x)", "takes 2 arguments")]
    [InlineData("y'=1e999", "finite")]
    [InlineData("y'=x(1+x)", "to multiply")]
    [InlineData("par X=1", "already defined on line 1")]
    [InlineData("par a=0,5", "name=number")]
    [InlineData("par a-b=1", "name=number")]
    [InlineData("par a=1.2.3", "needs a number")]
    [InlineData("par t=1", "reserved")]
    [InlineData("init y=1", "not a state")]
    [InlineData("a=b+1\nb=a", "a → b → a")]
    [InlineData("f(u)=f(u)", "by itself")]
    [InlineData("!a=2*x", "depends on a state")]
    [InlineData("y'=e\naux e=1", "aux quantity")]
    [InlineData("global 2 x {x=0}", "expected a flag")]
    [InlineData("global 1 x {z=0}", "neither")]
    [InlineData("global 1 1 {x=0}", "never crosses")]
    [InlineData("+3*x", "cannot read")]
    [InlineData("y[j]'=0", "needs a range")]
    [InlineData("%[1..2]\ny[j]'=0", "never closed")]
    [InlineData("y[1..2000000000]'=0", "limit")]
    [InlineData("y[1..99999999999999999999]'=0", "limit")]
    [InlineData("y[1..1000]'=0", "limit of 1000 states")]
    [InlineData("a[1..5000]=a[j+1]\na5001=1", "limit of 1000 definitions")]
    [InlineData("aux y=a1\na[1..80]=a[j+1]+a[j+1]\na81=x", "operations")]
    public void A_refusal_names_its_cause_and_its_line(string lines, string cause)
    {
        OdeException refusal = Refusal("x'=-x\n\n" + lines);
        Assert.Contains(cause, refusal.Message);
        Assert.Equal(3, refusal.Place.Line);
    }

    [Fact]
    public void An_error_in_a_continued_line_is_on_its_own_line() => Assert.Equal(new Place(3, 5), Refusal("x'=1+\\\n2+\\\n  x*oops").Place);

    [Theory]
    [InlineData("(", 200, "nesting")]
    [InlineData("-", 200, "nesting")]
    [InlineData("sin(", 100_000, "nesting")]
    [InlineData("x+", 100_000, "operators in a row")]
    [InlineData("x", 200, "100 characters")]
    [InlineData(" ", 3_000_000, "2000000 characters")]
    public void A_formula_past_a_limit_is_refused(string piece, int count, string cause) =>
        Assert.Contains(cause, Refusal($"x'={string.Concat(Enumerable.Repeat(piece, count))}x").Message);

    [Fact]
    public void A_damaged_file_is_refused_with_a_line_or_still_compiles()
    {
        const string Characters = "()[]{}=,;'!#%@\\\"^*/+-.<&| \n0179ejtx\0é\uD83D\u2028";
        var random = new Random(1);
        var sources = new List<string> { OdeTranslation.Of(Whole, "whole").Source };
        for (int trial = 0; trial < 4000; trial++)
        {
            string text = Whole;
            for (int edits = random.Next(1, 4); edits > 0 && text != ""; edits--)
            {
                int at = random.Next(text.Length), length = Math.Min(random.Next(1, 12), text.Length - at);
                text = random.Next(8) switch
                {
                    0 => text[..at],
                    1 => text.Remove(at, length),
                    2 => text.Insert(random.Next(text.Length), text.Substring(at, length)),
                    3 or 4 => text.Remove(at, 1),
                    _ => text.Insert(at, $"{Characters[random.Next(Characters.Length)]}"),
                };
            }

            try
            {
                sources.Add(OdeTranslation.Of(text, $"trial{trial}").Source);
            }
            catch (OdeException refusal)
            {
                Assert.InRange(refusal.Place.Line, 1, 1 + text.Count('\n'));
            }
        }

        Assert.InRange(sources.Count, 200, 3000);
        Assert.Empty(Compiled.Complaints(sources));
    }

    private static OdeException Refusal(string text) => Assert.Throws<OdeException>(() => OdeTranslation.Of(text, "cell"));
}

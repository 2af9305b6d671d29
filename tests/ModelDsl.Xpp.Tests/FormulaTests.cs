using System.Globalization;

namespace ModelDsl.Xpp.Tests;

public class FormulaTests
{
    private const string Heading = "par a=1.5, B=-2, zero=0\ninit x=0.25\nx'=0\nq=a*x\nf(a,u)=a-2*u\n";

    [Fact]
    public void Formulas_have_the_values_that_xppaut_gives() => AssertValues(
    [
        // Each was printed by XPPAUT 6.11b as an aux quantity.
        ("2^3^2", 64), ("-2^2", -4), ("1+1<3", 2), ("2<3^2", 1), ("2*3<4", 2), ("-1<0", 0), ("-2*3<4", -2), ("3>2>1", 0),
        ("1&0+1", 1), ("1|0*0", 1), ("1+1|0", 1), ("2*1&3", 1), ("0&1|1", 1), ("0.5&0.5", 1), ("(1)!=2", 1),
        ("not(0)+1", 2), ("not(1)<2", 0), ("not(2)*0", 0), ("0^0", 1), ("1.e1", 10), ("[3]", 3),
        ("heav(0)", 1), ("sign(0)", 0), ("flr(-1.5)", -2), ("mod(-1,3)", 2), ("mod(1,-3)", 1), ("mod(-1,-3)", -4),
        ("if(0)then(1)else(2)+3", 5), ("2*if(1)then(5)else(2)^2", 50), ("if(0.5)then(1)else(2)", 1),
    ]);

    [Fact]
    public void Whole_numbers_neither_divide_nor_overflow_as_integers() => AssertValues(
    [
        ("1/2", 0.5), ("-1/2", -0.5), ("sign(a)/2", 0.5), ("(a>0)/((a>0)+1)", 0.5), ("max(1,0)/abs(-2)", 0.5), ("if(a)then(1)else(3)/2", 0.5),
        ("100000*100000", 1e10), ("2147483647+1", 2147483648), ("30000000000*30000000000", 9e20), ("flr(3)/2", 1.5),
    ]);

    [Fact]
    public void A_sign_may_follow_an_operator() => AssertValues([("2*-3", -6), ("2^-1", 0.5), ("2--3", 5), ("+2", 2), ("b<-1", 1), ("2*-3^2", -18)]);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Random_formulas_keep_their_value(int seed)
    {
        var random = new Random(seed);
        AssertValues([.. Enumerable.Range(0, 700).Select(_ => Grow(random, depth: 5)).Where(term => double.IsFinite(term.Value)).Select(term => (term.Text, term.Value))]);
    }

    private static void AssertValues((string Text, double Value)[] cases)
    {
        var model = new Compiled(Heading + string.Concat(cases.Select((item, i) => $"aux y{i}={item.Text}\n")));
        foreach ((int i, (string text, double value)) in cases.Index())
            Assert.True(Math.Abs(model[$"y{i}"] - value) <= 1e-12 * Math.Abs(value), $"{text} is {model[$"y{i}"]}, not {value}");
    }

    /// <summary>A random tree with its value, printed with no more brackets than XPPAUT's three levels need.</summary>
    private static Term Grow(Random random, int depth)
    {
        if (depth == 0 || random.Next(8) == 0)
        {
            double number = random.Next(2) == 0 ? random.Next(4) : random.Next(1, 40) / 8.0;
            Term[] names = [new("a", 1.5), new("A", 1.5), new("b", -2), new("Zero", 0), new("x", 0.25), new("q", 0.375), new("PI", Math.PI)];
            return random.Next(2) == 0 ? names[random.Next(names.Length)] : new Term(number.ToString(random.Next(4) == 0 ? "0.000e0" : "R", CultureInfo.InvariantCulture), number);
        }

        (Term left, Term right) = (Grow(random, depth - 1), Grow(random, depth - 1));
        (double u, double v, string gap) = (left.Value, right.Value, random.Next(3) == 0 ? " " : "");
        Term Binary(string sign, int level, double value) => new($"{left.Within(level)}{gap}{sign}{gap}{right.Within(level + 1)}", value, level);
        Term Test(string sign, int level, bool holds) => Binary(sign, level, holds ? 1 : 0);
        Term term = random.Next(24) switch
        {
            0 or 1 => Binary("+", 1, u + v),
            2 or 3 => Binary("-", 1, u - v),
            4 or 5 => Binary("*", 2, u * v),
            6 or 7 => Binary("/", 2, u / v),
            8 => Binary(random.Next(2) == 0 ? "^" : "**", 3, Math.Pow(u, v)),
            9 => Test("|", 1, u != 0 || v != 0),
            10 => Test("&", 2, u != 0 && v != 0),
            11 => Test("<", 3, u < v),
            12 => Test(">=", 3, u >= v),
            13 => Test("==", 3, u == v),
            14 => Test("!=", 3, u != v),
            15 => new Term($"-{left.Within(3)}", -u, 2),
            16 => new Term($"not({left.Text})", u == 0 ? 1 : 0, 2),
            17 => new Term($"if({left.Text})then({right.Text}){gap}ELSE(3)", u != 0 ? v : 3),
            18 => new Term($"heav({left.Text})", u >= 0 ? 1 : 0),
            19 => new Term($"Sign({left.Text})", u > 0 ? 1 : u < 0 ? -1 : 0),
            20 => new Term($"max({left.Text},{gap}{right.Text})", Math.Max(u, v)),
            21 => new Term($"flr({left.Text})", Math.Floor(u)),
            22 => new Term($"tanh({left.Text})", Math.Tanh(u)),
            _ => new Term($"F({left.Text},{right.Text})", u - 2 * v),
        };
        return double.IsFinite(u + v) ? term : term with { Value = double.NaN };
    }

    private sealed record Term(string Text, double Value, int Level = 4)
    {
        public string Within(int level) => Level >= level ? Text : $"({Text})";
    }
}

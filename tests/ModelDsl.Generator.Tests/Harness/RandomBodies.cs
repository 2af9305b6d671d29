namespace ModelDsl.Generator.Tests.Harness;

/// <summary>Draws bodies from the whole accepted grammar. They need not be smooth or bounded, and may throw or give NaN.</summary>
/// <remarks>
/// In a form, @ is a double, # an int, § a bool, $ a statement, £ a double variable, and ~ makes a name unique.
/// No form multiplies two drawn terms or gives an infinity: a kernel drops a term whose factor is a constant 0, even if it is NaN.
/// </remarks>
internal sealed class RandomBodies(int seed)
{
    private static readonly string[] DoubleLeaves =
        ["v", "w", "v", "w", "p", "q", "a", "b", "a", "t.x", "t.y.z", "Sqrt(p)", "(q / q)", "Gap"];
    private static readonly string[] IntLeaves = ["i", "j", "N", "M"];
    private static readonly string[] BoolLeaves = ["f", "(v > 0)", "(w <= p)", "(a >= b)", "(i < j)"];
    private static readonly string[] Places = ["a", "b", "a", "b", "t.x", "t.y.z"];

    private static readonly string[] Doubles =
    [
        "(@ + @)", "(@ - @)", "(-(@))", "(@ * 0.5)", "(@ * (v + 4))", "(@ / 4)", "(@ % 0.5)", "(p % q)", "Sin(@)", "Abs(@)",
        "Min(@, @)", "Max(@, @)", "double.MinNumber(@, @)", "double.MaxNumber(@, @)", "Clamp(@, -1, 0.5)",
        "Clamp(@, q - 3, p)", "Floor(@)", "Ceiling(@)", "Round(@)", "Truncate(@)", "IEEERemainder(p, 0.1)", "((double)#)",
        "(§ ? @ : @)", "(§ ? @ : @)", "(£ = @)", "(£ += @)", "(£++)", "(--£)", "Bump(ref £)", "Late(in £, ref £)",
        "Late(£, ref £)", "Late((£), ref £)", "Late(+£, ref £)", "Through(ref £)", "Twice(out _, out _, @)",
        "Twice(out £, out £, @)", "Weigh(y: @, x: @)", "Weigh(@)", "Same(@)", "Pair(@, @).Item2", "Virtual(@)",
        "(Atan2(-#, -1) / 4)", "(@ switch { < 0 => @, >= 0 and < 1 => @, var x~ when § => x~, _ => @ })",
        "(@ switch { <= 0 => @, > 0 => @ })", "((#, §) switch { (0, _) => @, ( > 0, true) => @, _ => @ })",
    ];

    private static readonly string[] Ints =
    [
        "(# + #)", "(# - #)", "(# * #)", "(# * 46341)", "(# / #)", "(# % #)", "(# / 3)", "(# % 4)", "(-#)", "(# << 29)",
        "((int)@)", "((int)(1e10 * p))", "((int)(byte)#)", "((int)(short)#)", "((int)(sbyte)(1e3 * p))",
        "((int)((uint)# * (uint)# / 3u))", "((int)((long)# * (# % 1000) / 7))", "((int)(long)(1e10 * p))", "checked(# + N)",
        "checked(M * N)", "checked((int)(1e9 * q))", "checked((int)(ushort)(M + 9))", "Abs(#)", "Max(#, #)", "Sign(@)",
        "(i++)", "(j -= #)", "(§ ? # : #)", "((int)((Small)# + 200))",
    ];

    private static readonly string[] Bools =
    [
        "(@ > @)", "(@ >= @)", "(@ < @)", "(@ <= @)", "(@ == @)", "(@ != @)", "(# >= #)", "(# == #)", "(!§)", "(§ && §)",
        "(§ || §)", "(§ & §)", "(§ | §)", "(§ ^ §)", "(§ == §)", "(f = §)", "(@ is >= 0 and <= 1)",
        "(@ is not (<= -1 or 0.5))", "(# is 1 or < -1)", "(Bump(ref £) > 1)",
    ];

    private static readonly string[] Simple =
    [
        "£ = @;", "£ = @;", "£ -= @;", "i = #;", "j *= #;", "f ^= §;", "(a, b) = (@, @);", "(b, t.x) = Pair(@, @);",
        "t.y = (@, #);", "{ var copy~ = t; t.x = @; b += copy~.x; }", "{ byte n~ = (byte)#; n~ += 200; n~++; i = n~; }",
        "Skipped(Bump(ref £));", "Hook(£++);", "if (§) return @;", "if (§ && § && §) throw new ArgumentException();",
    ];

    private static readonly string[] Compound =
    [
        "if (§) { $ $ }", "if (§) { $ } else { $ }", "if (§) { $ return @; } else if (§) { $ }",
        "for (int k~ = 0; k~ < 3; k~++) { if (§) continue; $ a += k~; }",
        "for (int k~ = 2; k~ > 0; k~--) { $ if (§) break; j += k~; }",
        "{ int k~ = 0; do { $ if (§) continue; if (§) break; b++; } while (++k~ < 2); }",
        "{ int k~ = 0; while (k~++ < 2) { switch (#) { case 0: continue; case > 0: $ break; } a += 1; } }",
        "switch (#) { case 0: case 2: $ break; default: $ break; case 1: return @; }",
        "switch (@) { case > 1: default: $ break; case > 0 when §: case < -1 when §: $ break; case >= 0: return @; }",
        "switch (@) { case 0.5: if (§) break; $ break; case var x~ when §: a = x~; break; case <= 0 when §: default: $ break; }",
    ];

    private readonly Random random = new(seed);
    private string[] furtherDoubles = [], furtherPlaces = [];
    private int names;

    public string Source()
    {
        const string locals = "int j = M; bool f = q > 0; var t = (x: w, y: (z: p, n: 1));";
        const string start = $"double a = v, b = q; int i = N; {locals}";
        string helper = Body(1);
        furtherDoubles = ["Helper(ref £, in £, #)"];
        string local = Body(1);
        furtherDoubles = [.. furtherDoubles, "Local()"];
        string rate = Body(2);

        // Only a reset may assign a state, or compare a NaN that comes of one: in a rate, that ends the run.
        (furtherDoubles, furtherPlaces) = ([.. furtherDoubles, "Sqrt(@)", "Asin(@)"], ["v", "w"]);
        return $$"""
            #pragma warning disable
            using static System.Math;
            using ModelDsl.Generator.Tests.Harness;
            [Model] public partial class Body{{seed}} : Common, IRandomBody
            {
                [Derivative(nameof(v))] public double Rate()
                {
                    {{start}}
                    double Local() { {{local}} }
                    {{rate}}
                }
                double Jump()
                {
                    {{start}}
                    double Local() { {{local}} }
                    {{Body(2)}}
                }
                double Helper(ref double a, in double c, int i) { double b = c; {{locals}} a += 1; b += c; {{helper}} }
                protected override double Virtual(double x) => base.Virtual(x) - p;
                partial void Hook(double x);

                [Derivative(nameof(w))] double Dw => 1;
                [Threshold] double Spike => w - 1;
                [Reset(nameof(Spike))] void Fire() => v += Jump();
                public double[] AfterReset() { Fire(); return [v, w]; }
                public IRandomBody At(double[] state, double[] parameters, int[] counts) => new Body{{seed}}
                {
                    v = state[0], w = state[1], p = parameters[0], q = parameters[1],
                    Gap = Sqrt(parameters[2] + 1), N = counts[0], M = counts[1],
                };
            }
            """;
    }

    /// <summary>The base class of every drawn model.</summary>
    public static string Common => """
        public enum Small : byte { }
        public class Common
        {
            [State] public double v, w;
            [Parameter] public double p, q;
            public double Gap { get; init; }
            public int N { get; init; }
            public int M { get; init; }
            protected static double Bump(ref double x) => x += 0.25;
            protected static double Late(in double x, ref double y) { y += 1; return x; }
            protected static double Through(ref double x) => Late(x, ref x);
            protected static double Twice(out double x, out double y, double z) { x = z; y = x + 1; return x - 2 * y; }
            protected static double Weigh(double x, double y = 0.5) => x - 2 * y;
            protected static T Same<T>(T x) => x;
            protected static (double, double) Pair(double x, double y) => (y, x + y);
            protected virtual double Virtual(double x) => x + q;
            [System.Diagnostics.Conditional("NEVER")] protected static void Skipped(double x) { }
        }
        """;

    private string Body(int depth) =>
        $"unchecked {{ {Statement(depth - 1)} {Statement(depth)} {Statement(0)} "
        + $"return {Fill("@", 2)} + a - b + i % 7 + j % 5 + (f ? t.x : t.y.z); }}";

    private string Statement(int depth) => Fill(Pick(depth > 0 && random.Next(4) > 0 ? Compound : Simple), random.Next(1, 3), depth - 1);

    private string Fill(string form, int depth, int statementDepth = 0)
    {
        int name = names++;
        return string.Concat(form.Select(letter => letter switch
        {
            '@' => Draw(DoubleLeaves, furtherDoubles.Length > 0 && random.Next(8) == 0 ? furtherDoubles : Doubles),
            '#' => Draw(IntLeaves, Ints),
            '§' => Draw(BoolLeaves, Bools),
            '$' => Statement(statementDepth),
            '£' => Pick([.. Places, .. furtherPlaces]),
            '~' => $"{name}",
            _ => letter.ToString(),
        }));

        string Draw(string[] leaves, string[] forms) => depth == 0 || random.Next(5) == 0 ? Pick(leaves) : Fill(Pick(forms), depth - 1);
    }

    private string Pick(string[] choices) => choices[random.Next(choices.Length)];
}

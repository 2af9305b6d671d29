using ModelDsl.Generator.Tests.Harness;
using ModelDsl.Kernels;

namespace ModelDsl.Generator.Tests;

/// <summary>Corners of C#. Each value follows from the language's rules, and is checked against the compiled body as well.</summary>
public class BodyMeaningTests
{
    private const string Types = """
        static class Units
        {
            static readonly double Scale = 2 * Base, Early = 1 + Open + Twice();
            static readonly double Base = 3;
            public static readonly double Open = 5;
            static readonly double Late = Base + Open + Twice() + Scale + Other.Known;
            static double Twice() => 2 * Base;
            public static double Rate() => Scale;
            public static double Both() => 100 * Early + Late + Twice();
        }
        static class Other { public static readonly double Known = 1000, Back = Units.Open; }
        static class Size<T>
        {
            public static readonly double K = System.Runtime.CompilerServices.Unsafe.SizeOf<T>();
            static readonly double Doubled = 2 * K;
            public static double Both => K + Doubled;
        }
        """;

    private const string Inner = "static double Inner(in double p, ref double q) { q = 5; return p; } ";

    /// <summary>Members of a model that has a state v at 0.5 and a parameter a at −2. NaN stands for an exception too.</summary>
    private static readonly Dictionary<string, (double Rate, string Members)> Cases = new()
    {
        ["switch-default-shares-section"] = (1, "double F() { switch (-a) { case > 0: default: return 1; case < 5: return 2; } }"),
        ["switch-guards-all-run"] = (1, "double F() { double n = 0; bool Count() { n++; return true; } "
            + "switch (-a) { case > 0 when Count(): case > -1 when Count(): break; } return n; }"),
        ["conditional-method"] = (1, "[Conditional(\"BOOST\")] static void Boost(ref double r) { r *= 10; } "
            + "double F() { double r = 1; Boost(ref r); return r; }"),
        ["symbols of the file and the project"] = (20, "[Conditional(\"IN_FILE\")] void A(ref double r) { r *= 10; } "
            + "[Conditional(\"NO\"), Conditional(\"MODELDSL_SCALAR_ONLY\")] void B(ref double r) { r *= 2; } "
            + "double F() { double r = 1; A(ref r); B(ref r); return r; }"),
        ["partial methods"] = (3, "partial void A(double x); partial void B(ref double x); partial void B(ref double y) { y *= 3; } "
            + "double F() { double r = 1; A(r++); B(ref r); return r; }"),
        ["int-overflow"] = (1410065408, "readonly int N = 100000; double F() => N * N;"),
        ["a product beyond 2^53"] = (1, "readonly int N = int.MaxValue; double F() => N * N;"),
        ["constants that are meant to wrap"] = (1410065408, "double F() { int n = 100000; return unchecked(n * n); }"),
        ["checked"] = (double.NaN, "readonly int N = 100000; double F() => checked(N * N);"),
        ["long"] = (1e18, "readonly long N = 1_000_000_000; double F() => N * N;"),
        ["int-cast-saturates"] = (2147483647, "double F() => (int)(-5e9 * a);"),
        ["a cast of NaN"] = (0, "double F() => (int)Sqrt(a) + (int)(v + Log(a));"),
        ["an enum of bytes"] = (4, "enum E : byte { A = 250 } readonly E e = E.A; double F() => (double)(e + 10);"),
        ["division by zero"] = (double.NaN, "readonly int N = 0; double F() => 1.0 / (double)(7 / N);"),
        ["an int has no negative zero"] = (Math.PI, "readonly int N = 0; double F() => Atan2(-N, -1);"),
        ["static-init-order"] = (0, "double F() => Units.Rate();"),
        ["initialisers that read through helpers and public fields"] = (1120, "double F() => Units.Both();"),
        ["generic-static-shared"] = (84, "double F() => Size<int>.K + 10 * Size<double>.K;"),
        ["statics of a type argument"] = (252, "static double Of<T>() => Size<T>.Both; double F() => Of<int>() + 10 * Of<double>();"),
        ["nan-comparison"] = (2, "double F() => Sqrt(a) >= 0 ? 1 : 2;"),
        ["a state against NaN"] = (8, "double F() => (v >= Sqrt(a) ? 1 : 0) + (v + Log(a) is <= 1 ? 2 : 0) + (v == Asin(a) ? 4 : 8);"),
        ["a read-only NaN"] = (2, "readonly double Cut = double.NaN; double F() => v <= Cut ? 1 : 2;"),
        ["Max of NaN"] = (double.NaN, "double F() => Max(Sqrt(a), v);"),
        ["MinNumber of NaN"] = (0.5, "double F() => double.MinNumber(Sqrt(a), v);"),
        ["Sign of NaN"] = (double.NaN, "double F() => Sign(Sqrt(a));"),
        ["Clamp with crossed bounds"] = (double.NaN, "double F() => Clamp(v, 0, a);"),
        ["in-of-ref"] = (5, Inner + "static double Outer(ref double r) => Inner(in r, ref r); "
            + "double F() { double r = 1; return Outer(ref r); }"),
        ["in of a parameter"] = (5, Inner + "static double Outer(double r) => Inner(r, ref r); double F() => Outer(1);"),
        ["discards"] = (-1, "static double Two(out double x, out double y) { x = 1; y = 2; return x - y; } "
            + "double F() => Two(out _, out _);"),
    };

    private static readonly Lazy<System.Reflection.Assembly> Models =
        new(() => new Generated([Types, .. Cases.Values.Select((item, i) => Model($"Cell{i}", item.Members))]).Load());

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory, MemberData(nameof(Names))]
    public void A_run_follows_the_compiled_body(string name)
    {
        dynamic cell = Models.Value.CreateInstance($"Cell{Cases.Keys.ToList().IndexOf(name)}");
        double expected = Cases[name].Rate;
        Assert.Equal(expected, (double)cell.Written());

        Solver solver = cell.CreateSolver();
        if (double.IsNaN(expected))
        {
            Assert.Equal(DynamicsStatus.Failed, Assert.Throws<DynamicsException>(() => solver.AdvanceTo(1)).Status);
            return;
        }

        solver.AdvanceTo(1);
        Assert.Equal(expected, solver.Values[0], 1e-14 * Math.Abs(expected));
    }

    [Theory]
    [InlineData("double F() => N * N + 1 - N * N;")]
    [InlineData("double F() => N * N * N;")]
    [InlineData("double F() => (int)(N * N);")]
    [InlineData("readonly long A = long.MaxValue, B = long.MaxValue - 1; double F() => A > B ? 1 : 0;")]
    public void A_long_that_a_double_cannot_follow_fails_the_run(string members)
    {
        Solver solver = new Generated(Model("Cell", "public readonly long N = 1_000_000_001; " + members)).Create().CreateSolver();
        Assert.Equal(DynamicsStatus.Failed, Assert.Throws<DynamicsException>(() => solver.AdvanceTo(1)).Status);
    }

    [Theory]
    [InlineData("depends on when 'X' is initialised", "static class A { static readonly double X = B.Y; public static double Get() => X; } "
        + "static class B { public static readonly double Y = A.Get() + 1; } double F() => A.Get();")]
    [InlineData("make it const", "static class A { static readonly double X = 1, Y = X = 2; public static double Get() => X; } "
        + "double F() => A.Get();")]
    [InlineData("a type parameter", "interface I { static virtual double K => 1; } class A : I { public static double K => 2; } "
        + "static double Of<T>() where T : I => T.K; double F() => Of<A>();")]
    [InlineData("match a double", "static double Of<T>(T x) => x is 1 ? 1 : 2; double F() => Of(1.0);")]
    [InlineData("use double", "double F() { var n = (16777217, 1); (float x, float y) = n; return x; }")]
    [InlineData("use the variable itself", "ref double V => ref v; static double Of(in double x) => x; double F() => Of(in V);")]
    public void What_cannot_be_honoured_is_refused(string text, string members)
    {
        var diagnostic = Assert.Single(new Generated(Model("Cell", members)).All);
        Assert.Equal("MDL017", diagnostic.Id);
        Assert.Contains(text, diagnostic.GetMessage(System.Globalization.CultureInfo.InvariantCulture));
    }

    /// <summary>x rises at unit speed, so the second threshold throws from t = 2 on.</summary>
    [Theory]
    [InlineData(0, "readonly int N = 0; [Threshold] double Spike => x - (double)(1 / N);")]
    [InlineData(2, "[Threshold] double Spike => x < 2 ? x - 1 : throw new ArgumentException();")]
    public void A_threshold_that_throws_fails_the_run(double time, string members)
    {
        Solver solver = new Generated(Model("Cell", "double F() => 1; " + members)).Create().CreateSolver();
        var failure = Assert.Throws<DynamicsException>(() => solver.AdvanceTo(3));
        Assert.Contains("'Spike' is not a finite number", failure.Message);
        Assert.Equal(time, failure.Time, 1e-9);
    }

    /// <summary>Each comparison of states is one surface, and a floor has two; a cast has a floor for each sign.</summary>
    [Theory]
    [InlineData(1, "double F() => (Log(v) >= 1 ? 1 : 2) + (Log(v) < 1 ? v : 0);")]
    [InlineData(1, "double F() => Max(Sqrt(v), Log(-a));")]
    [InlineData(1, "double F() { switch (v) { case > 1: return 1; case < 0: default: return v; } }")]
    [InlineData(5, "readonly int N = 3; double F() => checked((int)v * N + 1) % N;")]
    [InlineData(0, "readonly double H = 40; double F() => Abs(v + H) <= 1e-6 ? 10 : (v + H) / (Exp((v + H) / 10) - 1);")]
    public void The_care_for_NaN_and_overflow_adds_no_switch(int surfaces, string members)
    {
        ModelLayout layout = ((IModel)new Generated([Model("Cell", members)], hasLanes: true).Create()).Kernel.Layout;
        Assert.Equal(surfaces, layout.Guards.Length);
    }

    /// <summary>u = v − ½ falls from 1 at unit speed, so x gathers the integral of √u over [0, 1], which is ⅔.</summary>
    [Theory]
    [InlineData("v <= Edge ? 0 : Sqrt(v - Edge)")]
    [InlineData("Sqrt(Max(v - Edge, 0))")]
    public void A_root_runs_up_to_an_edge_that_could_be_NaN(string rate)
    {
        Solver solver = new Generated($$"""
            using static System.Math;
            [Model] public partial class Cell
            {
                [State] public double x, v = 1.5;
                readonly double Edge = 0.5;
                [Derivative(nameof(v))] double Dv => -1;
                [Derivative(nameof(x))] double Dx => {{rate}};
            }
            """).Create().CreateSolver(1e-12);
        solver.AdvanceTo(2);
        Assert.Equal(2.0 / 3, solver.Values[0], 1e-9);
    }

    private static string Model(string name, string members) => $$"""
        #define IN_FILE
        using System.Diagnostics;
        using static System.Math;
        [Model] public partial class {{name}}
        {
            [State] public double x, v = 0.5;
            [Parameter] public double a = -2;
            [Derivative(nameof(v))] double Dv => 0;
            [Derivative(nameof(x))] double Dx => F();
            {{members}}
            public double Written()
            {
                try { return F(); }
                catch (Exception exception) when (exception is ArithmeticException or ArgumentException) { return double.NaN; }
            }
        }
        """;
}

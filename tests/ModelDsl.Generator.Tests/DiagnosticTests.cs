using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using ModelDsl.Generator.Tests.Harness;

namespace ModelDsl.Generator.Tests;

/// <summary>Each source marks the faulty span with «». Nothing else may be raised, not even in code that uses the model.</summary>
public partial class DiagnosticTests
{
    private const string V = "[State] public double v = 0; ", Rate = "[Derivative(nameof(v))] double Dv", Good = V + Rate + " => 1 - v; ";
    private const string Fires = Good + "[Threshold] double Spike => v - 0.5; ";
    private const string User = "static class User { static double Run() { var solver = new Cell().CreateSolver(); solver.AdvanceTo(1); return solver.State.v; } }";

    [Theory]
    [InlineData("MDL001", "'Cell' must be partial, so that the solver can be added to it; write 'partial' before 'class'", "[Model] class «Cell» { " + Good + "} " + User)]
    [InlineData("MDL001", "'Outer' must be partial, so that the solver can be added to 'Cell'; write 'partial' before 'struct'", "struct «Outer» { [Model] partial class Cell { " + Good + "} }")]
    [InlineData("MDL002", "'Cell' cannot be a model: it is abstract", "[Model] abstract partial class «Cell» { " + Good + "}")]
    [InlineData("MDL002", "it has no [State]", "[Model] partial class «Cell» { }")]
    [InlineData("MDL003", "must be protected or public", "class Base { [State] double «v» = 1; protected double V => v; } [Model] partial class Cell : Base { }")]
    public void A_faulty_class_is_marked(string id, string text, string source) => Check(id, text, source);

    [Theory]
    [InlineData("MDL003", "[State] 'v' must be a double field or auto-property", "[State] public int «v» = 0; " + Rate + " => 1 - v;")]
    [InlineData("MDL003", "[Parameter] 'I' must be a double field or auto-property that is not static", "[Parameter] static double «I» = 1; " + V + Rate + " => I - v;")]
    [InlineData("MDL003", "[Mode] 'm' must be a bool or enum", "[Mode] public int «m» = 0; " + V + Rate + " => m - v;")]
    [InlineData("MDL003", "only one of [State] and [Parameter]", Good + "[State, Parameter] public double «w» = 0;")]
    [InlineData("MDL003", "[Derivative] 'Dv' must be a double property with a body", V + "[Derivative(nameof(v))] double «Dv»(double t) => t - v;")]
    [InlineData("MDL003", "[Threshold] 'Spike' must be a double property", Good + "[Threshold] bool «Spike» => v > 1; [Reset(nameof(Spike))] void Fire() { v = 0; }")]
    [InlineData("MDL003", "[Reset] 'Fire' must be a void method with no parameters", Fires + "[Reset(nameof(Spike))] double «Fire»() => v = 0;")]
    [InlineData("MDL003", "such as 'double Gap(Cell other)'", Good + "[Coupling(nameof(v))] double «Gap»(double other) => other - v;")]
    [InlineData("MDL003", "such as 'void Kick(double strength)'", Fires + "[Pulse(nameof(Spike))] void «Kick»() { v += 1; }")]
    [InlineData("MDL004", "'Jacobian' is the name of a generated member; rename it", Good + "[Parameter] public double «Jacobian» = 1;")]
    [InlineData("MDL004", "'StateVector' is the name of a generated member", Good + "[Parameter] public double «StateVector» = 1;")]
    [InlineData("MDL005", "State 'w' has no derivative; add '[Derivative(nameof(w))] double Dw => ...;'", Good + "[State] public double «w» = 0;")]
    [InlineData("MDL006", "State 'v' already has a [Derivative], 'Dv'", Good + "[State] public double w = 0; [«Derivative(nameof(v))»] double Dw => -w;")]
    [InlineData("MDL006", "Threshold 'Spike' already has a [Reset], 'A'", Fires + "[Reset(nameof(Spike))] void A() { v = 0; } [«Reset(nameof(Spike))»] void B() { }")]
    [InlineData("MDL006", "already has a [Time], 't'", Good + "[Time] public double t = 0, «s» = 0;")]
    [InlineData("MDL007", "[Derivative] names 'V', which is not a [State]; write 'nameof(v)'", V + "[Derivative(«\"V\"»)] double Dv => 1 - v;")]
    [InlineData("MDL007", "mark 'w' with [State]", Good + "public double w = 0; [Derivative(«nameof(w)»)] double Dw => -w;")]
    [InlineData("MDL007", "[Reset] names 'v', which is not a [Threshold]; write 'nameof(Spike)'", Fires + "[Reset(«nameof(v)»)] void Fire() { v = 0; }")]
    [InlineData("MDL007", "[Coupling] names 'Dv'", Good + "[Coupling(«nameof(Dv)»)] double Gap(Cell other) => other.v;")]
    [InlineData("MDL007", "mark 'Top' with [Threshold]", Good + "double Top => v - 1; [Pulse(«nameof(Top)»)] void Kick(double strength) { v += strength; }")]
    [InlineData("MDL008", "A rate cannot assign 'v'", V + Rate + "() { «v = 2»; return v; }")]
    [InlineData("MDL008", "A rate cannot assign 'calls'", V + "int calls; " + Rate + "() { «calls++»; return -v * calls; }")]
    [InlineData("MDL008", "A threshold cannot assign 'v'", Good + "double Bump() => «v += 1»; [Threshold] double Spike => Bump();")]
    [InlineData("MDL008", "A coupling cannot assign 'v'", Good + "[Coupling(nameof(v))] double Gap(Cell other) => «other.v = 1»;")]
    [InlineData("MDL009", "A reset cannot assign 'I'", Fires + "[Parameter] public double I = 1; [Reset(nameof(Spike))] void Fire() { «I *= 2»; }")]
    [InlineData("MDL009", "A pulse cannot assign 't'", Fires + "[Time] double t; [Pulse(nameof(Spike))] void Kick(double strength) { «t = 0»; }")]
    [InlineData("MDL010", "Threshold 'Spike' depends on no state and not on the time", Good + "[Parameter] public double top = 1; [Threshold] double «Spike» => top;")]
    [InlineData("MDL011", "'Convert.ToDouble' has no source", V + Rate + " => «Convert.ToDouble(v)»;")]
    [InlineData("MDL012", "'noise.NextDouble()' is random", V + "readonly Random noise = new(); " + Rate + " => «noise.NextDouble()» - v;")]
    [InlineData("MDL012", "is a clock", V + Rate + " => «DateTime.Now.TimeOfDay».TotalSeconds;")]
    [InlineData("MDL012", "'[Time] double t;'", V + Rate + " => «Environment.TickCount»;")]
    [InlineData("MDL013", "'I' can change but is not part of the model", V + "public double I = 1; " + Rate + " => «I» - v; [Threshold] double Spike => v - I;")]
    [InlineData("MDL013", "'Gain' can change", V + "public static double Gain { get; set; } " + Rate + " => «Gain» * v;")]
    [InlineData("MDL014", "'A' calls itself", V + "double A => 1 + B; double B => v * «A»; " + Rate + " => A;")]
    [InlineData("MDL014", "'F' calls itself", V + "static double F(int n) => n == 0 ? 1 : n * «F(n - 1)»; " + Rate + " => F(3) - v;")]
    [InlineData("MDL015", "The length of this loop depends on a state", V + Rate + "() { double x = v; while («x > 1») x /= 2; return x; }")]
    [InlineData("MDL015", "depends on a state", V + Rate + "() { double x = v; while («true») { if (x < 1) break; x /= 2; } return x; }")]
    [InlineData("MDL016", "'1 / 2' divides whole numbers, so it is 0; write '1.0 / 2' to keep the fraction", V + Rate + " => «1 / 2» * v + 4 / 2;")]
    [InlineData("MDL016", "so it is 2", "[Parameter] public double beta = «8 / 3»; " + V + Rate + " => beta - v;")]
    [InlineData("MDL016", "write '(double)k / 3'", V + Rate + "() { double sum = 0; for (int k = 0; k < 3; k++) sum += «k / 3»; return sum; }")]
    [InlineData("MDL017", "'(float)v' cannot be used in a model's equations; use double", V + Rate + " => «(float)v»;")]
    [InlineData("MDL017", "'Math.BitIncrement(v)' cannot be used", V + Rate + " => «Math.BitIncrement(v)»;")]
    [InlineData("MDL017", "'try' cannot be used", V + Rate + "() { «try { return v; } finally { }» }")]
    [InlineData("MDL017", "does not fit a whole number", V + Rate + "() { int n = 1; for (int k = 1; k < 20; k++) «n *= k»; return v / n; }")]
    [InlineData("MDL018", "a loop of more than 10000 turns", V + Rate + "() { for (int k = 0; «k >= 0»; k++) { } return v; }")]
    public void A_faulty_member_is_marked(string id, string text, string members) => Check(id, text, $"[Model] partial class Cell {{ {members} }} {User}");

    [Fact]
    public void Nesting_past_the_limit_is_refused_and_a_long_sum_is_not()
    {
        string chain = string.Concat(Enumerable.Range(0, 400).Select(i => $"double H{i} => 1 + H{i + 1}; "));
        Check("MDL018", "nested more than 500 deep", $"[Model] partial class «Cell» {{ {V} {chain} double H400 => v; {Rate} => H0; }}");
        Assert.Empty(new Generated($"[Model] partial class Cell {{ {V} {Rate} => {string.Join(" + ", Enumerable.Repeat("v", 2000))}; }}").All);
    }

    [Fact]
    public void A_faulty_model_does_not_stop_the_others()
    {
        var generated = new Generated($"[Model] partial class Bad {{ {V} }} [Model] partial class Cell {{ {Good} }} {User}");
        Assert.Equal("MDL005", Assert.Single(generated.All).Id);
        Assert.Contains("Name = \"Cell\"", generated.Text);
    }

    [Fact]
    public void Half_typed_code_never_crashes_the_generator()
    {
        string source = new RandomModels(3, hasConditionals: true).Source();
        var random = new Random(1);
        for (int trial = 0; trial < 120; trial++)
        {
            int at = random.Next(source.IndexOf("public double[] Start", StringComparison.Ordinal));
            string typed = trial % 3 == 0 ? source[..at] : source.Remove(at, random.Next(1, 12));
            Assert.DoesNotContain(new Generated(typed).Ours, diagnostic => diagnostic.Id == "CS8785" || Message(diagnostic).Contains("fault of ModelDsl"));
        }
    }

    [Fact]
    public void Every_id_has_a_failing_example_and_its_fix_in_the_manual()
    {
        var entries = Entry().Matches(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "diagnostics.md")));
        var rules = typeof(ModelGenerator).Assembly.GetType("ModelDsl.Generator.Diagnostics.Rules").GetFields().Select(field => ((DiagnosticDescriptor)field.GetValue(null)).Id);
        Assert.Equal(rules, entries.Select(entry => entry.Groups[1].Value));
        foreach (Match entry in entries)
        {
            Assert.Equal(entry.Groups[1].Value, Assert.Single(new Generated(entry.Groups[2].Value).All).Id);
            Assert.Empty(new Generated(entry.Groups[3].Value).All);
        }
    }

    [GeneratedRegex(@"## (MDL\d+).*?```csharp(.*?)```\s*```csharp(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Entry();

    private static string Message(Diagnostic diagnostic) => diagnostic.GetMessage(CultureInfo.InvariantCulture);

    private static void Check(string id, string text, string marked)
    {
        Diagnostic diagnostic = Assert.Single(new Generated(marked.Replace("«", "").Replace("»", "")).All);
        Assert.Equal(id, diagnostic.Id);
        Assert.Contains(text, Message(diagnostic));
        Assert.Equal(TextSpan.FromBounds(marked.IndexOf('«'), marked.IndexOf('»') - 1), diagnostic.Location.SourceSpan);
        Assert.Equal(id == "MDL016" ? DiagnosticSeverity.Warning : DiagnosticSeverity.Error, diagnostic.Severity);
    }
}

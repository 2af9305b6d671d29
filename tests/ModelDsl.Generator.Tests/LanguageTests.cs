using ModelDsl.Generator.Tests.Harness;
using ModelDsl.Kernels;

namespace ModelDsl.Generator.Tests;

public class LanguageTests
{
    private const string Body = "{ [State] public double v = 1; [Derivative(nameof(v))] double Dv => -v; }";

    /// <summary>Bodies of a rate of v, with a parameter p.</summary>
    private static readonly string[] Bodies =
    [
        "return 1 / 2 * v + 7 / 2 + -7 % 4 + 0.1f + (int)(3 * v) / 2;",
        "var (a, b) = (v, 2 * v); (a, b) = (b, a - b); var pair = (x: a, y: b); pair.x += 1; return pair.x * pair.Item2;",
        "double a = v; Twice(ref a, out double b); Twice(ref b, out _); return a - b * b;",
        "double sum = 0; void Add(double x) { if (x < 0) return; sum += x * v; } Add(v); Add(-v); Add(p); return sum;",
        "double sum = 0; for (int i = 0; i < 6; i++) { if (i == 1) continue; if (v > i) continue; if (v < i - 4) break; sum += i * v; if (sum > 3) return -sum; } return sum;",
        "int i = 0; double x = v; do { x = x * x - i++; } while (i < 3); while (--i > 0) x += 1 << i; return x;",
        "return v switch { < -1 => 1, >= -1 and < 0.5 => v, var x when x > p => x * x, _ => -v };",
        "switch (Sign(v)) { case 0: default: return 5; case 1 when p > v: if (v > 1) break; return 2; case -1: return v; } return 3 * v;",
        "return (v > 0, v > p) switch { (true, true) => 1, (true, false) => 2 * v, (false, _) => 3 };",
        "bool up = v > 0, far = Abs(v) > 1; return (up ^ far ? 1 : 0) + (up == far ? 2 : 0) + (up & !far | far != up ? 4 : 0) + (v is > 1 or < -1 ? 8 : 0);",
        "return v % 0.7 + p % 0.1 + Round(2 * v) + Truncate(v) + Ceiling(v) + CopySign(p, v) + IEEERemainder(v, 0.75) + Atan2(v, -0.3);",
        "return Gain * v + Library.Scale + Library.Hidden(v) + v.Cubed() + Scaled(by: 3, x: v) + Scaled(v) + Fixed + count;",
        "return double.Lerp(v, p, 0.3) + double.Clamp(v, -1, 1) + FusedMultiplyAdd(v, v, p) + double.LogP1(v * v) + double.RootN(v, 3) + double.Exp10(v) + double.Pi;",
    ];

    [Fact]
    public void Every_construct_means_what_it_does_in_CSharp()
    {
        var assembly = new Generated(
        [
            """
            static class Library
            {
                public static readonly double Scale = Math.Sqrt(2);
                static readonly double Secret = 3 * Math.PI;
                public static double Hidden(double x) => Secret * x;
                public static double Cubed(this double x) => x * x * x;
            }
            public abstract class Base
            {
                [Parameter] public double p { get; set; } = 1.5;
                [State] public double v;
                protected readonly double Gain = 4;
                protected readonly int count = 3;
                protected double Fixed { get; } = 0.25;
                protected static double Scaled(double x, double by = 2) => x * by;
                protected static void Twice(ref double x, out double old) { old = x; x *= 2; }
                [Derivative(nameof(v))] public abstract double Rate();
            }
            """,
            .. Bodies.Select((body, i) => $"using static System.Math; [Model] public partial class Cell{i} : Base {{ public override double Rate() {{ {body} }} }}"),
        ]).Load();

        for (int i = 0; i < Bodies.Length; i++)
        {
            dynamic cell = assembly.CreateInstance($"Cell{i}");
            for (double v = -3; v <= 3; v += 0.125)
            {
                cell.v = v;
                double[] rate = [0];
                PointKernels.VectorField((IModel)cell, [v], rate);
                Assert.True(Math.Abs(cell.Rate() - rate[0]) <= 1e-11, $"{Bodies[i]} at {v}: {cell.Rate()} and {rate[0]}");
            }
        }
    }

    [Theory]
    [InlineData("Cell", "Console.WriteLine(new Cell().CreateSolver().State.v); [Model] partial class Cell " + Body)]
    [InlineData("B.Cell", "namespace A { [Model] partial class Cell " + Body + " [Model] partial class cell_ " + Body + " [Model] partial class Cell_ " + Body + "} namespace B { [Model] partial class Cell " + Body + "}")]
    [InlineData("S+R+I+Cell", "partial struct S { partial record R { partial interface I { [Model] private sealed partial class Cell " + Body + "} } }")]
    [InlineData("class.event", "namespace @class; [Model] partial record @event " + Body)]
    [InlineData("Closed", "class Closed : Cell<int> { } [Model] partial class Cell<T> where T : struct " + Body)]
    [InlineData("Kernel", "class Math { } class Span<T> { } class Lanes { } [Model] partial class Kernel " + Body)]
    [InlineData("Cell", "[Model] partial class Cell { [State] double v { get; } = 1; } partial class Cell { [Derivative(\"v\")] double Dv { get { return -Math.Abs(v); } } }")]
    public void A_model_may_stand_anywhere(string name, string source)
    {
        object model = new Generated([source], hasLanes: true).Create(name);
        var solver = (Solver)model.GetType().GetMethod("CreateSolver").Invoke(model, [1e-12, IntegrationMethod.Automatic]);
        solver.AdvanceTo(1);
        Assert.Equal(Math.Exp(-1), solver.Values[0], 1e-11);
    }

    [Fact]
    public void No_name_of_a_state_or_parameter_clashes_with_the_kernels()
    {
        string[] states = ["t", "h", "x0", "λ", "@in", "v", "V", "k", "j", "order", "table", "seed", "point", "result", "Math", "Lanes", "Simd", "e1", "h1", "f1", "v_1", "unit", "T", "now", "From", "states", "_"];
        string rates = string.Concat(states.Select((name, i) => $"[Derivative(nameof({name}))] double Rate{i} => -Time * State * System.Math.Pow({name}, 2);"));
        dynamic cell = new Generated(
            [$"[Model] public partial class Cell {{ [Parameter] public double Time = 2, State = 0.5; [State] public double {string.Join(", ", states.Select(name => name + " = 1"))}; {rates} }}"],
            hasLanes: true).Create();
        Solver solver = cell.CreateSolver();
        solver.AdvanceTo(1);
        Assert.All(solver.Values.ToArray(), value => Assert.Equal(0.5, value, 1e-9));
    }

    [Fact]
    public void A_coupling_name_stays_text()
    {
        var generated = new Generated("""
            [Model] public partial class Cell
            {
                [State] double v;
                [Derivative(nameof(v))] double Dv => v /* "*/ > 1 ? 1 : 2;
                [Coupling(nameof(v), Name = "a\"); } // <b>\n")] double Gap(Cell other) => other.v;
            }
            """);
        Assert.Empty(generated.All);
        Assert.Contains("""new("a\"); } // <b>\n",""", generated.Text);
    }
}

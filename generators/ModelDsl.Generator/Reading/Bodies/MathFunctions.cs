using Microsoft.CodeAnalysis;
using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Reading.Bodies;

/// <summary>The functions of <see cref="Math"/> and <see cref="double"/> on expressions, at one place in a body.</summary>
internal sealed class MathFunctions(Site site)
{
    private readonly Graph graph = site.Graph;
    private readonly IOperation at = site.At;
    private readonly Definedness defined = site.Defined;
    private readonly Piecewise pieces = new(site.Graph, site.At.Syntax.Excerpt);

    public static bool Hosts(IMethodSymbol method) => method.IsStatic && !method.Place().IsInSource && method.ContainingType
        is { Name: "Math", ContainingNamespace.Name: "System" } or { Name: "SpecialFunctions", ContainingNamespace.Name: "ModelDsl" }
        or { SpecialType: SpecialType.System_Double or SpecialType.System_Int32 };

    public Value Call(IMethodSymbol method, Value[] arguments)
    {
        Node[] a = [.. arguments.Select(argument => (argument as Number)?.Node ?? throw Unknown())];
        return method.Name == "SinCos"
            ? new TupleValue(new([new Number(graph.Call(Function.Sin, a)), new Number(graph.Call(Function.Cos, a))]))
            : new Number(Apply(method.Name, a) ?? throw Unknown());

        RefusalException Unknown() => RefusalException.Unsupported(at, "write it with the elementary functions, Abs, Min, Max, Floor or a conditional");
    }

    private Node? Apply(string name, Node[] arguments) => (name, arguments) switch
    {
        ("Abs", [var x]) => Magnitude(pieces.Abs(x)),
        ("Sign", [var x]) => Sign(x),
        ("Min" or "MinNative", [var x, var y]) => graph.Select(GreaterOrNaN(x, y, tested: y), y, x),
        ("Max" or "MaxNative", [var x, var y]) => graph.Select(GreaterOrNaN(x, y, tested: x), x, y),
        ("MinNumber", [var x, var y]) => graph.Select(GreaterOrNaN(x, y, tested: x), y, x),
        ("MaxNumber", [var x, var y]) => graph.Select(GreaterOrNaN(x, y, tested: y), x, y),
        ("Clamp" or "ClampNative", [var x, var low, var high]) => Clamp(x, low, high),
        ("CopySign", [var x, var y]) => Magnitude(graph.Select(pieces.Greater(graph.Zero, y), graph.Negate(pieces.Abs(x)), pieces.Abs(x))),
        ("Floor", [var x]) => defined.KeepingNaN(pieces.Floor(x), x),
        ("Ceiling", [var x]) => defined.KeepingNaN(pieces.Ceiling(x), x),
        ("Truncate", [var x]) => defined.KeepingNaN(pieces.Truncate(x), x),
        ("Round", [var x]) => defined.KeepingNaN(pieces.Round(x), x),
        ("IEEERemainder" or "Ieee754Remainder", [{ Flows: false }, { Flows: false }]) => graph.Call(Function.IEEERemainder, arguments),
        ("IEEERemainder" or "Ieee754Remainder", [var x, var y]) => graph.Subtract(x, graph.Multiply(y, pieces.Round(graph.Divide(x, y)))),
        ("Atan2", [var y, var x]) => pieces.Atan2(y, x),
        ("Pow", [var x, var y]) => graph.Power(x, y),
        ("ScaleB", [var x, var n]) => graph.Multiply(x, graph.Power(graph.Constant(2), n)),
        ("RootN", [var x, { IsConstant: true, Value: 3 }]) => graph.Call(Function.Cbrt, x),
        ("RootN", [var x, { IsConstant: true } n]) when n.Value % 2 == 0 && !n.Is(0) => graph.Power(x, graph.Reciprocal(n)),
        ("Exp2", [var x]) => graph.Power(graph.Constant(2), x),
        ("Exp10", [var x]) => graph.Power(graph.Constant(10), x),
        ("ExpM1" or "Exp2M1" or "Exp10M1", _) => graph.Subtract(Apply(WithoutSuffix(name), arguments)!, graph.One),
        ("LogP1" or "Log2P1" or "Log10P1", [var x]) => Apply(WithoutSuffix(name), [graph.Add(x, graph.One)]),
        ("Log", [var x, var radix]) => graph.Divide(graph.Call(Function.Log, x), graph.Call(Function.Log, radix)),
        ("SinPi" or "CosPi" or "TanPi", [var x]) => Apply(WithoutSuffix(name), [graph.Multiply(Math.PI, x)]),
        ("AsinPi" or "AcosPi" or "AtanPi" or "Atan2Pi", _) => graph.Divide(Apply(WithoutSuffix(name), arguments)!, graph.Constant(Math.PI)),
        ("DegreesToRadians", [var x]) => graph.Divide(graph.Multiply(Math.PI, x), graph.Constant(180)),
        ("RadiansToDegrees", [var x]) => graph.Divide(graph.Multiply(180, x), graph.Constant(Math.PI)),
        ("Hypot", [var x, var y]) => graph.Call(Function.Sqrt, graph.Add(graph.Square(x), graph.Square(y))),
        ("FusedMultiplyAdd" or "MultiplyAddEstimate", [var x, var y, var z]) => graph.Add(graph.Multiply(x, y), z),
        ("Lerp", [var x, var y, var t]) => graph.Add(graph.Multiply(x, graph.Subtract(graph.One, t)), graph.Multiply(y, t)),
        (_, [var x]) when at.Type.IsDouble() && Function.Named(name) is { } function => graph.Call(function, x),
        _ => null,
    };

    private Node Magnitude(Node result) => at.Type.IsWhole() ? new WholeNumbers(site).Magnitude(result) : result;

    private Node Sign(Node x)
    {
        site.ThrowIf(graph.Not(defined.Of(x)));
        return pieces.Sign(x);
    }

    /// <summary>Min and Max give a NaN operand, and MinNumber and MaxNumber the other. A plain comparison sees to one side only.</summary>
    private Node GreaterOrNaN(Node x, Node y, Node tested) => graph.Or(pieces.Greater(x, y), graph.Not(defined.Of(tested)));

    private Node Clamp(Node x, Node low, Node high)
    {
        // Bounds that flow are not compared with each other, which would be one more switch.
        if (!low.Flows && !high.Flows)
            site.ThrowIf(graph.Greater(low, high));
        return graph.Select(pieces.Greater(low, x), low, pieces.Min(x, high));
    }

    private static string WithoutSuffix(string name) => name.Substring(0, name.Length - 2);
}

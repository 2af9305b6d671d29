using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Operations;
using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Reading.Bodies;

/// <summary>Integer arithmetic on the doubles that stand for integers, at an operation whose type is an integer or an enum.</summary>
/// <remarks>
/// Types of up to 32 bits wrap or throw as in C#. A double cannot follow 64 bits that far, so there the run fails instead.
/// An integer never flows with the states, so none of this adds a switch or costs anything within a step.
/// </remarks>
internal sealed class WholeNumbers(Site site)
{
    /// <summary>2⁵³: from here on, a double may stand for several integers.</summary>
    private const double Inexact = 9007199254740992;

    private readonly Graph graph = site.Graph;
    private readonly IOperation at = site.At;
    private readonly Bounds bounds = Bounds.Of(site.At.Type);

    private bool IsChecked => at is IBinaryOperation { IsChecked: true } or IUnaryOperation { IsChecked: true }
        or IConversionOperation { IsChecked: true } or ICompoundAssignmentOperation { IsChecked: true }
        or IIncrementOrDecrementOperation { IsChecked: true };

    /// <summary>A constant that overflows is refused as a mistake, such as a factorial's, unless the text asks for it.</summary>
    private bool IsWrapMeant => at is IConversionOperation
        || at.Syntax.Ancestors().Any(node => node.Kind() is SyntaxKind.UncheckedExpression or SyntaxKind.UncheckedStatement);

    public Node Binary(BinaryOperatorKind kind, Node a, Node b)
    {
        // A product only carries on the rounding of its factors; any other operator can bring it to the front.
        if (bounds.IsWide && kind != BinaryOperatorKind.Multiply)
            FailIf(graph.Or(IsInexact(a), IsInexact(b)));

        return kind switch
        {
            BinaryOperatorKind.Add => Fit(graph.Add(a, b), IsChecked),
            BinaryOperatorKind.Subtract => Fit(graph.Subtract(a, b), IsChecked),
            BinaryOperatorKind.Multiply => Product(a, b, IsChecked),
            BinaryOperatorKind.Divide => Division(a, b, graph.Call(Function.ToInt64, graph.Divide(a, b))),
            BinaryOperatorKind.Remainder => Division(a, b, graph.Call(Function.Remainder, a, b)),
            BinaryOperatorKind.And when a.IsConstant && b.IsConstant => graph.Constant((long)a.Value & (long)b.Value),
            BinaryOperatorKind.LeftShift when b is { IsConstant: true, Value: >= 0 and < 31 } =>
                Product(a, graph.Constant(1 << b.Index), throws: false),
            _ => throw RefusalException.Unsupported(at),
        };
    }

    public Node Negate(Node a) => Fit(graph.Negate(a), IsChecked);

    /// <summary>The result of Abs or CopySign, which throw rather than wrap.</summary>
    public Node Magnitude(Node result) => Fit(result, throws: true);

    public Node FromWhole(Node a, ITypeSymbol? type)
    {
        Bounds from = Bounds.Of(type);
        if (from.Least >= bounds.Least && from.Beyond <= bounds.Beyond)
            return a;
        if (from.IsWide && !bounds.IsWide)
            FailIf(IsInexact(a));
        return Fit(a, IsChecked);
    }

    /// <summary>A cast of a double without its fraction. Out of range it is the runtime's own: .NET 9 and later saturate.</summary>
    public Node FromDouble(Node truncated)
    {
        if (bounds.Least == 0 && bounds.Beyond > int.MaxValue)
            throw RefusalException.Unsupported(at, "use int, long or double");
        if (IsChecked)
            site.ThrowIf(IsOutside(truncated));
        Node cast = graph.Call(bounds.IsWide ? Function.ToInt64 : Function.ToInt32, truncated);
        return bounds.IsWide ? cast : Narrowed(cast);
    }

    /// <summary>Fails where two 64-bit integers that may differ are held as the same double.</summary>
    public void CheckComparable(Node a, Node b, ITypeSymbol? type)
    {
        if (Bounds.Of(type).IsWide)
            FailIf(graph.And(graph.And(IsInexact(a), IsInexact(b)), graph.Equal(a, b)));
    }

    private Node Product(Node a, Node b, bool throws) => Fit(graph.Multiply(a, b), throws, graph.Call(Function.Int32Product, a, b));

    private Node Division(Node a, Node b, Node result)
    {
        site.ThrowIf(graph.Equal(b, graph.Zero));
        if (bounds.Least == int.MinValue)
            site.ThrowIf(graph.And(graph.Equal(b, graph.Constant(-1)), graph.Equal(a, graph.Constant(int.MinValue))));
        return bounds.IsWide ? graph.Call(Function.ToInt64, result) : Fit(b.Is(0) ? b : result, IsChecked);
    }

    /// <summary>The value that the type holds for a true result. The casts also turn −0, which no integer is, into 0.</summary>
    private Node Fit(Node result, bool throws, Node? lowBits = null)
    {
        Node outside = IsOutside(result);
        if (outside.Is(0))
            return result;
        if (bounds.IsWide || throws || (outside.Is(1) && !IsWrapMeant))
            FailIf(outside);
        return bounds.IsWide ? graph.Call(Function.ToInt64, result) : Narrowed(lowBits ?? graph.Call(Function.Int32Wrap, result));
    }

    /// <summary>An int, modulo the size of the type.</summary>
    private Node Narrowed(Node value)
    {
        if (bounds.Least == int.MinValue)
            return value;
        Node size = graph.Constant(bounds.Beyond - bounds.Least);
        Node turns = graph.Floor(graph.Divide(graph.Subtract(value, graph.Constant(bounds.Least)), size));
        return graph.Subtract(value, graph.Multiply(size, turns));
    }

    private Node IsOutside(Node value) => graph.Not(IsBetween(bounds.Least - 1, value, bounds.Beyond));

    private Node IsInexact(Node value) => graph.Not(IsBetween(-Inexact, value, Inexact));

    private Node IsBetween(double low, Node value, double high) =>
        graph.And(graph.Greater(value, graph.Constant(low)), graph.Greater(graph.Constant(high), value));

    private void FailIf(Node condition)
    {
        if (condition.Is(1))
            throw RefusalException.Unsupported(at, "its value does not fit a whole number, so use double");
        site.ThrowIf(condition);
    }

    /// <summary>A type's least value, and one more than its greatest. A ulong is followed only as far as a long goes.</summary>
    private sealed record Bounds(double Least, double Beyond)
    {
        public bool IsWide => Beyond > Inexact;

        public static Bounds Of(ITypeSymbol? type) => ((type as INamedTypeSymbol)?.EnumUnderlyingType ?? type)?.SpecialType switch
        {
            SpecialType.System_SByte => new(sbyte.MinValue, sbyte.MaxValue + 1),
            SpecialType.System_Byte => new(0, byte.MaxValue + 1),
            SpecialType.System_Int16 => new(short.MinValue, short.MaxValue + 1),
            SpecialType.System_UInt16 => new(0, ushort.MaxValue + 1),
            SpecialType.System_UInt32 => new(0, uint.MaxValue + 1.0),
            SpecialType.System_Int64 => new(long.MinValue, long.MaxValue),
            SpecialType.System_UInt64 => new(0, long.MaxValue),
            _ => new(int.MinValue, int.MaxValue + 1.0),
        };
    }
}

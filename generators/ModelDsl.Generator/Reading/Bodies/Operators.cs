using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Reading.Bodies;

/// <summary>The operators of C# on expressions, at one place in a body.</summary>
internal sealed class Operators(Site site)
{
    private readonly Graph graph = site.Graph;
    private readonly IOperation at = site.At;
    private readonly Piecewise pieces = new(site.Graph, site.At.Syntax.Excerpt);

    private WholeNumbers Whole => new(site);

    private ITypeSymbol? OperandType => (at as IBinaryOperation)?.LeftOperand.Type;

    public Node Unary(UnaryOperatorKind kind, Node a) => kind switch
    {
        _ when !at.Type.IsNumber() => throw Outside.Refusal(at),
        UnaryOperatorKind.Plus => a,
        UnaryOperatorKind.Minus => at.Type.IsDouble() ? graph.Negate(a) : Whole.Negate(a),
        UnaryOperatorKind.Not => graph.Not(a),
        _ => throw RefusalException.Unsupported(at),
    };

    public Node Binary(BinaryOperatorKind kind, Node a, Node b) => Compare(kind, a, b, OperandType) ?? kind switch
    {
        _ when !at.Type.IsNumber() => throw Outside.Refusal(at),
        _ when at.Type.IsWholeOrEnum() => Whole.Binary(kind, a, b),
        BinaryOperatorKind.Add => graph.Add(a, b),
        BinaryOperatorKind.Subtract => graph.Subtract(a, b),
        BinaryOperatorKind.Multiply => graph.Multiply(a, b),
        BinaryOperatorKind.Divide => graph.Divide(a, b),
        BinaryOperatorKind.Remainder => pieces.Remainder(a, b),
        BinaryOperatorKind.And => graph.And(a, b),
        BinaryOperatorKind.Or => graph.Or(a, b),
        BinaryOperatorKind.ExclusiveOr => graph.Select(a, graph.Not(b), b),
        _ => throw RefusalException.Unsupported(at),
    };

    /// <returns>Null if the operator is not a comparison.</returns>
    public Node? Compare(BinaryOperatorKind kind, Node a, Node b, ITypeSymbol? operands)
    {
        Node? result = kind switch
        {
            BinaryOperatorKind.GreaterThan => pieces.Greater(a, b),
            BinaryOperatorKind.LessThan => pieces.Greater(b, a),
            BinaryOperatorKind.GreaterThanOrEqual => AtLeast(a, b, operands),
            BinaryOperatorKind.LessThanOrEqual => AtLeast(b, a, operands),
            BinaryOperatorKind.Equals => Equal(a, b),
            BinaryOperatorKind.NotEquals => graph.Not(Equal(a, b)),
            _ => null,
        };
        if (result is not null && operands.IsWholeOrEnum())
            Whole.CheckComparable(a, b, operands);
        return result;
    }

    public Node Convert(Node a, ITypeSymbol? from)
    {
        if (!at.Type.IsNumber())
            throw Outside.Refusal(at);
        if (!at.Type.IsWholeOrEnum())
            return a;
        return from.IsDouble() ? Whole.FromDouble(site.Defined.KeepingNaN(pieces.Truncate(a), a)) : Whole.FromWhole(a, from);
    }

    /// <summary>Of states, a ≥ b shares the surface of b &gt; a. It is the negation only where both are numbers.</summary>
    private Node AtLeast(Node a, Node b, ITypeSymbol? operands)
    {
        if (a.Flows || b.Flows)
            return site.Defined.Ordered(graph.Not(pieces.Greater(b, a)), a, b);
        return operands.IsDouble() ? graph.Or(graph.Greater(a, b), graph.Equal(a, b)) : graph.Not(graph.Greater(b, a));
    }

    /// <summary>Of states, equality is held as neither side being greater, which is so of NaN too.</summary>
    private Node Equal(Node a, Node b) => a.Flows || b.Flows ? site.Defined.Ordered(pieces.Equal(a, b), a, b) : graph.Equal(a, b);
}

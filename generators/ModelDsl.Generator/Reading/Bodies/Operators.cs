using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using ModelDsl.Generator.Symbolic;

namespace ModelDsl.Generator.Reading.Bodies;

/// <summary>The operators of C# on expressions, at one place in a body.</summary>
internal sealed class Operators(Graph graph, IOperation at)
{
    private readonly Piecewise pieces = new(graph, at.Syntax.Excerpt);

    public Node Unary(UnaryOperatorKind kind, Node a) => Checked(kind switch
    {
        UnaryOperatorKind.Plus => a,
        UnaryOperatorKind.Minus => graph.Negate(a),
        UnaryOperatorKind.Not => graph.Not(a),
        _ => throw RefusalException.Unsupported(at),
    });

    public Node Binary(BinaryOperatorKind kind, Node a, Node b) => Compare(kind, a, b) ?? Checked(kind switch
    {
        BinaryOperatorKind.Add => graph.Add(a, b),
        BinaryOperatorKind.Subtract => graph.Subtract(a, b),
        BinaryOperatorKind.Multiply => graph.Multiply(a, b),
        BinaryOperatorKind.Divide => at.Type.IsWhole() ? pieces.Truncate(graph.Divide(a, b)) : graph.Divide(a, b),
        BinaryOperatorKind.Remainder => pieces.Remainder(a, b),
        BinaryOperatorKind.And when at.Type.IsBool() => graph.And(a, b),
        BinaryOperatorKind.Or when at.Type.IsBool() => graph.Or(a, b),
        BinaryOperatorKind.ExclusiveOr when at.Type.IsBool() => graph.Select(a, graph.Not(b), b),
        BinaryOperatorKind.And when a.IsConstant && b.IsConstant => graph.Constant((long)a.Value & (long)b.Value),
        BinaryOperatorKind.LeftShift when b is { IsConstant: true, Value: >= 0 and < 31 } => graph.Multiply(1 << b.Index, a),
        _ => throw RefusalException.Unsupported(at),
    });

    /// <returns>Null if the operator is not a comparison.</returns>
    public Node? Compare(BinaryOperatorKind kind, Node a, Node b) => kind switch
    {
        BinaryOperatorKind.GreaterThan => pieces.Greater(a, b),
        BinaryOperatorKind.LessThan => pieces.Greater(b, a),
        BinaryOperatorKind.GreaterThanOrEqual => graph.Not(pieces.Greater(b, a)),
        BinaryOperatorKind.LessThanOrEqual => graph.Not(pieces.Greater(a, b)),
        BinaryOperatorKind.Equals => pieces.Equal(a, b),
        BinaryOperatorKind.NotEquals => graph.Not(pieces.Equal(a, b)),
        _ => null,
    };

    public Node Convert(Node a, ITypeSymbol? from) => Checked(from.IsDouble() && !at.Type.IsDouble() ? pieces.Truncate(a) : a);

    /// <summary>Refuses a result that a double would not hold as C# does.</summary>
    private Node Checked(Node result)
    {
        if (!at.Type.IsNumber())
            throw Outside.Refusal(at);
        if (!at.Type.IsWhole())
            return result;

        (double least, double most) = at.Type!.SpecialType switch
        {
            SpecialType.System_Int32 => (int.MinValue, int.MaxValue),
            SpecialType.System_Int64 => (-9007199254740992.0, 9007199254740992.0),
            _ => throw RefusalException.Unsupported(at, "use int, long or double"),
        };
        return result.IsConstant && !(result.Value >= least && result.Value <= most)
            ? throw RefusalException.Unsupported(at, "its value does not fit a whole number, so use double")
            : result;
    }
}

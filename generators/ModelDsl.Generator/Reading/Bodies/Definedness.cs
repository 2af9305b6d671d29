using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Reading.Bodies;

/// <summary>The condition under which an expression is a number, for the operations that would lose a NaN in a held side.</summary>
/// <remarks>
/// It is plain truth for most expressions, and adds no switch: x == x of states is exact in a reset, and drops out of a rate,
/// where the solver stops at a curved guard that is NaN. A flat guard is not checked, so its fixed parts are tested here.
/// </remarks>
internal sealed class Definedness(Graph graph, int parameterCount)
{
    private static readonly Function[] Partial =
    [
        Function.Sqrt, Function.Log, Function.Log2, Function.Log10, Function.Pow,
        Function.Asin, Function.Acos, Function.Acosh, Function.Atanh,
    ];

    private readonly Dictionary<Node, Node> known = [];

    public Node Of(Node root)
    {
        foreach (Node node in Traversal.PostOrder([root], known.ContainsKey))
        {
            if (!known.ContainsKey(node))
                known[node] = FromArguments(node);
        }

        return known[root];
    }

    /// <summary>A comparison of two expressions, made false where either is NaN.</summary>
    public Node Ordered(Node comparison, Node a, Node b) => graph.And(comparison, graph.And(Of(a), Of(b)));

    /// <summary>A rounding of x, made NaN where x is: the level that is held for a floor is always a number.</summary>
    public Node KeepingNaN(Node rounded, Node x) => x.Flows ? graph.Select(Of(x), rounded, graph.Constant(double.NaN)) : rounded;

    private Node FromArguments(Node node)
    {
        if (node.Op is Op.Greater or Op.Equal)
            return graph.One;

        Node inherited = node.Op == Op.Select
            ? graph.Select(node[0], known[node[1]], known[node[2]])
            : node.Arguments.Aggregate(graph.One, (all, argument) => graph.And(all, known[argument]));
        if (node.Flows)
            return MakesNaN(node) ? graph.And(inherited, graph.Equal(node, node)) : inherited;
        if (node.Op == Op.Floor)
            return inherited;
        return MakesNaN(node) || !inherited.Is(1) ? graph.Equal(node, node) : graph.One;
    }

    /// <summary>Whether it can be NaN when its arguments are finite. Parameters must be finite, but not read-only fields.</summary>
    private bool MakesNaN(Node node) => node.Op switch
    {
        Op.Constant => double.IsNaN(node.Value),
        Op.Parameter or Op.SenderParameter => node.Index >= parameterCount,
        Op.Divide => MayBeZero(node[0]) && MayBeZero(node[1]) && node[0].Flows == node[1].Flows,
        Op.Call => node.Function == Function.Remainder || node.Function == Function.IEEERemainder
            ? MayBeZero(node[1])
            : Partial.Contains(node.Function),
        _ => false,
    };

    private static bool MayBeZero(Node node) => !node.IsConstant || node.Is(0);
}

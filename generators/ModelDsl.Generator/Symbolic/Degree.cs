using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Symbolic;

/// <summary>
/// The highest power to which expressions raise anything that moves. A power n turns a smooth wave into pulses of
/// width 1/√n.
/// </summary>
internal static class Degree
{
    /// <summary>What an exponent that moves is taken for.</summary>
    private const double Unknown = 100;

    /// <returns>An expression of the parameters and modes.</returns>
    public static Node Of(Graph graph, IReadOnlyList<Node> roots)
    {
        var degrees = new Dictionary<Node, Node>();
        Node highest = graph.One;
        foreach (Node node in Traversal.PostOrder(roots, node => !node.Flows))
        {
            degrees[node] = node.Flows ? DegreeOf(node) : graph.Zero;
            if (node is { Flows: true, Op: Op.Call })
                highest = node.Arguments.Select(argument => degrees[argument]).Aggregate(highest, Larger);
        }

        return roots.Select(root => degrees[root]).Aggregate(highest, Larger);

        Node DegreeOf(Node node) => node.Op switch
        {
            Op.Negate => degrees[node[0]],
            Op.Add or Op.Subtract or Op.Divide => Larger(degrees[node[0]], degrees[node[1]]),
            Op.Select => Larger(degrees[node[1]], degrees[node[2]]),
            Op.Multiply => graph.Add(degrees[node[0]], degrees[node[1]]),
            _ when node.Function != Function.Pow => graph.One,
            _ => graph.Multiply(degrees[node[0]], node[1].Varies ? graph.Constant(Unknown) : graph.Call(Function.Abs, node[1])),
        };

        Node Larger(Node a, Node b) => a == b || b.Is(0) ? a : a.Is(0) ? b : graph.Call(Function.Max, a, b);
    }
}

using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Symbolic;

/// <summary>Running error analysis: rounding changes an expression by about the machine epsilon times the bound given here.</summary>
/// <remarks>The bound is far above the value where terms cancel, as in 1 + tanh x for x far below 0.</remarks>
internal static class Rounding
{
    public static Node[] Bounds(Graph graph, IReadOnlyList<Node> roots)
    {
        var bounds = new Dictionary<Node, Node>();
        foreach (Node node in Traversal.PostOrder(roots, node => !node.Flows))
            bounds[node] = node.Flows ? Bound(node) : graph.Zero;
        return [.. roots.Select(root => bounds[root])];

        Node Bound(Node node) => node.Op switch
        {
            Op.Negate => bounds[node[0]],
            Op.Add or Op.Subtract => graph.Add(graph.Add(bounds[node[0]], bounds[node[1]]), Abs(node)),
            Op.Multiply => graph.Add(Carried(node[0], node[1]), Carried(node[1], node[0])),
            Op.Divide => graph.Divide(graph.Add(bounds[node[0]], Carried(node[1], node)), Abs(node[1])),
            Op.Select => graph.Select(node[0], bounds[node[1]], bounds[node[2]]),
            _ => Enumerable.Range(0, node.Arguments.Length).Where(i => node[i].Flows)
                .Select(i => Carried(node[i], node.Function!.Partial(graph, node, i))).Aggregate(Abs(node), graph.Add),
        };

        Node Carried(Node argument, Node slope) => argument.Flows ? graph.Multiply(bounds[argument], Abs(slope)) : graph.Zero;

        Node Abs(Node node) => graph.Call(Function.Abs, node);
    }
}

using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Symbolic;

/// <summary>Forward differentiation on the graph. A choice is differentiated along the branch it takes.</summary>
internal static class Derivatives
{
    /// <summary>Each root's nonzero derivatives by the leaves of one kind, keyed by the leaf's index.</summary>
    public static SortedDictionary<int, Node>[] Gradients(this Graph graph, IReadOnlyList<Node> roots, Op kind) =>
        Forward(graph, roots, leaf => leaf.Op == kind ? new() { [leaf.Index] = graph.One } : null);

    /// <summary>Each root's rate of change when the states move at the given rates.</summary>
    public static Node[] AlongFlow(this Graph graph, IReadOnlyList<Node> roots, IReadOnlyList<Node> rates) =>
        Array.ConvertAll(
            Forward(graph, roots, leaf => leaf.Op == Op.State ? new() { [0] = rates[leaf.Index] } : null),
            tangent => tangent.TryGetValue(0, out Node? rate) ? rate : graph.Zero);

    private static SortedDictionary<int, Node>[] Forward(Graph graph, IReadOnlyList<Node> roots, Func<Node, Dictionary<int, Node>?> seed)
    {
        var none = new Dictionary<int, Node>();
        var tangents = new Dictionary<Node, Dictionary<int, Node>>();
        foreach (Node node in Traversal.PostOrder(roots, node => !node.Flows))
        {
            if (!node.Flows || node.Arguments.Length == 0)
            {
                tangents[node] = (node.Flows ? seed(node) : null) ?? none;
                continue;
            }

            var tangent = tangents[node] = [];
            foreach (int index in node.Arguments.SelectMany(argument => tangents[argument].Keys).Distinct())
            {
                Node derivative = Chain(graph, node, i => tangents[node[i]].TryGetValue(index, out Node? d) ? d : graph.Zero);
                if (!derivative.Is(0))
                    tangent[index] = derivative;
            }
        }

        return [.. roots.Select(root => new SortedDictionary<int, Node>(tangents[root]))];
    }

    private static Node Chain(Graph g, Node node, Func<int, Node> d)
    {
        switch (node.Op)
        {
            case Op.Add: return g.Add(d(0), d(1));
            case Op.Subtract: return g.Subtract(d(0), d(1));
            case Op.Negate: return g.Negate(d(0));
            case Op.Multiply when node[0] == node[1]: return g.Multiply(g.Multiply(2, node[0]), d(0));
            case Op.Multiply: return g.Add(Scaled(g, d(0), node[1]), Scaled(g, d(1), node[0]));
            case Op.Divide: return g.Divide(g.Subtract(d(0), Scaled(g, d(1), node)), node[1]);
            case Op.Select: return g.Select(node[0], d(1), d(2));
        }

        Node sum = g.Zero;
        for (int i = 0; i < node.Arguments.Length; i++)
        {
            if (!d(i).Is(0))
                sum = g.Add(sum, Scaled(g, d(i), node.Function!.Partial(g, node, i)));
        }

        return sum;
    }

    /// <summary>Where a choice makes the derivative 0, it stays 0 whatever the factor: select, never multiply by a mask.</summary>
    private static Node Scaled(Graph g, Node derivative, Node factor) =>
        derivative.Is(0) ? derivative
        : derivative.Op == Op.Select && derivative[1].Is(0) ? g.Select(derivative[0], g.Zero, g.Multiply(derivative[2], factor))
        : derivative.Op == Op.Select && derivative[2].Is(0) ? g.Select(derivative[0], g.Multiply(derivative[1], factor), g.Zero)
        : g.Multiply(derivative, factor);
}

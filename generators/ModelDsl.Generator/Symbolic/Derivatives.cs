using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Symbolic;

/// <summary>Forward differentiation on the graph. A choice is differentiated along the branch it takes.</summary>
internal static class Derivatives
{
    /// <summary>Each root's nonzero derivatives by the leaves of one kind, keyed by the leaf's index.</summary>
    public static SortedDictionary<int, Node>[] Gradients(this Graph graph, IReadOnlyList<Node> roots, Op kind) =>
        Forward(graph, roots, node => node.Flows, leaf => leaf.Op == kind ? new() { [leaf.Index] = graph.One } : null);

    /// <summary>Each root's rate of change when the states move at the given rates.</summary>
    public static Node[] AlongFlow(this Graph graph, IReadOnlyList<Node> roots, IReadOnlyList<Node> rates) =>
        Along(graph, roots, node => node.Flows, leaf => leaf.Op == Op.State ? rates[leaf.Index] : null);

    /// <summary>Each root's derivative by the parameter that <see cref="Op.ParameterChange"/> picks.</summary>
    /// <remarks>
    /// A tie between fixed values is decided just above the parameter's value, so that g == 0 ? 0 : g·x has slope x at 0.
    /// </remarks>
    public static Node[] ByParameter(this Graph graph, IReadOnlyList<Node> roots)
    {
        List<Node> ties = Traversal.PostOrder(roots)
            .FindAll(node => node is { Op: Op.Greater or Op.Equal, IsSwitch: false, IsNumberTest: false });
        Node[] gaps = Slopes([.. ties.Select(tie => graph.Subtract(tie[0], tie[1]))]);
        var parting = ties.Select((tie, i) => (tie, i)).ToDictionary(pair => pair.tie, pair => gaps[pair.i]);
        return Slopes(graph.Rewrite(roots, (old, node) => parting.TryGetValue(old, out Node? gap) && !gap.Is(0)
            ? graph.Select(graph.Equal(old[0], old[1]), graph.Apply(old.Op, null, [gap, graph.Zero]), node)
            : node));

        Node[] Slopes(Node[] values) =>
            Along(graph, values, _ => true, leaf => leaf.Op == Op.Parameter ? graph.Leaf(Op.ParameterChange, leaf.Index) : null);
    }

    private static Node[] Along(Graph graph, IReadOnlyList<Node> roots, Func<Node, bool> moves, Func<Node, Node?> rateOf) =>
        Array.ConvertAll(
            Forward(graph, roots, moves, leaf => rateOf(leaf) is { } rate ? new() { [0] = rate } : null),
            tangent => tangent.TryGetValue(0, out Node? rate) ? rate : graph.Zero);

    private static SortedDictionary<int, Node>[] Forward(
        Graph graph, IReadOnlyList<Node> roots, Func<Node, bool> moves, Func<Node, Dictionary<int, Node>?> seed)
    {
        var none = new Dictionary<int, Node>();
        var tangents = new Dictionary<Node, Dictionary<int, Node>>();
        foreach (Node node in Traversal.PostOrder(roots, node => !moves(node)))
        {
            if (!moves(node) || node.Arguments.Length == 0)
            {
                tangents[node] = (moves(node) ? seed(node) : null) ?? none;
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
            case Op.Greater or Op.Equal or Op.Floor: return g.Zero;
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

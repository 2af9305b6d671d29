using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Symbolic;

/// <summary>The condition under which each node's value reaches a root.</summary>
internal static class Liveness
{
    public static Dictionary<Node, Node> Of(Graph graph, IReadOnlyList<Node> roots)
    {
        var live = new Dictionary<Node, Node>();
        foreach (Node root in roots)
            live[root] = graph.One;

        List<Node> order = Traversal.PostOrder(roots, node => !node.Varies);
        for (int position = order.Count - 1; position >= 0; position--)
        {
            Node node = order[position], when = live[node];
            for (int i = 0; i < node.Arguments.Length && node.Varies; i++)
            {
                bool isBranch = node.Op == Op.Select && i > 0 && !Limits.IsPatch(node);
                Node path = !isBranch ? when : graph.And(when, i == 1 ? node[0] : graph.Not(node[0]));
                live[node[i]] = live.TryGetValue(node[i], out Node? known) ? Either(graph, known, path) : path;
            }
        }

        return live;
    }

    /// <summary>a or b, seeing through the usual case of two branches of one choice.</summary>
    private static Node Either(Graph graph, Node a, Node b) =>
        a.Is(1) || Narrows(b, a) ? a
        : b.Is(1) || Narrows(a, b) ? b
        : b == graph.Not(a) ? graph.One
        : IsAnd(a) && IsAnd(b) && a[0] == b[0] && b[1] == graph.Not(a[1]) ? a[0]
        : graph.Or(a, b);

    private static bool IsAnd(Node node) => node.Op == Op.Select && node[2].Is(0);

    private static bool Narrows(Node narrow, Node wide) => IsAnd(narrow) && narrow[0] == wide;
}

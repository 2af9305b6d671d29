namespace ModelDsl.Generator.Expressions;

/// <summary>Walks over expressions, each node once and without recursion: a model's graph may be very deep.</summary>
internal static class Traversal
{
    /// <summary>Every node under the roots, arguments first. A node for which <paramref name="stop"/> holds is listed but not entered.</summary>
    public static List<Node> PostOrder(IEnumerable<Node> roots, Func<Node, bool>? stop = null)
    {
        var order = new List<Node>();
        var seen = new HashSet<Node>();
        var path = new Stack<Node>();
        var progress = new Stack<int>();
        foreach (Node root in roots)
        {
            Enter(root);
            while (path.Count > 0)
            {
                int next = progress.Pop();
                if (next >= path.Peek().Arguments.Length)
                {
                    order.Add(path.Pop());
                    continue;
                }

                progress.Push(next + 1);
                Enter(path.Peek()[next]);
            }
        }

        return order;

        void Enter(Node node)
        {
            if (!seen.Add(node))
                return;
            path.Push(node);
            progress.Push(stop?.Invoke(node) == true ? int.MaxValue : 0);
        }
    }

    /// <summary>Rebuilds expressions from the leaves up. The rule gets each old node, and the same on its new arguments.</summary>
    public static Node[] Rewrite(this Graph graph, IReadOnlyList<Node> roots, Func<Node, Node, Node> rule)
    {
        var image = new Dictionary<Node, Node>();
        foreach (Node node in PostOrder(roots))
        {
            Node result = image[node] = rule(node, graph.With(node, Array.ConvertAll(node.Arguments, argument => image[argument])));
            if (result.Arguments.Length > 0 && !node.IsSwitch)
                result.Label ??= node.Label;
        }

        return [.. roots.Select(root => image[root])];
    }

    public static Node Substitute(this Graph graph, Node root, Node old, Node replacement) =>
        graph.Rewrite([root], (node, rebuilt) => node == old ? replacement : rebuilt)[0];

    /// <summary>How often each node is an argument or a root.</summary>
    public static Dictionary<Node, int> CountUses(IReadOnlyList<Node> roots, Func<Node, bool>? stop = null)
    {
        var uses = new Dictionary<Node, int>();
        foreach (Node used in PostOrder(roots, stop).Where(node => stop?.Invoke(node) != true).SelectMany(node => node.Arguments).Concat(roots))
            uses[used] = uses.TryGetValue(used, out int count) ? count + 1 : 1;
        return uses;
    }
}

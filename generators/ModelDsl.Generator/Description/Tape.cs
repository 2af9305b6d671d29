using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Description;

/// <summary>A graph written out as values, arguments first.</summary>
internal sealed record Tape(EquatableArray<Tape.Entry> Entries)
{
    public static Tape Record(IEnumerable<Node> roots, out Dictionary<Node, int> positions)
    {
        List<Node> order = Traversal.PostOrder(roots);
        var at = positions = order.Select((node, i) => (node, i)).ToDictionary(pair => pair.node, pair => pair.i);
        return new Tape(order.Select(node =>
            new Entry(node.Op, node.Value, node.Function?.Name, node.Label, node.Arguments.Select(argument => at[argument]).ToEquatable())).ToEquatable());
    }

    /// <summary>The node at each position.</summary>
    public Node[] Replay(Graph graph)
    {
        var nodes = new Node[Entries.Count];
        for (int i = 0; i < nodes.Length; i++)
        {
            Entry entry = Entries[i];
            nodes[i] = entry.Op == Op.Constant ? graph.Constant(entry.Value)
                : entry.Arguments.Count == 0 ? graph.Leaf(entry.Op, (int)entry.Value)
                : graph.Apply(entry.Op, entry.Function is null ? null : Function.Named(entry.Function), [.. entry.Arguments.Select(position => nodes[position])]);
            nodes[i].Label ??= entry.Label;
        }

        return nodes;
    }

    internal sealed record Entry(Op Op, double Value, string? Function, string? Label, EquatableArray<int> Arguments);
}

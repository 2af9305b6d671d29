namespace ModelDsl.Generator.Expressions;

/// <summary>Functions with kinks or jumps, in terms of comparisons and floors. Each of those is labelled, for messages about its switch.</summary>
internal sealed class Piecewise(Graph graph, Func<string> label)
{
    /// <summary>
    /// Adds a helper's call to the labels of the switches that it made, since x &gt; 0 does not say which x. The innermost
    /// call is kept.
    /// </summary>
    public static void NameCall(Node result, int firstNode, Func<string> call)
    {
        const string Within = " in ";
        foreach (Node node in Traversal.PostOrder([result], node => node.Id < firstNode))
        {
            if (node.Id >= firstNode && node.IsSwitch && node.Label?.Contains(Within) == false)
                node.Label += Within + call();
        }
    }

    public Node Greater(Node a, Node b) => Labelled(graph.Greater(a, b));

    public Node Equal(Node a, Node b) => Labelled(graph.Equal(a, b));

    public Node Floor(Node x) => Labelled(graph.Floor(x));

    public Node Abs(Node x) => graph.Select(Greater(graph.Zero, x), graph.Negate(x), x);

    /// <summary>Both comparisons are always live, so they flip at one instant.</summary>
    public Node Sign(Node x) => graph.Subtract(Greater(x, graph.Zero), Greater(graph.Zero, x));

    public Node Min(Node a, Node b) => graph.Select(Greater(a, b), b, a);

    public Node Max(Node a, Node b) => graph.Select(Greater(a, b), a, b);

    public Node Ceiling(Node x) => graph.Negate(Floor(graph.Negate(x)));

    public Node Truncate(Node x) => graph.Select(Greater(graph.Zero, x), Ceiling(x), Floor(x));

    /// <summary>The two roundings differ only at a tie, where the even one is taken.</summary>
    public Node Round(Node x)
    {
        Node half = graph.Constant(0.5), up = Floor(graph.Add(x, half)), down = Ceiling(graph.Subtract(x, half));
        return graph.Select(graph.Equal(up, graph.Multiply(2, graph.Floor(graph.Multiply(half, up)))), up, down);
    }

    public Node Remainder(Node a, Node b) =>
        a.Flows || b.Flows
            ? graph.Call(Function.Reduced, a, b, Truncate(graph.Call(Function.Quotient, a, b)))
            : graph.Call(Function.Remainder, a, b);

    /// <summary>On the left half plane the angle is measured from the cut, so each side of it stays smooth.</summary>
    public Node Atan2(Node y, Node x)
    {
        Node angle = graph.Call(Function.Atan2, y, x);
        if (!angle.Flows)
            return angle;
        Node turn = graph.Select(Greater(graph.Zero, y), graph.Constant(-Math.PI), graph.Constant(Math.PI));
        return graph.Select(Greater(graph.Zero, x), graph.Add(graph.Call(Function.Atan2, graph.Negate(y), graph.Negate(x)), turn), angle);
    }

    private Node Labelled(Node node)
    {
        if (node.IsSwitch)
            node.Label ??= label();
        return node;
    }
}

using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Symbolic;

/// <summary>Removes the guard in <c>Abs(x) &lt; 1e-6 ? limit : x/(eˣ − 1)</c>: the primitive is exact there, slopes included.</summary>
internal static class NarrowGuard
{
    /// <summary>The widest window in x that is dropped. A wider one stays a switch.</summary>
    private const double Window = 1.5e-4;

    /// <summary>How nearly the guard must give the limit, which is often written as a rounded number.</summary>
    private const double Agreement = 1e-9;

    /// <summary>If the window's width depends on parameters, so does whether the guard is dropped.</summary>
    public static Node Drop(Graph graph, Node choice)
    {
        foreach (int kept in (int[])[1, 2])
        {
            if (Singular(choice[kept], depth: 6) is { } x && GuardsOnly(graph, choice, kept, x) is { Varies: false } when && !when.Is(0))
                return graph.Select(when, choice[kept], choice);
        }

        return choice;
    }

    /// <summary>The argument of an x/(eˣ − 1) near the top of an expression.</summary>
    private static Node? Singular(Node node, int depth) =>
        node.Function == Function.Bernoulli ? node[1]
        : depth == 0 || !node.Flows || node.Op is Op.Call or Op.Select ? null
        : node.Arguments.Select(argument => Singular(argument, depth - 1)).FirstOrDefault(found => found is not null);

    /// <summary>The condition that the choice keeps one branch everywhere outside the window, while the other gives its limit.</summary>
    private static Node GuardsOnly(Graph graph, Node choice, int kept, Node x)
    {
        Node test = graph.Rewrite([choice[0]], (_, node) => node.IsNumberTest ? graph.One : node)[0];
        List<Node> condition = Traversal.PostOrder([test], node => !node.Varies);
        if (condition.FindAll(node => node.Varies && node.Arguments.Length == 0) is not [{ Flows: true } state] || !condition.TrueForAll(IsPiecewiseLinear))
            return graph.Zero;
        if (graph.Gradients([x], state.Op)[0] is not { Count: 1 } gradient || !gradient.TryGetValue(state.Index, out Node? slope) || slope.Varies)
            return graph.Zero;

        var algebra = new Algebra(graph);
        Node origin = graph.Substitute(x, state, graph.Zero);
        return algebra.AreEqual(At(choice[1], 0), At(choice[2], 0), Agreement)
            ? graph.And(IsSettled(Window), IsSettled(-Window)) : graph.Zero;

        // Linear guards that move away from 0 on both sides never come back.
        Node IsSettled(double edge) => condition.Where(node => node.IsSwitch).Select(comparison =>
        {
            Node guard = graph.Subtract(comparison[0], comparison[1]), near = At(guard, edge), far = At(guard, 2 * edge);
            return graph.Not(graph.Greater(graph.Zero, algebra.Simplified(graph.Multiply(graph.Subtract(far, near), near))));
        }).Aggregate(kept == 1 ? At(choice[0], edge) : graph.Not(At(choice[0], edge)), graph.And);

        Node At(Node root, double where) => graph.Rewrite([root], (old, node) =>
            old == x ? graph.Constant(where)
            : old == state ? graph.Divide(graph.Subtract(graph.Constant(where), origin), slope)
            : node.Function == Function.Bernoulli && node[1].Is(0) ? graph.One
            : algebra.Simplified(node))[0];
    }

    private static bool IsPiecewiseLinear(Node node) => !node.Varies || node.Op switch
    {
        Op.Call or Op.Floor => false,
        Op.Multiply => !(node[0].Varies && node[1].Varies),
        Op.Divide => !node[1].Varies,
        Op.Select => node.Arguments.Where((argument, i) => i == 0 || !node.Flows).All(argument => argument.Varies || argument.IsConstant),
        _ => true,
    };
}

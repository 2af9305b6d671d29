namespace ModelDsl.Generator.Symbolic;

/// <summary>Removes the guard in <c>Abs(x) &lt; 1e-6 ? limit : x/(eˣ − 1)</c>: the primitive is exact there, slopes included.</summary>
internal static class NarrowGuard
{
    /// <summary>The widest window in x that is dropped. A wider one stays a switch.</summary>
    private const double Window = 1.5e-4;

    public static Node Drop(Graph graph, Node choice)
    {
        foreach (int kept in (int[])[1, 2])
        {
            if (Singular(choice[kept], depth: 6) is { } x && GuardsOnly(graph, choice, kept, x))
                return choice[kept];
        }

        return choice;
    }

    /// <summary>The argument of an x/(eˣ − 1) near the top of an expression.</summary>
    private static Node? Singular(Node node, int depth) =>
        node.Function == Function.Bernoulli ? node[1]
        : depth == 0 || !node.Flows || node.Op is Op.Call or Op.Select ? null
        : node.Arguments.Select(argument => Singular(argument, depth - 1)).FirstOrDefault(found => found is not null);

    /// <summary>Whether the choice keeps one branch everywhere outside the window, and the other gives its limit.</summary>
    private static bool GuardsOnly(Graph graph, Node choice, int kept, Node x)
    {
        Node test = graph.Rewrite([choice[0]], (_, node) => node.IsNumberTest ? graph.One : node)[0];
        List<Node> condition = Traversal.PostOrder([test], node => !node.Varies);
        if (condition.FindAll(node => node.Varies && node.Arguments.Length == 0) is not [{ Flows: true } state] || !condition.TrueForAll(IsPiecewiseLinear))
            return false;
        if (graph.Gradients([x], state.Op)[0] is not { Count: 1 } gradient || !gradient.TryGetValue(state.Index, out Node? slope) || slope.Varies)
            return false;

        return Enumerable.Range(0, 2).All(trial =>
        {
            double Leaf(Node leaf) => Traversal.Arbitrary(leaf, trial);
            double origin = Traversal.Sample(x, leaf => leaf == state ? 0 : Leaf(leaf)), rate = Traversal.Sample(slope, Leaf);
            double At(Node node, double where) => Traversal.Sample(node, leaf => leaf == state ? (where - origin) / rate : Leaf(leaf));

            // Linear guards that move away from 0 on both sides never come back.
            bool IsSettled(double edge) => (At(choice[0], edge) != 0) == (kept == 1) && condition.Where(node => node.IsSwitch).All(comparison =>
            {
                Node guard = graph.Subtract(comparison[0], comparison[1]);
                return At(guard, 2 * edge) / At(guard, edge) >= 1;
            });

            double limit = At(choice[kept], 0);
            return IsSettled(Window) && IsSettled(-Window) && Math.Abs(At(choice[3 - kept], 0) - limit) <= 1e-9 * Math.Abs(limit);
        });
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

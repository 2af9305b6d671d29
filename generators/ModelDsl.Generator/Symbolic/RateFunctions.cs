using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Symbolic;

/// <summary>Finds x/(eˣ − 1) and 1/(1 + eˣ), however their factors are arranged, and makes them primitives.</summary>
/// <remarks>As written, the first is 0/0 at x = 0, and the slope of the second is ∞/∞ in its tail.</remarks>
internal static class RateFunctions
{
    private const int MostFactors = 32;

    /// <summary>Any other removable singularity is left to <see cref="Limits"/>, at a higher cost.</summary>
    public static Node[] Recognise(Graph graph, IReadOnlyList<Node> roots) =>
        Limits.Patch(graph, graph.Rewrite(roots, (_, node) => node switch
        {
            { Op: Op.Multiply or Op.Divide, Flows: true } => InProduct(graph, node),
            { Op: Op.Select, Flows: true } => NarrowGuard.Drop(graph, node),
            _ => node,
        }));

    private static Node InProduct(Graph graph, Node product)
    {
        List<Node> above = [], below = [];
        int budget = 3 * MostFactors;
        Split(product, above, below);

        bool changed = false;
        foreach (Node divisor in below.ToArray())
        {
            if (Absorb(graph, divisor, above) is not { } primitive)
                continue;
            below.Remove(divisor);
            above.Add(primitive);
            changed = true;
        }

        return changed ? graph.Divide(Product(above), Product(below)) : product;

        // Fixed factors go first, so that they fold into one.
        Node Product(List<Node> factors) => factors.OrderBy(factor => factor.Varies).Aggregate(graph.One, graph.Multiply);

        void Split(Node node, List<Node> same, List<Node> opposite)
        {
            if (!node.Varies || --budget < 0 || node.Op is not (Op.Multiply or Op.Divide or Op.Negate))
            {
                same.Add(node);
                return;
            }

            Split(node[0], same, opposite);
            if (node.Op == Op.Negate)
                same.Add(graph.Constant(-1));
            else if (node.Op == Op.Multiply)
                Split(node[1], same, opposite);
            else
                Split(node[1], opposite, same);
        }
    }

    /// <summary>The primitive that stands for 1/divisor times a factor that it takes from the list, if the divisor is a + b·eᵘ.</summary>
    private static Node? Absorb(Graph graph, Node divisor, List<Node> factors)
    {
        var sum = new Affine(divisor);
        if (sum.Terms is not [{ Flows: true } exponential] || exponential.Function != Function.Exp)
            return null;
        (double a, double b, Node u) = (sum.Offset, sum[exponential], exponential[0]);

        if (a * b > 0)
        {
            Node shifted = graph.Add(u, graph.Constant(Math.Log(b / a)));
            bool rises = factors.Remove(exponential);
            factors.Add(graph.Constant(1 / (rises ? b : a)));
            return graph.Call(Function.Logistic, rises ? shifted : graph.Negate(shifted));
        }

        foreach (Node factor in Affine.Agree(-a, b) ? factors : [])
        {
            if (!factor.Flows || Ratio(graph, factor, u) is not { } ratio)
                continue;
            factors.Remove(factor);
            factors.Add(graph.Divide(ratio, graph.Constant(b)));
            return graph.Call(Function.Bernoulli, graph.Zero, u);
        }

        return null;
    }

    /// <summary>factor/u, if algebra shows it to be the same at all states, whatever the parameters.</summary>
    private static Node? Ratio(Graph graph, Node factor, Node u)
    {
        Node? ratio = new Affine(factor).RatioTo(new Affine(u)) is { } number ? graph.Constant(number) : RatioOfSlopes(graph, factor, u);
        return ratio is { Flows: false } && new Algebra(graph).AreEqual(factor, graph.Multiply(ratio, u)) ? ratio : null;
    }

    private static Node? RatioOfSlopes(Graph graph, Node factor, Node u)
    {
        Op kind = Traversal.PostOrder([u]).Exists(node => node.Op == Op.State) ? Op.State : Op.SenderState;
        var gradients = graph.Gradients([factor, u], kind);
        return gradients[1].Count > 0 && gradients[0].TryGetValue(gradients[1].Keys.First(), out Node? slope)
            ? graph.Divide(slope, gradients[1].Values.First())
            : null;
    }
}

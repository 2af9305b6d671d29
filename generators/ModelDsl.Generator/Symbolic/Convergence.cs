using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Symbolic;

/// <summary>Estimates a radius of convergence by the root test, as an expression: it depends on the parameters.</summary>
internal static class Convergence
{
    /// <summary>Keeps 0/0 out of a ratio of coefficients that a parameter makes 0.</summary>
    private const double Tiny = 1e-300;

    /// <summary>
    /// The reciprocal of the radius: the fastest growth of coefficients in a series, and in the parts that it was made of.
    /// </summary>
    public static Node Growth(Graph graph, LocalExpansion point, Laurent series)
    {
        var rates = new List<Node>();

        // Working out a call's coefficients brings its derivative into the list.
        for (int i = 0; i < point.Nonlinear.Count; i++)
        {
            Node node = point.Nonlinear[i];
            rates.AddRange(node.Op == Op.Divide ? Rates(graph, point.Of(node[1]), leads: 1) : Rates(graph, point.Of(node), leads: 2));

            // The first terms of sin ξ¹² say nothing of the next, but its argument does.
            Laurent argument = point.Of(node[0]);
            if (node.Function?.IsScaleFree == false && node.Arguments.Length == 1)
                rates.AddRange(Powers(argument, 1).Take(1).Select(k => Root(graph, argument[k], graph.One, k)));
        }

        // Where other states enter only as factors, the parts bound the whole, and the radius costs nothing per step.
        List<Node> own = [.. Rates(graph, series, leads: 2)];
        if (rates.Count == 0 || !own.Exists(rate => rate.Varies))
            rates.AddRange(own);
        return rates.Distinct().DefaultIfEmpty(graph.Zero).Aggregate((a, b) => graph.Call(Function.Max, a, b));
    }

    private static IEnumerable<int> Powers(Laurent series, int first) => Enumerable.Range(first, Limits.Terms).Where(k => !series[k].Is(0));

    /// <summary>Compares an early term and the last two with the leading ones. Of two leading terms, one may be small by chance.</summary>
    private static IEnumerable<Node> Rates(Graph graph, Laurent series, int leads)
    {
        int[] powers = [.. Powers(series, series.Order)];
        leads = Math.Max(1, Math.Min(leads, powers.Length - 1));
        return powers.Where((_, i) => i == leads || (i > leads && i >= powers.Length - 2)).Select(k => powers.Take(leads)
            .Select(j => Root(graph, series[k], series[j], k - j)).Aggregate((a, b) => graph.Call(Function.Min, a, b)));
    }

    private static Node Root(Graph graph, Node later, Node earlier, int distance)
    {
        Node size = graph.Add(graph.Call(Function.Abs, earlier), graph.Constant(Tiny));
        return graph.Power(graph.Divide(graph.Call(Function.Abs, later), size), graph.Constant(1.0 / distance));
    }
}

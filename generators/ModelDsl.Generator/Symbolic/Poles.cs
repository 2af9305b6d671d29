using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Symbolic;

/// <summary>Keeps a step from passing over a pole, or over the narrow peak of a quotient whose divisor only comes near 0.</summary>
internal static class Poles
{
    /// <summary>A divisor of degree 1 may change by this part of itself in a step. At ½, y' = −1/y would land on its pole.</summary>
    private const double Stride = 1.0 / 3;

    /// <summary>For each quotient, the reciprocal of the longest safe step.</summary>
    public static IEnumerable<Node> Paces(Graph graph, Node[] roots, Node[] rates, Dictionary<Node, Node> live)
    {
        // Exponentials have a pace of their own.
        var exponential = new HashSet<Node>();
        var quotients = new List<Node>();
        foreach (Node node in Traversal.PostOrder(roots, node => !node.Flows).Where(node => node.Flows))
        {
            if (node.Function?.Pace == Pace.Exponent || node.Arguments.Any(exponential.Contains))
                exponential.Add(node);
            if (node.Op == Op.Divide && node[1].Flows && !exponential.Contains(node[1]))
                quotients.Add(node);
        }

        Node[] speeds = graph.AlongFlow([.. quotients.SelectMany(quotient => quotient.Arguments)], rates);
        return quotients.Select((quotient, i) => graph.Select(live[quotient], PaceOf(graph, quotient, speeds[2 * i], speeds[2 * i + 1]), graph.Zero));
    }

    /// <remarks>Where the dividend vanishes with the divisor, the quotient itself changes slowly, and that is the pace.</remarks>
    private static Node PaceOf(Graph graph, Node quotient, Node dividendSpeed, Node divisorSpeed)
    {
        Node shrinking = graph.Divide(divisorSpeed, quotient[1]);
        Node growth = graph.Subtract(graph.Divide(dividendSpeed, quotient[0]), shrinking);
        Node rate = graph.Call(Function.Min, graph.Call(Function.Abs, shrinking), graph.Call(Function.Abs, growth));
        Node pace = graph.Divide(rate, graph.Multiply(Stride, Degree.Of(graph, [quotient[1]])));
        return graph.Select(graph.Equal(quotient[0], graph.Zero), graph.Zero, pace);
    }
}

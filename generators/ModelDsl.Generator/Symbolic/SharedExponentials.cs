using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Symbolic;

/// <summary>Derives exponentials from one another: e^(2u + c) is e^c·(e^u)², which costs less as a value and as a series.</summary>
internal static class SharedExponentials
{
    /// <summary>A larger constant could overflow or underflow where the exponential itself does not.</summary>
    private const double LargestShift = 20;

    /// <summary>Each exponential is compared with this many earlier ones of the same terms.</summary>
    private const int Candidates = 16;

    public static Node[] Share(Graph graph, IReadOnlyList<Node> roots)
    {
        var sources = new Dictionary<Node, Source>();
        var exponents = Traversal.PostOrder(roots)
            .Where(node => node.Flows && (node.Function == Function.Exp || node.Function == Function.Logistic))
            .Select(node => new Exponent(node, new Affine(node.Function == Function.Exp ? node[0] : graph.Negate(node[0]))))
            .Where(exponent => exponent.Form.Terms.Length > 0);
        foreach (var family in exponents.GroupBy(exponent => exponent.Form.Terms[0]))
        {
            // A logistic may borrow an exponential but lends none: alone, it is cheaper and safer whole.
            var lenders = new List<Exponent>();
            foreach (Exponent exponent in family.OrderBy(e => Math.Abs(e.Form[family.Key])).ThenBy(e => e.Call.Function != Function.Exp))
            {
                if (Borrow(exponent, lenders) is { } source)
                    sources[exponent.Call] = source;
                if (exponent.Call.Function == Function.Exp)
                    lenders.Add(exponent);
            }
        }

        var images = new Dictionary<Node, Node>();
        return graph.Rewrite(roots, (old, node) => sources.ContainsKey(old) ? Derived(old) : node);

        // An exponent that holds another exponential keeps that one as written: it is the same value, only not shared.
        Node Derived(Node call)
        {
            if (!sources.TryGetValue(call, out Source? source))
                return call;
            if (images.TryGetValue(call, out Node? known))
                return known;
            Node power = graph.Power(Derived(source.Lender), graph.Constant(source.Power));

            // As a series, two squares cost more than an exponential.
            if (source.Power > 2)
                power = graph.Call(Function.KnownExp, graph.Multiply(source.Power, source.Lender[0]), power);
            Node value = graph.Multiply(Math.Exp(source.Shift), power);
            return images[call] = call.Function == Function.Exp ? value : graph.Reciprocal(graph.Add(graph.One, value));
        }
    }

    private static Source? Borrow(Exponent exponent, List<Exponent> lenders)
    {
        foreach (int power in (int[])[1, 2, 4])
        {
            foreach (Exponent lender in lenders.Take(Candidates))
            {
                double shift = exponent.Form.Offset - power * lender.Form.Offset;
                if (exponent.Form.RatioTo(lender.Form) is { } ratio && Affine.Agree(ratio, power) && Math.Abs(shift) <= LargestShift)
                    return new Source(lender.Call, power, shift);
            }
        }

        return null;
    }

    private sealed record Exponent(Node Call, Affine Form);

    private sealed record Source(Node Lender, int Power, double Shift);
}

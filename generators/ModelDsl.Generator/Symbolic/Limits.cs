using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Symbolic;

/// <summary>Gives a removable singularity, such as that of sin(x)/x or coth x − 1/x, its limit.</summary>
/// <remarks>
/// Each zero of a divisor is followed up through the arithmetic around it. The first expression whose Laurent series has no
/// pole there is patched: near the point it is its Taylor polynomial. The two agree to rounding, so the seam is no switch.
/// </remarks>
internal sealed class Limits
{
    /// <summary>Within <see cref="Function.PatchReach"/>, this many terms give two derivatives to about 1e-13.</summary>
    public const int Terms = 20;

    /// <summary>
    /// These bound the search: how far below a quotient a zero is sought, how many are tried, and how many followed at
    /// once.
    /// </summary>
    private const int SearchDepth = 8, MostCandidates = 32, MostPoles = 8;

    /// <summary>After this many expressions were expanded or made, the remaining quotients stay as written.</summary>
    private const int Budget = 150_000;

    private readonly Graph graph;
    private readonly Dictionary<Node, List<LocalExpansion>> poles = [];
    private int work;

    private Limits(Graph graph) => this.graph = graph;

    public static Node[] Patch(Graph graph, IReadOnlyList<Node> roots)
    {
        int size = graph.Count;
        Node[] patched = graph.Rewrite(roots, new Limits(graph).Visit);
        if (patched.SequenceEqual(roots))
            graph.Forget(size);
        return patched;
    }

    /// <summary>Whether a node chooses between a polynomial and the expression as written, in that order.</summary>
    public static bool IsPatch(Node node) => node.Op == Op.Select && node[0].Function == Function.IsNear;

    private static bool IsArithmetic(Node node) =>
        node is { Flows: true, Op: Op.Add or Op.Subtract or Op.Negate or Op.Multiply or Op.Divide };

    private Node Visit(Node old, Node node)
    {
        if (!IsArithmetic(node) || work > Budget)
            return node;
        List<LocalExpansion> open = node.Op == Op.Divide && node[1].Flows ? Zeros(node) : [];
        open.AddRange(node.Arguments.Where(poles.ContainsKey).SelectMany(argument => poles[argument]).Distinct().Take(MostPoles));
        LocalExpansion[] followed = [.. open];
        int size = graph.Count + followed.Sum(point => point.Work);

        // A pole in a divisor, as in (w∞ − w)/τ or 1/(1 + K/x), is no 0/0.
        if (node.Op == Op.Divide)
            open.RemoveAll(point => point.Of(node[1]).Order < 0);
        foreach (LocalExpansion point in followed)
        {
            if (!open.Contains(point) || point.Of(node).Order < 0)
                continue;
            open.Remove(point);
            if (Patched(node, point) is not { } patched)
                continue;
            node = patched;

            // The same zero may have been found by way of another quantity.
            open.RemoveAll(other => point.Of(other.Offset).Order > 0);
        }

        work += graph.Count + followed.Sum(point => point.Work) - size;
        if (open.Count > 0)
            poles[node] = open;
        return node;
    }

    /// <summary>
    /// The points at which a quotient's divisor is 0, among those at which a part of the quotient is. Simple quantities
    /// come first.
    /// </summary>
    private List<LocalExpansion> Zeros(Node quotient)
    {
        var parts = new List<Node>();
        Node[] level = [quotient[1], quotient[0]];
        for (int depth = 0; depth < SearchDepth && parts.Count < MostCandidates; depth++)
        {
            level = [.. level.Where(node => node.Flows).Except(parts)];
            parts.AddRange(level);
            level = [.. level.SelectMany(node => IsPatch(node) ? [node[2]] : node.Arguments)];
        }

        var zeros = new List<LocalExpansion>();
        var candidates = parts.SelectMany(part => Solve(part, graph.Zero, forks: 1)
            .Concat(part.Function?.IsScaleFree == true && part[0].Flows ? Solve(part[0], graph.One, forks: 1) : []));
        foreach ((Node quantity, Node centre) in candidates.Distinct().OrderBy(candidate => candidate.Quantity.Id).ToList())
        {
            int size = graph.Count;
            var point = new LocalExpansion(graph, quantity, centre);
            if (zeros.Count < MostPoles && point.Of(quotient[1]) is { Order: > 0 } divisor && !divisor[divisor.Order].Is(0))
                zeros.Add(point);
            else
                graph.Forget(size);
            work += point.Work;
        }

        return zeros;
    }

    /// <summary>Where an expression takes a value, in terms of the innermost quantity in which it is linear.</summary>
    /// <remarks>A sum of two moving parts is such a quantity, and so is either part, with a centre that moves.</remarks>
    private List<(Node Quantity, Node Centre)> Solve(Node node, Node value, int forks)
    {
        while (IsArithmetic(node) && node.Arguments.Count(argument => argument.Flows) == 1 && !(node.Op == Op.Divide && node[1].Flows))
        {
            int i = node[0].Flows ? 0 : 1;
            (node, value) = (node[i], Inverse(node, i, value));
        }

        List<(Node, Node)> found = [(node, value)];
        for (int i = 0; i < 2 && forks > 0 && node.Op is Op.Add or Op.Subtract; i++)
            found.AddRange(Solve(node[i], Inverse(node, i, value), forks - 1));
        return found;
    }

    /// <summary>The argument that gives an operation a value.</summary>
    private Node Inverse(Node node, int i, Node value) => node.Op switch
    {
        Op.Negate => graph.Negate(value),
        Op.Add => graph.Subtract(value, node[1 - i]),
        Op.Subtract => i == 0 ? graph.Add(value, node[1]) : graph.Subtract(node[0], value),
        Op.Multiply => graph.Divide(value, node[1 - i]),
        _ => graph.Multiply(value, node[1]),
    };

    /// <summary>Null if the expression has no series at the point.</summary>
    private Node? Patched(Node node, LocalExpansion point)
    {
        Laurent series = point.Of(node);
        int order = series.Order;
        Node[] terms = [.. Enumerable.Range(order, Terms).Select(k => series[k])];
        if (terms[0].Is(0) || !point.IsReachable || !AreNumbers(terms))
            return null;
        Node offset = point.Offset, growth = Convergence.Growth(graph, point, series);
        Node polynomial = Enumerable.Reverse(terms).Aggregate((sum, term) => graph.Add(graph.Multiply(sum, offset), term));
        polynomial = graph.Multiply(graph.Power(offset, graph.Constant(order)), polynomial);
        if (growth.Is(0))
            return polynomial;
        Node isNear = graph.Call(Function.IsNear, graph.Multiply(growth, offset), graph.Constant(Cancelled(node, point)));
        return AreNumbers([growth]) ? graph.Select(isNear, polynomial, node) : null;
    }

    private static bool AreNumbers(Node[] values) =>
        !Traversal.PostOrder(values, node => node.Op == Op.Select)
            .Exists(node => double.IsNaN(node.Value) || double.IsInfinity(node.Value));

    /// <summary>How many powers of ξ cancel in sums: as written, the expression's error is a rounding over that power of ξ.</summary>
    private static int Cancelled(Node root, LocalExpansion point)
    {
        var lost = new Dictionary<Node, int>();
        foreach (Node node in Traversal.PostOrder([root], IsWhole))
        {
            // Where a function is 0 and its argument is not, the argument's own rounding is what is left.
            lost[node] = IsWhole(node) ? (node.Op == Op.Call && point.Of(node).Order > 0 && point.Of(node[0]).Order == 0 ? 1 : 0)
                : IsPatch(node) ? lost[node[2]]
                : node.Arguments.Max(argument => lost[argument])
                    + (node.Op is Op.Add or Op.Subtract
                        ? point.Of(node).Order - node.Arguments.Min(argument => point.Of(argument).Order) : 0);
        }

        return lost[root];

        bool IsWhole(Node node) => point.Of(node).Degree == 0 || !(IsArithmetic(node) || IsPatch(node));
    }
}

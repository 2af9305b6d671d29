using ModelDsl.Generator.Expressions;
using Monomial = ModelDsl.Generator.Description.EquatableArray<(int Atom, int Power)>;

namespace ModelDsl.Generator.Symbolic;

/// <summary>Proves identities for all values of the parameters and states, by multiplying expressions out into sums of monomials.</summary>
/// <remarks>
/// Whatever is not arithmetic is an atom, and so is a sum that divides or grows too long. An identity may be missed,
/// never invented.
/// </remarks>
internal sealed class Algebra(Graph graph)
{
    /// <summary>What is left of numbers that cancel, for their size, after a few dozen roundings.</summary>
    public const double Rounding = 1e-14;

    private const int MostTerms = 32;

    private static readonly Monomial Unit = new([]);

    private readonly Dictionary<Node, Sum> sums = [];

    /// <summary>The number that an expression always equals, or else the expression.</summary>
    public Node Simplified(Node node) => node.IsConstant ? node : Of(node) switch
    {
        { Count: 0 } => graph.Zero,
        { Count: 1 } sum when sum.TryGetValue(Unit, out Weight weight) => graph.Constant(weight.Value),
        _ => node,
    };

    public bool AreEqual(Node a, Node b, double tolerance = Rounding) => Combine([.. Of(a), .. Scaled(Of(b), -1)], tolerance).Count == 0;

    private static bool IsArithmetic(Node node) => node.Op is Op.Add or Op.Subtract or Op.Negate or Op.Multiply or Op.Divide;

    private static Sum Atom(Node node, int power) => new() { [new([(node.Id, power)])] = new Weight(1, 1) };

    private static IEnumerable<KeyValuePair<Monomial, Weight>> Scaled(Sum sum, double sign) =>
        sum.Select(term => Term(term.Key, sign * term.Value.Value, term.Value.Size));

    private static KeyValuePair<Monomial, Weight> Term(Monomial monomial, double value, double size) =>
        new(monomial, new Weight(value, size));

    private static Sum Combine(List<KeyValuePair<Monomial, Weight>> terms, double tolerance = Rounding)
    {
        var sum = new Sum();
        foreach (var like in terms.GroupBy(term => term.Key, term => term.Value))
        {
            var weight = new Weight(like.Sum(part => part.Value), like.Sum(part => part.Size));
            if (double.IsInfinity(weight.Size) || !(Math.Abs(weight.Value) <= tolerance * weight.Size))
                sum[like.Key] = weight;
        }

        return sum;
    }

    private static Sum Product(Sum a, Sum b) =>
        Combine([.. a.SelectMany(x => b, (x, y) =>
            Term(Product(x.Key, y.Key), x.Value.Value * y.Value.Value, x.Value.Size * y.Value.Size))]);

    private static Monomial Product(Monomial a, Monomial b) => a.Count == 0 ? b : b.Count == 0 ? a : new(
    [
        .. a.Concat(b).GroupBy(factor => factor.Atom, (atom, same) => (Atom: atom, Power: same.Sum(factor => factor.Power)))
            .Where(factor => factor.Power != 0).OrderBy(factor => factor.Atom),
    ]);

    private Sum Of(Node root)
    {
        foreach (Node node in Traversal.PostOrder([root], node => sums.ContainsKey(node) || !IsArithmetic(node)))
        {
            if (!sums.ContainsKey(node))
                sums[node] = Expand(node) is { Count: <= MostTerms } sum && sum.Keys.All(IsSmall) ? sum : Atom(node, 1);
        }

        return sums[root];

        static bool IsSmall(Monomial monomial) => monomial.Sum(factor => Math.Abs(factor.Power)) <= MostTerms;
    }

    private Sum Expand(Node node) => node.Op switch
    {
        Op.Constant => Combine([Term(Unit, node.Value, Math.Abs(node.Value))]),
        Op.Add or Op.Subtract => Combine([.. sums[node[0]], .. Scaled(sums[node[1]], node.Op == Op.Add ? 1 : -1)]),
        Op.Negate => Combine([.. Scaled(sums[node[0]], -1)]),
        Op.Multiply when sums[node[0]].Count * sums[node[1]].Count <= 4 * MostTerms => Product(sums[node[0]], sums[node[1]]),
        Op.Divide => Product(sums[node[0]], Reciprocal(node[1], depth: 8)),
        _ => Atom(node, 1),
    };

    /// <summary>A product is inverted factor by factor, so that R·(T + 273) and its reordered forms have the same atoms.</summary>
    private Sum Reciprocal(Node node, int depth)
    {
        if (sums[node] is { Count: 1 } single)
        {
            (Monomial monomial, double value) = (single.Keys.First(), single.Values.First().Value);
            return Combine([Term(new([.. monomial.Select(factor => (factor.Atom, -factor.Power))]), 1 / value, Math.Abs(1 / value))]);
        }

        return depth > 0 && node.Op == Op.Multiply ? Product(Reciprocal(node[0], depth - 1), Reciprocal(node[1], depth - 1))
            : depth > 0 && node.Op == Op.Divide ? Product(Reciprocal(node[0], depth - 1), sums[node[1]])
            : Atom(node, -1);
    }

    /// <summary>A monomial's coefficient, and the size of the numbers that were added to give it.</summary>
    private readonly record struct Weight(double Value, double Size);

    private sealed class Sum : Dictionary<Monomial, Weight>;
}

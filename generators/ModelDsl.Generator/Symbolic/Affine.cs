using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Symbolic;

/// <summary>An expression seen as offset + Σ weight·term, with numbers for the offset and the weights.</summary>
internal sealed class Affine
{
    /// <summary>Beyond this many nodes a sum is left whole, which keeps the work for each one bounded.</summary>
    private const int Budget = 64;

    private readonly Dictionary<Node, double> weights = [];
    private int visited;

    public Affine(Node node)
    {
        Collect(node, 1);
        Terms = [.. weights.Where(pair => pair.Value != 0).Select(pair => pair.Key).OrderBy(term => term.Id)];
    }

    public double Offset { get; private set; }

    public Node[] Terms { get; }

    public double this[Node term] => weights[term];

    /// <summary>The number by which the other's weights must be multiplied to give these, if there is one.</summary>
    public double? RatioTo(Affine other)
    {
        if (Terms.Length == 0 || !Terms.SequenceEqual(other.Terms))
            return null;
        double ratio = this[Terms[0]] / other[Terms[0]];
        return Array.TrueForAll(Terms, term => Agree(this[term], ratio * other[term])) ? ratio : null;
    }

    /// <summary>Whether two numbers differ by rounding alone.</summary>
    public static bool Agree(double a, double b) => Math.Abs(a - b) <= 1e-15 * Math.Abs(b);

    private void Collect(Node node, double weight)
    {
        switch (++visited > Budget && !node.IsConstant ? Op.Call : node.Op)
        {
            case Op.Constant:
                Offset += weight * node.Value;
                break;
            case Op.Add or Op.Subtract:
                Collect(node[0], weight);
                Collect(node[1], node.Op == Op.Add ? weight : -weight);
                break;
            case Op.Negate:
                Collect(node[0], -weight);
                break;
            case Op.Multiply when node[0].IsConstant:
                Collect(node[1], weight * node[0].Value);
                break;
            case Op.Divide when node[1].IsConstant:
                Collect(node[0], weight / node[1].Value);
                break;
            default:
                weights[node] = weight + (weights.TryGetValue(node, out double sum) ? sum : 0);
                break;
        }
    }
}

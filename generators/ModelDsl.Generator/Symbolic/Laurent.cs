using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Symbolic;

/// <summary>A series Σ cₖξᵏ whose coefficients are expressions, each worked out when it is first asked for.</summary>
/// <param name="zero">The constant 0.</param>
/// <param name="least">A power below which every coefficient is 0.</param>
/// <param name="rule">A coefficient, which may depend on the lower ones.</param>
internal sealed class Laurent(Node zero, int least, Func<Laurent, int, Node> rule)
{
    /// <summary>The highest order of a zero that is told from no function at all.</summary>
    private const int HighestOrder = 12;

    private readonly List<Node> known = [];

    public int Least => least;

    /// <summary>The power of the first term that is not 0: negative at a pole.</summary>
    public int Order
    {
        get
        {
            int order = least;
            while (order < HighestOrder && this[order].Is(0))
                order++;
            return order;
        }
    }

    /// <summary>The highest power of the quantity in its expression. Terms may lie this far apart.</summary>
    public int Degree { get; set; }

    /// <summary>The length of the longest chain of series that it depends on.</summary>
    public int Depth { get; set; }

    public Node this[int power]
    {
        get
        {
            while (least + known.Count <= power)
                known.Add(rule(this, least + known.Count));
            return power < least ? zero : known[power - least];
        }
    }
}

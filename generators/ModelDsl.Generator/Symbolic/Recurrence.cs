using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Symbolic;

/// <summary>A series whose Taylor coefficients are kept, and the rule for its coefficient of order k ≥ 1.</summary>
internal sealed class Row(int id, string? label)
{
    public int Id { get; } = id;

    public string? Label { get; } = label;

    /// <summary>The coefficient of order k. For a row under error control it is the rate's, which gives order k + 1.</summary>
    public Form Form { get; set; } = new();

    /// <summary>Where this is 0, <see cref="Otherwise"/> holds instead.</summary>
    public Node? Condition { get; init; }

    public Form? Otherwise { get; init; }

    /// <summary>Whether it holds k times the form: the series of t·d/dt.</summary>
    public bool IsWeighted { get; init; }

    public IEnumerable<Term> Terms => Otherwise is null ? Form.Terms : Form.Terms.Concat(Otherwise.Terms);
}

/// <summary>A row's coefficient of order k or, with a partner, the history Σ aⱼ bₖ₋ⱼ over 0 &lt; j &lt; k.</summary>
/// <remarks>A history of a weighted row is divided by k.</remarks>
internal sealed record Term(Row Row, Row? Partner = null)
{
    public bool IsSquare => Row == Partner;

    public static Term History(Row a, Row b) => a.IsWeighted || (!b.IsWeighted && a.Id <= b.Id) ? new Term(a, b) : new Term(b, a);
}

/// <summary>Σ factor·term. The factors come from order 0, so they are fixed during a step.</summary>
internal sealed class Form
{
    private readonly Dictionary<Term, Node> factors = [];

    /// <summary>In the order in which they become known, so that the latest is added last.</summary>
    public IEnumerable<Term> Terms => factors.Keys.OrderBy(term => term.Partner is null).ThenBy(term => term.Row.Id).ThenBy(term => term.Partner?.Id);

    public IEnumerable<Node> Factors => Terms.Select(term => factors[term]);

    public int Count => factors.Count;

    public Node this[Term term] => factors[term];

    public Node? Find(Term term) => factors.TryGetValue(term, out Node? factor) ? factor : null;

    public Form Plus(Graph graph, Node factor, Term term)
    {
        Node sum = Find(term) is { } known ? graph.Add(known, factor) : factor;
        if (sum.Is(0))
            factors.Remove(term);
        else
            factors[term] = sum;
        return this;
    }

    public Form Plus(Graph graph, Node factor, Form other)
    {
        foreach (Term term in other.Terms)
            Plus(graph, graph.Multiply(factor, other[term]), term);
        return this;
    }

    public void Remove(Term term) => factors.Remove(term);
}

/// <summary>The Taylor recurrence of a whole model.</summary>
/// <param name="Controlled">The rows that are integrated: the states, the time and the curved guards.</param>
/// <param name="Flat">The guards that are linear in the states.</param>
/// <param name="Inner">Every other series, in the order of evaluation.</param>
internal sealed record Recurrence(Row[] Controlled, Row[] Flat, Row[] Inner)
{
    public IEnumerable<Row> Rows => Controlled.Concat(Flat).Concat(Inner);

    public int LinearCost => Rows.Sum(row => row.Terms.Count()) + Controlled.Length;

    public double Convolutions => Rows.SelectMany(row => row.Terms).Where(term => term.Partner is not null).Distinct().Sum(term => term.IsSquare ? 0.5 : 1);
}

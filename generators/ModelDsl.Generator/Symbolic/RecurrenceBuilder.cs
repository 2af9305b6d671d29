using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Symbolic;

/// <summary>Turns expressions into Taylor recurrences, with as few convolutions as it can find.</summary>
/// <remarks>
/// Above order 0, a coefficient is linear in its arguments' coefficients of the same order, plus a history of lower ones:
/// (ab)ₖ = a₀bₖ + b₀aₖ + Σ aⱼbₖ₋ⱼ. So sums and fixed factors need no series of their own, and histories that share a row merge.
/// </remarks>
internal sealed class RecurrenceBuilder
{
    private const int MostTerms = 16;

    private readonly Graph graph;
    private readonly Row[] controlled;
    private readonly List<Row> inner = [];
    private readonly Dictionary<Node, Form> forms = [];
    private readonly Dictionary<Row, Row> weighted = [];
    private readonly Queue<Action> deferred = new();
    private readonly Dictionary<Node, int> uses;
    private int rowCount;

    private RecurrenceBuilder(Graph graph, SeriesSystem system, IReadOnlyList<string> names)
    {
        this.graph = graph;
        controlled = [.. system.Rates.Select((_, i) => new Row(rowCount++, names[i]))];
        uses = Traversal.CountUses(system.Rates, node => !node.Flows);
    }

    /// <param name="graph">The graph of the expressions.</param>
    /// <param name="system">What to expand.</param>
    /// <param name="names">A name for each row of a point.</param>
    public static Recurrence Build(Graph graph, SeriesSystem system, IReadOnlyList<string> names)
    {
        var builder = new RecurrenceBuilder(graph, system, names);
        Row[] controlled = builder.controlled;
        for (int i = 0; i < controlled.Length; i++)
            controlled[i].Form = builder.Merged(builder.FormOf(system.Rates[i]));
        while (builder.deferred.Count > 0)
            builder.deferred.Dequeue()();

        var gradients = graph.Gradients([.. system.Guards.Skip(controlled.Length - system.Dimension)], Op.State);
        Row[] flat = [.. gradients.Select((gradient, j) => new Row(builder.rowCount++, names[controlled.Length + j])
        {
            Form = gradient.Aggregate(new Form(), (form, slope) => form.Plus(graph, slope.Value, new Term(controlled[slope.Key]))),
        })];

        var needed = new HashSet<Row>(controlled);
        for (var pending = new Stack<Row>(controlled); pending.Count > 0;)
        {
            foreach (Row used in pending.Pop().Terms.SelectMany(term => (Row[])[term.Row, term.Partner ?? term.Row]).Where(needed.Add))
                pending.Push(used);
        }

        return new Recurrence(controlled, flat, [.. builder.inner.Where(needed.Contains)]);
    }

    private Form FormOf(Node root)
    {
        if (forms.TryGetValue(root, out Form? known))
            return known;
        foreach (Node node in Traversal.PostOrder([root], node => !node.Flows || forms.ContainsKey(node)))
        {
            if (forms.ContainsKey(node))
                continue;
            Form form = forms[node] = node.Flows ? Expand(node) : new Form();
            bool isShared = uses.TryGetValue(node, out int count) && count > 1;
            if (form.Count > (isShared ? 2 : MostTerms))
                RowOf(node, out _);
        }

        return forms[root];
    }

    private Form Expand(Node node)
    {
        switch (node.Op)
        {
            case Op.State: return Single(controlled[node.Index]);
            case Op.Add: return Scaled(graph.One, node[0]).Plus(graph, graph.One, forms[node[1]]);
            case Op.Subtract: return Scaled(graph.One, node[0]).Plus(graph, graph.Constant(-1), forms[node[1]]);
            case Op.Negate: return Scaled(graph.Constant(-1), node[0]);
            case Op.Multiply when forms[node[0]].Count == 0: return Scaled(node[0], node[1]);
            case Op.Multiply when forms[node[1]].Count == 0: return Scaled(node[1], node[0]);
            case Op.Multiply: return Product(node);
            case Op.Divide when forms[node[1]].Count == 0: return Scaled(graph.Reciprocal(node[1]), node[0]);
            case Op.Divide: return Quotient(node);
            case Op.Select: return Choice(node);
            default: return Composition(node);
        }
    }

    private Form Product(Node node)
    {
        Row a = RowOf(node[0], out Node aScale), b = RowOf(node[1], out Node bScale);
        return Scaled(node[1], node[0]).Plus(graph, node[0], forms[node[1]]).Plus(graph, graph.Multiply(aScale, bScale), Term.History(a, b));
    }

    /// <summary>From a = q·b: qₖ = (aₖ − q₀bₖ − Σ bⱼqₖ₋ⱼ)/b₀.</summary>
    private Form Quotient(Node node)
    {
        Row b = RowOf(node[1], out Node scale);
        Node reciprocal = graph.Reciprocal(node[1]), minus = graph.Negate(graph.Multiply(scale, reciprocal));
        Form form = Merged(Scaled(reciprocal, node[0])).Plus(graph, graph.Multiply(node, minus), new Term(b));
        Row q = NewRow(node.Label, form);
        form.Plus(graph, minus, Term.History(b, q));
        return Single(q);
    }

    /// <summary>From y' = d·u', with d the function's derivative: yₖ = d₀uₖ + (1/k) Σ j·uⱼdₖ₋ⱼ.</summary>
    private Form Composition(Node node)
    {
        var form = new Form();
        for (int i = 0; i < node.Arguments.Length; i++)
        {
            if (forms[node[i]].Count == 0)
                continue;
            Node slope = node.Function!.RecurrentPartial(graph, node, i);
            if (slope.Is(0))
                continue;
            Row u = RowOf(node[i], out Node scale);
            form.Plus(graph, graph.Multiply(slope, scale), new Term(u));

            // The derivative may be written in terms of this very call, so it waits until the call has its row.
            deferred.Enqueue(() =>
            {
                if (FormOf(slope).Count == 0)
                    return;
                Row d = RowOf(slope, out Node slopeScale);
                form.Plus(graph, graph.Multiply(scale, slopeScale), Term.History(Weighted(u), d));
            });
        }

        return form.Count == 0 ? form : Single(NewRow(node.Label ?? node.Function!.Name.ToLowerInvariant(), form));
    }

    private Form Choice(Node node)
    {
        Form then = forms[node[1]], otherwise = forms[node[2]];
        Term[] terms = [.. then.Terms.Union(otherwise.Terms)];

        // The states are always numbers, so there the factors can be chosen. Any other row may be NaN in the branch not taken.
        if (Array.TrueForAll(terms, term => term.Partner is null && term.Row.Id < controlled.Length))
            return terms.Aggregate(new Form(), (form, term) => form.Plus(graph, graph.Select(node[0], then.Find(term) ?? graph.Zero, otherwise.Find(term) ?? graph.Zero), term));

        (then, otherwise) = (Merged(then), Merged(otherwise));
        inner.Add(new Row(rowCount++, node.Label) { Form = then, Condition = node[0], Otherwise = otherwise });
        return Single(inner[inner.Count - 1]);
    }

    /// <summary>The row of which an expression is a fixed multiple, above order 0.</summary>
    private Row RowOf(Node node, out Node scale)
    {
        Form form = forms[node];
        if (form.Count == 1 && form.Terms.First() is { Partner: null } only)
        {
            scale = form[only];
            return only.Row;
        }

        // Every multiple and shift of one expression shares its row.
        scale = graph.One;
        Node core = node;
        while (Unwrapped(core) is var (argument, factor))
            (core, scale) = (argument, graph.Multiply(scale, factor));
        if (core != node)
        {
            Row shared = RowOf(core, out Node coreScale);
            scale = graph.Multiply(scale, coreScale);
            forms[node] = new Form().Plus(graph, scale, new Term(shared));
            return shared;
        }

        Row row = NewRow(node.Label, Merged(form));
        (forms[node], scale) = (Single(row), graph.One);
        return row;
    }

    /// <summary>The argument that a node only multiplies or shifts by something fixed, and the factor.</summary>
    private (Node Argument, Node Factor)? Unwrapped(Node node) => node.Op switch
    {
        Op.Negate => (node[0], graph.Constant(-1)),
        Op.Multiply or Op.Add or Op.Subtract when !node[1].Flows => (node[0], node.Op == Op.Multiply ? node[1] : graph.One),
        Op.Multiply or Op.Add or Op.Subtract when !node[0].Flows => (node[1], node.Op == Op.Multiply ? node[0] : graph.Constant(node.Op == Op.Add ? 1 : -1)),
        _ => null,
    };

    /// <summary>c·(a ∗ m) + d·(b ∗ m) is (c·a + d·b) ∗ m: one convolution for the gate of a channel, or for all currents.</summary>
    private Form Merged(Form original)
    {
        Form form = new Form().Plus(graph, graph.One, original);
        while (true)
        {
            var shared = form.Terms.Where(term => term is { Partner: not null, IsSquare: false, Row.IsWeighted: false })
                .SelectMany(term => (Row[])[term.Row, term.Partner!], (term, row) => (Term: term, Row: row))
                .GroupBy(pair => pair.Row, pair => pair.Term)
                .OrderByDescending(group => group.Count())
                .FirstOrDefault();
            if (shared is null || shared.Count() < 2)
                return form;

            var sum = new Form();
            foreach (Term term in shared)
            {
                sum.Plus(graph, form[term], new Term(term.Row == shared.Key ? term.Partner! : term.Row));
                form.Remove(term);
            }

            form.Plus(graph, graph.One, Term.History(NewRow(shared.Key.Label is { } label ? "by_" + label : null, sum), shared.Key));
        }
    }

    private Row Weighted(Row row)
    {
        if (!weighted.TryGetValue(row, out Row? result))
            inner.Add(weighted[row] = result = new Row(rowCount++, row.Label is { } label ? "k" + label : null) { Form = Single(row), IsWeighted = true });
        return result;
    }

    private Row NewRow(string? label, Form form)
    {
        inner.Add(new Row(rowCount++, label) { Form = form });
        return inner[inner.Count - 1];
    }

    private Form Single(Row row) => new Form().Plus(graph, graph.One, new Term(row));

    private Form Scaled(Node factor, Node node) => new Form().Plus(graph, factor, forms[node]);
}

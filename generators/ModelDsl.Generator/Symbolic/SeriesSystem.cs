using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Symbolic;

/// <summary>The rates and guards in the form that the Taylor step expands, with the quantities that watch over it.</summary>
/// <remarks>
/// This form is chosen for speed, and may lose digits near a removable singularity or overflow in a sigmoid's tail.
/// <see cref="Clearance"/> or a NaN then tells the solver, which crosses the spot on the exact field.
/// </remarks>
internal sealed class SeriesSystem
{
    /// <summary>An exponent may move by this much in a step, or by a third of its size if that is more.</summary>
    private const double ExponentStride = 4;
    private const double AngleStride = 3;

    private readonly Graph graph;

    /// <param name="graph">The graph of the expressions.</param>
    /// <param name="rates">The rate of each state, and of the time if there is one.</param>
    /// <param name="guards">Every guard.</param>
    public SeriesSystem(Graph graph, Node[] rates, Node[] guards)
    {
        this.graph = graph;
        Dimension = rates.Length;
        Node[] exact = [.. rates, .. guards];
        Node[] plain = graph.Rewrite([.. exact, Watch(exact, rates, out Node clearance), clearance], (_, node) => Lower(node));
        Node[] fast = SharedExponentials.Share(graph, plain);
        (Pace, Clearance) = (fast[fast.Length - 2], fast[fast.Length - 1]);
        Node[] fastRates = [.. fast.Take(Dimension)], fastGuards = [.. fast.Skip(Dimension).Take(guards.Length)];

        // A curved guard is integrated like a state, so its polynomial is under the same error control.
        bool[] isFlat = Array.ConvertAll(graph.Gradients(fastGuards, Op.State), gradient => gradient.Values.All(slope => !slope.Varies));
        int[] order = [.. Enumerable.Range(0, guards.Length).OrderBy(j => isFlat[j])];
        Guards = Array.ConvertAll(order, j => fastGuards[j]);
        Rates = [.. fastRates, .. graph.AlongFlow([.. Guards.Take(isFlat.Count(flat => !flat))], fastRates)];
        GuardRows = new int[guards.Length];
        for (int position = 0; position < order.Length; position++)
            GuardRows[order[position]] = Dimension + position;
    }

    public int Dimension { get; }

    /// <summary>The rates of the rows under error control: the states, the time, and the curved guards.</summary>
    public Node[] Rates { get; }

    /// <summary>The guards in the order of their rows, the curved ones first.</summary>
    public Node[] Guards { get; }

    /// <summary>Each guard's row.</summary>
    public int[] GuardRows { get; }

    /// <summary>The reciprocal of the longest safe step. In a sigmoid's tail every coefficient is tiny, and says nothing of the rise ahead.</summary>
    public Node Pace { get; }

    /// <summary>The least |x| among the live terms x/(eˣ − 1), or what stands for it at another removable singularity.</summary>
    public Node Clearance { get; }

    private Node Watch(Node[] roots, Node[] rates, out Node clearance)
    {
        Dictionary<Node, Node> live = Liveness.Of(graph, roots);
        List<Node> calls = Traversal.PostOrder(roots).FindAll(node => node is { Op: Op.Call, Flows: true });
        clearance = Extreme(Function.Min, graph.One, calls.Where(LosesDigits)
            .Select(call => graph.Select(live[call], graph.Call(Function.Abs, Distance(call)), graph.One)));

        List<Node> watched = calls.FindAll(call => call.Function!.Pace != Expressions.Pace.None);
        Node[] arguments = [.. watched.Select(call => call.Arguments[call.Arguments.Length - 1])];

        // Of the exponents that move together, the steepest sets the pace; taken without its size, it covers them all.
        var steepest = new Dictionary<Node, double>();
        var paces = new List<Node>();
        Node[] speeds = graph.AlongFlow(arguments, rates);
        for (int i = 0; i < watched.Count; i++)
        {
            var form = new Affine(arguments[i]);
            if (live[watched[i]].Is(1) && form.Terms is [{ Op: Op.State } state] && Math.Abs(form[state]) <= 0.25)
            {
                steepest[state] = Math.Max(Math.Abs(form[state]), steepest.TryGetValue(state, out double known) ? known : 0);
                continue;
            }

            Node stride = watched[i].Function!.Pace == Expressions.Pace.Angle
                ? graph.Constant(AngleStride)
                : graph.Call(Function.Max, graph.Constant(ExponentStride), graph.Multiply(1.0 / 3, graph.Call(Function.Abs, arguments[i])));
            paces.Add(graph.Select(live[watched[i]], graph.Divide(graph.Call(Function.Abs, speeds[i]), stride), graph.Zero));
        }

        paces.AddRange(steepest.OrderBy(pair => pair.Key.Index)
            .Select(pair => graph.Multiply(pair.Value / ExponentStride, graph.Call(Function.Abs, rates[pair.Key.Index]))));
        paces.AddRange(Poles.Paces(graph, roots, rates, live));
        return Extreme(Function.Max, graph.Zero, paces);

        Node Distance(Node call) => call.Function == Function.Bernoulli ? call[1] : graph.Power(call[0], call[1]);

        static bool LosesDigits(Node call) =>
            call.Function == Function.Bernoulli || (call.Function == Function.IsNear && call[1].Value > 0);
    }

    private Node Extreme(Function pick, Node none, IEnumerable<Node> values) =>
        values.Distinct().DefaultIfEmpty(none).Aggregate((a, b) => graph.Call(pick, a, b));

    /// <summary>(g·m)·h as g·(m·h): the fixed factor then costs nothing at each order of the product.</summary>
    private Node WithFactorOutside(Node product)
    {
        var ((aFactor, a), (bFactor, b)) = (Split(product[0]), Split(product[1]));
        return graph.Multiply(graph.Multiply(aFactor, bFactor), graph.Multiply(a, b));

        (Node Factor, Node Core) Split(Node node) =>
            !node.Varies ? (node, graph.One)
            : node.Op == Op.Multiply && !node[0].Varies ? (node[0], node[1])
            : node.Op == Op.Multiply && !node[1].Varies ? (node[1], node[0])
            : (graph.One, node);
    }

    private Node Lower(Node node)
    {
        if (Limits.IsPatch(node))
            return node[2];

        // The series of a guard only locates its root, and need not round as % does.
        if (node.Function == Function.Quotient && node.Varies)
            return graph.Divide(node[0], node[1]);
        if (node.Op == Op.Divide && node.Varies && !node[1].Varies)
            return graph.Multiply(node[0], graph.Reciprocal(node[1]));
        if (!node.Flows)
            return node;
        if (node.Op == Op.Multiply)
            return WithFactorOutside(node);
        if (node.Function == Function.Bernoulli)
            return graph.Divide(node[1], graph.Subtract(graph.Call(Function.Exp, node[1]), graph.One));
        if (node.Function != Function.Cosh)
            return node;
        Node exponential = graph.Call(Function.Exp, node[0]);
        return graph.Multiply(0.5, graph.Add(exponential, graph.Reciprocal(exponential)));
    }
}

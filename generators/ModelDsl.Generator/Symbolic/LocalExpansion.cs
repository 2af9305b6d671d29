using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Symbolic;

/// <summary>Expressions as series in ξ = quantity − centre, with all else held fixed.</summary>
/// <remarks>An expression with no such series, as √ξ, has NaN for its coefficients.</remarks>
internal sealed class LocalExpansion(Graph graph, Node quantity, Node centre)
{
    /// <summary>Coefficients are worked out recursively, so a chain of series must not outgrow the stack.</summary>
    private const int Deepest = 100;

    private readonly Algebra algebra = new(graph);
    private readonly Dictionary<Node, Laurent> series = [];

    public Node Offset => graph.Subtract(quantity, centre);

    /// <summary>The calls and quotients that depend on the quantity, in the order met. They bound the radius of convergence.</summary>
    public List<Node> Nonlinear { get; } = [];

    /// <summary>
    /// Whether the quantity is a state or a function's argument. Other parts, as α + β, seldom reach the zeros that
    /// algebra finds.
    /// </summary>
    public bool IsReachable => quantity.Arguments.Length == 0 || Nonlinear.Exists(node => node.Op == Op.Call);

    /// <summary>How many expressions have been looked at.</summary>
    public int Work => series.Count;

    private Node Undefined => graph.Constant(double.NaN);

    public Laurent Of(Node root)
    {
        if (series.TryGetValue(root, out Laurent? known))
            return known;
        foreach (Node node in Traversal.PostOrder([root], node => series.ContainsKey(node) || IsInput(node) || IsChoice(node)))
        {
            if (!series.ContainsKey(node))
                series[node] = node == quantity ? Variable() : IsInput(node) ? Fixed(node) : IsChoice(node) ? Choice(node) : Combine(node);
        }

        return series[root];
    }

    private static bool IsChoice(Node node) => node.Op == Op.Select && node[0].Varies;

    /// <summary>An expression is made after its arguments, so none that is older than the quantity holds it.</summary>
    private bool IsInput(Node node) => !node.Flows || node.Id <= quantity.Id;

    private Laurent Variable() => new(graph.Zero, 0, (_, k) => k == 0 ? centre : k == 1 ? graph.One : graph.Zero) { Degree = 1 };

    private Laurent Fixed(Node node) => new(graph.Zero, 0, (_, k) => k == 0 ? node : graph.Zero);

    private Laurent Series(int least, Func<Laurent, int, Node> rule) =>
        new(graph.Zero, least, (self, k) => algebra.Simplified(rule(self, k)));

    /// <summary>A switch is not smooth in the quantity, so the whole choice serves as a coefficient. A patch is smooth.</summary>
    private Laurent Choice(Node node) =>
        !Limits.IsPatch(node) ? Fixed(node)
        : Traversal.PostOrder([node[0]], IsInput).Contains(quantity) ? Of(node[2])
        : Combine(node);

    private Laurent Combine(Node node)
    {
        Laurent[] a = [.. node.Arguments.Select((argument, i) => node.Op == Op.Select && i == 0 ? Fixed(argument) : Of(argument))];
        if (Array.TrueForAll(a, argument => argument.Degree == 0))
            return Fixed(node);
        if (node.Function == Function.Bernoulli)
            return Of(graph.Divide(node[1], graph.Subtract(graph.Call(Function.Exp, node[1]), graph.One)));

        int depth = 1 + a.Max(argument => argument.Depth);
        int degree = node.Op == Op.Multiply ? a[0].Degree + a[1].Degree : a.Max(argument => argument.Degree);
        Laurent result = depth > Deepest || degree >= Limits.Terms ? Series(0, (_, _) => Undefined) : Apply(node, a);
        (result.Depth, result.Degree) = (depth, Math.Min(degree, Limits.Terms));
        return result;
    }

    private Laurent Apply(Node node, Laurent[] a) => node.Op switch
    {
        Op.Add => Series(Math.Min(a[0].Least, a[1].Least), (_, k) => Total([a[0][k], a[1][k]])),
        Op.Subtract => Series(Math.Min(a[0].Least, a[1].Least), (_, k) => Total([a[0][k], graph.Negate(a[1][k])])),
        Op.Negate => Series(a[0].Least, (_, k) => graph.Negate(a[0][k])),
        Op.Multiply => Series(a[0].Least + a[1].Least, (_, k) => Total(Terms(a[0].Least, k - a[1].Least, j => a[0][j], j => a[1][k - j]))),
        Op.Divide => Quotient(node, a[0], a[1]),
        Op.Select => Series(Math.Min(a[1].Least, a[2].Least), (_, k) => graph.Select(node[0], a[1][k], a[2][k])),
        _ => Composition(node, a),
    };

    /// <summary>From a = q·b, where b begins with the power m: qₖ = (aₖ₊ₘ − Σ qⱼbₖ₊ₘ₋ⱼ)/bₘ.</summary>
    private Laurent Quotient(Node node, Laurent a, Laurent b)
    {
        Nonlinear.Add(node);
        int m = b.Order;
        return Series(a.Least - m, (q, k) => b[m].Is(0) ? Undefined
            : graph.Divide(Total([a[k + m], .. Terms(q.Least, k - 1, j => b[k + m - j], j => q[j]).Select(graph.Negate)]), b[m]));
    }

    /// <summary>From y' = d·u', with d the function's derivative: yₖ = (1/k) Σ j·uⱼdₖ₋ⱼ.</summary>
    private Laurent Composition(Node call, Laurent[] arguments)
    {
        Nonlinear.Add(call);
        return Series(0, (y, k) => k == 0 ? Value(call.Function!, arguments)
            : double.IsNaN(y[0].Value) ? Undefined
            : graph.Divide(Total([.. Enumerable.Range(0, arguments.Length).Where(i => arguments[i].Degree > 0)
                .SelectMany(i => Through(i, k))]), graph.Constant(k)));

        List<Node> Through(int i, int k)
        {
            Laurent slope = Of(call.Function!.RecurrentPartial(graph, call, i));
            bool isInfinite = slope.Least < 0 && slope.Order < 0;
            return isInfinite ? [Undefined] : Terms(1, k, j => graph.Multiply(j, arguments[i][j]), j => slope[k - j]);
        }
    }

    /// <summary>A function at the centre, with the values that are exact but for the rounding of its argument made exact.</summary>
    private Node Value(Function function, Laurent[] arguments)
    {
        if (Array.Exists(arguments, argument => argument.Least < 0 && argument.Order < 0)
            || (function.IsScaleFree && arguments[0][0].Is(0)))
            return Undefined;
        Node[] at = Array.ConvertAll(arguments, argument => argument[0]);
        if (at[0].IsConstant && Affine.Agree(at[0].Value, 1))
            at[0] = graph.One;
        if (function == Function.Pow && at[0].Is(1))
            return graph.One;
        if (function.Known is { } known && at[0].Is(known.At))
            return graph.Constant(known.Value);
        Node value = graph.Call(function, at);
        bool isPeriodic = function == Function.Sin || function == Function.Cos || function == Function.Tan;
        return isPeriodic && value.IsConstant && Affine.Agree(at[0].Value + value.Value, at[0].Value) ? graph.Zero : value;
    }

    /// <summary>The terms of a convolution. A second factor is not worked out where the first is 0.</summary>
    private List<Node> Terms(int first, int last, Func<int, Node> a, Func<int, Node> b) =>
        [.. Enumerable.Range(first, Math.Max(0, last - first + 1)).Where(j => !a(j).Is(0)).Select(j => graph.Multiply(a(j), b(j)))];

    /// <summary>A sum, in which numbers that cancel but for rounding give 0.</summary>
    private Node Total(List<Node> terms)
    {
        double[] numbers = [.. terms.Where(term => term.IsConstant).Select(term => term.Value)];
        double sum = numbers.Sum();
        bool cancels = Math.Abs(sum) < Algebra.Rounding * numbers.Sum(Math.Abs);
        return terms.Where(term => !term.IsConstant).Aggregate(graph.Constant(cancels ? 0 : sum), graph.Add);
    }
}

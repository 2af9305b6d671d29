using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Symbolic;

internal enum SurfaceKind
{
    Comparison,
    FloorDown,
    FloorUp,
}

/// <summary>A surface across which a held side changes. A floor has two, on one side.</summary>
internal sealed record Surface(string Label, SurfaceKind Kind, int Side, Node Guard);

/// <summary>Replaces each comparison or floor of states by a side that is held during a step, and a smooth guard that says when it changes.</summary>
internal sealed class Switching
{
    /// <summary>What a guard gives while its branch is not taken: well inside, for a comparison and for both guards of a floor.</summary>
    private const double Disarmed = -0.5;

    public Switching(Graph graph, IReadOnlyList<Node> roots, Op sideLeaf = Op.Side)
    {
        Node[] ordered = graph.Rewrite(roots, (_, node) => node is { Op: Op.Equal, IsSwitch: true } ? Inequalities(graph, node) : node);
        Dictionary<Node, Node> live = Liveness.Of(graph, ordered);
        List<Node> switches = Traversal.PostOrder(ordered).FindAll(node => node.IsSwitch);
        var sides = switches.Select((node, i) => (node, i)).ToDictionary(pair => pair.node, pair => graph.Leaf(sideLeaf, pair.i));

        var surfaces = new List<Surface>();
        foreach (Node node in switches)
        {
            Node side = sides[node];
            if (node.Op == Op.Greater)
            {
                Add(SurfaceKind.Comparison, graph.Subtract(node[0], node[1]));
                continue;
            }

            Add(SurfaceKind.FloorDown, graph.Subtract(side, node[0]));
            Add(SurfaceKind.FloorUp, graph.Subtract(node[0], graph.Add(side, graph.One)));

            void Add(SurfaceKind kind, Node guard) =>
                surfaces.Add(new Surface(node.Label ?? "a switch", kind, side.Index, graph.Select(live[node], guard, graph.Constant(Disarmed))));
        }

        bool wraps = switches.Exists(node => node.Op == Op.Floor);
        Node[] held = graph.Rewrite([.. ordered, .. surfaces.Select(surface => surface.Guard)], (old, node) =>
        {
            if (sides.TryGetValue(old, out Node? side))
                return side;
            if (node.Function?.HasBranchPointAtZero != true)
                return node;
            Node radicand = IsKeptPositive(graph, old, live, switches) ? graph.Call(Function.Abs, node[0])
                : wraps ? Confined(graph, node[0])
                : node[0];
            return graph.With(node, [radicand, .. node.Arguments.Skip(1)]);
        });
        Roots = [.. held.Take(roots.Count)];
        Surfaces = [.. surfaces.Select((surface, i) => surface with { Guard = held[roots.Count + i] })];
        SideCount = switches.Count;
    }

    public Node[] Roots { get; }

    public Surface[] Surfaces { get; }

    public int SideCount { get; }

    /// <summary>Functions that change sign wherever a comparison or floor of states jumps, for expressions that hold no sides.</summary>
    public static Node[] Indicators(Graph graph, IReadOnlyList<Node> roots) =>
    [
        .. Traversal.PostOrder(roots).Where(node => node.IsSwitch && !node.IsNumberTest).Select(node => node.Op == Op.Floor
            ? graph.Call(Function.Sin, graph.Multiply(Math.PI, node[0]))
            : graph.Subtract(node[0], node[1])).Distinct(),
    ];

    private static Node Inequalities(Graph graph, Node equal)
    {
        Node above = graph.Greater(equal[0], equal[1]), below = graph.Greater(equal[1], equal[0]);
        above.Label ??= equal.Label;
        below.Label ??= equal.Label;
        return graph.Not(graph.Or(above, below));
    }

    /// <summary>A step may begin a rounding error before the wrap that it has passed, where the remainder is negative.</summary>
    private static Node Confined(Graph graph, Node radicand) =>
        graph.Rewrite([radicand], (_, node) => node.Function == Function.Reduced ? graph.Call(Function.Confined, node.Arguments) : node)[0];

    /// <summary>Whether a root or power is taken only on the positive side of a switch on its own argument.</summary>
    /// <remarks>A step ends a rounding error beyond that switch, where the root of |x| is right and the root of x is NaN.</remarks>
    private static bool IsKeptPositive(Graph graph, Node call, Dictionary<Node, Node> live, List<Node> switches)
    {
        if (call.Function?.HasBranchPointAtZero != true || !call[0].Flows || !live.TryGetValue(call, out Node? when))
            return false;

        when = graph.Rewrite([when], (_, node) => node.IsNumberTest ? graph.One : node)[0];
        var argument = new Affine(call[0]);
        return switches.Exists(comparison =>
        {
            // A floor keeps u − ⌊u⌋ positive on every branch.
            bool isFloor = comparison.Op == Op.Floor;
            if (isFloor ? !argument.Terms.Contains(comparison) : when.IsConstant)
                return false;
            var guard = new Affine(graph.Subtract(comparison[0], isFloor ? comparison : comparison[1]));
            return argument.RatioTo(guard) is { } ratio
                && Affine.Agree(argument.Offset, ratio * guard.Offset)
                && (isFloor ? ratio > 0 : graph.Substitute(when, comparison, ratio > 0 ? graph.Zero : graph.One).Is(0));
        });
    }
}

namespace ModelDsl.Generator.Expressions;

/// <summary>Builds hash-consed expressions. It simplifies only where a finite result stays the same to the last bit.</summary>
internal sealed class Graph
{
    private const int LargestWholePower = 64;
    private const int MostNodes = 500_000;

    private readonly Dictionary<Key, Node> nodes = [];
    private readonly List<Key> keys = [];

    public Graph(CancellationToken cancellation)
    {
        Cancellation = cancellation;
        Zero = Constant(0);
        One = Constant(1);
    }

    public CancellationToken Cancellation { get; }

    public Node Zero { get; }

    public Node One { get; }

    public int Count => nodes.Count;

    /// <summary>
    /// Drops the nodes made since there were this many, so that a search that finds nothing leaves no trace. None may be
    /// used again.
    /// </summary>
    public void Forget(int count)
    {
        for (int id = count; id < keys.Count; id++)
            nodes.Remove(keys[id]);
        keys.RemoveRange(count, keys.Count - count);
    }

    public Node Constant(double value) => Intern(Op.Constant, value == 0 ? 0 : value, null, []);

    public Node Leaf(Op op, int index) => Intern(op, index, null, []);

    public Node Add(Node a, Node b) =>
        a.Is(0) ? b
        : b.Is(0) ? a
        : b.Op == Op.Negate ? Subtract(a, b[0])
        : a.Op == Op.Negate ? Subtract(b, a[0])
        : Make(Op.Add, a.Id <= b.Id ? [a, b] : [b, a]);

    public Node Subtract(Node a, Node b) =>
        b.Is(0) ? a
        : a.Is(0) ? Negate(b)
        : b.Op == Op.Negate ? Make(Op.Add, [a, b[0]])
        : Make(Op.Subtract, [a, b]);

    public Node Negate(Node a) => a.Op == Op.Negate ? a[0] : Make(Op.Negate, [a]);

    public Node Multiply(Node a, Node b)
    {
        if ((b.IsConstant && !a.IsConstant) || (a.IsConstant == b.IsConstant && b.Id < a.Id))
            (a, b) = (b, a);
        return b.IsConstant ? Make(Op.Multiply, [a, b])
            : a.Is(0) ? Zero
            : a.Is(1) ? b
            : a.Is(-1) ? Negate(b)
            : a.Op == Op.Negate ? Negate(Multiply(a[0], b))
            : b.Op == Op.Negate ? Negate(Multiply(a, b[0]))
            : Make(Op.Multiply, [a, b]);
    }

    public Node Multiply(double a, Node b) => Multiply(Constant(a), b);

    public Node Divide(Node a, Node b) =>
        b.Is(1) || (a.Is(0) && !b.IsConstant) ? a
        : b.Is(-1) ? Negate(a)
        : a.Op == Op.Negate ? Negate(Divide(a[0], b))
        : Make(Op.Divide, [a, b]);

    public Node Reciprocal(Node a) => Divide(One, a);

    public Node Square(Node a) => Multiply(a, a);

    public Node Power(Node a, Node exponent)
    {
        if (exponent.IsConstant && !a.IsConstant)
        {
            double n = exponent.Value;
            if (n == Math.Floor(n) && Math.Abs(n) <= LargestWholePower)
                return n < 0 ? Reciprocal(WholePower(a, (int)-n)) : WholePower(a, (int)n);
            if (n == 0.5)
                return Call(Function.Sqrt, a);
        }

        return a.IsConstant && a.Value > 0 && exponent.Varies
            ? Call(Function.Exp, Multiply(Call(Function.Log, a), exponent))
            : Call(Function.Pow, a, exponent);
    }

    public Node Call(Function function, params Node[] arguments)
    {
        // √max(0, x) has slope 0 on its flat side, which the chain rule would give as 0·∞.
        if (function.HasBranchPointAtZero && arguments[0] is { Op: Op.Select } choice
            && (choice[1].IsConstant || choice[2].IsConstant || choice[2] == Negate(choice[1])))
        {
            return Select(choice[0], Call(function, [choice[1], .. arguments.Skip(1)]), Call(function, [choice[2], .. arguments.Skip(1)]));
        }

        return Make(Op.Call, arguments, function);
    }

    public Node Greater(Node a, Node b) => a == b ? Zero : Make(Op.Greater, [a, b]);

    public Node Equal(Node a, Node b) => Make(Op.Equal, [a, b]);

    public Node Floor(Node a) => a.Op == Op.Floor ? a : Make(Op.Floor, [a]);

    public Node Select(Node condition, Node then, Node otherwise)
    {
        if (condition.IsConstant)
            return condition.Value != 0 ? then : otherwise;
        if (IsNot(condition))
            return Select(condition[0], otherwise, then);
        if (then.Op == Op.Select && then[0] == condition)
            then = then[1];
        if (otherwise.Op == Op.Select && otherwise[0] == condition)
            otherwise = otherwise[2];
        return then == otherwise ? then
            : then.Is(1) && otherwise.Is(0) ? condition
            : Make(Op.Select, [condition, then, otherwise]);
    }

    public Node Not(Node a) => Select(a, Zero, One);

    public Node And(Node a, Node b) => a == b ? a : Select(a, b, Zero);

    public Node Or(Node a, Node b) => a == b ? a : Select(a, One, b);

    /// <summary>The same operation on other arguments, under the same label.</summary>
    public Node With(Node node, Node[] arguments)
    {
        if (arguments.SequenceEqual(node.Arguments))
            return node;
        Node result = Apply(node.Op, node.Function, arguments);
        result.Label ??= node.Label;
        return result;
    }

    public Node Apply(Op op, Function? function, Node[] a) => op switch
    {
        Op.Add => Add(a[0], a[1]),
        Op.Subtract => Subtract(a[0], a[1]),
        Op.Multiply => Multiply(a[0], a[1]),
        Op.Divide => Divide(a[0], a[1]),
        Op.Negate => Negate(a[0]),
        Op.Greater => Greater(a[0], a[1]),
        Op.Equal => Equal(a[0], a[1]),
        Op.Floor => Floor(a[0]),
        Op.Select => Select(a[0], a[1], a[2]),
        _ => Call(function!, a),
    };

    /// <summary>An operation on numbers.</summary>
    private static double Evaluate(Op op, Function? function, double[] a) => op switch
    {
        Op.Add => a[0] + a[1],
        Op.Subtract => a[0] - a[1],
        Op.Multiply => a[0] * a[1],
        Op.Divide => a[0] / a[1],
        Op.Negate => -a[0],
        Op.Greater => a[0] > a[1] ? 1 : 0,
        Op.Equal => a[0] == a[1] ? 1 : 0,
        Op.Floor => Math.Floor(a[0]),
        Op.Select => a[0] != 0 ? a[1] : a[2],
        _ => function!.Value!(a),
    };

    private static bool IsNot(Node node) => node.Op == Op.Select && node[1].Is(0) && node[2].Is(1);

    private Node WholePower(Node a, int n) =>
        n == 0 ? One : n == 1 ? a : n % 2 == 0 ? Square(WholePower(a, n / 2)) : Multiply(WholePower(a, n - 1), a);

    private Node Make(Op op, Node[] arguments, Function? function = null) =>
        Array.TrueForAll(arguments, argument => argument.IsConstant) && function is not { Value: null }
            ? Constant(Evaluate(op, function, Array.ConvertAll(arguments, argument => argument.Value)))
            : Intern(op, 0, function, arguments);

    private Node Intern(Op op, double value, Function? function, Node[] arguments)
    {
        var key = new Key(op, BitConverter.DoubleToInt64Bits(value), function, Id(0), Id(1), Id(2));
        if (nodes.TryGetValue(key, out Node? known))
            return known;
        Cancellation.ThrowIfCancellationRequested();
        if (nodes.Count == MostNodes)
            throw new LimitException($"more than {MostNodes} distinct operations in its equations and their derivatives");
        keys.Add(key);
        return nodes[key] = new Node(nodes.Count, op, value, function, arguments);

        int Id(int i) => i < arguments.Length ? arguments[i].Id : -1;
    }

    private sealed record Key(Op Op, long Bits, Function? Function, int First, int Second, int Third);
}

namespace ModelDsl.Generator.Expressions;

/// <summary>A smooth function: its value and its derivative. Its Taylor recurrence follows from the derivative.</summary>
/// <remarks>The name is that of the method of <see cref="Math"/>, unless the runtime supplies it.</remarks>
internal sealed class Function
{
    /// <summary>The part of the radius of convergence within which <see cref="IsNear"/> holds.</summary>
    public const double PatchReach = 0.125;

    private static readonly Dictionary<string, Function> ByName = [];

    public static readonly Function Exp = Unary("Exp", Math.Exp, (g, y, x) => y);
    public static readonly Function Log = Unary("Log", Math.Log, (g, y, x) => g.Reciprocal(x));
    public static readonly Function Log10 = Unary("Log10", Math.Log10, (g, y, x) => g.Divide(g.Constant(1 / Math.Log(10)), x));
    public static readonly Function Sqrt = Unary("Sqrt", Math.Sqrt, (g, y, x) => g.Divide(g.Constant(0.5), y));
    public static readonly Function Sin = Unary("Sin", Math.Sin, (g, y, x) => g.Call(Cos!, x));
    public static readonly Function Cos = Unary("Cos", Math.Cos, (g, y, x) => g.Negate(g.Call(Sin, x)));
    public static readonly Function Tan = Unary("Tan", Math.Tan, (g, y, x) => g.Add(g.One, g.Square(y)));
    public static readonly Function Sinh = Unary("Sinh", Math.Sinh, (g, y, x) => g.Call(Cosh!, x));
    public static readonly Function Cosh = Unary("Cosh", Math.Cosh, (g, y, x) => g.Call(Sinh, x));
    public static readonly Function Tanh = Unary("Tanh", Math.Tanh, (g, y, x) => g.Subtract(g.One, g.Square(y)));
    public static readonly Function Asin = Unary("Asin", Math.Asin, (g, y, x) => InverseRoot(g, g.Subtract(g.One, g.Square(x))));
    public static readonly Function Acos = Unary("Acos", Math.Acos, (g, y, x) => g.Negate(InverseRoot(g, g.Subtract(g.One, g.Square(x)))));
    public static readonly Function Atan = Unary("Atan", Math.Atan, (g, y, x) => g.Reciprocal(g.Add(g.One, g.Square(x))));

    // .NET Standard lacks these, so their values here only serve at 0 and 1, where they are exact; constants are left to run time.
    public static readonly Function Cbrt = Unary("Cbrt", x => Math.Pow(Math.Abs(x), 1.0 / 3) * (x < 0 ? -1 : 1),
        (g, y, x) => g.Divide(g.Constant(1.0 / 3), g.Square(y)), isFolded: false);
    public static readonly Function Log2 = Unary("Log2", x => Math.Log(x, 2), (g, y, x) => g.Divide(g.Constant(1 / Math.Log(2)), x), isFolded: false);
    public static readonly Function Asinh = Unary("Asinh", x => Math.Log(x + Math.Sqrt(x * x + 1)),
        (g, y, x) => InverseRoot(g, g.Add(g.Square(x), g.One)), isFolded: false);
    public static readonly Function Acosh = Unary("Acosh", x => Math.Log(x + Math.Sqrt(x * x - 1)),
        (g, y, x) => InverseRoot(g, g.Subtract(g.Square(x), g.One)), isFolded: false);
    public static readonly Function Atanh = Unary("Atanh", x => Math.Log((1 + x) / (1 - x)) / 2,
        (g, y, x) => g.Reciprocal(g.Subtract(g.One, g.Square(x))), isFolded: false);

    // Likewise, at 0 alone.
    public static readonly Function Erf = Unary("Erf", x => x == 0 ? 0 : double.NaN, (g, y, x) => Gaussian(g, x), isFolded: false);
    public static readonly Function Erfc = Unary("Erfc", x => x == 0 ? 1 : double.NaN,
        (g, y, x) => g.Negate(Gaussian(g, x)), isFolded: false);

    /// <summary>Smooth only off the negative x axis; the reader adds the switch that makes the jump an event.</summary>
    public static readonly Function Atan2 = new("Atan2", a => Math.Atan2(a[0], a[1]),
        (g, y, i) => g.Divide(i == 0 ? y[1] : g.Negate(y[0]), g.Add(g.Square(y[0]), g.Square(y[1]))));

    public static readonly Function Pow = new("Pow", a => Math.Pow(a[0], a[1]), (g, y, i) => i == 0
        ? g.Select(g.Equal(y[1], g.Zero), g.Zero, g.Multiply(y[1], g.Power(y[0], g.Subtract(y[1], g.One))))
        : g.Multiply(y, g.Call(Log, y[0])));

    /// <summary>1/(1 + e⁻ˣ), whose slope stays a number where the exponential overflows.</summary>
    public static readonly Function Logistic = Unary("Logistic", x => 1 / (1 + Math.Exp(-x)), (g, y, x) => g.Multiply(y, g.Subtract(g.One, y)));

    /// <summary>eˣ as a function of (x, eˣ): its value is had more cheaply elsewhere, and its series is its own.</summary>
    public static readonly Function KnownExp = new("KnownExp", a => a[1], (g, y, i) => i == 0 ? y : g.Zero);

    /// <summary>The n-th derivative of x/(eˣ − 1), as a function of (n, x). Its value is left to run time.</summary>
    public static readonly Function Bernoulli = new("Bernoulli", _ => double.NaN,
        (g, y, i) => g.Call(Bernoulli!, g.Add(y[0], g.One), y[1]), isFolded: false);

    /// <summary>a/b, rounded so that its whole part is exact.</summary>
    public static readonly Function Quotient = new("Quotient", a => a[0] / a[1],
        (g, y, i) => g.Divide(i == 0 ? g.One : g.Negate(y), y[1]), isFolded: false);

    /// <summary>a − n·b with one rounding, as a function of (a, b, n): a % b, between two wraps.</summary>
    public static readonly Function Reduced = new("Reduced", a => a[0] - a[2] * a[1],
        (g, y, i) => i == 0 ? g.One : g.Negate(y[3 - i]), isFolded: false);

    /// <summary>The same, kept within the range of a % b where an event has just missed a wrap.</summary>
    public static readonly Function Confined = new("Confined", Reduced.Value, Reduced.Partial, isFolded: false);

    /// <summary>Whether a patch holds at w, its distance from the point over the radius of convergence, as a function of (w, m).</summary>
    /// <remarks>As written, the patched expression has an error of a rounding over wᵐ.</remarks>
    public static readonly Function IsNear = new("IsNear", a => Math.Abs(a[0]) <= PatchReach ? 1 : 0, (g, y, i) => g.Zero);

    // These make no switch. They serve step control, fixed values, and roots whose argument a switch keeps positive.
    public static readonly Function Remainder = new("Remainder", a => a[0] % a[1], (g, y, i) => g.Zero);
    public static readonly Function Abs = Unary("Abs", Math.Abs, (g, y, x) => g.Call(CopySign!, g.One, x));
    public static readonly Function CopySign = new("CopySign", a => a[1] < 0 ? -Math.Abs(a[0]) : Math.Abs(a[0]), (g, y, i) => g.Zero);
    public static readonly Function Max = new("Max", a => Math.Max(a[0], a[1]), (g, y, i) => g.Zero);
    public static readonly Function Min = new("Min", a => Math.Min(a[0], a[1]), (g, y, i) => g.Zero);

    // Operations of C# on values that do not flow. The kernels spell them as C# does.
    public static readonly Function IEEERemainder = new("IEEERemainder", a => Math.IEEERemainder(a[0], a[1]), (g, y, i) => g.Zero);
    public static readonly Function ToInt32 = Unary("ToInt32", x => Saturated(x, int.MinValue, int.MaxValue), (g, y, x) => g.Zero);
    public static readonly Function ToInt64 = Unary("ToInt64", x => Saturated(x, long.MinValue, long.MaxValue), (g, y, x) => g.Zero);
    public static readonly Function Int32Wrap = Unary("Int32Wrap", x => (int)(long)x, (g, y, x) => g.Zero);
    public static readonly Function Int32Product = new("Int32Product", a => (int)((long)a[0] * (long)a[1]), (g, y, i) => g.Zero);

    private readonly Func<Graph, Node, int, Node> partial;

    private Function(string name, Func<double[], double> value, Func<Graph, Node, int, Node> partial, bool isFolded = true)
    {
        (Name, Value, this.partial, IsFolded) = (name, value, partial, isFolded);
        ByName[name] = this;
    }

    public string Name { get; }

    public Func<double[], double> Value { get; }

    /// <summary>Whether a call on constants is replaced by its value.</summary>
    public bool IsFolded { get; }

    public bool HasBranchPointAtZero => this == Sqrt || this == Pow;

    /// <summary>Whether it is a power or a logarithm: singular at 0, and with no scale of its own.</summary>
    public bool IsScaleFree => HasBranchPointAtZero || this == Cbrt || this == Log || this == Log2 || this == Log10;

    public static Function? Named(string name) => ByName.TryGetValue(name, out Function? function) ? function : null;

    /// <summary>The derivative of a call by one of its arguments.</summary>
    public Node Partial(Graph graph, Node call, int argument) => partial(graph, call, argument);

    /// <summary>The same, in terms that lead back to the call, so that the Taylor recurrence closes.</summary>
    public Node RecurrentPartial(Graph graph, Node call, int argument) =>
        this == Pow && argument == 0 ? graph.Multiply(call[1], graph.Divide(call, call[0])) : Partial(graph, call, argument);

    private static Function Unary(string name, Func<double, double> value, Func<Graph, Node, Node, Node> slope, bool isFolded = true) =>
        new(name, a => value(a[0]), (g, y, _) => slope(g, y, y[0]), isFolded);

    private static double Saturated(double x, double least, double most) =>
        double.IsNaN(x) ? 0 : Math.Max(least, Math.Min(Math.Truncate(x), most));

    private static Node Gaussian(Graph graph, Node x) => graph.Multiply(2 / Math.Sqrt(Math.PI), graph.Call(Exp, graph.Negate(graph.Square(x))));

    private static Node InverseRoot(Graph graph, Node x) => graph.Reciprocal(graph.Call(Sqrt, x));
}

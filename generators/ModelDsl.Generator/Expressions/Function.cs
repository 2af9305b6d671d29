using System.Globalization;

namespace ModelDsl.Generator.Expressions;

/// <summary>How a function's last argument limits a Taylor step, whose coefficients say nothing of a rise far ahead.</summary>
internal enum Pace
{
    None,

    /// <summary>As an exponent. That pace also serves a quotient with the function in its divisor.</summary>
    Exponent,

    /// <summary>As an exponent, for a sigmoid that is no quotient of exponentials.</summary>
    Sigmoid,

    /// <summary>As an angle.</summary>
    Angle,
}

/// <summary>All that is known of one function: its value, derivative, spelling in C#, vector form and pace.</summary>
/// <remarks>Its Taylor recurrence follows from the derivative. In a derivative, g is the graph and y the call.</remarks>
internal sealed class Function
{
    /// <summary>The part of the radius of convergence within which <see cref="IsNear"/> holds.</summary>
    public const double PatchReach = 0.125;

    private static readonly Dictionary<string, Function> ByName = [];

    public static readonly Function Exp = new("Exp", Math.Exp, (g, y) => y) { Vector = "Elementary.Exp({0})", Pace = Pace.Exponent };
    public static readonly Function Log = new("Log", Math.Log, (g, y) => g.Reciprocal(y[0]));
    public static readonly Function Log10 = new("Log10", Math.Log10, (g, y) => g.Divide(g.Constant(1 / Math.Log(10)), y[0]));
    public static readonly Function Sqrt = new("Sqrt", Math.Sqrt, (g, y) => g.Divide(g.Constant(0.5), y)) { Vector = "Simd.Sqrt({0})" };
    public static readonly Function Sin = new("Sin", Math.Sin, (g, y) => g.Call(Cos!, y[0])) { Pace = Pace.Angle };
    public static readonly Function Cos = new("Cos", Math.Cos, (g, y) => g.Negate(g.Call(Sin, y[0]))) { Pace = Pace.Angle };
    public static readonly Function Tan = new("Tan", Math.Tan, (g, y) => g.Add(g.One, g.Square(y)));
    public static readonly Function Sinh = new("Sinh", Math.Sinh, (g, y) => g.Call(Cosh!, y[0]));
    public static readonly Function Cosh = new("Cosh", Math.Cosh, (g, y) => g.Call(Sinh, y[0])) { Pace = Pace.Exponent };
    public static readonly Function Asin = new("Asin", Math.Asin, (g, y) => InverseRoot(g, OneLessSquare(g, y[0])));
    public static readonly Function Acos = new("Acos", Math.Acos, (g, y) => g.Negate(InverseRoot(g, OneLessSquare(g, y[0]))));
    public static readonly Function Atan = new("Atan", Math.Atan, (g, y) => g.Reciprocal(g.Add(g.One, g.Square(y[0]))));
    public static readonly Function Tanh = new("Tanh", Math.Tanh, OneLessSquare) { Vector = "Elementary.Tanh({0})", Pace = Pace.Exponent };

    // .NET Standard lacks these, so they have no value here, and a call on a constant is left to run time.
    public static readonly Function Cbrt = new("Cbrt", null, (g, y) => g.Divide(g.Constant(1.0 / 3), g.Square(y))) { Known = (1, 1) };
    public static readonly Function Log2 = new("Log2", null, (g, y) => g.Divide(g.Constant(1 / Math.Log(2)), y[0])) { Known = (1, 0) };
    public static readonly Function Asinh = new("Asinh", null, (g, y) => InverseRoot(g, g.Add(g.Square(y[0]), g.One))) { Known = (0, 0) };
    public static readonly Function Acosh = new("Acosh", null, (g, y) => InverseRoot(g, g.Subtract(g.Square(y[0]), g.One))) { Known = (1, 0) };
    public static readonly Function Atanh = new("Atanh", null, (g, y) => g.Reciprocal(OneLessSquare(g, y[0]))) { Known = (0, 0) };

    public static readonly Function Erf = new("Erf", null, (g, y) => Gaussian(g, y[0]))
    {
        Scalar = "global::ModelDsl.SpecialFunctions.Erf({0})",
        Known = (0, 0),
        Pace = Pace.Sigmoid,
    };

    public static readonly Function Erfc = new("Erfc", null, (g, y) => g.Negate(Gaussian(g, y[0])))
    {
        Scalar = "global::ModelDsl.SpecialFunctions.Erfc({0})",
        Known = (0, 1),
        Pace = Pace.Sigmoid,
    };

    /// <summary>Smooth only off the negative x axis; the reader adds the switch that makes the jump an event.</summary>
    public static readonly Function Atan2 = new("Atan2", a => Math.Atan2(a[0], a[1]),
        (g, y, i) => g.Divide(i == 0 ? y[1] : g.Negate(y[0]), g.Add(g.Square(y[0]), g.Square(y[1]))));

    public static readonly Function Pow = new("Pow", a => Math.Pow(a[0], a[1]), (g, y, i) => i == 0
        ? g.Select(g.Equal(y[1], g.Zero), g.Zero, g.Multiply(y[1], g.Power(y[0], g.Subtract(y[1], g.One))))
        : g.Multiply(y, g.Call(Log, y[0])));

    /// <summary>1/(1 + e⁻ˣ), whose slope stays a number where the exponential overflows.</summary>
    public static readonly Function Logistic = new("Logistic", x => 1 / (1 + Math.Exp(-x)), (g, y) => g.Multiply(y, g.Subtract(g.One, y)))
    {
        Scalar = "Elementary.Logistic({0})",
        Vector = "(Lanes.One / (Lanes.One + Elementary.Exp(-({0}))))",
        Pace = Pace.Exponent,
    };

    /// <summary>eˣ as a function of (x, eˣ): its value is had more cheaply elsewhere, and its series is its own.</summary>
    public static readonly Function KnownExp = new("KnownExp", a => a[1], (g, y, i) => i == 0 ? y : g.Zero) { Scalar = "({1})", Vector = "({1})" };

    /// <summary>The n-th derivative of x/(eˣ − 1), as a function of (n, x).</summary>
    public static readonly Function Bernoulli = new("Bernoulli", null, (g, y, i) => g.Call(Bernoulli!, g.Add(y[0], g.One), y[1]))
    {
        Scalar = "Elementary.Bernoulli((int){0}, {1})",
        Pace = Pace.Exponent,
    };

    /// <summary>a/b, rounded so that its whole part is exact.</summary>
    public static readonly Function Quotient =
        new("Quotient", null, (g, y, i) => g.Divide(i == 0 ? g.One : g.Negate(y), y[1])) { Scalar = "Elementary.Quotient({0}, {1})" };

    /// <summary>a − n·b with one rounding, as a function of (a, b, n): a % b, between two wraps.</summary>
    public static readonly Function Reduced =
        new("Reduced", null, (g, y, i) => i == 0 ? g.One : g.Negate(y[3 - i])) { Scalar = "Elementary.Reduced({0}, {1}, {2})" };

    /// <summary>The same, kept within the range of a % b where an event has just missed a wrap.</summary>
    public static readonly Function Confined = new("Confined", null, Reduced.Partial) { Scalar = "Elementary.Confined({0}, {1}, {2})" };

    /// <summary>Whether a patch holds at w, its distance from the point over the radius of convergence, as a function of (w, m).</summary>
    /// <remarks>As written, the patched expression has an error of a rounding over wᵐ.</remarks>
    public static readonly Function IsNear = new("IsNear", a => Math.Abs(a[0]) <= PatchReach ? 1 : 0, Flat)
    {
        Scalar = "(Math.Abs({0}) <= " + PatchReach.ToString(CultureInfo.InvariantCulture) + " ? 1.0 : 0.0)",
    };

    // These make no switch. They serve step control, and roots whose argument a switch keeps positive.
    public static readonly Function Abs = new("Abs", Math.Abs, (g, y) => g.Call(CopySign!, g.One, y[0])) { Vector = "Simd.Abs({0})" };
    public static readonly Function CopySign = new("CopySign", a => a[1] < 0 ? -Math.Abs(a[0]) : Math.Abs(a[0]), Flat);
    public static readonly Function Max = new("Max", a => Math.Max(a[0], a[1]), Flat) { Vector = "Simd.Max({0}, {1})" };
    public static readonly Function Min = new("Min", a => Math.Min(a[0], a[1]), Flat) { Vector = "Simd.Min({0}, {1})" };

    // Operations of C# on values that do not flow. The kernels spell them as C# does.
    public static readonly Function Remainder = new("Remainder", a => a[0] % a[1], BetweenWraps) { Scalar = "(({0}) % ({1}))" };
    public static readonly Function IEEERemainder = new("IEEERemainder", a => Math.IEEERemainder(a[0], a[1]), BetweenWraps);

    public static readonly Function ToInt32 =
        new("ToInt32", a => Saturated(a[0], int.MinValue, int.MaxValue), Flat) { Scalar = "unchecked((double)(int)({0}))" };

    public static readonly Function ToInt64 =
        new("ToInt64", a => Saturated(a[0], long.MinValue, long.MaxValue), Flat) { Scalar = "unchecked((double)(long)({0}))" };

    public static readonly Function Int32Wrap =
        new("Int32Wrap", a => (int)(long)a[0], Flat) { Scalar = "unchecked((double)(int)(long)({0}))" };

    public static readonly Function Int32Product =
        new("Int32Product", a => (int)((long)a[0] * (long)a[1]), Flat) { Scalar = "unchecked((double)(int)((long)({0}) * (long)({1})))" };

    private readonly Func<Graph, Node, int, Node> partial;

    private Function(string name, Func<double[], double>? value, Func<Graph, Node, int, Node> partial)
    {
        (Name, Value, this.partial) = (name, value, partial);
        ByName[name] = this;
    }

    private Function(string name, Func<double, double>? value, Func<Graph, Node, Node> slope)
        : this(name, value is null ? null : a => value(a[0]), (g, y, _) => slope(g, y))
    {
    }

    public string Name { get; }

    /// <summary>What replaces a call on constants; null if that is left to run time.</summary>
    public Func<double[], double>? Value { get; }

    /// <summary>For a function with no <see cref="Value"/>, a point at which it is exactly 0 or 1.</summary>
    public (double At, double Value)? Known { get; private init; }

    public Pace Pace { get; private init; }

    public bool HasVectorForm => Vector is not null;

    public bool HasBranchPointAtZero => this == Sqrt || this == Pow;

    /// <summary>Whether it is a power or a logarithm: singular at 0, and with no scale of its own.</summary>
    public bool IsScaleFree => HasBranchPointAtZero || this == Cbrt || this == Log || this == Log2 || this == Log10;

    /// <summary>The format of a call on doubles; null for the method of <see cref="Math"/> with the function's name.</summary>
    private string? Scalar { get; init; }

    /// <summary>The format of a call on vectors; null if it is computed one lane at a time.</summary>
    private string? Vector { get; init; }

    public static Function? Named(string name) => ByName.TryGetValue(name, out Function? function) ? function : null;

    /// <summary>A call as C#.</summary>
    public string Spell(string[] arguments, bool onVectors) => (onVectors ? Vector : Scalar) is { } format
        ? string.Format(CultureInfo.InvariantCulture, format, arguments)
        : $"{(onVectors ? "LaneWise" : "Math")}.{Name}({string.Join(", ", arguments)})";

    /// <summary>The derivative of a call by one of its arguments.</summary>
    public Node Partial(Graph graph, Node call, int argument) => partial(graph, call, argument);

    /// <summary>The same, in terms that lead back to the call, so that the Taylor recurrence closes.</summary>
    public Node RecurrentPartial(Graph graph, Node call, int argument) =>
        this == Pow && argument == 0 ? graph.Multiply(call[1], graph.Divide(call, call[0])) : Partial(graph, call, argument);

    private static Node Flat(Graph graph, Node call, int argument) => graph.Zero;

    /// <summary>A remainder is a − n·b, and n stays as it is.</summary>
    private static Node BetweenWraps(Graph graph, Node call, int argument) =>
        argument == 0 ? graph.One : graph.Divide(graph.Subtract(call, call[0]), call[1]);

    private static double Saturated(double x, double least, double most) =>
        double.IsNaN(x) ? 0 : Math.Max(least, Math.Min(Math.Truncate(x), most));

    private static Node Gaussian(Graph graph, Node x) => graph.Multiply(2 / Math.Sqrt(Math.PI), graph.Call(Exp, graph.Negate(graph.Square(x))));

    private static Node OneLessSquare(Graph graph, Node x) => graph.Subtract(graph.One, graph.Square(x));

    private static Node InverseRoot(Graph graph, Node x) => graph.Reciprocal(graph.Call(Sqrt, x));
}

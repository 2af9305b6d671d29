using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ModelDsl.Lanes;
using ModelDsl.Numerics;

namespace ModelDsl.Kernels;

/// <summary>Functions that <see cref="Math"/> lacks, or lacks for vectors. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Elementary
{
    /// <summary>2⁵², below which a quotient still has a fraction.</summary>
    private const double ExactWholes = 4503599627370496;

    /// <summary>The part of a period by which an event may miss a wrap: rounding, or a step's error if the guard is curved.</summary>
    private const double WrapMiss = 1e-6;

    /// <summary>The n-th derivative of x/(eˣ − 1), accurate through x = 0.</summary>
    public static double Bernoulli(int n, double x) => BernoulliFunction.Derivative(n, x);

    /// <summary>1/(1 + e⁻ˣ).</summary>
    public static double Logistic(double x) => 1 / (1 + Math.Exp(-x));

    /// <summary>a/b, never rounded outwards to a whole number: its whole part is the one that a % b takes away.</summary>
    public static double Quotient(double a, double b)
    {
        double q = a / b;
        bool overshoots = q == Math.Floor(q) && Math.Abs(q) < ExactWholes && Math.FusedMultiplyAdd(-q, b, a) * Math.CopySign(1, a) < 0;
        return !overshoots ? q : q > 0 ? Math.BitDecrement(q) : Math.BitIncrement(q);
    }

    /// <summary>a − n·b, rounded once. It is a % b when n is the whole part of the quotient, and goes on smoothly past a wrap.</summary>
    public static double Reduced(double a, double b, double n) =>
        !(Math.Abs(n) < ExactWholes) || b == 0 || double.IsInfinity(b) ? a % b : Math.FusedMultiplyAdd(-n, b, a);

    /// <summary><see cref="Reduced"/>, but on the edge of the range of a % b where it is barely outside, so that it has a root.</summary>
    public static double Confined(double a, double b, double n)
    {
        double rest = Reduced(a, b, n), whole = Math.CopySign(b, a);
        double inside = Math.Max(Math.Min(0, whole), Math.Min(rest, Math.Max(0, whole)));
        return Math.Abs(rest - inside) <= WrapMiss * Math.Abs(b) ? inside : rest;
    }

    /// <summary>eˣ in each lane.</summary>
    [MethodImpl(Hot.Kernel)]
    public static Vector128<double> Exp(Vector128<double> x) => LaneFunctions.Exp(new Lanes128(x)).Value;

    /// <summary>eˣ in each lane.</summary>
    [MethodImpl(Hot.Kernel)]
    public static Vector256<double> Exp(Vector256<double> x) => LaneFunctions.Exp(new Lanes256(x)).Value;

    /// <summary>eˣ in each lane.</summary>
    [MethodImpl(Hot.Kernel)]
    public static Vector512<double> Exp(Vector512<double> x) => LaneFunctions.Exp(new Lanes512(x)).Value;

    /// <summary>tanh x in each lane.</summary>
    [MethodImpl(Hot.Kernel)]
    public static Vector128<double> Tanh(Vector128<double> x) => LaneFunctions.Tanh(new Lanes128(x)).Value;

    /// <summary>tanh x in each lane.</summary>
    [MethodImpl(Hot.Kernel)]
    public static Vector256<double> Tanh(Vector256<double> x) => LaneFunctions.Tanh(new Lanes256(x)).Value;

    /// <summary>tanh x in each lane.</summary>
    [MethodImpl(Hot.Kernel)]
    public static Vector512<double> Tanh(Vector512<double> x) => LaneFunctions.Tanh(new Lanes512(x)).Value;
}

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
    /// <summary>The n-th derivative of x/(eˣ − 1), accurate through x = 0.</summary>
    public static double Bernoulli(int n, double x) => BernoulliFunction.Derivative(n, x);

    /// <summary>1/(1 + e⁻ˣ).</summary>
    public static double Logistic(double x) => 1 / (1 + Math.Exp(-x));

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

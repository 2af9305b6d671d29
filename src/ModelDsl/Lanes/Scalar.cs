using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ModelDsl.Lanes;

/// <summary>A single lane, laid out as a plain double.</summary>
internal readonly struct Scalar(double value) : INumbers<Scalar>
{
    public readonly double Value = value;

    [MethodImpl(Hot.Inline)] public static Scalar Of(double value) => new(value);
    [MethodImpl(Hot.Inline)] public static Scalar operator +(Scalar a, Scalar b) => new(a.Value + b.Value);
    [MethodImpl(Hot.Inline)] public static Scalar operator -(Scalar a, Scalar b) => new(a.Value - b.Value);
    [MethodImpl(Hot.Inline)] public static Scalar operator *(Scalar a, Scalar b) => new(a.Value * b.Value);
    [MethodImpl(Hot.Inline)] public static Scalar operator /(Scalar a, Scalar b) => new(a.Value / b.Value);
    [MethodImpl(Hot.Inline)] public static Scalar Fma(Scalar a, Scalar b, Scalar c) => new(Fma(a.Value, b.Value, c.Value));
    [MethodImpl(Hot.Inline)] public static Scalar Abs(Scalar a) => new(Math.Abs(a.Value));

    // Through a vector register, which takes no branch and no trip to the integer unit.
    [MethodImpl(Hot.Inline)] public static Scalar Min(Scalar a, Scalar b) => Lowest(Lanes128.Min(Widened(a), Widened(b)));
    [MethodImpl(Hot.Inline)] public static Scalar Max(Scalar a, Scalar b) => Lowest(Lanes128.Max(Widened(a), Widened(b)));
    [MethodImpl(Hot.Inline)] public static Scalar HighBits(Scalar a, Scalar into) => Lowest(Lanes128.HighBits(Widened(a), Widened(into)));
    [MethodImpl(Hot.Inline)] public static Scalar LowBitsRaised(Scalar a) => Lowest(Lanes128.LowBitsRaised(Widened(a)));

#if NET9_0_OR_GREATER
    [MethodImpl(Hot.Inline)] public static double Fma(double a, double b, double c) => double.MultiplyAddEstimate(a, b, c);
#else
    [MethodImpl(Hot.Inline)] public static double Fma(double a, double b, double c) => a * b + c;
#endif

    [MethodImpl(Hot.Inline)] private static Lanes128 Widened(Scalar a) => new(Vector128.CreateScalarUnsafe(a.Value));
    [MethodImpl(Hot.Inline)] private static Scalar Lowest(Lanes128 a) => new(a.Value.ToScalar());
}

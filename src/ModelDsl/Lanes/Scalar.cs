using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.Intrinsics.Vector128;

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
    [MethodImpl(Hot.Inline)] public static Scalar Abs(Scalar a) => new(Math.Abs(a.Value));

    // Through a vector register, which takes no branch and no trip to the integer unit.
    [MethodImpl(Hot.Inline)] public static Scalar HighBits(Scalar a, Scalar into) => new(((CreateScalarUnsafe(a.Value).AsUInt64() >> 32).AsDouble() | Create(into.Value)).ToScalar());
    [MethodImpl(Hot.Inline)] public static Scalar LowBitsRaised(Scalar a) => new((CreateScalarUnsafe(a.Value).AsUInt64() << 32).AsDouble().ToScalar());
#if NET9_0_OR_GREATER
    [MethodImpl(Hot.Inline)] public static Scalar Min(Scalar a, Scalar b) => new(MinNative(CreateScalarUnsafe(a.Value), CreateScalarUnsafe(b.Value)).ToScalar());
    [MethodImpl(Hot.Inline)] public static Scalar Max(Scalar a, Scalar b) => new(MaxNative(CreateScalarUnsafe(a.Value), CreateScalarUnsafe(b.Value)).ToScalar());
    [MethodImpl(Hot.Inline)] public static Scalar Fma(Scalar a, Scalar b, Scalar c) => new(double.MultiplyAddEstimate(a.Value, b.Value, c.Value));
    [MethodImpl(Hot.Inline)] public static double Fma(double a, double b, double c) => double.MultiplyAddEstimate(a, b, c);
#else
    [MethodImpl(Hot.Inline)] public static Scalar Min(Scalar a, Scalar b) => a.Value < b.Value ? a : b;
    [MethodImpl(Hot.Inline)] public static Scalar Max(Scalar a, Scalar b) => a.Value > b.Value ? a : b;
    [MethodImpl(Hot.Inline)] public static Scalar Fma(Scalar a, Scalar b, Scalar c) => new(a.Value * b.Value + c.Value);
    [MethodImpl(Hot.Inline)] public static double Fma(double a, double b, double c) => a * b + c;
#endif
}

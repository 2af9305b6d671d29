using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ModelDsl.Kernels;
using Raw = System.Runtime.Intrinsics.Vector256<double>;

namespace ModelDsl.Lanes;

/// <summary>4 lanes. .NET has no public interface over its vector widths, so each has a wrapper.</summary>
internal readonly unsafe struct Lanes256(Raw value) : ILanes<Lanes256>
{
    public readonly Raw Value = value;

    public static int Count => Raw.Count;

    [MethodImpl(Hot.Inline)] public static Lanes256 Of(double value) => new(Vector256.Create(value));
    [MethodImpl(Hot.Inline)] public static Lanes256 operator +(Lanes256 a, Lanes256 b) => new(a.Value + b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes256 operator -(Lanes256 a, Lanes256 b) => new(a.Value - b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes256 operator *(Lanes256 a, Lanes256 b) => new(a.Value * b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes256 operator /(Lanes256 a, Lanes256 b) => new(a.Value / b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes256 operator &(Lanes256 a, Lanes256 b) => new(a.Value & b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes256 operator |(Lanes256 a, Lanes256 b) => new(a.Value | b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes256 Except(Lanes256 a, Lanes256 b) => new(Vector256.AndNot(a.Value, b.Value));
    [MethodImpl(Hot.Inline)] public static Lanes256 Abs(Lanes256 a) => new(Vector256.Abs(a.Value));
    [MethodImpl(Hot.Inline)] public static Lanes256 Less(Lanes256 a, Lanes256 b) => new(Vector256.LessThan(a.Value, b.Value));
    [MethodImpl(Hot.Inline)] public static Lanes256 Equal(Lanes256 a, Lanes256 b) => new(Vector256.Equals(a.Value, b.Value));
    [MethodImpl(Hot.Inline)] public static Lanes256 Select(Lanes256 mask, Lanes256 then, Lanes256 otherwise) => new(Vector256.ConditionalSelect(mask.Value, then.Value, otherwise.Value));
    [MethodImpl(Hot.Inline)] public static uint Bits(Lanes256 mask) => mask.Value.ExtractMostSignificantBits();
    [MethodImpl(Hot.Inline)] public static Lanes256 HighBits(Lanes256 a, Lanes256 into) => new((a.Value.AsUInt64() >> 32).AsDouble() | into.Value);
    [MethodImpl(Hot.Inline)] public static Lanes256 LowBitsRaised(Lanes256 a) => new((a.Value.AsUInt64() << 32).AsDouble());
    [MethodImpl(Hot.Inline)] public static Lanes256 AsExponent(Lanes256 a) => new((a.Value.AsUInt64() << 52).AsDouble());
#if NET9_0_OR_GREATER
    [MethodImpl(Hot.Inline)] public static Lanes256 Fma(Lanes256 a, Lanes256 b, Lanes256 c) => new(Vector256.MultiplyAddEstimate(a.Value, b.Value, c.Value));
    [MethodImpl(Hot.Inline)] public static Lanes256 Min(Lanes256 a, Lanes256 b) => new(Vector256.MinNative(a.Value, b.Value));
    [MethodImpl(Hot.Inline)] public static Lanes256 Max(Lanes256 a, Lanes256 b) => new(Vector256.MaxNative(a.Value, b.Value));
#else
    [MethodImpl(Hot.Inline)] public static Lanes256 Fma(Lanes256 a, Lanes256 b, Lanes256 c) => new(a.Value * b.Value + c.Value);
    [MethodImpl(Hot.Inline)] public static Lanes256 Min(Lanes256 a, Lanes256 b) => new(Vector256.Min(a.Value, b.Value));
    [MethodImpl(Hot.Inline)] public static Lanes256 Max(Lanes256 a, Lanes256 b) => new(Vector256.Max(a.Value, b.Value));
#endif

    [MethodImpl(Hot.Inline)]
    public static void Seed(ModelKernel kernel, Lanes256* x, Lanes256* p, Lanes256* seed) => kernel.Seed(ref *(Raw*)x, ref *(Raw*)p, ref *(Raw*)seed);

    [MethodImpl(Hot.Inline)]
    public static void Expand(ModelKernel kernel, Lanes256* x, Lanes256* p, Lanes256* seed, Lanes256* scale, int order, Lanes256* table) =>
        kernel.Expand(ref *(Raw*)x, ref *(Raw*)p, ref *(Raw*)seed, ref *(Raw*)scale, order, ref *(Raw*)table);
}

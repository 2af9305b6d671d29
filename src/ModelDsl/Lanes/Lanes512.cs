using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ModelDsl.Kernels;
using Raw = System.Runtime.Intrinsics.Vector512<double>;

namespace ModelDsl.Lanes;

/// <summary>8 lanes. .NET has no public interface over its vector widths, so each has a wrapper.</summary>
internal readonly unsafe struct Lanes512(Raw value) : ILanes<Lanes512>
{
    public readonly Raw Value = value;

    public static int Count => Raw.Count;

    [MethodImpl(Hot.Inline)] public static Lanes512 Of(double value) => new(Vector512.Create(value));
    [MethodImpl(Hot.Inline)] public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a.Value + b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a.Value - b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a.Value * b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes512 operator /(Lanes512 a, Lanes512 b) => new(a.Value / b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes512 operator &(Lanes512 a, Lanes512 b) => new(a.Value & b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes512 operator |(Lanes512 a, Lanes512 b) => new(a.Value | b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes512 Except(Lanes512 a, Lanes512 b) => new(Vector512.AndNot(a.Value, b.Value));
    [MethodImpl(Hot.Inline)] public static Lanes512 Abs(Lanes512 a) => new(Vector512.Abs(a.Value));
    [MethodImpl(Hot.Inline)] public static Lanes512 Less(Lanes512 a, Lanes512 b) => new(Vector512.LessThan(a.Value, b.Value));
    [MethodImpl(Hot.Inline)] public static Lanes512 Equal(Lanes512 a, Lanes512 b) => new(Vector512.Equals(a.Value, b.Value));
    [MethodImpl(Hot.Inline)] public static Lanes512 Select(Lanes512 mask, Lanes512 then, Lanes512 otherwise) => new(Vector512.ConditionalSelect(mask.Value, then.Value, otherwise.Value));
    [MethodImpl(Hot.Inline)] public static uint Bits(Lanes512 mask) => (uint)mask.Value.ExtractMostSignificantBits();
    [MethodImpl(Hot.Inline)] public static Lanes512 HighBits(Lanes512 a, Lanes512 into) => new((a.Value.AsUInt64() >> 32).AsDouble() | into.Value);
    [MethodImpl(Hot.Inline)] public static Lanes512 LowBitsRaised(Lanes512 a) => new((a.Value.AsUInt64() << 32).AsDouble());
    [MethodImpl(Hot.Inline)] public static Lanes512 AsExponent(Lanes512 a) => new((a.Value.AsUInt64() << 52).AsDouble());
#if NET9_0_OR_GREATER
    [MethodImpl(Hot.Inline)] public static Lanes512 Fma(Lanes512 a, Lanes512 b, Lanes512 c) => new(Vector512.MultiplyAddEstimate(a.Value, b.Value, c.Value));
    [MethodImpl(Hot.Inline)] public static Lanes512 Min(Lanes512 a, Lanes512 b) => new(Vector512.MinNative(a.Value, b.Value));
    [MethodImpl(Hot.Inline)] public static Lanes512 Max(Lanes512 a, Lanes512 b) => new(Vector512.MaxNative(a.Value, b.Value));
#else
    [MethodImpl(Hot.Inline)] public static Lanes512 Fma(Lanes512 a, Lanes512 b, Lanes512 c) => new(a.Value * b.Value + c.Value);
    [MethodImpl(Hot.Inline)] public static Lanes512 Min(Lanes512 a, Lanes512 b) => new(Vector512.Min(a.Value, b.Value));
    [MethodImpl(Hot.Inline)] public static Lanes512 Max(Lanes512 a, Lanes512 b) => new(Vector512.Max(a.Value, b.Value));
#endif

    [MethodImpl(Hot.Inline)]
    public static void Seed(ModelKernel kernel, Lanes512* x, Lanes512* p, Lanes512* seed) => kernel.Seed(ref *(Raw*)x, ref *(Raw*)p, ref *(Raw*)seed);

    [MethodImpl(Hot.Inline)]
    public static void Expand(ModelKernel kernel, Lanes512* x, Lanes512* p, Lanes512* seed, Lanes512* scale, int order, Lanes512* table) =>
        kernel.Expand(ref *(Raw*)x, ref *(Raw*)p, ref *(Raw*)seed, ref *(Raw*)scale, order, ref *(Raw*)table);
}

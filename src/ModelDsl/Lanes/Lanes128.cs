using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ModelDsl.Kernels;
using Raw = System.Runtime.Intrinsics.Vector128<double>;

namespace ModelDsl.Lanes;

/// <summary>2 lanes. .NET has no public interface over its vector widths, so each has a wrapper.</summary>
internal readonly unsafe struct Lanes128(Raw value) : ILanes<Lanes128>
{
    public readonly Raw Value = value;

    public static int Count => Raw.Count;

    [MethodImpl(Hot.Inline)] public static Lanes128 Of(double value) => new(Vector128.Create(value));
    [MethodImpl(Hot.Inline)] public static Lanes128 operator +(Lanes128 a, Lanes128 b) => new(a.Value + b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes128 operator -(Lanes128 a, Lanes128 b) => new(a.Value - b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes128 operator *(Lanes128 a, Lanes128 b) => new(a.Value * b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes128 operator /(Lanes128 a, Lanes128 b) => new(a.Value / b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes128 operator &(Lanes128 a, Lanes128 b) => new(a.Value & b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes128 operator |(Lanes128 a, Lanes128 b) => new(a.Value | b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes128 Except(Lanes128 a, Lanes128 b) => new(Vector128.AndNot(a.Value, b.Value));
    [MethodImpl(Hot.Inline)] public static Lanes128 Abs(Lanes128 a) => new(Vector128.Abs(a.Value));
    [MethodImpl(Hot.Inline)] public static Lanes128 Less(Lanes128 a, Lanes128 b) => new(Vector128.LessThan(a.Value, b.Value));
    [MethodImpl(Hot.Inline)] public static Lanes128 Equal(Lanes128 a, Lanes128 b) => new(Vector128.Equals(a.Value, b.Value));
    [MethodImpl(Hot.Inline)] public static Lanes128 Select(Lanes128 mask, Lanes128 then, Lanes128 otherwise) => new(Vector128.ConditionalSelect(mask.Value, then.Value, otherwise.Value));
    [MethodImpl(Hot.Inline)] public static uint Bits(Lanes128 mask) => mask.Value.ExtractMostSignificantBits();
    [MethodImpl(Hot.Inline)] public static Lanes128 HighBits(Lanes128 a, Lanes128 into) => new((a.Value.AsUInt64() >> 32).AsDouble() | into.Value);
    [MethodImpl(Hot.Inline)] public static Lanes128 LowBitsRaised(Lanes128 a) => new((a.Value.AsUInt64() << 32).AsDouble());
    [MethodImpl(Hot.Inline)] public static Lanes128 AsExponent(Lanes128 a) => new((a.Value.AsUInt64() << 52).AsDouble());
#if NET9_0_OR_GREATER
    [MethodImpl(Hot.Inline)] public static Lanes128 Fma(Lanes128 a, Lanes128 b, Lanes128 c) => new(Vector128.MultiplyAddEstimate(a.Value, b.Value, c.Value));
    [MethodImpl(Hot.Inline)] public static Lanes128 Min(Lanes128 a, Lanes128 b) => new(Vector128.MinNative(a.Value, b.Value));
    [MethodImpl(Hot.Inline)] public static Lanes128 Max(Lanes128 a, Lanes128 b) => new(Vector128.MaxNative(a.Value, b.Value));
#else
    [MethodImpl(Hot.Inline)] public static Lanes128 Fma(Lanes128 a, Lanes128 b, Lanes128 c) => new(a.Value * b.Value + c.Value);
    [MethodImpl(Hot.Inline)] public static Lanes128 Min(Lanes128 a, Lanes128 b) => new(Vector128.Min(a.Value, b.Value));
    [MethodImpl(Hot.Inline)] public static Lanes128 Max(Lanes128 a, Lanes128 b) => new(Vector128.Max(a.Value, b.Value));
#endif

    [MethodImpl(Hot.Inline)]
    public static void Seed(ModelKernel kernel, Lanes128* x, Lanes128* p, Lanes128* seed) => kernel.Seed(ref *(Raw*)x, ref *(Raw*)p, ref *(Raw*)seed);

    [MethodImpl(Hot.Inline)]
    public static void Expand(ModelKernel kernel, Lanes128* x, Lanes128* p, Lanes128* seed, Lanes128* scale, int order, Lanes128* table) =>
        kernel.Expand(ref *(Raw*)x, ref *(Raw*)p, ref *(Raw*)seed, ref *(Raw*)scale, order, ref *(Raw*)table);
}

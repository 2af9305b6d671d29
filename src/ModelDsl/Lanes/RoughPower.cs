using System.Runtime.CompilerServices;

namespace ModelDsl.Lanes;

/// <summary>(a/unit)ᵖ to within 7%, for |p| ≤ 1/4. The high half of a double's bits is nearly linear in its logarithm.</summary>
/// <remarks>0 is taken as 2⁻¹⁰²³, and anything that is not finite as 2¹⁰²⁴ or more.</remarks>
internal readonly struct RoughPower(double unit, double power)
{
    /// <summary>A double from 2⁵² on holds a whole number in its lowest bits.</summary>
    private const double TwoTo52 = 4503599627370496.0;
    private const double PerOctave = 1 << 20, One = TwoTo52 + 1023 * PerOctave;

    private readonly double shift = One - power * (One + PerOctave * Math.Log2(unit));

    [MethodImpl(Hot.Inline)]
    public V At<V>(V a)
        where V : unmanaged, INumbers<V> => V.LowBitsRaised(V.Fma(V.HighBits(a, V.Of(TwoTo52)), V.Of(power), V.Of(shift)));
}

using System.Runtime.CompilerServices;

namespace ModelDsl.Lanes;

/// <summary>Functions on lanes. No lane's result depends on another's, which the framework's own do not promise.</summary>
internal static class LaneFunctions
{
    /// <summary>Adding 1.5·2⁵² rounds to a whole number and leaves it in the lowest bits.</summary>
    private const double Rounder = 6755399441055744.0;

    [MethodImpl(Hot.Inline)]
    public static V Exp<V>(V x)
        where V : unmanaged, ILanes<V>
    {
        // Past these limits the result is 0 or infinite already. Selecting keeps a NaN.
        x = V.Select(V.Less(x, V.Of(-750)), V.Of(-750), V.Select(V.Less(V.Of(710), x), V.Of(710), x));
        V fraction = Reduced(x, out V k);

        // 2ᵏ in two factors, as it may lie outside the range of doubles when the result does not.
        V half = V.Fma(k, V.Of(0.5), V.Of(Rounder)) - V.Of(Rounder);
        V first = PowerOfTwo(half);
        return V.Fma(fraction, first, first) * PowerOfTwo(k - half);
    }

    /// <summary>m/(m + 2) with m = e²ˣ − 1, which keeps its relative accuracy at 0.</summary>
    [MethodImpl(Hot.Inline)]
    public static V Tanh<V>(V x)
        where V : unmanaged, ILanes<V>
    {
        V size = V.Abs(x);
        size = V.Select(V.Less(V.Of(20), size), V.Of(20), size);
        V fraction = Reduced(size + size, out V k);
        V power = PowerOfTwo(k);
        V m = V.Fma(fraction, power, power - V.Of(1));
        return (m / (m + V.Of(2))) | (x & V.Of(-0.0));
    }

    /// <summary>Splits eˣ into 2ᵏ(1 + result).</summary>
    [MethodImpl(Hot.Inline)]
    private static V Reduced<V>(V x, out V k)
        where V : unmanaged, ILanes<V>
    {
        k = V.Fma(x, V.Of(1.4426950408889634), V.Of(Rounder)) - V.Of(Rounder);
        V r = V.Fma(k, V.Of(-1.9082149292705877e-10), V.Fma(k, V.Of(-0.6931471803691238), x));
        V r2 = r * r, r4 = r2 * r2;
        V low = V.Fma(V.Fma(r, V.Of(1.0 / 120), V.Of(1.0 / 24)), r2, V.Fma(r, V.Of(1.0 / 6), V.Of(0.5)));
        V middle = V.Fma(V.Fma(r, V.Of(1.0 / 362880), V.Of(1.0 / 40320)), r2, V.Fma(r, V.Of(1.0 / 5040), V.Of(1.0 / 720)));
        V high = V.Fma(V.Fma(r, V.Of(1.0 / 6227020800), V.Of(1.0 / 479001600)), r2, V.Fma(r, V.Of(1.0 / 39916800), V.Of(1.0 / 3628800)));
        return V.Fma(V.Fma(V.Fma(high, r4, middle), r4, low), r2, r);
    }

    [MethodImpl(Hot.Inline)]
    private static V PowerOfTwo<V>(V k)
        where V : unmanaged, ILanes<V> => V.AsExponent(k + V.Of(Rounder + 1023));
}

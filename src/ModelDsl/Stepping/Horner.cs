using System.Runtime.CompilerServices;
using ModelDsl.Lanes;

namespace ModelDsl.Stepping;

/// <summary>Horner's rule down a column of a table of coefficients, whose orders lie <c>stride</c> bytes apart.</summary>
/// <remarks>The polynomial is taken as c₀ + s·(odd(s²) + s·even(s²)), so that two short chains of operations run side by side.</remarks>
internal static unsafe class Horner
{
    /// <summary>The change from the start, and the slope; if <paramref name="absolute"/>, with every coefficient taken as positive.</summary>
    [MethodImpl(Hot.Inline)]
    public static V Change<V>(V* first, nint stride, int degree, V s, out V slope, bool absolute = false)
        where V : unmanaged, INumbers<V>
    {
        V square = s * s, odd, even = V.Of(0), oddSlope = even, evenSlope = even;
        byte* c = (byte*)first + degree * stride;
        if ((degree & 1) == 0)
        {
            even = absolute ? V.Abs(*(V*)c) : *(V*)c;
            c -= stride;
        }

        odd = absolute ? V.Abs(*(V*)c) : *(V*)c;
        for (c -= 2 * stride; c > first; c -= 2 * stride)
        {
            evenSlope = V.Fma(evenSlope, square, even);
            oddSlope = V.Fma(oddSlope, square, odd);
            even = V.Fma(even, square, absolute ? V.Abs(*(V*)(c + stride)) : *(V*)(c + stride));
            odd = V.Fma(odd, square, absolute ? V.Abs(*(V*)c) : *(V*)c);
        }

        V mean = V.Fma(even, s, odd);
        slope = V.Fma(square + square, V.Fma(evenSlope, s, oddSlope), V.Fma(even, s, mean));
        return mean * s;
    }

    /// <summary>A bound on the change from the start, for any argument up to s.</summary>
    [MethodImpl(Hot.Inline)]
    public static V Reach<V>(V* first, nint stride, int degree, V s)
        where V : unmanaged, INumbers<V>
    {
        V square = s * s, even = V.Of(0);
        byte* c = (byte*)first + degree * stride;
        if ((degree & 1) == 0)
        {
            even = V.Abs(*(V*)c);
            c -= stride;
        }

        V odd = V.Abs(*(V*)c);
        for (c -= 2 * stride; c > first; c -= 2 * stride)
        {
            even = V.Fma(even, square, V.Abs(*(V*)(c + stride)));
            odd = V.Fma(odd, square, V.Abs(*(V*)c));
        }

        return V.Fma(even, square, odd * s);
    }
}

using System.Runtime.CompilerServices;
using ModelDsl.Lanes;

namespace ModelDsl.Numerics;

/// <summary>Real polynomials on [0, 1], by rising power.</summary>
internal static class Polynomial
{
    public const int MostTerms = 32;

    [MethodImpl(Hot.Inline)]
    public static double At(ReadOnlySpan<double> a, double s)
    {
        double value = 0;
        for (int k = a.Length - 1; k >= 0; k--)
            value = Scalar.Fma(value, s, a[k]);
        return value;
    }

    /// <summary>Whether the slope certainly keeps one sign.</summary>
    [MethodImpl(Hot.Inline)]
    public static bool IsMonotone(ReadOnlySpan<double> a)
    {
        Bound(a, 1, out _, out double leastSlope, out double greatestSlope);
        return leastSlope > 0 || greatestSlope < 0;
    }

    /// <summary>The first s in [from, 1] at which a polynomial that starts at or above 0 goes below; infinity if there is none.</summary>
    /// <remarks>
    /// Marches in intervals on which the coefficients prove it positive or monotone, so no pair of roots is stepped over.
    /// </remarks>
    [MethodImpl(Hot.Kernel)]
    public static double FirstExit(ReadOnlySpan<double> a, double from)
    {
        Span<double> local = stackalloc double[MostTerms];
        local = local[..a.Length];
        for (double width = 1 - from; from < 1; from += width, width = Math.Min(2 * width, 1 - from))
        {
            a.CopyTo(local);
            if (from > 0)
                Shift(local, from);

            // A root at the start is divided out; a start just below 0 is rounding.
            int lead = local[0] > 0 ? 0 : 1;
            while (lead < local.Length && local[lead] == 0)
                lead++;
            if (lead == local.Length)
                break;
            if (local[lead] < 0)
                return from;

            ReadOnlySpan<double> q = local[lead..];
            for (; ; width /= 2)
            {
                Bound(q, width, out double fall, out double leastSlope, out double greatestSlope);
                if (!double.IsFinite(q[0] + fall))
                    return double.PositiveInfinity;
                if (q[0] > fall || leastSlope >= 0)
                    break;
                if (greatestSlope < 0 || width <= 1e-15 * from + 1e-300)
                {
                    double end = At(q, width);
                    if (end <= 0)
                        return from + Polish(q, width, end);
                    break;
                }
            }
        }

        return double.PositiveInfinity;
    }

    /// <summary>Bounds on [0, width]: how far it can fall from its start, and its slope times the width.</summary>
    [MethodImpl(Hot.Inline)]
    private static void Bound(ReadOnlySpan<double> a, double width, out double fall, out double leastSlope, out double greatestSlope)
    {
        double first = a.Length > 1 ? a[1] * width : 0, power = width, weight = 1;
        double twiceFall = Math.Abs(first) - first, signed = 0, absolute = 0;
        for (int k = 2; k < a.Length; k++)
        {
            power *= width;
            weight++;
            double term = a[k] * power, size = Math.Abs(term);
            twiceFall += size - term;
            signed = Scalar.Fma(weight, term, signed);
            absolute = Scalar.Fma(weight, size, absolute);
        }

        fall = twiceFall / 2;
        leastSlope = first - (absolute - signed) / 2;
        greatestSlope = first + (absolute + signed) / 2;
    }

    /// <summary>Newton's method, kept inside the bracket [0, high].</summary>
    [MethodImpl(Hot.Inline)]
    private static double Polish(ReadOnlySpan<double> a, double high, double end)
    {
        double low = 0, s = high * (a[0] / (a[0] - end));
        for (int iteration = 0; iteration < 200; iteration++)
        {
            double value = a[^1], slope = 0;
            for (int k = a.Length - 2; k >= 0; k--)
            {
                slope = Scalar.Fma(slope, s, value);
                value = Scalar.Fma(value, s, a[k]);
            }

            if (value == 0)
                break;
            if (value > 0)
                low = s;
            else
                high = s;

            double change = value / slope, next = s - change;
            if (!(next >= low && next <= high))
                next = (low + high) / 2;
            else if (Math.Abs(change) <= 1e-9 * s)
                return next;
            if (next == s)
                break;
            s = next;
        }

        return s;
    }

    /// <summary>Rewrites a(s) in powers of s − origin.</summary>
    public static void Shift(Span<double> a, double origin)
    {
        for (int done = 0; done < a.Length - 1; done++)
        {
            for (int k = a.Length - 2; k >= done; k--)
                a[k] = Scalar.Fma(a[k + 1], origin, a[k]);
        }
    }

    /// <summary>Replaces values at the nodes by the coefficients of the polynomial through them (Björck and Pereyra).</summary>
    [MethodImpl(Hot.Kernel)]
    public static void Interpolate(ReadOnlySpan<double> nodes, Span<double> values)
    {
        int last = values.Length - 1;
        for (int level = 1; level <= last; level++)
        {
            for (int k = last; k >= level; k--)
                values[k] = (values[k] - values[k - 1]) / (nodes[k] - nodes[k - level]);
        }

        for (int level = last - 1; level >= 0; level--)
        {
            for (int k = level; k < last; k++)
                values[k] -= nodes[level] * values[k + 1];
        }
    }
}

using System.Runtime.CompilerServices;
using ModelDsl.Lanes;
using ModelDsl.Stepping;

namespace ModelDsl.Events;

/// <summary>What one pass over its coefficients proves about a guard within a step. Values are signed so that its own side is positive.</summary>
/// <remarks>Most guards near zero are monotone there, and need no isolation of roots.</remarks>
internal readonly unsafe struct GuardCourse<V>
    where V : unmanaged, INumbers<V>
{
    public readonly V Start, End;

    /// <summary>A value this near to zero may be zero but for rounding.</summary>
    public readonly V Doubt;

    /// <summary>Bounds over the whole step.</summary>
    public readonly V Least, LeastSlope, GreatestSlope;

    private readonly V startSlope, endSlope;

    [MethodImpl(Hot.Inline)]
    public GuardCourse(V* first, nint stride, int degree, V side, V length)
    {
        // The terms of one sign sum to half of (all terms ± their sizes).
        V change = side * Horner.Change(first, stride, degree, length, out V slope);
        V reach = Horner.Change(first, stride, degree, length, out V steepness, absolute: true), half = V.Of(0.5);
        Start = side * *first;
        startSlope = side * *(V*)((byte*)first + stride);
        End = Start + change;
        endSlope = side * slope;
        Doubt = V.Of(GuardCourse.Margin) * (reach + V.Abs(Start));
        Least = V.Fma(half, change - reach, Start);
        V middle = half * (startSlope + endSlope), spread = half * (steepness - V.Abs(startSlope));
        LeastSlope = middle - spread;
        GreatestSlope = middle + spread;
    }

    /// <summary>A first guess at the root of a guard that falls through zero: Hermite's cubic for the inverse function.</summary>
    [MethodImpl(Hot.Inline)]
    public V Guess(V length)
    {
        V drop = End - Start, u = Start / (Start - End), rest = V.Of(1) - u;
        return V.Fma(u * rest, rest * (drop / startSlope - length) - u * (drop / endSlope - length), u * length);
    }
}

/// <summary>The limits of the search along a monotone guard.</summary>
internal static class GuardCourse
{
    /// <summary>A guard this near to zero at a step's end, for its size, may be crossing at that very instant.</summary>
    public const double Margin = 1e-13;

    /// <summary>After a relative change this small, Newton's method has reached rounding.</summary>
    public const double Converged = 1e-8;

    public const int MostIterations = 8;
}

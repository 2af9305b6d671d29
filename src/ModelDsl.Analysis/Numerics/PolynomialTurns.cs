using System.Runtime.CompilerServices;
using ModelDsl.Numerics;

namespace ModelDsl.Analysis;

/// <summary>Walks through the maxima and minima of a polynomial on [0, 1], which are the roots of its derivative.</summary>
/// <remarks>Values alone would place a flat peak to only half the digits.</remarks>
internal ref struct PolynomialTurns
{
    /// <summary>The derivative, with the sign that makes it positive just after the last turn.</summary>
    private readonly Span<double> slope;
    private int found;

    /// <param name="coefficients">The polynomial, by rising power.</param>
    /// <param name="buffer">Room for its derivative.</param>
    [MethodImpl(Hot.Inline)]
    public PolynomialTurns(ReadOnlySpan<double> coefficients, Span<double> buffer)
    {
        slope = buffer[..(coefficients.Length - 1)];
        Rises = coefficients[1] > 0;
        for (int k = 0; k < slope.Length; k++)
            slope[k] = (Rises ? 1 : -1) * (k + 1) * coefficients[k + 1];
    }

    /// <summary>Where the last turn lies.</summary>
    public double At { get; private set; }

    /// <summary>Whether the polynomial rises after the last turn, or at 0 before the first. If not, that turn is a maximum.</summary>
    public bool Rises { get; private set; }

    [MethodImpl(Hot.Inline)]
    public bool MoveNext()
    {
        if (found == slope.Length || Polynomial.FirstExit(slope, At) is not (<= 1 and double next))
            return false;
        found++;
        At = next;
        Rises = !Rises;
        Dense.Scale(slope, -1);
        return true;
    }
}

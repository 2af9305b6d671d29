using System.Runtime.CompilerServices;

namespace ModelDsl.Analysis;

/// <summary>A number for each of H1 to H6.</summary>
[InlineArray(Count)]
internal struct Averages
{
    public const int Count = 6;

    private double first;

    /// <param name="phase">What a coupling does to the phase: H1, and its slopes H2 and H3 by the receiver's ψ and the sender's.</param>
    /// <param name="isostable">The same for ψ: H4, H5 and H6.</param>
    [MethodImpl(Hot.Inline)]
    public Averages((double Value, double BySelf, double ByOther) phase, (double Value, double BySelf, double ByOther) isostable)
    {
        this = default;
        (this[0], this[1], this[2]) = phase;
        (this[3], this[4], this[5]) = isostable;
    }

    public Averages(ReadOnlySpan<double> values) => values.CopyTo(this);

    [MethodImpl(Hot.Inline)]
    public void Add(double factor, in Averages other)
    {
        for (int i = 0; i < Count; i++)
            this[i] += factor * other[i];
    }
}

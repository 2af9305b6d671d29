using System.Runtime.CompilerServices;

namespace ModelDsl.Analysis;

/// <summary>A cursor on an isostable's curves. A sender's holds only q.</summary>
internal sealed class IsostablePoint(Isostable isostable, bool isSender = false)
{
    private readonly int n = isostable.Response.Cycle.Orbit.Dimension;
    private readonly double[] values = new double[isSender ? isostable.Response.Track.Stride : isostable.Track.Stride];
    private int slice;

    public ReadOnlySpan<double> Q => values.AsSpan(0, n);

    public ReadOnlySpan<double> I => values.AsSpan(n, n);

    public ReadOnlySpan<double> B => values.AsSpan(2 * n, n);

    public ReadOnlySpan<double> C => values.AsSpan(3 * n, n);

    /// <summary>Moves to a phase in [0, 1], or a sender's in [0, 2). In the second cycle q has the multiplier's sign.</summary>
    [MethodImpl(Hot.Inline)]
    public void Move(double phase)
    {
        bool isSecondCycle = isSender && phase >= 1;
        slice = isostable.Track.At(isSecondCycle ? phase - 1 : phase, slice, values);
        if (isSecondCycle && isostable.Flips)
            Dense.Scale(values, -1);
    }
}

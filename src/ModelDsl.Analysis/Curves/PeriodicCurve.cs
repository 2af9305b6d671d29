using System.Runtime.CompilerServices;

namespace ModelDsl.Analysis;

/// <summary>A point of a curve.</summary>
/// <param name="Phase">Where it lies, as a fraction of the period.</param>
/// <param name="Value">The curve's value there.</param>
public readonly record struct CurvePoint(double Phase, double Value);

/// <summary>A discontinuity of a curve.</summary>
/// <param name="Phase">Where it lies, in [0, 1).</param>
/// <param name="Left">The limit from below.</param>
/// <param name="Right">The limit from above.</param>
public readonly record struct CurveJump(double Phase, double Left, double Right);

/// <summary>A function of phase with period 1, smooth between its corners, with both limits at each jump. It never changes.</summary>
/// <remarks>Cycles, responses, interaction functions and measured data are all such curves. Each piece is a Chebyshev series.</remarks>
public sealed partial class PeriodicCurve
{
    /// <summary>A computed jump this near to a sample's phase is taken to lie on it.</summary>
    private const double SampleSnap = 1e-10;

    private readonly double[] breaks, terms, ends;
    private readonly int[] offsets;
    private readonly bool[] corners;

    /// <param name="breaks">Where the pieces meet, from 0 to 1.</param>
    /// <param name="offsets">Where each piece's terms begin, and the last one's end.</param>
    /// <param name="terms">The pieces' series.</param>
    /// <param name="ends">Each piece's value at its end.</param>
    /// <param name="corners">Whether each piece starts at a corner.</param>
    /// <param name="error">The absolute error of the values.</param>
    internal PeriodicCurve(double[] breaks, int[] offsets, double[] terms, double[] ends, bool[] corners, double error)
    {
        (this.breaks, this.offsets, this.terms, this.ends, this.corners) = (breaks, offsets, terms, ends, corners);
        for (int piece = 0; piece < PieceCount; piece++)
            Size = Math.Max(Size, Chebyshev.Bound(Series(piece)));
        Error = Math.Max(error, 1e-14 * Size);
    }

    /// <summary>An estimate of the absolute error of the values. A jump or a sign within it is not believed.</summary>
    public double Error { get; }

    /// <summary>The phases, rising, at which the curve or one of its derivatives may jump.</summary>
    public IReadOnlyList<double> Corners => field ??= [.. breaks.Where((_, piece) => piece < PieceCount && corners[piece])];

    /// <summary>The discontinuities, by rising phase.</summary>
    public IReadOnlyList<CurveJump> Jumps => field ??=
    [
        .. Corners.Select(phase => new CurveJump(phase, LeftLimit(phase), this[phase]))
            .Where(jump => Math.Abs(jump.Right - jump.Left) > 2 * Error),
    ];

    /// <summary>The average over a period.</summary>
    public double Mean => Enumerable.Range(0, PieceCount).Sum(piece => Width(piece) * Chebyshev.Mean(Series(piece)));

    /// <summary>A bound on the absolute values.</summary>
    internal double Size { get; }

    /// <summary>The zeros by rising phase, each with the signs beside it.</summary>
    internal IReadOnlyList<CurveZero> SignedZeros => field ??= Outline.Zeros(this);

    internal int PieceCount => ends.Length;

    /// <summary>Where the pieces meet, from 0 to 1.</summary>
    internal ReadOnlySpan<double> Breaks => breaks;

    /// <summary>The value at any phase; at a jump, the right limit.</summary>
    public double this[double phase]
    {
        [MethodImpl(Hot.Kernel)]
        get
        {
            phase = Wrap(phase);
            return At(Locate(breaks, phase), phase);
        }
    }

    /// <summary>The limit from below. At phase 0 it is the value at the end of the period.</summary>
    public double LeftLimit(double phase)
    {
        phase = Wrap(phase);
        int piece = Locate(breaks, phase);
        return phase == breaks[piece] ? ends[(piece + PieceCount - 1) % PieceCount] : At(piece, phase);
    }

    /// <summary>The derivative by phase; at a corner, from the right.</summary>
    public double Slope(double phase)
    {
        phase = Wrap(phase);
        return SlopeAt(Locate(breaks, phase), phase);
    }

    /// <summary>The derivative by phase, from the left.</summary>
    public double LeftSlope(double phase)
    {
        phase = Wrap(phase);
        int piece = Locate(breaks, phase);
        return phase == 0 ? SlopeAt(PieceCount - 1, 1) : SlopeAt(phase == breaks[piece] ? piece - 1 : piece, phase);
    }

    /// <summary>The values at the phases k / count. At a jump a sample is the right limit.</summary>
    public double[] Sample(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        double[] samples = new double[count];
        for (int k = 0, piece = 0; k < count; k++)
        {
            double phase = (double)k / count;
            while (breaks[piece + 1] <= phase)
                piece++;
            bool isOnCorner = piece + 1 < PieceCount && corners[piece + 1] && breaks[piece + 1] - phase < SampleSnap;
            samples[k] = isOnCorner ? At(piece + 1, breaks[piece + 1]) : At(piece, phase);
        }

        return samples;
    }

    /// <summary>The highest point; it may be a limit at a jump.</summary>
    public CurvePoint Maximum() => Outline.Of(this).MaxBy(point => point.Value).Wrapped();

    /// <summary>The lowest point; it may be a limit at a jump.</summary>
    public CurvePoint Minimum() => Outline.Of(this).MinBy(point => point.Value).Wrapped();

    /// <summary>The phases, rising, at which the curve passes, jumps through or touches zero; for a stretch of zeros, its middle.</summary>
    public IReadOnlyList<double> Zeros() => [.. SignedZeros.Select(zero => zero.Phase)];

    /// <summary>The same phase in [0, 1).</summary>
    [MethodImpl(Hot.Kernel)]
    internal static double Wrap(double phase)
    {
        if (!double.IsFinite(phase))
            throw new ArgumentOutOfRangeException(nameof(phase), phase, "A phase must be a finite number.");
        return Math.Min(phase - Math.Floor(phase), Math.BitDecrement(1));
    }

    /// <summary>The last piece that starts at or before a phase.</summary>
    [MethodImpl(Hot.Kernel)]
    internal static int Locate<T>(ReadOnlySpan<T> breaks, T phase)
        where T : System.Numerics.INumber<T>
    {
        int low = 0, high = breaks.Length - 1;
        while (high - low > 1)
        {
            int middle = (low + high) >> 1;
            (low, high) = breaks[middle] <= phase ? (middle, high) : (low, middle);
        }

        return low;
    }

    [MethodImpl(Hot.Inline)]
    internal ReadOnlySpan<double> Series(int piece) => new(terms, offsets[piece], offsets[piece + 1] - offsets[piece]);

    [MethodImpl(Hot.Inline)]
    internal double Width(int piece) => breaks[piece + 1] - breaks[piece];

    internal bool StartsAtCorner(int piece) => corners[piece];

    internal double EndOf(int piece) => ends[piece];

    /// <summary>One piece's value, at or near the piece.</summary>
    internal double At(int piece, double phase) => Chebyshev.At(Series(piece), Fraction(piece, phase));

    /// <summary>The share of a piece that lies before a phase. Rounding can put the phase far outside a very narrow piece.</summary>
    [MethodImpl(Hot.Inline)]
    internal double Within(int piece, double phase) => Math.Clamp(Fraction(piece, phase), 0, 1);

    [MethodImpl(Hot.Inline)]
    private double Fraction(int piece, double phase) => (phase - breaks[piece]) / Width(piece);

    private double SlopeAt(int piece, double phase)
    {
        Span<double> slope = stackalloc double[Series(piece).Length];
        Chebyshev.Differentiate(Series(piece), slope);
        return Chebyshev.At(slope, Fraction(piece, phase)) / Width(piece);
    }
}

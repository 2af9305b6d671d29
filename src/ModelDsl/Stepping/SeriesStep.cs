using System.Runtime.CompilerServices;
using ModelDsl.Kernels;
using ModelDsl.Lanes;

namespace ModelDsl.Stepping;

/// <summary>The table of a Taylor step and the arithmetic on it, for one cell or a vector of them.</summary>
internal readonly unsafe struct SeriesStep<V>
    where V : unmanaged, INumbers<V>
{
    /// <summary>The coefficients, by order and then by row.</summary>
    public readonly V* Table;

    public readonly V* Seed;

    /// <summary>The point at the step's end.</summary>
    public readonly V* End;

    public readonly int Width;
    public readonly int Order;

    private readonly V* slopes;
    private readonly int controlled;
    private readonly double logTolerance, lowPower, highPower;

    public SeriesStep(ModelLayout layout, StepControl control, AlignedBuffer memory)
    {
        (Width, Order, controlled) = (layout.Series.Width, control.Order, layout.Series.Controlled);
        Table = memory.Take<V>(Width * (Math.Max(Order, RadauTableau.Stages) + 1));
        Seed = memory.Take<V>(layout.Series.Seeds);
        End = memory.Take<V>(layout.PointLength);
        slopes = memory.Take<V>(controlled);
        (logTolerance, lowPower, highPower) = (Math.Log2(control.Tolerance), 1.0 / (Order - 1), 1.0 / Order);
    }

    /// <summary>The reciprocal of the longest step across which no exponential can grow from nothing unseen.</summary>
    public V Pace => Seed[controlled];

    /// <summary>The least |x| among the model's terms x/(eˣ − 1).</summary>
    public V Clearance => Seed[controlled + 1];

    /// <summary>The step at which the last two terms meet the tolerance, in the series' unit of time.</summary>
    /// <param name="peaks">The floors of the error scales, which this brings up to date.</param>
    /// <param name="fourth">The size of the fourth-order coefficients.</param>
    [MethodImpl(Hot.Inline)]
    public V Length(V* peaks, out V fourth)
    {
        V* last = Table + Order * Width, before = last - Width, early = Table + 4 * Width, start = Table;
        V low = V.Of(0), high = low, one = V.Of(1);
        fourth = low;

        // Sums, not maxima, so that a NaN survives and shrinks the step out of range.
        for (int i = 0; i < controlled; i++)
        {
            V size = V.Max(V.Abs(start[i]), peaks[i]), weight = one / size;
            peaks[i] = V.Min(size, one);
            low = V.Fma(V.Abs(before[i]), weight, low);
            high = V.Fma(V.Abs(last[i]), weight, high);
            fourth = V.Fma(V.Abs(early[i]), weight, fourth);
        }

        return LaneFunctions.RoughExp2(V.Min(
            V.Fma(LaneFunctions.RoughLog2(low), V.Of(-lowPower), V.Of(logTolerance * lowPower)),
            V.Fma(LaneFunctions.RoughLog2(high), V.Of(-highPower), V.Of(logTolerance * highPower))));
    }

    /// <summary>A bound on how far a row can move from its start within a step.</summary>
    [MethodImpl(Hot.Inline)]
    public V Reach(int row, int degree, V s)
    {
        V* first = Table + row, c = first + degree * Width;
        V sum = V.Abs(*c);
        for (c -= Width; c > first; c -= Width)
            sum = V.Fma(sum, s, V.Abs(*c));
        return sum * s;
    }

    /// <summary>Puts the controlled rows at s into <see cref="End"/>, and keeps their slopes.</summary>
    [MethodImpl(Hot.Inline)]
    public void Evaluate(int degree, V s)
    {
        nint width = Width;
        int i = 0;

        // Two rows at a time share the loop and fill the latency of Horner's rule.
        for (; i + 1 < controlled; i += 2)
        {
            V* first = Table + i, c = first + degree * width;
            V value = c[0], slope = V.Of(0), nextValue = c[1], nextSlope = slope;
            do
            {
                c -= width;
                slope = V.Fma(slope, s, value);
                value = V.Fma(value, s, c[0]);
                nextSlope = V.Fma(nextSlope, s, nextValue);
                nextValue = V.Fma(nextValue, s, c[1]);
            }
            while (c > first);
            End[i] = value;
            End[i + 1] = nextValue;
            slopes[i] = slope;
            slopes[i + 1] = nextSlope;
        }

        if (i < controlled)
            End[i] = Row(i, degree, s, out slopes[i]);
    }

    /// <summary>One row's value and slope.</summary>
    [MethodImpl(Hot.Inline)]
    public V Row(int row, int degree, V s, out V slope)
    {
        V* first = Table + row, c = first + degree * Width;
        V value = *c, derivative = V.Of(0);
        for (c -= Width; c >= first; c -= Width)
        {
            derivative = V.Fma(derivative, s, value);
            value = V.Fma(value, s, *c);
        }

        slope = derivative;
        return value;
    }

    /// <summary>How far the polynomial misses the equations at the step's end, once the seed has been taken there.</summary>
    /// <remarks>The last two terms alone are fooled by a series with gaps, such as that of x²⁰ near 0, and by a branch point.</remarks>
    [MethodImpl(Hot.Inline)]
    public V Defect(V s, V scale)
    {
        V sum = V.Of(0);
        for (int i = 0; i < controlled; i++)
            sum += V.Abs(Seed[i] * scale - slopes[i]) / V.Max(V.Of(1), V.Max(V.Abs(Table[i]), V.Abs(End[i])));
        return sum * s;
    }
}

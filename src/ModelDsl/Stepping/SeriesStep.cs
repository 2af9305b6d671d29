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

    /// <summary>The bytes from one order to the next.</summary>
    public readonly nint Stride;

    private readonly V* slopes;
    private readonly int states, controlled;
    private readonly RoughPower lowRule, highRule;

    public SeriesStep(ModelLayout layout, StepControl control, AlignedBuffer memory)
    {
        (Width, Order, controlled) = (layout.Series.Width, control.Order, layout.Series.Controlled);
        states = layout.StateCount;
        Stride = Width * sizeof(V);
        Table = memory.Take<V>(Width * (Math.Max(Order, RadauTableau.Stages) + 1));
        Seed = memory.Take<V>(layout.Series.Seeds);
        End = memory.Take<V>(layout.PointLength);
        slopes = memory.Take<V>(controlled);
        (lowRule, highRule) = (new RoughPower(control.Tolerance, -1.0 / (Order - 1)), new RoughPower(control.Tolerance, -1.0 / Order));
    }

    /// <summary>The reciprocal of the longest step across which no exponential can grow from nothing unseen.</summary>
    public V Pace => Seed[controlled];

    /// <summary>The least |x| among the model's terms x/(eˣ − 1).</summary>
    public V Clearance => Seed[controlled + 1];

    /// <summary>The step at which the last two terms meet the tolerance, in the series' unit of time.</summary>
    /// <param name="sizes">The cell's <see cref="Cell.Sizes"/>, which this brings up to date.</param>
    /// <param name="fourth">The size of the fourth-order coefficients.</param>
    [MethodImpl(Hot.Inline)]
    public V Length(V* sizes, out V fourth)
    {
        V* start = Table, last = (V*)((byte*)start + Order * Stride), before = (V*)((byte*)last - Stride), early = (V*)((byte*)start + 4 * Stride);
        V low = V.Of(0), high = low, one = V.Of(1);
        fourth = low;

        // Sums, not maxima, so that a NaN survives and shrinks the step out of range.
        for (nint i = 0, count = controlled; i < count; i++)
        {
            V weight = one / ErrorScale.Follow(start[i], ref sizes[i], ref sizes[count + i], sizes[2 * count + i]);
            low = V.Fma(V.Abs(before[i]), weight, low);
            high = V.Fma(V.Abs(last[i]), weight, high);
            fourth = V.Fma(V.Abs(early[i]), weight, fourth);
        }

        return V.Min(lowRule.At(low), highRule.At(high));
    }

    /// <summary>A bound on how far a row can move from its start within a step.</summary>
    [MethodImpl(Hot.Inline)]
    public V Reach(int row, int degree, V s) => Horner.Reach(Table + row, Stride, degree, s);

    /// <summary>Puts the controlled rows at s into <see cref="End"/>, and keeps their slopes.</summary>
    [MethodImpl(Hot.Inline)]
    public void Evaluate(int degree, V s)
    {
        if (typeof(V) == typeof(Scalar))
            Evaluate(degree, Lanes256.Of(Unsafe.BitCast<V, Scalar>(s).Value), (controlled + 3) >> 2);
        else
            Evaluate(degree, s, controlled);
    }

    /// <summary>One row's value and slope.</summary>
    [MethodImpl(Hot.Inline)]
    public V Row(int row, int degree, V s, out V slope) => Table[row] + Horner.Change(Table + row, Stride, degree, s, out slope);

    /// <summary>
    /// How far the polynomial misses the equations at <see cref="End"/>, once the seed has been taken there, over a
    /// step.
    /// </summary>
    /// <remarks>The last two terms alone are fooled by a series with gaps, such as that of x²⁰ near 0, and by a branch point.</remarks>
    [MethodImpl(Hot.Inline)]
    public V Defect(V* sizes, V length, V scale)
    {
        V sum = V.Of(0);
        V* rates = Seed, slope = slopes, start = Table, end = End, floors = sizes + controlled;
        for (nint i = 0, count = controlled; i < count; i++)
        {
            // A curved guard may be rounding alone, and is no part of the solution.
            V floor = i < states ? floors[i] : V.Of(1);
            sum += V.Abs(rates[i] * scale - slope[i]) / V.Max(floor, V.Max(V.Abs(start[i]), V.Abs(end[i])));
        }

        return sum * length;
    }

    /// <summary>A single cell fills a vector with neighbouring rows. The last one may run over into the buffer's spare room.</summary>
    [MethodImpl(Hot.Inline)]
    private void Evaluate<W>(int degree, W s, nint count)
        where W : unmanaged, INumbers<W>
    {
        W* table = (W*)Table, end = (W*)End, slope = (W*)slopes;
        for (nint i = 0; i < count; i++)
            end[i] = table[i] + Horner.Change(table + i, Stride, degree, s, out slope[i]);
    }
}

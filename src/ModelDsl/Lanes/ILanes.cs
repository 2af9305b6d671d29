using ModelDsl.Kernels;

namespace ModelDsl.Lanes;

/// <summary>One double or a vector of them, so that the arithmetic of a step is written once.</summary>
internal interface INumbers<V>
    where V : unmanaged, INumbers<V>
{
    static abstract V Of(double value);

    static abstract V operator +(V a, V b);

    static abstract V operator -(V a, V b);

    static abstract V operator *(V a, V b);

    static abstract V operator /(V a, V b);

    /// <summary>a·b + c, fused where the processor can.</summary>
    static abstract V Fma(V a, V b, V c);

    static abstract V Abs(V a);

    /// <summary>The processor's own minimum, which may drop a NaN.</summary>
    static abstract V Min(V a, V b);

    /// <summary>The processor's own maximum, which may drop a NaN.</summary>
    static abstract V Max(V a, V b);

    /// <summary>The bit pattern, moved down by 32 places and joined to that of <paramref name="into"/>.</summary>
    static abstract V HighBits(V a, V into);

    /// <summary>The bit pattern, moved up by 32 places.</summary>
    static abstract V LowBitsRaised(V a);
}

/// <summary>A vector of doubles, a cell to each lane. A mask has all of a lane's bits set, or none.</summary>
internal unsafe interface ILanes<V> : INumbers<V>
    where V : unmanaged, ILanes<V>
{
    static abstract int Count { get; }

    static abstract V operator &(V a, V b);

    static abstract V operator |(V a, V b);

    /// <summary>a and not b.</summary>
    static abstract V Except(V a, V b);

    static abstract V Less(V a, V b);

    static abstract V Equal(V a, V b);

    static abstract V Select(V mask, V then, V otherwise);

    /// <summary>A bit for each lane of a mask.</summary>
    static abstract uint Bits(V mask);

    /// <summary>The lowest twelve bits, moved up to the sign and exponent.</summary>
    static abstract V AsExponent(V a);

    static abstract void Seed(ModelKernel kernel, V* x, V* p, V* seed);

    static abstract void Expand(ModelKernel kernel, V* x, V* p, V* seed, V* scale, int order, V* table);
}

namespace ModelDsl.Analysis;

/// <summary>A model whose file defines further quantities to give beside its states, as XPPAUT's <c>aux</c> does.</summary>
internal interface IHasAuxiliaries
{
    /// <summary>A reader for one thread; null if there are no such quantities.</summary>
    IAuxiliaries? ReadAuxiliaries();
}

internal interface IAuxiliaries
{
    IEnumerable<string> Names { get; }

    double[] At(ReadOnlySpan<double> states, double time, ReadOnlySpan<double> modes);
}

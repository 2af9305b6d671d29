namespace ModelDsl.Analysis;

/// <summary>What a strobe map does near synchrony, in Börgers' terms.</summary>
public enum SynchronyVerdict
{
    /// <summary>The multiplier's modulus is below 1.</summary>
    StronglyAttracting,

    /// <summary>The multiplier's modulus is 1, and higher terms close a small lag.</summary>
    WeaklyAttracting,

    /// <summary>A small lag stays as it is.</summary>
    Neutral,

    /// <summary>The multiplier's modulus is 1, and higher terms widen a small lag.</summary>
    WeaklyRepelling,

    /// <summary>The multiplier's modulus is above 1.</summary>
    StronglyRepelling,
}

/// <summary>The stability of synchrony under a strobe map.</summary>
/// <param name="Multiplier">(1 + g′(0)) (1 + g′(1)).</param>
/// <param name="Verdict">What it and, where its modulus is 1, the higher terms say.</param>
/// <param name="Error">An estimate of the multiplier's absolute error.</param>
public readonly record struct Synchrony(double Multiplier, SynchronyVerdict Verdict, double Error);

/// <summary>A phase that a strobe map leaves where it is: a locked state of the pair.</summary>
/// <param name="Phase">The second cell's phase just after the first has fired and its pulse has acted.</param>
/// <param name="Multiplier">The map's slope there.</param>
/// <param name="IsStable">Whether nearby phases come closer.</param>
public readonly record struct StrobeFixedPoint(double Phase, double Multiplier, bool IsStable) : ILockedState
{
    double? ILockedState.Period => null;
}

/// <summary>The test of Börgers' theorem 3: when the linearisation's verdict is sure to hold for all weak enough pulses.</summary>
/// <param name="AtStart">∂²g/∂φ∂ε at φ = 0 and ε = 0.</param>
/// <param name="AtEnd">The same at φ = 1.</param>
/// <param name="Verdict">
/// For weak pulses of the given strength's sign, strongly attracting if the sum times that sign is negative, and strongly repelling if
/// it is positive. Null if the theorem says nothing: the sum is 0, or the linearisation is not 0 at both ends.
/// </param>
public readonly record struct WeakPulseCriterion(double AtStart, double AtEnd, SynchronyVerdict? Verdict);

/// <summary>Verdicts in words.</summary>
internal static class SynchronyWords
{
    public static string InWords(this SynchronyVerdict verdict) => verdict switch
    {
        SynchronyVerdict.StronglyAttracting => "strongly attracting",
        SynchronyVerdict.WeaklyAttracting => "weakly attracting",
        SynchronyVerdict.WeaklyRepelling => "weakly repelling",
        SynchronyVerdict.StronglyRepelling => "strongly repelling",
        _ => "neutral",
    };
}

namespace ModelDsl.Analysis;

/// <summary>The rule for "stable": a mode decays, or grows, only if it does so by more than the error of its exponent.</summary>
/// <remarks>
/// An exponent is ln |multiplier|, or the real part of an eigenvalue times a time that is typical of the system.
/// Each method supplies its own error. A mode within it is neutral, and a state that has one is not stable.
/// </remarks>
internal static class Stability
{
    /// <summary>No exponent is known better than this: it comes from sums of many rounded terms.</summary>
    private const double LeastError = 1e-12;

    public static bool Decays(double exponent, double error = 0) => exponent < -Math.Max(error, LeastError);

    public static bool Grows(double exponent, double error = 0) => Decays(-exponent, error);
}

namespace ModelDsl.Analysis;

/// <summary>The rule for "near enough to symmetric". Exchanging two equal cells leaves the phases 0 and 1/2 where they are.</summary>
internal static class Symmetry
{
    /// <summary>
    /// A locked phase this near to 0 or 1/2 is the one that symmetry puts there. Where a pair of states branches off,
    /// a root is known only to about the square root of rounding.
    /// </summary>
    public const double Tolerance = 1e-7;

    /// <summary>The phase, or the multiple of 1/2 that it stands for.</summary>
    public static double Snap(double phase)
    {
        double half = Math.Round(2 * phase) / 2;
        return Math.Abs(phase - half) < Tolerance ? half : phase;
    }
}

namespace ModelDsl.Analysis;

/// <summary>Locked states from any interaction function, whether it comes from a model, a shape or data.</summary>
public static class PhaseLocking
{
    /// <summary>H(−φ) − H(φ): the rate of change of two equal cells' phase difference, times period / strength.</summary>
    public static PeriodicCurve Drift(PeriodicCurve h)
    {
        ArgumentNullException.ThrowIfNull(h);
        return h.Reflect() - h;
    }

    /// <summary>Whether H is even to within its error, so that every phase difference persists.</summary>
    public static bool IsNeutral(PeriodicCurve h) => Vanishes(Drift(h));

    /// <summary>The locked states of two equal cells by rising phase; none if <see cref="IsNeutral"/>.</summary>
    public static IReadOnlyList<LockedState> States(PeriodicCurve h) => OfOddDrift(Drift(h));

    /// <summary>The rest points of dφ/dt = drift(φ) by rising phase, for any drift, such as that of unequal cells.</summary>
    public static IReadOnlyList<LockedState> RestPoints(PeriodicCurve drift)
    {
        ArgumentNullException.ThrowIfNull(drift);
        return [.. drift.SignedZeros.Select(zero => Describe(drift, zero))];
    }

    internal static bool Vanishes(PeriodicCurve drift) => drift.Size <= drift.Error || drift.SignedZeros.Count == 0;

    /// <summary>An odd drift rests at exactly 0 and 1/2, and its other states come in mirror pairs.</summary>
    internal static IReadOnlyList<LockedState> OfOddDrift(PeriodicCurve drift)
    {
        List<CurveZero> zeros = [.. drift.SignedZeros];
        var states = new List<LockedState>();
        if (zeros.Count == 0)
            return states;

        foreach (double centre in (ReadOnlySpan<double>)[0, 0.5])
        {
            double Distance(CurveZero zero) => Math.Abs(Math.IEEERemainder(zero.Phase - centre, 1));
            CurveZero nearest = zeros.MinBy(Distance);
            bool IsMerged(CurveZero zero) => zero == nearest || Distance(zero) < Symmetry.Tolerance;

            // Zeros that count as one have the signs on either side of them all.
            CurveZero[] merged = [.. zeros.Where(IsMerged).OrderBy(zero => Math.IEEERemainder(zero.Phase - centre, 1))];
            states.Add(Describe(drift, nearest with { Phase = centre, Before = merged[0].Before, After = merged[^1].After }));
            zeros.RemoveAll(IsMerged);
            if (zeros.Count == 0)
                break;
        }

        foreach (LockedState state in zeros.Where(zero => zero.Phase < 0.5).Select(zero => Describe(drift, zero)))
            states.AddRange([state, state with { Phase = 1 - state.Phase }]);
        states.Sort((a, b) => a.Phase.CompareTo(b.Phase));
        return states;
    }

    private static LockedState Describe(PeriodicCurve drift, CurveZero zero) => new(
        zero.Phase,
        zero is { Before: > 0, After: < 0, Width: 0 },
        zero.IsJump ? null : zero.Width > 0 ? 0 : Slope(drift, zero),
        zero.Width);

    /// <summary>The derivative; or the chord across the zero, where a feature too fine to resolve turns the derivative round.</summary>
    private static double Slope(PeriodicCurve drift, CurveZero zero)
    {
        double slope = (drift.Slope(zero.Phase) + drift.LeftSlope(zero.Phase)) / 2;
        return slope * (zero.After - zero.Before) >= 0
            ? slope
            : (drift[zero.Phase + Symmetry.Tolerance] - drift[zero.Phase - Symmetry.Tolerance]) / (2 * Symmetry.Tolerance);
    }
}

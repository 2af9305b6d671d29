namespace ModelDsl.Analysis;

/// <summary>The phase differences at which H(φ) or H(−φ) jumps, numbered along the whole line. Branch b lies between surfaces b and b + 1.</summary>
internal sealed class PhaseSurfaces(PeriodicCurve h)
{
    /// <summary>Computed jumps this near are one, and a curve this far from a jump is surely on one side of it.</summary>
    public const double Margin = 2e-10;

    private readonly double[] places =
    [
        .. h.Jumps.SelectMany(jump => new[] { jump.Phase, 1 - jump.Phase }).Select(phase => phase > 1 - Margin ? 0 : phase)
            .Order().Unique((known, phase) => phase - known <= Margin),
    ];

    public double this[long surface]
    {
        get
        {
            (long turn, long index) = Math.DivRem(surface, places.Length);
            return index < 0 ? turn - 1 + places[index + places.Length] : turn + places[index];
        }
    }

    /// <summary>What a cell's connection to itself adds.</summary>
    public static double OwnInput(PeriodicCurve h) => h.LeftLimit(0);

    /// <summary>The curve with each jump replaced by a ramp that reaches a distance to either side.</summary>
    public static PeriodicCurve Ramped(PeriodicCurve h, double reach) => h.Jumps.Aggregate(h, (sum, jump) =>
        sum + (jump.Right - jump.Left) * PeriodicCurve.FromPoints([new(0, -0.5), new(reach, 0), new(1 - reach, 0), new(1, 0.5)]).Shift(-jump.Phase));

    /// <summary>The last surface at or before a difference.</summary>
    public long Below(double difference)
    {
        double turn = Math.Floor(difference);
        return (long)turn * places.Length + places.Count(place => place <= difference - turn) - 1;
    }

    /// <summary>H(φ) and H(−φ) on a branch, continued along their tangents beyond its ends.</summary>
    public (double Forward, double Backward) On(long branch, double difference)
    {
        double inside = Math.Min(Math.Max(difference, this[branch] + 2 * Margin), this[branch + 1] - 2 * Margin), beyond = difference - inside;
        return beyond == 0 ? (h[inside], h[-inside]) : (h[inside] + beyond * h.Slope(inside), h[-inside] - beyond * h.Slope(-inside));
    }
}

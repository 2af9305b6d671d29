namespace ModelDsl.Analysis;

/// <summary>One cell fires alone, and keeps silent any other whose drive is below a boundary.</summary>
/// <param name="Period">The firing cell's period.</param>
/// <param name="CriticalDrive">The drive at which the silent cell's highest voltage reaches threshold.</param>
/// <param name="PeakTime">How long after each spike that voltage comes.</param>
public sealed record Suppression(double Period, double CriticalDrive, double PeakTime)
{
    /// <summary>With a finite rise time the silent cell peaks after the spike, not at it, so the whole period is searched.</summary>
    internal static Suppression? Of(SpikeResponseNetwork network, double drive)
    {
        IEnumerable<Suppression> states =
            from pattern in SpikePattern.Stretched(CellGroups.Singly(network, [drive, 1]), [[0], []])
            where pattern.IsConsistent && pattern.IsRealisable
            let peak = pattern.Course(1, 0, pattern.Period).Prepend((Time: 0, Excess: pattern.Excess(1, 0))).MaxBy(point => point.Excess)
            select new Suppression(pattern.Period, 1 - peak.Excess, peak.Time);
        return states.MaxBy(state => state.CriticalDrive);
    }
}

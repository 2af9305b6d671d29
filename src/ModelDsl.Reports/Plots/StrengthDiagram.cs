namespace ModelDsl.Reports;

/// <summary>A pair's locked state at a strength. At a bifurcation it has no stability of its own.</summary>
internal readonly record struct AtStrength(double Strength, ILockedState State, bool IsBifurcation = false);

/// <summary>The phases and the periods of a pair's locked states against the strength, by any theory.</summary>
internal sealed class StrengthDiagram
{
    public LinePlot Phases { get; } =
        new("phases", "Locked states against strength", "strength", "phase difference") { SavesData = false, YRange = (-0.02, 0.52) };

    public LinePlot Periods { get; } = new("periods", "Their periods", "strength", "period") { SavesData = false };

    public void Branch(string? label, IReadOnlyList<AtStrength> branch)
    {
        static bool? Stability(AtStrength at) => at.IsBifurcation ? null : at.State.IsStable;
        Phases.Branch(label, branch.Select(at => (at.Strength, at.State.Phase, Stability(at))));
        Periods.Branch(label, branch.Select(at => (at.Strength, at.State.Period ?? double.NaN, Stability(at))));
    }

    public void Mark(string label, IEnumerable<AtStrength> points)
    {
        Phases.Points(label, points.Select(at => (at.Strength, at.State.Phase)), Marker.Diamond);
        Periods.Points(label, points.Select(at => (at.Strength, at.State.Period ?? double.NaN)), Marker.Diamond);
    }

    public Report AddTo(Report report, string text) => report.Section("Over the range", text).Add(Phases).Add(Periods);
}

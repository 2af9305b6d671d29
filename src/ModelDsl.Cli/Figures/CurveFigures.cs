using ModelDsl.Analysis;
using ModelDsl.Reports;

namespace ModelDsl.Cli.Figures;

/// <summary>The parts of a report that show cycles and responses.</summary>
internal static class CurveFigures
{
    private const int MostStates = 12;

    /// <summary>Draws one period of a curve, with a jump at phase 0 shown at both ends.</summary>
    /// <param name="plot">The figure.</param>
    /// <param name="label">The curve's name in the legend.</param>
    /// <param name="curve">The curve.</param>
    /// <param name="period">Where the period ends on the horizontal axis.</param>
    public static LinePlot Curve(this LinePlot plot, string label, PeriodicCurve curve, double period = 1)
    {
        var grid = new PhaseGrid([curve]);
        (double[] x, double[] y) = (Array.ConvertAll(grid.Phases, phase => phase * period), grid.Values(curve));
        return curve.Jumps is [{ Phase: 0 } jump, ..] ? plot.Line(label, [0, .. x, period], [jump.Left, .. y, jump.Right]) : plot.Line(label, x, y);
    }

    public static Report AddCycle(this Report report, LimitCycle cycle, int samples = 1)
    {
        IReadOnlyList<string> names = cycle.StateNames;
        string? jumps = cycle.ResetsPerCycle > 0 ? "A dotted line is a reset." : null;
        report.Section("The cycle", $"One period, from phase 0. {jumps} {Shown(names.Count, "cycle")}".TrimEnd());
        foreach ((int i, string name) in names.Index().Take(MostStates))
            report.Add(new LinePlot($"cycle-{i + 1}-{name}", $"{name} in time", "time", name) { SavesData = false }.Curve(name, cycle.States[i], cycle.Period));
        if (names.Count > 1)
        {
            report.Add(new LinePlot("orbit", "The orbit in the plane", names[0], names[1]) { SavesData = false }
                .Path("orbit", new PhaseGrid([cycle.States[0], cycle.States[1]]).Pieces(cycle.States[0], cycle.States[1]))
                .Points("phase 0", [(cycle.States[0][0], cycle.States[1][0])], Marker.Diamond));
        }

        return report.AddData(PhaseGrid.Table("cycle", names, cycle.States, samples));
    }

    public static Report AddResponse(this Report report, PhaseResponse response, int samples = 1)
    {
        IReadOnlyList<string> names = response.Cycle.StateNames;
        report.Section("Phase response", $"How much time a small kick to each state gains, per unit of the kick. {Shown(names.Count, "prc")}".TrimEnd());
        foreach ((int i, string name) in names.Index().Take(MostStates))
            report.Add(new LinePlot($"prc-{i + 1}-{name}", $"Response to {name}", "phase", $"Z for {name}") { SavesData = false, Baseline = 0 }.Curve(name, response.Components[i]));
        return report.AddData(PhaseGrid.Table("prc", names, response.Components, samples));
    }

    private static string Shown(int count, string file) => count > MostStates ? $"The first {MostStates} of {count} states; {file}.csv has them all." : "";
}

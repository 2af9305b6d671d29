using ModelDsl.Analysis;
using ModelDsl.Cli.Sweeps;
using ModelDsl.Reports;

namespace ModelDsl.Cli.Figures;

/// <summary>The figures of one slice of a sweep: lines along one axis, or maps over two.</summary>
internal sealed class SweepReport(SweepSlices grid, ResultColumns columns, string[,] rows, string suffix)
{
    /// <summary>Up to this many points on a line are marked.</summary>
    private const int MostDotted = 100;

    private static readonly Quantity[] OfCell =
    [
        new("period", "Period", "period"),
        new("resetsPerCycle", "Resets per cycle", "resets"),
        new("multiplier", "Leading multiplier", "modulus"),
    ];

    private static readonly Quantity[] OfPair =
    [
        new("oddSlope", "Slope of the odd part of H at 0", "slope by phase"),
        new("oddJump", "Jump of the odd part of H at 0", "jump"),
        new("beta", "Phase lag β of the sine fit to H", "β, radians"),
    ];

    private static readonly string[] Lockings = ["synchrony", "antiphase", "synchrony and antiphase", "other phases", "others, with synchrony or antiphase", "none"];

    private double[] Along => [.. Enumerable.Range(0, grid.X.Count).Select(i => grid.X[i])];

    public static Report Of(LoadedModel model, Sweep sweep, SweepFolder folder, string sentence)
    {
        var report = new Report($"Sweep of {model.Name}", sentence);
        var grid = new SweepSlices(sweep, folder.Rows());
        foreach ((int k, (string place, string[,] rows)) in grid.Slices.Index())
        {
            string at = place.Length == 0 ? "" : $", at {place}";
            var slice = new SweepReport(grid, folder.Columns, rows, place.Length == 0 ? "" : $"-{k + 1}");
            report.Section($"The cycle{at}", grid.Omission);
            if (grid.IsMap)
                report.Add(slice.StatusMap());
            foreach (Quantity quantity in OfCell)
                report.Add(slice.Draw(quantity));
            if (sweep.Coupling is null)
                continue;

            report.Section($"A pair weakly coupled by {sweep.Coupling.Name}{at}");
            foreach (Quantity quantity in OfPair)
                report.Add(slice.Draw(quantity));
            report.Add(grid.IsMap ? slice.LockingMap() : slice.LockingLine());
        }

        var axes = new Table("grid", "The grid, which overrides the values above", "varied", "from", "to", "count");
        foreach (SweepAxis axis in sweep.Axes)
            axes.Row(axis.Name, axis.From, axis.To, axis.Count);
        return report.AddModel(model).Add(axes);
    }

    private Figure Draw(Quantity quantity)
    {
        if (grid.IsMap)
            return Map(quantity, row => columns.Number(row, quantity.Column), "White where there is no value, as where the model does not oscillate.");

        double[] values = [.. rows.Cast<string>().Select(row => columns.Number(row, quantity.Column))];
        LinePlot plot = Plot(quantity).Line(quantity.Label, Along, values);
        if (values.Length <= MostDotted)
            plot.Points(quantity.Label, Along.Zip(values), Marker.Dot);
        return MarkGaps(plot, values.Where(double.IsFinite).DefaultIfEmpty(0));
    }

    private HeatMap StatusMap()
    {
        List<DynamicsStatus> seen = [.. rows.Cast<string>().Select(columns.Status).Distinct().Order()];
        return Map(new("status", "Where the model oscillates", "status"), row => seen.IndexOf(columns.Status(row)), null,
            [.. seen.Select(status => status == DynamicsStatus.Ok ? "cycle" : Words.Hyphenated(status.ToString()))]);
    }

    private HeatMap LockingMap() => Map(new("locked", "Stable locked states", "stable"), Locking, "For a positive strength. White where there is no answer.", Lockings);

    private LinePlot LockingLine() => MarkGaps(
        Plot(new("locked", "Stable locked states, for a positive strength", "phase difference"))
            .Points("stable", Along.SelectMany((x, i) => StablePhases(rows[i, 0]).Select(phase => (x, phase))), Marker.Dot),
        [0, 1]);

    /// <summary>An index of <see cref="Lockings"/>.</summary>
    private double Locking(string row)
    {
        double[] phases = StablePhases(row);
        (bool synchrony, bool antiphase, bool others) = (phases.Contains(0), phases.Contains(0.5), phases.Any(phase => phase is not (0 or 0.5)));
        return columns.Status(row) != DynamicsStatus.Ok ? double.NaN : (synchrony, antiphase, others) switch
        {
            (true, false, false) => 0,
            (false, true, false) => 1,
            (true, true, false) => 2,
            (false, false, true) => 3,
            (_, _, true) => 4,
            _ => 5,
        };
    }

    private double[] StablePhases(string row) =>
        [.. columns.Text(row, "locked").Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(phase => Numbers.Parse(phase))];

    private LinePlot Plot(Quantity quantity) => new(quantity.Column + suffix, quantity.Title, grid.X.Name, quantity.Label)
    {
        Caption = rows.Cast<string>().All(row => columns.Status(row) == DynamicsStatus.Ok) ? null : "Diamonds along the bottom mark the points with no cycle or no answer.",
    };

    /// <summary>Marks the points of each other status in a row below the values.</summary>
    private LinePlot MarkGaps(LinePlot plot, IEnumerable<double> values)
    {
        (double least, double most) = (values.Min(), values.Max());
        double level = least - 0.08 * (most > least ? most - least : Math.Max(1, Math.Abs(least)));
        foreach (var gap in Along.Index().GroupBy(point => columns.Status(rows[point.Index, 0])).Where(group => group.Key != DynamicsStatus.Ok))
            plot.Points(Words.Hyphenated(gap.Key.ToString()), gap.Select(point => (point.Item, level)), Marker.Diamond);
        return plot;
    }

    private HeatMap Map(Quantity quantity, Func<string, double> value, string? caption, string[]? categories = null)
    {
        (SweepAxis x, SweepAxis y) = (grid.X, grid.Y);
        double[,] values = new double[x.Count, y.Count];
        for (int i = 0; i < x.Count; i++)
        {
            for (int j = 0; j < y.Count; j++)
                values[i, j] = value(rows[i, j]);
        }

        return new HeatMap(quantity.Column + suffix, quantity.Title, new GridAxis(x.Name, x.From, x.To), new GridAxis(y.Name, y.From, y.To), quantity.Label, values)
        {
            Caption = caption,
            Categories = categories,
        };
    }

    private sealed record Quantity(string Column, string Title, string Label);
}

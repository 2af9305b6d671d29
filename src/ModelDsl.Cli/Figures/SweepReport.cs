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
            slice.AddSection(report, $"The cycle{at}", OfCell, grid.Omission);
            if (grid.IsMap)
                report.Add(slice.StatusMap());
            if (sweep.Coupling is null)
                continue;

            slice.AddSection(report, $"A pair weakly coupled by {sweep.Coupling.Name}{at}", OfPair);
            report.Add(grid.IsMap ? slice.LockingMap() : slice.LockingLine());
        }

        var axes = new Table("grid", "The grid, which overrides the values above", "varied", "from", "to", "count");
        foreach (SweepAxis axis in sweep.Axes)
            axes.Row(axis.Name, axis.From, axis.To, axis.Count);
        return report.AddModel(model).Add(axes);
    }

    /// <summary>The range of all but the outer 2% of values on either side, if those would take up most of the colours, as they do near grazing.</summary>
    private static (double, double)? Bulk(double[] values)
    {
        double[] rising = [.. values.Where(double.IsFinite).Order()];
        int outer = rising.Length / 50;
        if (outer == 0)
            return null;
        (double low, double high) = (rising[outer], rising[^(outer + 1)]);
        return high - low > 1e-6 * Math.Abs(high) && high - low < (rising[^1] - rising[0]) / 2 ? (low, high) : null;
    }

    private double[] Values(Quantity quantity) => [.. rows.Cast<string>().Select(row => columns.Number(row, quantity.Column))];

    /// <summary>The one value of a quantity that does not vary, or NaN if it has none; such a quantity needs no figure. The period always has one.</summary>
    private double? Constant(Quantity quantity) =>
        quantity != OfCell[0] && Values(quantity).Where(double.IsFinite).Distinct().DefaultIfEmpty(double.NaN).Take(2).ToArray() is [var only] ? only : null;

    private void AddSection(Report report, string heading, Quantity[] quantities, string? note = null)
    {
        IEnumerable<string?> sentences = quantities.Select(quantity => Constant(quantity) is { } value and not double.NaN ? $"{quantity.Title}: {Words.Number(value)} throughout." : null);
        string text = string.Join(' ', sentences.Append(note).OfType<string>());
        report.Section(heading, text.Length > 0 ? text : null);
        foreach (Quantity quantity in quantities.Where(quantity => Constant(quantity) is null))
            report.Add(Draw(quantity));
    }

    private Figure Draw(Quantity quantity)
    {
        double[] values = Values(quantity);
        if (grid.IsMap)
        {
            (double, double)? bulk = Bulk(values);
            string caption = $"White where there is no cycle or no value.{(bulk is null ? "" : " A few values lie beyond the colour bar.")}";
            return Map(quantity, row => columns.Number(row, quantity.Column), caption, range: bulk);
        }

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
        Plot(new("locked", "Stable locked states, for a positive strength", "phase difference"), (-0.15, 1))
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

    private LinePlot Plot(Quantity quantity, (double, double)? range = null) => new(quantity.Column + suffix, quantity.Title, grid.X.Name, quantity.Label)
    {
        YRange = range,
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

    private HeatMap Map(Quantity quantity, Func<string, double> value, string? caption, string[]? categories = null, (double, double)? range = null)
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
            ValueRange = range,
        };
    }

    private sealed record Quantity(string Column, string Title, string Label);
}

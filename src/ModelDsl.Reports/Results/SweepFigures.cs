namespace ModelDsl.Reports;

/// <summary>The figures of one slice of a sweep: lines along one axis, or maps over two.</summary>
internal sealed class SweepFigures(SweepSlices grid, SweepPoint[,] points, string suffix)
{
    /// <summary>Up to this many points on a line are marked.</summary>
    private const int MostDotted = 100;

    private static readonly Quantity[] OfCell =
    [
        new("period", "Period", "period", point => point.Period),
        new("resetsPerCycle", "Resets per cycle", "resets", point => point.ResetsPerCycle),
        new("multiplier", "Leading multiplier", "modulus", point => point.LeadingMultiplier?.Magnitude),
    ];

    private static readonly Quantity[] OfPair =
    [
        new("oddSlope", "Slope of the odd part of H at 0", "slope by phase", point => point.OddSlope),
        new("oddJump", "Jump of the odd part of H at 0", "jump", point => point.OddJump),
        new("beta", "Phase lag β of the sine fit to H", "β, radians", point => point.Beta),
    ];

    private static readonly string[] Lockings =
        ["synchrony", "antiphase", "synchrony and antiphase", "other phases", "others, with synchrony or antiphase", "none"];

    private double[] Along => [.. Enumerable.Range(0, grid.X.Count).Select(i => grid.X[i])];

    private IEnumerable<SweepPoint> All => points.Cast<SweepPoint>();

    public static void AddTo(Report report, Sweep sweep, SweepSlices grid)
    {
        foreach ((int k, (string place, SweepPoint[,] points)) in grid.Slices.Index())
        {
            string at = place.Length == 0 ? "" : $", at {place}";
            var slice = new SweepFigures(grid, points, place.Length == 0 ? "" : $"-{k + 1}");
            slice.AddSection(report, $"The cycle{at}", OfCell, grid.Omission);
            if (grid.IsMap)
                report.Add(slice.StatusMap());
            if (sweep.Coupling is null)
                continue;

            slice.AddSection(report, $"A pair weakly coupled by {sweep.Coupling.Name}{at}", OfPair);
            report.Add(grid.IsMap ? slice.LockingMap() : slice.LockingLine());
        }
    }

    /// <summary>An index of <see cref="Lockings"/>.</summary>
    private static double? Locking(SweepPoint point)
    {
        IReadOnlyList<double> phases = point.StablePhases ?? [];
        bool others = phases.Any(phase => phase is not (0 or 0.5));
        return point.Status != DynamicsStatus.Ok ? null : (phases.Contains(0), phases.Contains(0.5), others) switch
        {
            (true, false, false) => 0,
            (false, true, false) => 1,
            (true, true, false) => 2,
            (false, false, true) => 3,
            (_, _, true) => 4,
            _ => 5,
        };
    }

    /// <summary>The range without the outer 2% on either side, if those would take most of the colours, as near grazing.</summary>
    private static (double, double)? Bulk(double[] values)
    {
        double[] rising = [.. values.Where(double.IsFinite).Order()];
        int outer = rising.Length / 50;
        if (outer == 0)
            return null;
        (double low, double high) = (rising[outer], rising[^(outer + 1)]);
        return high - low > 1e-6 * Math.Abs(high) && high - low < (rising[^1] - rising[0]) / 2 ? (low, high) : null;
    }

    private double[] Values(Quantity quantity) => [.. All.Select(point => quantity.Read(point) ?? double.NaN)];

    /// <summary>The one value of a quantity that does not vary, or NaN if it has none. Only the period is drawn even so.</summary>
    private double? Constant(Quantity quantity)
    {
        double[] values = [.. Values(quantity).Where(double.IsFinite).Distinct().DefaultIfEmpty(double.NaN).Take(2)];
        return quantity != OfCell[0] && values is [var only] ? only : null;
    }

    private void AddSection(Report report, string heading, Quantity[] quantities, string? note = null)
    {
        IEnumerable<string?> sentences = quantities.Select(quantity =>
            Constant(quantity) is { } value and not double.NaN ? $"{quantity.Title}: {Words.Number(value)} throughout." : null);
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
            string caption =
                $"White where there is no cycle or no value.{(bulk is null ? "" : " A few values lie beyond the colour bar.")}";
            return Map(quantity, caption, range: bulk);
        }

        LinePlot plot = Plot(quantity).Line(quantity.Label, Along, values);
        if (values.Length <= MostDotted)
            plot.Points(quantity.Label, Along.Zip(values), Marker.Dot);
        return MarkGaps(plot, values.Where(double.IsFinite).DefaultIfEmpty(0));
    }

    private HeatMap StatusMap()
    {
        List<DynamicsStatus> seen = [.. All.Select(point => point.Status).Distinct().Order()];
        return Map(new("status", "Where the model oscillates", "status", point => seen.IndexOf(point.Status)), null,
            [.. seen.Select(status => status == DynamicsStatus.Ok ? "cycle" : Words.Hyphenated(status))]);
    }

    private HeatMap LockingMap() =>
        Map(new("locked", "Stable locked states", "stable", Locking),
            "For a positive strength. White where there is no answer.", Lockings);

    private LinePlot LockingLine()
    {
        LinePlot plot = Plot(new("locked", "Stable locked states, for a positive strength", "phase difference", Locking), (-0.15, 1));
        IEnumerable<(double, double)> marks =
            Along.SelectMany((x, i) => (points[i, 0].StablePhases ?? []).Select(phase => (x, phase)));
        return MarkGaps(plot.Points("stable", marks, Marker.Dot), [0, 1]);
    }

    private LinePlot Plot(Quantity quantity, (double, double)? range = null) =>
        new(quantity.Name + suffix, quantity.Title, grid.X.Name, quantity.Label)
        {
            YRange = range,
            Caption = All.All(point => point.Status == DynamicsStatus.Ok)
                ? null
                : "Diamonds along the bottom mark the points with no cycle or no answer.",
        };

    /// <summary>Marks the points of each other status in a row below the values.</summary>
    private LinePlot MarkGaps(LinePlot plot, IEnumerable<double> values)
    {
        (double least, double most) = (values.Min(), values.Max());
        double level = least - 0.08 * (most > least ? most - least : Math.Max(1, Math.Abs(least)));
        foreach (var gap in Along.Index().GroupBy(at => points[at.Index, 0].Status).Where(group => group.Key != DynamicsStatus.Ok))
            plot.Points(Words.Hyphenated(gap.Key), gap.Select(point => (point.Item, level)), Marker.Diamond);
        return plot;
    }

    private HeatMap Map(Quantity quantity, string? caption, string[]? categories = null, (double, double)? range = null)
    {
        (SweepAxis x, SweepAxis y) = (grid.X, grid.Y);
        double[,] values = new double[x.Count, y.Count];
        for (int i = 0; i < x.Count; i++)
        {
            for (int j = 0; j < y.Count; j++)
                values[i, j] = quantity.Read(points[i, j]) ?? double.NaN;
        }

        (GridAxis across, GridAxis up) = (new(x.Name, x.From, x.To), new(y.Name, y.From, y.To));
        return new HeatMap(quantity.Name + suffix, quantity.Title, across, up, quantity.Label, values)
        {
            Caption = caption,
            Categories = categories,
            ValueRange = range,
        };
    }

    private sealed record Quantity(string Name, string Title, string Label, Func<SweepPoint, double?> Read);
}

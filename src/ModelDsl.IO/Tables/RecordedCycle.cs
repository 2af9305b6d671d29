namespace ModelDsl.IO;

/// <summary>A measured response and voltage, brought to one phase 0 and one period, which is inferred if not given.</summary>
internal sealed class RecordedCycle
{
    /// <summary>A time may pass the end of the period by this share of it, as both are rounded.</summary>
    private const double Overshoot = 1e-3;

    /// <summary>A phase that a program computed may miss [0, 1] by this much.</summary>
    private const double Rounding = 1e-9;

    private const double WideGap = 0.25;

    private readonly List<string> warnings = [];

    public RecordedCycle(CurveTable response, CurveTable voltage, double? period)
    {
        if (response.Table.Path == voltage.Table.Path && response.Column == voltage.Column)
            throw new BadInputException($"{voltage.Table.Path}: {voltage.Table.Describe(voltage.Column)} "
                + "would be both the response and the voltage. Choose with --prc-column and --voltage-column.");

        CurveTable[] timed = [.. new[] { voltage, response }.Where(table => IsTime(table, period))];
        (Period, PeriodRule) =
            period is { } given ? (given, "as given") : timed.Length == 0 ? (1, "as the first columns are phase") : Infer(timed);
        if (period is null && timed.Length > 0)
            warnings.Add($"The period is taken to be {Words.Number(Period)}, {PeriodRule}. Give --period if that is wrong.");

        double start = timed.All(table => table.Grid[0] >= 0 && table.Grid[^1] <= Period * (1 + Overshoot))
            ? 0
            : timed.Min(table => table.Grid[0]);
        MeasuredCurve Curve(CurveTable table) =>
            timed.Contains(table) ? OverOnePeriod(table, start, Period) : OverOnePeriod(table, 0, 1);
        (Response, Voltage) = (Curve(response), Curve(voltage));
    }

    public MeasuredCurve Response { get; }

    public MeasuredCurve Voltage { get; }

    public double Period { get; }

    /// <summary>Where the period came from; follows its value in a sentence.</summary>
    public string PeriodRule { get; }

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>A column within [0, 1] is phase, unless it also fits a given period below 1, as times in seconds do.</summary>
    private bool IsTime(CurveTable table, double? period)
    {
        if (table.Grid[0] < -Rounding || table.Grid[^1] > 1 + Rounding)
        {
            if (table.SaysPhase)
                warnings.Add($"{table.Table.Path}: {table.Table.Describe(table.Axis)} runs from {Words.Number(table.Grid[0])} "
                    + $"to {Words.Number(table.Grid[^1])}, beyond [0, 1], so it is read as time.");
            return true;
        }

        if (!table.SaysPhase && period < 1 && table.Span <= period * (1 + Overshoot))
            return true;
        return table.Span >= 0.5 || table.SaysPhase ? false : throw table.Table.Fault(Array.IndexOf(table.X, table.Grid[^1]),
            $"{table.Table.Describe(table.Axis)} ends at {Words.Number(table.Grid[^1])} and covers less than half of [0, 1], "
                + "so it is ambiguous. If it is time, give its --period; if it is phase, head it 'phase'.");
    }

    /// <summary>A table spans either the whole period or all but one step of it. Two different grids, or else the ends' values, tell which.</summary>
    private static (double Period, string Rule) Infer(CurveTable[] tables)
    {
        static (double Period, string Rule)[] Readings(CurveTable table) =>
        [
            (table.Span, $"the span of the times in {table.Table.Path}, whose last row is the end of the cycle"),
            (table.Span * table.Grid.Length / (table.Grid.Length - 1),
                $"the span of the times in {table.Table.Path} and one step more"),
        ];

        CurveTable first = tables[0], last = tables[^1];
        double step = Math.Min(first.Span / first.Grid.Length, last.Span / last.Grid.Length);
        bool SuitsBoth(double period) => Readings(last).Any(other => Math.Abs(other.Period - period) < step / 100);
        if (Readings(first).Where(reading => SuitsBoth(reading.Period)).ToArray() is [var agreed])
            return agreed;

        // Noisy trials at scattered times show the period less well than a trace that is as long.
        CurveTable longest = last.Span > Readings(first)[1].Period ? last : first;
        double At(Index place) => longest.Y[Array.IndexOf(longest.X, longest.Grid[place])];
        bool repeatsStart = Math.Abs(At(^1) - At(0)) <= Math.Min(Math.Abs(At(1) - At(0)), Math.Abs(At(^1) - At(^2))) / 4;
        return Readings(longest)[repeatsStart ? 0 : 1];
    }

    private MeasuredCurve OverOnePeriod(CurveTable table, double start, double period)
    {
        if (Array.FindIndex(table.X, x => x - start > period * (1 + Overshoot)) is >= 0 and int late)
        {
            throw table.Table.Fault(late, $"the time {Words.Number(table.X[late])} lies more than one period, "
                + $"{Words.Number(period)}, after the start at {Words.Number(start)}. "
                + "Keep one cycle, on the same clock in both tables, or correct --period.");
        }

        double length = Math.Max(period, table.Grid[^1] - start);
        static double Within(double phase) => phase > 1 - Rounding ? 1 : Math.Max(phase, 0);
        var curve = MeasuredCurve.Of(table.X.Zip(table.Y, (x, y) => new CurvePoint(Within((x - start) / length), y)));
        if (curve.WidestGap > WideGap && (table.Span < (1 - WideGap) * period || table.X.Length >= EigenvalueBootstrap.FewestPoints))
            warnings.Add($"{table.Table.Path} has no row over {Words.Number(100 * curve.WidestGap, 2)}% of the period; "
                + "a straight line fills the gap.");
        return curve;
    }
}

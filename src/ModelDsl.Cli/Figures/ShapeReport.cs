using ModelDsl.Analysis;
using ModelDsl.Reports;

namespace ModelDsl.Cli.Figures;

/// <summary>The page of <c>shapes</c>.</summary>
internal static class ShapeReport
{
    /// <summary>A curve of more pieces is drawn through their ends alone.</summary>
    private const int MostPiecesFollowed = 500;

    private static readonly SymmetricState[] States = Enum.GetValues<SymmetricState>();

    public static Report Of(ShapeStudy study, StabilityMap? map, int samples)
    {
        var report = new Report("Locking by a gap junction", study.Sentence);
        var eigenvalues = new Table("eigenvalues", "Eigenvalues", "state", "eigenvalue", "verdict", "interval from", "interval to", "fitted shape's");
        foreach (SymmetricState state in States)
            eigenvalues.Row(ShapeStudy.Name(state), study.Pair.Eigenvalue(state), study.Verdict(state), study.Interval(state)?.Low, study.Interval(state)?.High, study.Fit?.Pair.Eigenvalue(state));

        report.Section("The curves", string.Join(" ", study.Sources.Select(source => $"{char.ToUpperInvariant(source.Label[0])}{source.Label[1..]}: {source.Fact}.").Append(study.FitSentence)).Trim());
        AddCurve(report, "voltage", "Voltage", "V", study.Pair.Voltage, study.Fit?.Pair.Voltage, []);
        AddCurve(report, "prc", "Phase response", "Z", study.Pair.Response, study.Fit?.Pair.Response, study.Response is { Harmonics: not null } smoothed ? smoothed.Points : []);
        report.AddLocking(study.Pair.H, study.Locked, samples).Add(eigenvalues);
        if (study.Fit is { Pair: var fitted })
        {
            report.Add(new LinePlot("fitted-drift", "The fitted shape's drift beside the curves' own", "phase difference φ", "H(−φ) − H(φ)") { SavesData = false, Baseline = 0 }
                .Curve("curves", PhaseLocking.Drift(study.Pair.H)).Curve("fitted shape", PhaseLocking.Drift(fitted.H)));
            report.AddData(PhaseGrid.Table("fit", ["V", "Z", "H"], [fitted.Voltage, fitted.Response, fitted.H], samples));
        }

        if (study.Shape is { } shape)
            AddMap(report, shape, map ?? ShapeOptions.UsualMap(shape), study.Fit is null ? "this shape" : "fitted shape");
        return report;
    }

    private static void AddCurve(Report report, string name, string title, string symbol, PeriodicCurve curve, PeriodicCurve? fitted, IReadOnlyList<CurvePoint> trials)
    {
        (double[] phases, double[] values) = Trace(curve);
        LinePlot plot = new LinePlot($"{name}-curve", title, "phase", symbol) { SavesData = false }
            .Points("measured", trials.Select(point => (point.Phase, point.Value)), Marker.Dot).Line(symbol, phases, values);
        report.Add(fitted is null ? plot : plot.Curve("fitted shape", fitted)).AddData(Table.FromColumns(name, title, ("phase", phases), (symbol, values)));
    }

    private static (double[] Phases, double[] Values) Trace(PeriodicCurve curve)
    {
        if (curve.PieceCount <= MostPiecesFollowed && new PhaseGrid([curve]) is var grid)
            return (grid.Phases, grid.Values(curve));
        CurvePoint[] points =
        [
            .. curve.Jumps.Where(jump => jump.Phase > 0).Select(jump => new CurvePoint(jump.Phase, jump.Left))
                .Concat(curve.Breaks.ToArray().Select(phase => new CurvePoint(phase, phase < 1 ? curve[phase] : curve.LeftLimit(1)))).OrderBy(point => point.Phase),
        ];
        return (Array.ConvertAll(points, point => point.Phase), Array.ConvertAll(points, point => point.Value));
    }

    private static void AddMap(Report report, Shape shape, StabilityMap map, string label)
    {
        (string across, string up) = (ShapeOptions.Name(map.X.Parameter), ShapeOptions.Name(map.Y.Parameter));
        var numbers = new Table("map", "Eigenvalues over the map", across, up, "synchrony", "antiphase");
        double[,] kinds = new double[map.X.Count, map.Y.Count];
        for (int i = 0; i < map.X.Count; i++)
        {
            for (int j = 0; j < map.Y.Count; j++)
            {
                (double? synchrony, double? antiphase) = (map.Eigenvalue(SymmetricState.Synchrony, i, j), map.Eigenvalue(SymmetricState.Antiphase, i, j));
                kinds[i, j] = synchrony is null ? double.NaN : synchrony < 0 ? (antiphase < 0 ? 2 : 0) : (antiphase < 0 ? 1 : 3);
                numbers.Row(map.X[i], map.Y[j], synchrony, antiphase);
            }
        }

        var edges = new LinePlot("boundaries", "Where each state changes its stability", across, up) { XRange = (map.X.From, map.X.To), YRange = (map.Y.From, map.Y.To) };
        foreach (SymmetricState state in States)
            edges.Points(ShapeStudy.Name(state), map.Boundary(state), Marker.Dot);

        IEnumerable<string> kept = Enum.GetValues<ShapeParameter>().Except([map.X.Parameter, map.Y.Parameter]).Select(parameter => $"{ShapeOptions.Name(parameter)} {Words.Number(shape[parameter], 4)}");
        report.Section("Stability map", $"Piecewise linear shapes of {Words.List(kept)}. White is no shape: the skew cannot pass 1 − width.")
            .Add(new HeatMap("stability", "Stable states", new GridAxis(across, map.X.From, map.X.To), new GridAxis(up, map.Y.From, map.Y.To), "stable", kinds)
            {
                Categories = ["synchrony", "antiphase", "both", "neither"],
                SavesData = false,
            })
            .Add(edges.Points(label, [(shape[map.X.Parameter], shape[map.Y.Parameter])]))
            .AddData(numbers);
    }
}

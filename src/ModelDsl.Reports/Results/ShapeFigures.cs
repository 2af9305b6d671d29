namespace ModelDsl.Reports;

/// <summary>The figures of locking by a gap junction.</summary>
internal static class ShapeFigures
{
    /// <summary>A curve of more pieces is drawn through their ends alone.</summary>
    private const int MostPiecesFollowed = 500;

    private const int MapValues = 200;

    public static void AddCurves(Report report, string text, GapJunction pair, ShapeFit? fit, MeasuredCurve? measured)
    {
        void Add(string name, string title, string symbol, PeriodicCurve curve,
            PeriodicCurve? fitted, IReadOnlyList<CurvePoint> trials)
        {
            (double[] phases, double[] values) = Trace(curve);
            LinePlot plot = new LinePlot($"{name}-curve", title, "phase", symbol) { SavesData = false }
                .Points("measured", trials.Select(point => (point.Phase, point.Value)), Marker.Dot).Line(symbol, phases, values);
            report.Add(fitted is null ? plot : plot.Curve("fitted shape", fitted))
                .AddData(Table.FromColumns(name, title, ("phase", phases), (symbol, values)));
        }

        report.Section("The curves", text);
        Add("voltage", "Voltage", "V", pair.Voltage, fit?.Pair.Voltage, []);
        Add("prc", "Phase response",
            "Z", pair.Response, fit?.Pair.Response, measured is { Harmonics: not null } ? measured.Points : []);
    }

    public static void AddFit(Report report, GapJunction pair, GapJunction fitted, int samples) => report
        .Add(Plots.OverPhase("fitted-drift", "The fitted shape's drift beside the curves' own", "H(−φ) − H(φ)")
            .Curve("curves", PhaseLocking.Drift(pair.H)).Curve("fitted shape", PhaseLocking.Drift(fitted.H)))
        .AddData(PhaseGrid.Table("fit", ["V", "Z", "H"], [fitted.Voltage, fitted.Response, fitted.H], samples));

    /// <summary>Skew and type, over a range that holds the shape.</summary>
    public static StabilityMap UsualMap(Shape shape) => StabilityMap.Of(shape,
        new ShapeAxis(ShapeParameter.Skew, 0, 1, MapValues),
        new ShapeAxis(ShapeParameter.Type, Math.Min(-2, Math.Floor(shape.Type)), Math.Max(2, Math.Ceiling(shape.Type)), MapValues));

    public static void AddMap(Report report, Shape shape, StabilityMap map, string label)
    {
        (ShapeAxis x, ShapeAxis y) = (map.X, map.Y);
        (string across, string up) = (Words.Hyphenated(x.Parameter), Words.Hyphenated(y.Parameter));
        var numbers = new Table("map", "Eigenvalues over the map", across, up, "synchrony", "antiphase");
        double[,] kinds = new double[x.Count, y.Count];
        for (int i = 0; i < x.Count; i++)
        {
            for (int j = 0; j < y.Count; j++)
            {
                double? synchrony = map.Eigenvalue(SymmetricState.Synchrony, i, j);
                double? antiphase = map.Eigenvalue(SymmetricState.Antiphase, i, j);
                kinds[i, j] = synchrony is null ? double.NaN : synchrony < 0 ? (antiphase < 0 ? 2 : 0) : (antiphase < 0 ? 1 : 3);
                numbers.Row(x[i], y[j], synchrony, antiphase);
            }
        }

        LinePlot edges =
            new("boundaries", "Where each state changes its stability", across, up) { XRange = (x.From, x.To), YRange = (y.From, y.To) };
        foreach (SymmetricState state in Enum.GetValues<SymmetricState>())
            edges.Points(Words.Hyphenated(state), map.Boundary(state), Marker.Dot);

        IEnumerable<string> kept = Enum.GetValues<ShapeParameter>().Except([x.Parameter, y.Parameter])
            .Select(parameter => ShapeDescription.Values(shape, parameter));
        report.Section("Stability map",
            $"Piecewise linear shapes of {Words.List(kept)}. White is no shape: the skew cannot pass 1 − width.")
            .Add(new HeatMap("stability", "Stable states", new(across, x.From, x.To), new(up, y.From, y.To), "stable", kinds)
            {
                Categories = ["synchrony", "antiphase", "both", "neither"],
                SavesData = false,
            })
            .Add(edges.Points(label, [(shape[x.Parameter], shape[y.Parameter])]))
            .AddData(numbers);
    }

    private static (double[] Phases, double[] Values) Trace(PeriodicCurve curve)
    {
        if (curve.PieceCount <= MostPiecesFollowed)
        {
            var grid = new PhaseGrid([curve]);
            return (grid.Phases, grid.Values(curve));
        }

        IEnumerable<CurvePoint> limits = curve.Jumps.Where(jump => jump.Phase > 0)
            .Select(jump => new CurvePoint(jump.Phase, jump.Left));
        IEnumerable<CurvePoint> ends = curve.Breaks.ToArray()
            .Select(phase => new CurvePoint(phase, phase < 1 ? curve[phase] : curve.LeftLimit(1)));
        CurvePoint[] points = [.. limits.Concat(ends).OrderBy(point => point.Phase)];
        return (Array.ConvertAll(points, point => point.Phase), Array.ConvertAll(points, point => point.Value));
    }
}

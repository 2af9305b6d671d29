namespace ModelDsl.IO;

/// <summary>How to read a <see cref="Recording"/>, and how to treat its noise.</summary>
public sealed record RecordingSettings
{
    /// <summary>The response's column, by heading or by number from 1; by default the usual one.</summary>
    public string? ResponseColumn { get; init; }

    /// <summary>The voltage's column, likewise.</summary>
    public string? VoltageColumn { get; init; }

    /// <summary>The period, in the tables' unit of time; by default inferred, with a warning.</summary>
    public double? Period { get; init; }

    /// <summary>Whether to fit a Fourier series to the response, whose length cross-validation chooses.</summary>
    public bool Smooth { get; init; }

    /// <summary>Smooths the response with this many harmonics.</summary>
    public int? Harmonics { get; init; }

    /// <summary>The resamples behind each eigenvalue's interval: by default 1000, if the table is long enough; 0 for none.</summary>
    public int? Resamples { get; init; }

    /// <summary>The intervals' level.</summary>
    public double Confidence { get; init; } = 0.95;

    /// <summary>The bootstrap's seed.</summary>
    public int Seed { get; init; }
}

/// <summary>A measured phase response and voltage, read from tables, and the pair that a gap junction makes of them.</summary>
public sealed class Recording
{
    private readonly ShapeDescription.Origin origin;

    private Recording(CurveTable responses, CurveTable voltages, RecordingSettings settings, CancellationToken cancellation)
    {
        var cycle = new RecordedCycle(responses, voltages, settings.Period);
        Response = settings.Smooth || settings.Harmonics is not null ? cycle.Response.Smooth(settings.Harmonics) : cycle.Response;
        (Voltage, Warnings) = (cycle.Voltage, cycle.Warnings);

        // On long tables the bootstrap takes a good part of the time, and needs nothing from H.
        int resamples = settings.Resamples ?? (Response.Points.Count >= EigenvalueBootstrap.FewestPoints ? 1000 : 0);
        Task<EigenvalueBootstrap?> intervals = Task.Run(() => resamples == 0 ? null
            : EigenvalueBootstrap.Of(Response, Voltage, cycle.Period,
                settings.Confidence, resamples, settings.Seed, null, cancellation));
        Pair = GapJunction.Of(Response.Curve, Voltage.Curve, cycle.Period);
        string smoothed = Response.Harmonics is { } count ? $", smoothed to {Words.Count(count, "harmonic")}" : "";
        origin = new()
        {
            Response = Response,
            Intervals = intervals.GetAwaiter().GetResult(),
            Confidence = settings.Confidence,
            Facts = [("response", $"{responses}{smoothed}"), ("voltage", $"{voltages}"),
                ("period", $"{Words.Number(cycle.Period)}, {cycle.PeriodRule}")],
        };
    }

    /// <summary>The response over one period, after any smoothing.</summary>
    public MeasuredCurve Response { get; }

    /// <summary>The voltage over the same period.</summary>
    public MeasuredCurve Voltage { get; }

    /// <summary>Two such cells joined by a gap junction.</summary>
    public GapJunction Pair { get; }

    /// <summary>The intervals on its eigenvalues; null if there are none.</summary>
    public EigenvalueBootstrap? Intervals => origin.Intervals;

    /// <summary>What had to be inferred, and may be wrong.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Reads two tables, or two columns of one.</summary>
    /// <exception cref="BadInputException">A table is malformed, or could be read in two ways.</exception>
    public static Recording Read(string responsePath, string voltagePath,
        RecordingSettings? settings = null, CancellationToken cancellation = default)
    {
        settings ??= new();
        var responses = InputTable.Read(responsePath);
        InputTable voltages = voltagePath == responsePath ? responses : InputTable.Read(voltagePath);
        int? response = CurveTable.Chosen(responses, "--prc-column", settings.ResponseColumn);

        // The files that reduce writes have one column for each state, in the same order.
        bool areTwins = responses != voltages && responses.HasHeadings && responses.Width == voltages.Width
            && Enumerable.Range(0, responses.Width).All(column => responses.Heading(column) == voltages.Heading(column));
        int voltage = CurveTable.Chosen(voltages, "--voltage-column", settings.VoltageColumn)
            ?? (areTwins ? response : null) ?? CurveTable.Usual(voltages, "voltage", "Vm", "V", "v");
        string[] names = [$"Z for {voltages.Heading(voltage)}", "prc", "response", "Z"];
        response ??= areTwins && !names.Any(name => name.Length > 1 && responses.Column(name) is not null)
            ? voltage
            : CurveTable.Usual(responses, names);
        return new Recording(new CurveTable(responses, response.Value), new CurveTable(voltages, voltage), settings, cancellation);
    }

    /// <summary>As a <see cref="GapJunction"/>'s description, with the measurements and their intervals.</summary>
    public Description Describe(int samples = 100, (ShapeAxis X, ShapeAxis Y)? map = null, CancellationToken cancellation = default) =>
        ShapeDescription.Describe(Pair, origin, samples, map, cancellation).Warn(Warnings);
}

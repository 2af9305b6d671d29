using System.Globalization;

namespace ModelDsl.Reports;

/// <summary>Describes locking by a gap junction, as <c>shapes</c> does.</summary>
/// <remarks>
/// <c>samples</c> is how many evenly spaced values the JSON has of H. <c>map</c> gives the axes of a stability map for the JSON;
/// without them the page maps skew and type.
/// </remarks>
public static class ShapeDescription
{
    private static readonly SymmetricState[] States = Enum.GetValues<SymmetricState>();

    /// <summary>A piecewise linear shape's eigenvalues, locked states and stability boundaries.</summary>
    public static Description Describe(
        this Shape shape, int samples = 100, (ShapeAxis X, ShapeAxis Y)? map = null, CancellationToken cancellation = default) =>
        Describe(shape.Pair(), new Origin { Shape = shape }, samples, map, cancellation);

    /// <summary>The same for any two curves, with the shape that fits them best.</summary>
    public static Description Describe(
        this GapJunction pair, int samples = 100, (ShapeAxis X, ShapeAxis Y)? map = null, CancellationToken cancellation = default) =>
        Describe(pair, new Origin(), samples, map, cancellation);

    /// <summary>The same for a model's response and voltage.</summary>
    public static Description DescribeShape(
        this PhaseResponse response, string state, int samples = 100,
        (ShapeAxis X, ShapeAxis Y)? map = null, CancellationToken cancellation = default)
    {
        LimitCycle cycle = response.Cycle;
        var origin = new Origin { Facts = [("curves", $"{state} of {cycle.ModelName}"), ("period", Words.Number(cycle.Period))] };
        return Describe(GapJunction.Of(response, state), origin, samples, map, cancellation).Note(cycle);
    }

    internal static Description Describe(
        GapJunction pair, Origin origin, int samples, (ShapeAxis X, ShapeAxis Y)? axes, CancellationToken cancellation)
    {
        IReadOnlyList<LockedState> locked = pair.LockedStates();
        ShapeFit? fit = origin.Shape is null ? ShapeFit.Of(pair, null, cancellation) : null;
        string? fitted = fit is null ? null : Sentence(fit);
        Listing<SymmetricState> eigenvalues = Eigenvalues(pair, origin, fit);
        var description = new Description
        {
            Title = "Locking by a gap junction",
            ["synchrony"] = pair.Synchrony,
            ["antiphase"] = pair.Antiphase,
            ["period"] = pair.Period,
        };

        bool isSettled = States.All(state => origin.Interval(state) is not { IsSettled: false });
        description.Say($"A pair weakly joined by a gap junction {LockingDescription.Behaviour(locked)}"
            + (isSettled ? "." : ", but the measurements do not settle this."));
        foreach ((string label, string fact) in origin.Facts)
            description.Fact(label, fact);
        IEnumerable<string> facts = origin.Facts.Select(at => $"{char.ToUpperInvariant(at.Label[0])}{at.Label[1..]}: {at.Fact}.");
        description.Page(
            report => ShapeFigures.AddCurves(report, string.Join(' ', facts.Append(fitted)).Trim(), pair, fit, origin.Response))
            .Line().Show(eigenvalues).Line().AddLocking(pair.H, locked, samples)
            .Page(report => eigenvalues.AddTo(report, "eigenvalues", "Eigenvalues"));
        if (locked.Count == 0)
            description.Warn("The odd part of H vanishes, so the pair is neutral: at first order every phase difference persists.");
        AddNoise(description, origin);

        if ((origin.Shape ?? fit?.Shape) is not { } shape)
        {
            description["fit"] = null;
            return description.Warn("No piecewise linear shape resembles these curves, so there is no fit and no stability map.");
        }

        if (fit is not null)
        {
            description["fit"] = Keys(fit);
            description.Line().Line(fitted!).Page(report => ShapeFigures.AddFit(report, pair, fit.Pair, samples));
        }

        StabilityMap? map = axes is var (x, y) ? StabilityMap.Of(shape, x, y, null, cancellation) : null;
        return AddMap(description, shape, map, fit is null ? "this shape" : "fitted shape");
    }

    internal static string Values(Shape shape, ShapeParameter parameter) =>
        $"{Words.Hyphenated(parameter)} {Words.Number(shape[parameter], 4)}";

    private static Listing<SymmetricState> Eigenvalues(GapJunction pair, Origin origin, ShapeFit? fit)
    {
        string Verdict(SymmetricState state) => origin.Interval(state) is { IsSettled: false } ? "not settled"
            : pair.Eigenvalue(state) == 0 ? "marginal" : Words.Stability(pair.Eigenvalue(state) < 0);
        Listing<SymmetricState> listing = new Listing<SymmetricState>(States)
            .Column("state", state => state).Text("state", state => Words.Hyphenated(state))
            .Number("eigenvalue", state => pair.Eigenvalue(state)).Column("verdict", Verdict).Text("verdict", Verdict)
            .Column("interval from", state => origin.Interval(state)?.Low).Column("interval to", state => origin.Interval(state)?.High)
            .Column("fitted shape's", state => fit?.Pair.Eigenvalue(state));
        if (origin.Intervals is not null)
            listing.Text(origin.IntervalName, state => Range(origin.Interval(state)!.Value));
        return fit is null ? listing : listing.Text("fitted shape's", state => Words.Number(fit.Pair.Eigenvalue(state), 4));
    }

    private static string Range(EigenvalueInterval interval) => $"{Words.Number(interval.Low, 4)} to {Words.Number(interval.High, 4)}";

    private static string Sentence(ShapeFit fit) => string.Create(CultureInfo.InvariantCulture,
        $"The nearest shape has {string.Join(", ", Enum.GetValues<ShapeParameter>().Select(parameter => Values(fit.Shape, parameter)))}. "
        + $"It misses the response by {100 * fit.ResponseMisfit:F0}% and the voltage by {100 * fit.VoltageMisfit:F0}%, "
        + $"and {LockingDescription.Behaviour(fit.Pair.LockedStates())}.");

    private static object Keys(ShapeFit fit) => new
    {
        fit.Shape.Skew,
        fit.Shape.Type,
        fit.Shape.Width,
        fit.Shape.Height,
        fit.Origin,
        misfit = new { prc = fit.ResponseMisfit, voltage = fit.VoltageMisfit },
        fit.Pair.Synchrony,
        fit.Pair.Antiphase,
        locked = LockingDescription.List(fit.Pair.LockedStates()).Objects,
    };

    private static void AddNoise(Description description, Origin origin)
    {
        if (origin.Response?.Harmonics is { } harmonics)
            description["harmonics"] = harmonics;
        if (origin.Intervals is not { } intervals)
            return;

        static object Keys(EigenvalueInterval interval) => new { interval.Low, interval.High, settled = interval.IsSettled };
        description["intervals"] =
            new { origin.Confidence, synchrony = Keys(intervals.Synchrony), antiphase = Keys(intervals.Antiphase) };
        string advice = origin.Response?.Harmonics is null ? " If the response is noisy, smoothing it (--smooth) may narrow it." : "";
        description.Warn(States.Where(state => origin.Interval(state) is { IsSettled: false }).Select(state =>
            $"The sign of the eigenvalue of {Words.Hyphenated(state)} is not settled: "
            + $"its {origin.IntervalName}, {Range(origin.Interval(state)!.Value)}, holds 0.{advice}"));
    }

    private static Description AddMap(Description description, Shape shape, StabilityMap? map, string label)
    {
        description["boundaries"] = Enum.GetValues<ShapeParameter>().ToDictionary(
            parameter => Words.Hyphenated(parameter),
            parameter => shape.Boundaries(parameter).Select(at => new { at.State, at.Value, stableAbove = at.IsStableAbove }));
        if (map is not { X: var x, Y: var y })
            return description.Page(report => ShapeFigures.AddMap(report, shape, ShapeFigures.UsualMap(shape), label));

        static object Axis(ShapeAxis axis) =>
            new { name = axis.Parameter, values = Enumerable.Range(0, axis.Count).Select(i => axis[i]) };
        object Grid(SymmetricState state) =>
            Enumerable.Range(0, x.Count).Select(i => Enumerable.Range(0, y.Count).Select(j => map.Eigenvalue(state, i, j)));
        description["map"] =
            new { x = Axis(x), y = Axis(y), synchrony = Grid(SymmetricState.Synchrony), antiphase = Grid(SymmetricState.Antiphase) };
        return description.Page(report => ShapeFigures.AddMap(report, shape, map, label));
    }

    /// <summary>Where two curves came from: a shape, or measurements with their noise.</summary>
    internal sealed class Origin
    {
        public Shape? Shape { get; init; }

        public (string Label, string Fact)[] Facts { get; init; } = [];

        public MeasuredCurve? Response { get; init; }

        public EigenvalueBootstrap? Intervals { get; init; }

        public double Confidence { get; init; }

        public string IntervalName => $"{Words.Number(100 * Confidence, 4)}% interval";

        public EigenvalueInterval? Interval(SymmetricState state) =>
            state == SymmetricState.Synchrony ? Intervals?.Synchrony : Intervals?.Antiphase;
    }
}

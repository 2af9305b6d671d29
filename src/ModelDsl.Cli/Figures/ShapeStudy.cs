using ModelDsl.Analysis;

namespace ModelDsl.Cli.Figures;

/// <summary>What <c>shapes</c> found, wherever the curves came from, and the words for it that the summary and the report share.</summary>
/// <param name="pair">The curves.</param>
/// <param name="given">Their shape, if they were made from one; otherwise one is fitted.</param>
internal sealed class ShapeStudy(GapJunction pair, Shape? given = null)
{
    public string[] Headings => ["state", "eigenvalue", "verdict", .. Intervals is null ? [] : new[] { IntervalName }, .. Fit is null ? [] : new[] { "fitted shape's" }];

    public GapJunction Pair => pair;

    public IReadOnlyList<LockedState> Locked { get; } = pair.LockedStates();

    public ShapeFit? Fit { get; } = given is null ? ShapeFit.Of(pair) : null;

    public Shape? Shape => given ?? Fit?.Shape;

    /// <summary>Labelled facts on what was read.</summary>
    public (string Label, string Fact)[] Sources { get; init; } = [];

    public MeasuredCurve? Response { get; init; }

    public EigenvalueBootstrap? Intervals { get; init; }

    public double Confidence { get; init; }

    public string IntervalName => $"{Words.Number(100 * Confidence, 4)}% interval";

    public string Sentence => $"A pair weakly joined by a gap junction {LockingFigures.Behaviour(Locked)}"
        + (Intervals is null or { Synchrony.IsSettled: true, Antiphase.IsSettled: true } ? "." : ", but the measurements do not settle this.");

    public string? FitSentence => Fit is null ? null
        : $"The nearest shape has {string.Join(", ", Enum.GetValues<ShapeParameter>().Select(parameter => $"{ShapeOptions.Name(parameter)} {Words.Number(Fit.Shape[parameter], 4)}"))}. "
        + $"It misses the response by {100 * Fit.ResponseMisfit:F0}% and the voltage by {100 * Fit.VoltageMisfit:F0}%, and {LockingFigures.Behaviour(Fit.Pair.LockedStates())}.";

    public static string Name(SymmetricState state) => Words.Hyphenated($"{state}");

    public EigenvalueInterval? Interval(SymmetricState state) => state == SymmetricState.Synchrony ? Intervals?.Synchrony : Intervals?.Antiphase;

    public static string Describe(EigenvalueInterval interval) => $"{Words.Number(interval.Low, 4)} to {Words.Number(interval.High, 4)}";

    public string Verdict(SymmetricState state) => Interval(state) is { IsSettled: false } ? "not settled" : pair.Eigenvalue(state) == 0 ? "marginal" : Words.Stability(pair.Eigenvalue(state) < 0);

    /// <summary>A row for each state, under <see cref="Headings"/>.</summary>
    public IEnumerable<string[]> Eigenvalues() => Enum.GetValues<SymmetricState>().Select(state => new[]
    {
        Name(state),
        Words.Number(pair.Eigenvalue(state)),
        Verdict(state),
        Interval(state) is { } interval ? Describe(interval) : null,
        Fit is null ? null : Words.Number(Fit.Pair.Eigenvalue(state), 4),
    }.OfType<string>().ToArray());
}

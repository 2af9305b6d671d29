using MathNet.Numerics.RootFinding;
using static Gallery.Drawing;

namespace Gallery;

internal static class DodlaWilson
{
    /// <summary>The paper's fit to the Hodgkin-Huxley cell.</summary>
    private static readonly Shape Fit = new(Skew: 0.567, Type: -0.5, Width: 0.075, Height: 0.2234);

    private static readonly ShapeAxis Skews = new(ShapeParameter.Skew, 0.005, 0.995, 100), Types = new(ShapeParameter.Type, -2.475, 2.475, 100);

    public static Paper Paper { get; } = new(
        "dodla", "Dodla and Wilson", "\"Effect of phase response curve skewness on synchronization of electrically coupled neuronal oscillators\". [Shapes](shapes.md#shapes) defines A, B and W.",
        [HodgkinHuxleyShape, NoWidth, FiniteWidth]);

    private static Result HodgkinHuxleyShape()
    {
        var model = GapJunction.Of(PhaseResponse.Of(LimitCycle.Find(new HodgkinHuxley())), "V");
        (double trough, double peak) = (model.Voltage.Minimum().Value, model.Voltage.Maximum().Value);
        return new(
            "The Hodgkin-Huxley shape (figure 1)",
            $"The model's curves, and the paper's piecewise linear ones with A = {Fit.Skew}, B = {Fit.Type} and W = {Fit.Width}.",
            [
                OverPhase("shape-voltage", "Voltage", "V (mV)").Curve("model", model.Voltage).Curve("shape", PeriodicCurve.Constant(trough) + (peak - trough) * Fit.Voltage()),
                OverPhase("shape-response", "Phase response", "Z for V (ms/mV)").Curve("model", model.Response).Curve("shape", model.Response.Maximum().Value * Fit.Response()),
            ],
            [
                Claim.Words("Stable for the shape", "synchrony and antiphase", StableStates(Fit.Pair().LockedStates())),
                Claim.Words("For the model", "synchrony and antiphase", StableStates(model.LockedStates())),
            ]);
    }

    private static Result NoWidth()
    {
        Shape shape = Fit with { Width = 0 };
        ILookup<bool, (double, double)> states = (
            from skew in Even(0.005, 0.995, 100)
            from state in (shape with { Skew = skew }).Pair().LockedStates()
            select (skew, state)).ToLookup(point => point.state.IsStable, point => (point.skew, point.state.Phase));
        double[] antiphase = Edges(shape, ShapeParameter.Skew, SymmetricState.Antiphase);
        return new(
            "Spikes of no width (figures 4 and 5)",
            "A skewed response makes antiphase stable, and one of type 2 (B < 0) can make synchrony unstable.",
            [
                Diagram("no-width", "Stable states for W = 0", shape, Skews, Types),
                new LinePlot("shape-branches", $"Locked states along B = {shape.Type}", "skew A", "phase difference φ")
                    .Points("stable", states[true], Marker.Dot).Points("unstable", states[false], Marker.Dot),
            ],
            [
                Claim.Number($"For B = {shape.Type}, the skew at which synchrony is lost", 0.75m, Edges(shape, ShapeParameter.Skew, SymmetricState.Synchrony)[^1]),
                Claim.Number("At which antiphase is gained", 0.347m, antiphase[0]),
                Claim.Number("At which it is lost", 0.883m, antiphase[^1]),
                Claim.Value("At which it is gained for B = 0, √2 − 1", Sqrt(2) - 1, Edges(shape with { Type = 0 }, ShapeParameter.Skew, SymmetricState.Antiphase)[0]),
            ]);
    }

    private static Result FiniteWidth()
    {
        Shape wide = Fit with { Skew = 0.1, Width = 0.3 };
        (double a, double w) = (wide.Skew, wide.Width);
        double equation42 = (2 * a * a - 4 * a * (1 - 0.75 * w) + 17 * w - 2 - 24 * w * w - 8 * wide.Height * w * (1 - 2.5 * w)) / (1 - a - w);

        // A boundary runs off to infinite B where the eigenvalue does not depend on B.
        static double Synchrony(double skew, double type) => new Shape(skew, type, 0.02, Fit.Height).Pair().Synchrony;
        double asymptote = Brent.FindRoot(skew => Synchrony(skew, 1) - Synchrony(skew, 0), 0.04, 0.08);
        return new(
            "Spikes of finite width (figures 10 and 11)",
            "A wider spike takes synchrony from cells of little skew. White is where the skew and the width together exceed the period.",
            [
                .. from width in (double[])[0.02, 0.05, 0.15, 0.3]
                   select Diagram($"width-{100 * width:F0}", $"Stable states for W = {width}", Fit with { Width = width }, Skews, Types),
                .. from skew in (double[])[0.25, 0.6]
                   select Diagram($"skew-{100 * skew:F0}", $"Stable states for A = {skew}", Fit with { Skew = skew }, Types, new(ShapeParameter.Width, 0.0025, 0.3975, 80)),
            ],
            [
                Claim.Number("The skew at which synchrony is lost for W = 0.15 and B = −0.5", 0.675m, Edges(Fit with { Width = 0.15 }, ShapeParameter.Skew, SymmetricState.Synchrony)[^1]),
                Claim.Number("Skew of the asymptote for W = 0.02", 0.57m, asymptote) with { Cause = "A misplaced decimal point" },
                Claim.Value($"B at the edge of synchrony for A = {a} and W = {w}", equation42, Edges(wide, ShapeParameter.Type, SymmetricState.Synchrony)[0]) with
                {
                    Cause = "Equation 42 lacks a minus sign",
                },
            ]);
    }

    private static double[] Edges(Shape shape, ShapeParameter parameter, SymmetricState state) =>
        [.. shape.Boundaries(parameter).Where(edge => edge.State == state).Select(edge => edge.Value)];

    private static HeatMap Diagram(string name, string title, Shape shape, ShapeAxis x, ShapeAxis y)
    {
        static GridAxis Axis(ShapeAxis axis) => new(axis.Parameter switch { ShapeParameter.Skew => "skew A", ShapeParameter.Type => "type B", _ => "width W" }, axis.From, axis.To);

        var map = StabilityMap.Of(shape, x, y);
        double[,] kinds = new double[x.Count, y.Count];
        for (int i = 0; i < x.Count; i++)
        {
            for (int j = 0; j < y.Count; j++)
            {
                kinds[i, j] = (map.Eigenvalue(SymmetricState.Synchrony, i, j), map.Eigenvalue(SymmetricState.Antiphase, i, j)) switch
                {
                    (null, _) => double.NaN,
                    (var synchrony, var antiphase) => synchrony < 0 ? (antiphase < 0 ? 2 : 0) : (antiphase < 0 ? 1 : 3),
                };
            }
        }

        return new HeatMap($"shape-{name}", title, Axis(x), Axis(y), "stable", kinds) { Categories = ["synchrony", "antiphase", "both", "neither"] };
    }
}

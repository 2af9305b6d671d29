using System.Text.Json.Nodes;

namespace ModelDsl.Analysis.Tests;

public class ShapeTests
{
    private static readonly JsonNode Known = Check.Data("shapes");
    private static readonly Shape PapersFit = new(0.567, -0.5, 0.075, 0.2234);

    [Fact]
    public void Eigenvalues_H_and_locked_states_match_exact_integration() => Assert.All(Known["points"].AsArray(), point =>
    {
        GapJunction pair = ShapeOf(point).Pair();
        Assert.Equal((double)point["synchrony"], pair.Synchrony, 1e-11);
        Assert.Equal((double)point["antiphase"], pair.Antiphase, 1e-11);
        Assert.All(Check.Numbers(point["H"]).Zip(pair.H.Sample(16)), h => Assert.Equal(h.First, h.Second, 1e-11));

        (double Phase, bool Stable)[] others = [.. point["others"].AsArray().Select(state => ((double)state["phi"], (bool)state["stable"]))];
        (double Phase, bool Stable)[] all = [(0, pair.Synchrony < 0), .. others, (0.5, pair.Antiphase < 0), .. others.Select(state => (1 - state.Phase, state.Stable)).Order()];
        Assert.Equal(all.Select(state => state.Stable), pair.LockedStates().Select(state => state.IsStable));
        Assert.All(all.Zip(pair.LockedStates()), state => Assert.Equal(state.First.Phase, state.Second.Phase, 1e-11));
    });

    [Fact]
    public void Boundaries_in_the_type_match_exact_integration() => Assert.All(Known["boundariesInB"].AsArray(), known =>
    {
        ShapeBoundary found = Assert.Single(Boundaries(known, ShapeParameter.Type));
        Assert.Equal((double)known["B"], found.Value, 1e-10);
        Assert.Equal((bool)known["stableAbove"], found.IsStableAbove);
    });

    [Fact]
    public void Boundaries_in_the_skew_match_exact_integration() => Assert.All(Known["boundariesInA"].AsArray(), known =>
    {
        ShapeBoundary[] found = Boundaries(known, ShapeParameter.Skew);
        Assert.Equal(Check.Numbers(known["roots"]), found.Select(boundary => boundary.Value), (a, b) => Abs(a - b) < 1e-11);
        Assert.Equal((bool)known["stableAtFirst"], !found[0].IsStableAbove);
    });

    [Theory]
    [InlineData(0.1, 0.3, 0.2234)]
    [InlineData(0.05, 0.33, 0.8)]
    public void Equation_42_holds_with_its_sign_corrected(double a, double w, double a3)
    {
        double critical = -(2 * a * a - 4 * a * (1 - 3 * w / 4) + 17 * w - 2 - 24 * w * w - 8 * a3 * w * (1 - 5 * w / 2)) / (1 - a - w);
        Assert.Equal(0, new Shape(a, critical, w, a3).Pair().Synchrony, 1e-12);
    }

    [Fact]
    public void A_maps_boundary_is_equation_36_and_its_forbidden_corner_is_empty()
    {
        var map = StabilityMap.Of(PapersFit, new(ShapeParameter.Skew, 0.3, 1, 21), new(ShapeParameter.Type, -2, 2, 20));
        IReadOnlyList<(double X, double Y)> boundary = map.Boundary(SymmetricState.Synchrony);
        Assert.True(boundary.Count > 15);
        Assert.All(boundary, point => Assert.Equal(-2 * (1 - PapersFit.Width / 2 - point.X), point.Y, 1e-10));
        Assert.Null(map.Eigenvalue(SymmetricState.Antiphase, 20, 0));
    }

    [Fact]
    public void Any_shapes_eigenvalues_are_the_slopes_of_its_own_H()
    {
        var random = new Random(1);
        double Pick(double most) => most * Clamp(1.4 * random.NextDouble() - 0.2, 0, 1);
        for (int trial = 0; trial < 100; trial++)
        {
            double width = Pick(0.4);
            GapJunction pair = new Shape(Pick(1 - width), Pick(4) - 2, width, Pick(1)).Pair();
            Assert.Equal(-pair.H.Slope(0) - pair.H.LeftSlope(0), pair.Synchrony, 1e-8);
            Assert.Equal(-pair.H.Slope(0.5) - pair.H.LeftSlope(0.5), pair.Antiphase, 1e-8);
        }
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e-14)]
    [InlineData(1e-300)]
    public void A_very_narrow_spike_is_one_of_no_width(double width) => Assert.Equal((PapersFit with { Width = 0 }).Pair().Antiphase, (PapersFit with { Width = width }).Pair().Antiphase, 1e-7);

    [Theory]
    [InlineData(0.95, 0.1, 0.5, "skew")]
    [InlineData(0.1, 0.41, 0.5, "width")]
    [InlineData(0.1, 0.1, double.NaN, "height")]
    public void A_shape_out_of_range_is_refused(double skew, double width, double height, string cause) =>
        Assert.Contains($"The {cause} is", Assert.Throws<ArgumentException>(() => new Shape(skew, 0, width, height).Pair()).Message);

    [Theory]
    [InlineData(0.567, -0.5, 0.075, 0.2234)]
    [InlineData(0.2, 0.7, 0.3, 0.6)]
    [InlineData(0.4, -1.5, 0, 1)]
    public void A_fit_recovers_a_shape_in_other_units_and_phases(double skew, double type, double width, double height)
    {
        var shape = new Shape(skew, type, width, height);
        var pair = GapJunction.Of((0.3 * shape.Response()).Shift(-0.25), (90 * shape.Voltage() - PeriodicCurve.Constant(70)).Shift(-0.25), 12);
        var fit = ShapeFit.Of(pair);
        Assert.All(Enum.GetValues<ShapeParameter>(), parameter => Assert.Equal(shape[parameter], fit.Shape[parameter], 1e-5));
        Check.Relative(0.3 * 90 / 12 * shape.Pair().Antiphase, fit.Pair.Antiphase, 1e-4);
        Assert.Equal(0.25, fit.Origin, 1e-12);
    }

    /// <summary>The eigenvalues are from SciPy's DOP853 at 3e-13, with a backward adjoint and H by FFT.</summary>
    [Fact]
    public void Hodgkin_Huxley_is_bistable_by_its_model_by_our_fit_and_by_the_papers()
    {
        var pair = GapJunction.Of(PhaseResponse.Of(LimitCycle.Find(new HodgkinHuxley())), "V");
        Assert.Equal(-0.2668695329882, pair.Synchrony, 1e-8);
        Assert.Equal(-1.300467067007, pair.Antiphase, 1e-8);
        Assert.Equal(0.3800057175897, pair.LockedStates()[1].Phase, 1e-8);
        Assert.All([pair, ShapeFit.Of(pair).Pair, PapersFit.Pair()], bistable => Assert.Equal([true, false, true, false], bistable.LockedStates().Select(state => state.IsStable)));
    }

    /// <summary>Z = eᵗ / I and V = I (1 − e⁻ᵗ) jump together, so ∫ Z dV = T − (1 + eᵀ) / 2I.</summary>
    [Fact]
    public void Curves_that_jump_together_match_the_closed_form()
    {
        var pair = GapJunction.Of(PhaseResponse.Of(LimitCycle.Find(new LeakyIntegrateAndFire())), "v");
        Assert.Equal(-2 / Log(3) * (Log(3) - 4.0 / 3), pair.Synchrony, 1e-10);
    }

    private static Shape ShapeOf(JsonNode node) => new((double?)node["A"] ?? 0, (double)node["B"], (double)node["W"], (double)node["a3"]);

    private static ShapeBoundary[] Boundaries(JsonNode known, ShapeParameter parameter) =>
        [.. ShapeOf(known).Boundaries(parameter).Where(boundary => $"{boundary.State}" == (string)known["state"])];
}

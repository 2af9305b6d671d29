using System.Text.Json.Nodes;
using static ModelDsl.Isostables.Tests.Reference;

namespace ModelDsl.Isostables.Tests;

/// <summary>Börgers' responses, given as functions.</summary>
public class StrobeTests
{
    private static readonly JsonNode Data = Read("finite-pulse");

    private static readonly Dictionary<string, Func<double, double, double>> Responses = new()
    {
        ["theta"] = ThetaResponse,
        ["example_1"] = (p, e) => ThetaResponse(p, e) + p * (1 - p) * (1 - p) * e * e,
        ["example_2"] = (p, e) => p * (1 - p) * e - 2 * p * (p - 1) * (p - 1) * (2 * p - 1) * e * e,
        ["theorem_3a"] = (p, e) => -e * double.SinPi(2 * p) / Tau + p * (1 - p) * (1 - p) * e * e,
        ["theorem_3b"] = (p, e) => e * double.SinPi(2 * p) / Tau - p * (1 - p) * (1 - p) * e * e,
    };

    [Theory]
    [InlineData("theta", null)]
    [InlineData("example_1", null)]
    [InlineData("example_2", null)]
    [InlineData("theorem_3a", SynchronyVerdict.StronglyAttracting)]
    [InlineData("theorem_3b", SynchronyVerdict.StronglyRepelling)]
    public void Both_maps_and_the_criterion_match_the_reference(string name, SynchronyVerdict? promised)
    {
        foreach (JsonNode expected in Data[name]["cases"].AsArray())
        {
            var pair = PulsePair.Of(Responses[name], (double)expected["eps"]);
            MatchesCase(expected, pair, 1e-12);
            Within(1e-11, Data[name]["mixed_derivative_at_0_and_1"].Numbers(), [pair.Criterion.AtStart, pair.Criterion.AtEnd]);
            Assert.Equal(promised, pair.Criterion.Verdict);
        }
    }

    [Fact]
    public void The_theta_class_is_exactly_neutral_while_its_linearisation_attracts_weakly()
    {
        PhaseResponse response = ResponseOf(new Theta(), 1e-14);
        foreach (JsonNode expected in Data["theta"]["cases"].AsArray())
        {
            // ε = 2 Δv / √I, and I = 1/4.
            var pair = PulsePair.Of(PulseResponse.Of(response, Theta.Couplings.Kick, (double)expected["eps"] / 4));
            MatchesCase(expected, pair, 1e-12, multiplierTolerance: 1e-10);
            Assert.True(pair.Exact.IsIdentity);
            Assert.Contains("neutral by the exact response, but weakly attracting", Assert.Single(pair.Warnings));
        }
    }

    [Fact]
    public void The_linearised_theta_map_closes_a_lag_by_its_cube()
    {
        foreach (JsonNode row in Data["cubic"].AsArray())
        {
            StrobeMap map = PulsePair.Of(ThetaResponse, (double)row["eps"]).Infinitesimal;
            double Coefficient(double lag) => (map.Next(lag).Value - lag) / Pow(lag, 3);
            Assert.Equal(1, (2 * Coefficient(1e-4) - Coefficient(2e-4)) / (double)row["formula"], 1e-5);
        }
    }

    [Theory]
    [InlineData(0.999, false)]
    [InlineData(1.001, true)]
    public void The_linearised_theta_response_leaves_the_cycle_at_the_reference_strength(double share, bool leaves) =>
        Assert.Equal(leaves, PulsePair.Of(ThetaResponse, share * (double)Data["largest_valid_eps"]).Infinitesimal.BrokenAssumptions.Any(broken => broken.Contains("leaves")));

    [Fact]
    public void A_sine_response_has_synchrony_and_antiphase_as_its_fixed_points()
    {
        IReadOnlyList<StrobeFixedPoint> points = StrobeMap.Of(phase => 0.2 * Sin(Tau * phase) / Tau).FixedPoints;
        Within(1e-9, [0, 1.44, 0.5, 0.64], points.SelectMany(point => new[] { point.Phase, point.Multiplier }));
        Assert.Equal([false, true], points.Select(point => point.IsStable));
    }

    [Fact]
    public void Higher_terms_decide_where_the_multiplier_is_one()
    {
        static SynchronyVerdict Verdict(Func<double, double> g) => StrobeMap.Of(g).Synchrony.Value.Verdict;
        Assert.Equal(SynchronyVerdict.WeaklyRepelling, Verdict(p => 0.1 * p * p * Pow(1 - p, 3)));
        Assert.Equal(SynchronyVerdict.WeaklyAttracting, Verdict(p => -0.1 * p * p * Pow(1 - p, 3)));
        Assert.Equal(SynchronyVerdict.Neutral, Verdict(p => p is > 0.1 and < 0.8 ? 0.3 * (p - 0.1) * (0.8 - p) : 0));
    }

    [Fact]
    public void A_multiplier_too_near_one_for_the_slopes_is_told_by_how_a_lag_changes() =>
        Assert.Equal(SynchronyVerdict.StronglyRepelling, StrobeMap.Of(phase => 1e-6 * Sin(Tau * phase), error: 1e-8 / 3).Synchrony.Value.Verdict);

    [Fact]
    public void Broken_assumptions_and_bad_responses_are_named()
    {
        Assert.Empty(StrobeMap.Of(phase => ThetaResponse(phase, 20)).BrokenAssumptions);
        Assert.Contains("not monotone", StrobeMap.Of(phase => 0.3 * Sin(Tau * phase)).BrokenAssumptions[0]);
        Assert.Contains("g(0) = 0.01 and g(1) = 0", StrobeMap.Of(phase => 0.01 * (1 - phase)).BrokenAssumptions[0]);
        Assert.Contains("finite number", Assert.Throws<ArgumentException>(() => StrobeMap.Of(phase => Log(phase - 0.5))).Message);
        Assert.Contains("strength 0", Assert.Throws<ArgumentException>(() => PulsePair.Of((phase, _) => phase, 0.1)).Message);
    }

    private static double ThetaResponse(double phase, double strength)
    {
        (double sin, double cos) = double.SinCosPi(phase);
        return Atan2(strength * sin * sin, 1 - strength * sin * cos) / PI;
    }

    private static void MatchesCase(JsonNode expected, PulsePair pair, double tolerance, double multiplierTolerance = 1e-12)
    {
        double[] phases = [.. Enumerable.Range(0, 16).Select(k => k / 16.0)];
        foreach ((JsonNode wanted, StrobeMap map) in new[] { (expected["exact"], pair.Exact), (expected["linearised"], pair.Infinitesimal) })
        {
            Within(tolerance, wanted["g"].Numbers(), phases.Select(phase => map.Shift(phase).Value));
            Within(tolerance, wanted["F"].Numbers(), phases.Select(phase => map.Next(phase).Value));
            Assert.Equal((string)wanted["synchrony"], map.Synchrony.Value.Verdict.InWords());
            Assert.Equal((double)wanted["multiplier"], map.Synchrony.Value.Multiplier, multiplierTolerance);
            Assert.Equal((double)wanted["iterate_100_from_0.1"], map.Iterate(0.1, 100)[100], tolerance);
        }

        Assert.Equal((string)expected["exact"]["synchrony"] != (string)expected["linearised"]["synchrony"], pair.VerdictsDiffer);
    }
}

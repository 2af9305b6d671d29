using System.Text.Json.Nodes;
using ModelDsl.Stepping;
using static ModelDsl.Isostables.Tests.Reference;

namespace ModelDsl.Isostables.Tests;

public class PulseTests
{
    [Fact]
    public void The_leaky_cell_matches_its_closed_form_and_fires_at_once()
    {
        foreach (JsonNode expected in Read("finite-pulse")["leaky"].AsArray())
        {
            (double strength, double period) = ((double)expected["eps"], (double)expected["period"]);
            var response = PulseResponse.Of(ResponseOf(new LeakyIntegrateAndFire { I = (double)expected["I"] }, 1e-13), "Kick", strength);
            var pair = PulsePair.Of(response);
            Assert.Equal(period, response.Response.Cycle.Period, 1e-11);
            Within(1e-11, expected["g"].Numbers(), response.Sample(16).Select(outcome => outcome.Shift.Value));
            Within(1e-11, expected["Z"].Numbers().Select(z => strength * z / period), response.Infinitesimal.Sample(16));
            Within(1e-11, [(double)expected["g_left_limit_at_1"], strength * (double)expected["Z_left_limit_at_1"] / period], [pair.Exact.Shift(1).Value, pair.Infinitesimal.Shift(1).Value]);
            Assert.Contains(pair.Warnings, warning => warning.Contains("not 0 at the ends"));
            Assert.Null(pair.Criterion.Verdict);
            if ((double?)expected["fires_at_once_from_phase"] is { } onset)
                Assert.Equal([false, true], response.At([onset - 1e-11, onset + 1e-11]).Select(outcome => outcome.FiresAtOnce));
            else
                Assert.DoesNotContain(response.Sample(64), outcome => outcome.FiresAtOnce);
        }
    }

    [Theory]
    [InlineData(0.9)]
    [InlineData(-6)]
    public void Counted_resets_tell_a_large_advance_from_a_delay(double strength) =>
        Assert.All(PulseResponse.Of(ResponseOf(new LeakyIntegrateAndFire()), "Kick", strength).Sample(16), outcome =>
            Assert.Equal(Min(1 - outcome.Phase, -Log(Max(0, 1 - strength * Pow(3, outcome.Phase) / 1.5)) / Log(3)), outcome.Shift.Value, 1e-10));

    [Fact]
    public void A_pulse_of_a_millionth_still_shows_the_window_in_which_the_cell_fires_at_once() =>
        Assert.Equal(0, PulsePair.Of(PulseResponse.Of(ResponseOf(new LeakyIntegrateAndFire()), "Kick", 1e-6)).Exact.Synchrony.Value.Multiplier, 1e-6);

    /// <summary>The asymptotic phase is θ − (shear / rate) ln r.</summary>
    [Theory]
    [InlineData(0.002, 0.4)]
    [InlineData(0.5, 1.7)]
    public void A_sheared_circle_shifts_by_its_isochrons_however_slowly_it_attracts(double rate, double kick) =>
        Assert.All(PulseResponse.Of(ResponseOf(new Circle { rate = rate, shear = 0.7 * rate }), CouplingRule.Kick("x"), kick).Sample(15), outcome =>
        {
            (double x, double y) = (Cos(Tau * outcome.Phase) + kick, Sin(Tau * outcome.Phase));
            Assert.Equal(IEEERemainder((Atan2(y, x) - 0.7 * Log(double.Hypot(x, y))) / Tau - outcome.Phase, 1), outcome.Shift.Value, 1e-8);
        });

    [Fact]
    public void Silence_and_other_attractors_are_reported_for_the_phases_where_they_happen()
    {
        IReadOnlyList<PulseOutcome> outcomes = PulseResponse.Of(ResponseOf(new Rings()), CouplingRule.Kick("x"), 1.5).Sample(24);
        Assert.Equal(3, outcomes.DistinctBy(outcome => outcome.Fate).Count());
        foreach (PulseOutcome outcome in outcomes)
        {
            double radius = double.Hypot(2 * Cos(Tau * outcome.Phase) + 1.5, 2 * Sin(Tau * outcome.Phase));
            Assert.Equal(radius < 1 ? PulseFate.Silenced : radius > 3 ? PulseFate.OtherAttractor : PulseFate.Returned, outcome.Fate);
            Assert.Equal(outcome.Fate == PulseFate.Returned, outcome.Shift.HasValue);
        }
    }

    [Theory]
    [InlineData("squid", 5)]
    [InlineData("izhikevich", 12)]
    [InlineData("blow-up", 8)]
    public void Shifts_match_the_lasting_change_of_firing_times(string kind, double kick)
    {
        LimitCycle cycle = LimitCycle.Find(IsostableTests.Model(kind));
        foreach (PulseOutcome outcome in PulseResponse.Of(PhaseResponse.Of(cycle), CouplingRule.Kick(cycle.StateNames[0]), kick).At([0.1, 0.45, 0.7, 0.9]))
        {
            Cell cell = cycle.CellAt(outcome.Phase);
            cell.Point[0] += kick;
            var solver = new Solver(null, cell, 1e-14, IntegrationMethod.Automatic);
            solver.AdvanceTo(40 * cycle.Period);
            solver.AdvanceToEvent(1e9);
            Assert.Equal(0, IEEERemainder(cycle.Events[0].Phase - outcome.Phase - solver.Time / cycle.Period - outcome.Shift.Value, 1), 1e-9);
        }
    }

    [Fact]
    public void A_fold_of_the_map_narrower_than_its_grid_is_seen_at_the_end() =>
        Assert.Contains(PulsePair.Of(PulseResponse.Of(ResponseOf(new Izhikevich()), "Kick", 3)).Warnings, warning => warning.Contains("not monotone"));

    [Fact]
    public void A_pulse_too_weak_to_measure_does_not_blame_the_linearisation() =>
        Assert.Contains("within the exact response's error", Assert.Single(PulsePair.Of(PulseResponse.Of(ResponseOf(new Theta()), "Kick", 1e-6)).Warnings));

    [Fact]
    public void A_pulse_during_the_refractory_time_shifts_nothing() =>
        Assert.Equal(0, PulseResponse.Of(ResponseOf(new Refractory()), "Kick", 0.3).At(0.1).Shift.Value, 1e-11);

    [Fact]
    public void A_coupling_without_a_pulse_and_a_strength_that_is_no_number_are_refused()
    {
        PhaseResponse response = ResponseOf(new LeakyIntegrateAndFire());
        Assert.Contains("has no pulse", Assert.Throws<ArgumentException>(() => PulseResponse.Of(response, "Gap", 0.1)).Message);
        Assert.Throws<ArgumentOutOfRangeException>(() => PulseResponse.Of(response, "Kick", double.NaN));
    }
}

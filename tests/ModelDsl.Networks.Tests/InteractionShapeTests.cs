using System.Numerics;
using System.Text.Json.Nodes;

namespace ModelDsl.Networks.Tests;

public class InteractionShapeTests
{
    private static readonly PeriodicCurve Saw = PeriodicCurve.FromPoints([new(0, 0), new(1, 1)]);

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Slopes_amplitudes_and_fits_of_resonate_and_fire_match_the_closed_forms(int index)
    {
        JsonNode known = Cases.Data("resonate-and-fire", index);
        Interaction gap = Cases.Reduce(Cases.Resonator((string)known["reset"] == "soft", 1, -0.5, (double)known["vR"], 1, 0.2), "Gap");
        double period = gap.Response.Cycle.Period;
        PeriodicCurve odd = gap.Terms.OddPart();
        var fit = SineFit.Of(gap.Terms);
        CurvePoint extreme = new[] { odd.Maximum(), odd.Minimum() }.MinBy(point => point.Phase);
        IReadOnlyList<Harmonic> series = gap.Terms.Harmonics(1);

        void Matches(JsonNode expected, double actual) => Assert.Equal((double)expected, actual, 1e-7);
        Matches(known["Hsub_slope_right_of_0"], gap.Terms.Slope(0) / period);
        Matches(known["Hsub_slope_left_of_0"], gap.Terms.LeftSlope(0) / period);
        Matches(known["Hodd_slope_raw"], odd.Slope(0) / period);
        Matches(known["Hodd_slope_raw_at_antiphase"], odd.Slope(0.5) / period);
        Matches(known["Hodd_signed_amplitude"], extreme.Value);
        Matches(known["Hodd_extremum_phase"], extreme.Phase);
        Matches(known["Hspike_jump"], gap.Pulses[0] - gap.Pulses.LeftLimit(0));
        Matches(known["Hspike_odd_slope_raw"], gap.Pulses.OddPart().Slope(0) / period);
        Matches(known["fit"]["Aodd"], fit.Odd);
        Matches(known["fit"]["Aeven"], fit.Even);
        Matches(known["fit"]["beta"], fit.Beta);
        Matches(known["fit"]["fourier_a0"], series[0].Cosine);
        Matches(known["fit"]["fourier_a1"], series[1].Cosine);
        Matches(known["fit"]["fourier_b1"], series[1].Sine);
    }

    [Fact]
    public void A_comparison_that_ties_throughout_at_one_lag_is_still_averaged()
    {
        // At φ = 1/4 the receiver's x is the sender's y. Elsewhere it leads for half the cycle.
        PeriodicCurve h = Cases.Reduce(new StuartLandau(), "Race").H;
        Assert.All([0.1, 0.24, 0.26, 0.8], phase => Assert.Equal(Abs(Sin(PI * (phase - 0.25))) / PI, h[phase], 1e-9));
    }

    [Fact]
    public void A_jump_costs_the_harmonics_no_accuracy() => Assert.All(Saw.Harmonics(300).Skip(1), (term, k) =>
    {
        Assert.Equal(0, term.Cosine, 1e-13);
        Assert.Equal(-1 / (PI * (k + 1)), term.Sine, 1e-13);
    });

    [Theory]
    [InlineData(1e-4)]
    [InlineData(0.3)]
    [InlineData(500)]
    public void A_filter_multiplies_each_harmonic_by_its_transfer_function(double tau)
    {
        const double period = 2, delay = 2.7, width = 4.6;
        (SynapticFilter Filter, Func<Complex, Complex> Transfer)[] filters =
        [
            (SynapticFilter.Exponential(tau), s => 1 / (1 + s * tau)),
            (SynapticFilter.Alpha(tau).Then(SynapticFilter.Delay(delay)), s => Complex.Exp(-s * delay) / ((1 + s * tau) * (1 + s * tau))),
            (SynapticFilter.FromFunction(_ => 1, width), s => (1 - Complex.Exp(-s * width)) / s),
            (SynapticFilter.FromPoints([1, 2, 3], [0, 1, 0]), s => Complex.Exp(-s) * Complex.Pow((1 - Complex.Exp(-s)) / s, 2)),
        ];
        foreach ((SynapticFilter filter, Func<Complex, Complex> transfer) in filters)
        {
            Assert.All(filter.Apply(Saw, period).Harmonics(5).Skip(1), (term, k) =>
            {
                Complex expected = new Complex(0, 1 / (PI * (k + 1))) * transfer(new Complex(0, 2 * PI * (k + 1) / period));
                Assert.Equal(0, (expected - new Complex(term.Cosine, -term.Sine)).Magnitude, 1e-10);
            });
        }
    }

    [Fact]
    public void The_frequency_shift_matches_the_closed_form()
    {
        // T = ln(I / (I − 1)) + pause.
        var response = PhaseResponse.Of(LimitCycle.Find(new Guarded()));
        double squared = Pow(Log(3) + 0.1, 2);
        Assert.Equal(1 / (1.5 * 0.5) / squared, FrequencyShift.Of(response, "I"), 1e-9);
        Assert.Equal(-1 / squared, FrequencyShift.Of(response, "pause"), 1e-9);
    }

    [Theory]
    [InlineData("a", 0.02)]
    [InlineData("c", -65)]
    [InlineData("d", 8)]
    [InlineData("I", 10)]
    public void The_frequency_shift_matches_that_of_neighbouring_cycles(string name, double value)
    {
        double Frequency(double factor)
        {
            var cell = new Izhikevich();
            typeof(Izhikevich).GetField(name).SetValue(cell, value * factor);
            return 1 / LimitCycle.Find(cell, 1e-14).Period;
        }

        double expected = (Frequency(1 + 1e-5) - Frequency(1 - 1e-5)) / (2e-5 * value);
        Assert.Equal(expected, FrequencyShift.Of(PhaseResponse.Of(LimitCycle.Find(new Izhikevich())), name), 1e-6 * Abs(expected));
    }
}

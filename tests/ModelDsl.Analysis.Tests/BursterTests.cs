using System.Numerics;
using MathNet.Numerics.Integration;

namespace ModelDsl.Analysis.Tests;

/// <summary>H of cycles with many spikes or brief jumps, which goes by correlations and not by quadrature at each lag.</summary>
public class BursterTests
{
    private static readonly GaussLegendreRule Rule = new(0, 1, 20);

    /// <summary>A burst of 13 spikes.</summary>
    private static readonly Lazy<PhaseResponse> Smooth = new(() => Response(new LongBurster { r = 0.001 }));

    /// <summary>The values are from SciPy's adjoint and an FFT on 400,000 points.</summary>
    [Fact]
    public void A_square_wave_burster_has_58_locked_states()
    {
        Interaction gap = Interaction.Of(Response(new Pacemaker()), CouplingRule.Diffusive("V"));
        Assert.Equal(3709.404925, gap.Response.Cycle.Period, 1e-4);
        Assert.Equal(58, gap.LockedStates().Count);
        double[] first = [0, 0.007501, 0.016904, 0.018161];
        Assert.All(first.Zip(gap.LockedStates()), pair => Assert.Equal(pair.First, pair.Second.Phase, 5e-6));
        AgreesWithQuadrature(gap, Gap);
    }

    /// <summary>The period is from CVODE, and H from NumPy's FFT of 262,144 samples of the cycle and its response.</summary>
    [Fact]
    public void A_burst_of_99_spikes_has_98_locked_states()
    {
        Interaction gap = Interaction.Of(Response(new LongBurster()), CouplingRule.Diffusive("x"));
        Assert.Equal(3169.275254, gap.Response.Cycle.Period, 1e-4);
        Assert.Equal(98, gap.LockedStates().Count);
        Assert.Equal(-1.98274385, gap.H[0.25], 1e-4);
        Assert.Equal(2.63531682, gap.H[0.5], 1e-4);
        Assert.Equal(11.0814299, gap.H[0.75], 1e-4);
        AgreesWithQuadrature(gap, Gap);
    }

    [Fact]
    public void A_synapse_is_one_product() =>
        AgreesWithQuadrature(Interaction.Of(Smooth.Value, "Sigmoid"), (x, y) => (2 - x) / (1 + Exp(-10 * (y + 0.25))));

    [Fact]
    public void A_sum_of_products_is_found_in_one_expression() =>
        AgreesWithQuadrature(Interaction.Of(Smooth.Value, "Mixed"), (x, y) => (2 - x) * Exp(y) + 0.3 * (y - x) + Sin(2 * x) * y * y);

    [Fact]
    public void A_synapse_may_switch_with_the_sender() =>
        AgreesWithQuadrature(Interaction.Of(Smooth.Value, "Gated"), (x, y) => y > 0 ? 2 - x : 0, Smooth.Value.Cycle["x"].Zeros());

    [Fact]
    public void A_smooth_coupling_need_not_be_a_finite_sum_of_products() =>
        AgreesWithQuadrature(Interaction.Of(Smooth.Value, "Saturating"), (x, y) => Tanh(y - x));

    [Fact]
    public void A_burst_of_resets_has_a_corner_for_each_pair_of_them()
    {
        Interaction gap = Interaction.Of(Response(new Chatterer()), CouplingRule.Diffusive("v"));
        int resets = gap.Response.Cycle.ResetsPerCycle;
        Assert.InRange(resets, 20, 30);
        Assert.Equal(resets * (resets - 1) + 1, gap.H.Corners.Count);
        Assert.Empty(gap.H.Jumps);
        AgreesWithQuadrature(gap, Gap);
    }

    [Fact]
    public void Spikes_that_blow_up_are_averaged() =>
        AgreesWithQuadrature(Interaction.Of(Response(new ExponentialBurster()), CouplingRule.Diffusive("V")), Gap);

    /// <summary>Within 1e-8 of synchrony the two upstrokes overlap, and the drift has three zeros that count as one.</summary>
    [Fact]
    public void Zeros_that_merge_with_synchrony_give_it_their_stability()
    {
        Interaction gap = Interaction.Of(Response(new ExponentialBurster()), CouplingRule.Diffusive("V"));
        Assert.True(Direct(gap.Response, Gap, 1 - 1e-6, []) < Direct(gap.Response, Gap, 1e-6, []));
        Assert.Equal([(0, true), (0.5, false)], gap.LockedStates().Select(state => (state.Phase, state.IsStable)));
        Assert.True(gap.LockedStates()[0].Slope < 0);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(1e4)]
    public void The_jumps_of_a_stiff_cycle_are_not_missed(double mu) =>
        AgreesWithQuadrature(Interaction.Of(Response(new VanDerPol { mu = mu }), CouplingRule.Diffusive("x")), Gap);

    [Theory]
    [InlineData(true, 0.01)]
    [InlineData(true, 0.002)]
    [InlineData(false, 0.002)]
    [InlineData(false, 0.0005)]
    public void The_pulses_of_a_short_or_a_long_burst_add_up(bool hasResets, double rate)
    {
        PhaseResponse response = Response(hasResets ? new Chatterer { a = rate, d = 100 * rate } : new LongBurster { r = rate });
        LimitCycle cycle = response.Cycle;
        PeriodicCurve z = response.Components[0], h = Interaction.Of(response, CouplingRule.Kick(cycle.StateNames[0])).H;
        Assert.InRange(h.Error, 0, 1e-7 * h.Size);
        Assert.Equal(cycle.ResetsPerCycle * (cycle.ResetsPerCycle - 1) + (hasResets ? 1 : 0), h.Jumps.Count);
        double Added(double lag) => cycle.Events.Sum(spike => z[spike.Phase - lag]) / cycle.Period;
        Assert.All(Lags(h, 200), lag => Assert.Equal(Added(lag), h[lag], h.Error / 100));
    }

    [Theory]
    [InlineData(1e-10)]
    [InlineData(1e-3)]
    [InlineData(1)]
    public void A_filter_of_any_width_divides_each_harmonic_by_its_transfer_function(double tau)
    {
        PeriodicCurve h = Interaction.Of(Smooth.Value, CouplingRule.Diffusive("x")).H;
        IReadOnlyList<Harmonic> plain = h.Harmonics(40);
        Assert.All(SynapticFilter.Exponential(tau).Apply(h, 1).Harmonics(40), (term, k) =>
        {
            Complex expected = new Complex(plain[k].Cosine, -plain[k].Sine) / new Complex(1, 2 * PI * k * tau);
            Assert.Equal(0, (expected - new Complex(term.Cosine, -term.Sine)).Magnitude, 1e-10 * h.Size);
        });
    }

    [Fact]
    public void A_coupling_that_is_0_on_the_cycle_is_neutral() => Assert.True(Interaction.Of(Smooth.Value, "Silent").IsNeutral);

    [Theory]
    [InlineData(1e12, 1e-12)]
    [InlineData(1e-12, 1e12)]
    [InlineData(1e-12, 1e-12)]
    [InlineData(1e12, 1e12)]
    public void Units_change_no_locked_state(double size, double pace)
    {
        static void Same(PhaseResponse expected, PhaseResponse actual, CouplingRule rule)
        {
            IReadOnlyList<LockedState> wanted = Interaction.Of(expected, rule).LockedStates();
            IReadOnlyList<LockedState> found = Interaction.Of(actual, rule).LockedStates();
            Assert.Equal(wanted.Select(state => state.IsStable), found.Select(state => state.IsStable));
            Check.Values([.. wanted.Select(state => state.Phase)], [.. found.Select(state => state.Phase)], 1e-8);
        }

        PhaseResponse smooth = Response(new LongBurster { r = 0.001, size = size, pace = pace, x = -size, y = -5 * size, z = 2 * size });
        PhaseResponse hybrid = Response(new Chatterer { size = size, pace = pace, v = -65 * size, u = -13 * size });
        Same(Smooth.Value, smooth, CouplingRule.Diffusive("x"));
        Same(Smooth.Value, smooth, CouplingRule.Kick("x"));
        Same(Response(new Chatterer()), hybrid, CouplingRule.Diffusive("v"));
        Same(Response(new Chatterer()), hybrid, CouplingRule.Kick("v"));
    }

    private static double Gap(double self, double other) => other - self;

    private static PhaseResponse Response(IModel model) => PhaseResponse.Of(LimitCycle.Find(model));

    /// <summary>Seeded lags, in turn: anywhere, in any piece however narrow, and just beside a corner or synchrony.</summary>
    private static IEnumerable<double> Lags(PeriodicCurve h, int rounds)
    {
        var random = new Random(12);
        for (int round = 0; round < rounds; round++)
        {
            int piece = random.Next(h.PieceCount);
            double corner = h.Corners.Count > 0 ? h.Corners[random.Next(h.Corners.Count)] : 0;
            yield return random.NextDouble();
            yield return h.Breaks[piece] + random.NextDouble() * h.Width(piece);
            yield return (1 + corner + (round % 2 * 2 - 1) * Pow(10, -2 - 7 * random.NextDouble())) % 1;
        }
    }

    /// <summary>H is within its stated error of the integral, and within 1e-9 of its size whatever it states.</summary>
    private static void AgreesWithQuadrature(
        Interaction interaction, Func<double, double, double> coupling, IReadOnlyList<double> switches = null)
    {
        PeriodicCurve h = interaction.H;
        double allowed = Min(h.Error, 1e-9 * h.Size);
        Assert.All(Lags(h, 5), lag => Assert.Equal(Direct(interaction.Response, coupling, lag, switches ?? []), h[lag], allowed));
    }

    /// <summary>H at one lag for a coupling of the first state, by Gauss's rule between every two steps of either cell.</summary>
    private static double Direct(PhaseResponse response, Func<double, double, double> coupling, double lag, IReadOnlyList<double> switches)
    {
        PeriodicCurve z = response.Components[0], x = response.Cycle.States[0];
        double[] breaks = [.. z.Breaks, .. x.Breaks, .. switches];
        double[] cuts = [.. breaks.Concat(breaks.Select(phase => (phase - lag + 1) % 1)).Distinct().Order()];
        (double[] nodes, double[] weights) = (Rule.Abscissas, Rule.Weights);
        double Integrand(double phase) => z[phase] * coupling(x[phase], x[phase + lag]);
        double Part(double from, double to) => (to - from) * nodes.Select((s, j) => weights[j] * Integrand(from + s * (to - from))).Sum();
        return cuts.Zip(cuts.Skip(1), Part).Sum();
    }
}

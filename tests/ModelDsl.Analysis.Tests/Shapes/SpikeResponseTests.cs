using System.Numerics;
using System.Text.Json.Nodes;

namespace ModelDsl.Analysis.Tests;

public class SpikeResponseTests
{
    private static readonly JsonNode Known = Check.Data("spike-response");

    [Fact]
    public void Pairs_have_the_known_states_and_no_others() => Assert.All(Known["pairs"].AsArray(), known =>
    {
        SpikeResponseNetwork pair = Network(known);
        IReadOnlyList<SpikeLockedState> states = pair.LockedStates();
        Assert.Equal(known["states"].AsArray().Count, states.Count);
        foreach ((JsonNode expected, SpikeLockedState state) in known["states"].AsArray().Zip(states))
        {
            Assert.Equal((double)expected["phi"], state.Phases[1], 1e-10);
            Assert.Equal((double)expected["G_slope"], pair.G(state.Period).Slope(state.Phases[1]), 1e-7);
            Agree(expected, state);
        }
    });

    [Fact]
    public void Networks_have_the_known_states_and_no_others() => Assert.All(Known["networks"].AsArray(), known =>
    {
        IReadOnlyList<SpikeLockedState> states = Network(known).LockedStates();
        SpikeLockedState Find(JsonNode expected)
        {
            double[] phases = [.. Check.Numbers(expected["phases"]).Zip(Check.Numbers(expected["sizes"]), (phase, size) => Enumerable.Repeat(phase, (int)size)).SelectMany(cells => cells)];
            return Assert.Single(states, state => phases.Zip(state.Phases).All(cell => Abs(cell.First - cell.Second) < 1e-10));
        }

        JsonArray near = known["nearSynchrony"]?.AsArray() ?? [];
        Assert.Equal(known["states"].AsArray().Count + near.Count, states.Count);
        Assert.All(known["states"].AsArray(), expected => Agree(expected, Find(expected)));
        Assert.All(near, expected => Assert.Equal((double)expected["T"], Find(expected).Period, 1e-10));
    });

    /// <summary>By Liouville's formula their product is exp(−2 (1 + α + β) T), times (v′ + 1) / v′ for each reset.</summary>
    [Fact]
    public void No_multiplier_is_missing()
    {
        SpikeLockedState synchrony = new SpikeResponseNetwork(SpikeKernels.IntegrateAndFire(2, 0.5), [1.2, 1.2], 0.2).LockedStates()[0];
        double period = synchrony.Period, slope = 0.2 + 0.2 * (1 / (Exp(period / 2) - 1) - 1 / (Exp(2 * period) - 1));
        Check.Relative(Exp(-7 * period) * Pow(1 + 1 / slope, 2), synchrony.Multipliers.Aggregate(Complex.Multiply).Real, 1e-10);
    }

    [Fact]
    public void Locking_ends_where_and_how_it_is_known_to() => Assert.All(Known["limits"].AsArray(), known =>
    {
        LockingLimit limit = Network(known).LockingLimit();
        Assert.Equal((double)known["difference"], limit.Difference, 1e-10);
        Assert.Equal((double)known["phi"], limit.State.Phases[1], 1e-6);
        Assert.Equal((double)known["T"], limit.State.Period, 1e-6);
        Assert.Equal((string)known["lostBy"], $"{limit.LostBy}");
        Assert.Equal(0, (ComplexOf(known["multiplier"]) - limit.State.Leading.Value).Magnitude, 1e-6);
    });

    [Fact]
    public void A_state_just_short_of_its_fold_is_found_and_is_stable_though_G_falls()
    {
        var pair = new SpikeResponseNetwork(SpikeKernels.IntegrateAndFire(4, 0.5, saturating: true), [1.516592735177, 1.483407264823], -0.5);
        Assert.Equal([true, false], pair.LockedStates().Select(state => state.IsStable));
        SpikeLockedState stable = pair.LockedStates()[0];
        Assert.Equal(0.1666512197102, stable.Phases[1], 1e-6);
        Assert.Equal(0.9994886795934, stable.Leading.Value.Real, 1e-6);
        Assert.Equal(-0.0002177840586217, pair.G(stable.Period).Slope(stable.Phases[1]), 1e-6);
    }

    [Fact]
    public void Suppression_has_the_known_boundary() => Assert.All(Known["suppression"].AsArray(), known =>
    {
        Suppression found = Network(known).Suppression();
        Assert.Equal((double)known["T"], found.Period, 1e-10);
        Assert.Equal((double)known["critical"], found.CriticalDrive, 1e-10);
        Assert.Equal((double)known["peak"], found.PeakTime, 1e-6);
    });

    [Fact]
    public void With_self_inhibition_and_an_instant_rise_suppression_follows_equation_5_11()
    {
        Suppression found = new SpikeResponseNetwork(SpikeKernels.IntegrateAndFire(1e12, 0.5, saturating: true), [1.5, 1], -0.5, selfCoupled: true).Suppression();
        Assert.Equal(2 * Log(1 + Sqrt(2)), found.Period, 1e-10);
        Assert.Equal(2.5 - 1 / (1 - Exp(-found.Period)), found.CriticalDrive, 1e-10);
    }

    [Fact]
    public void Harmonic_states_are_the_known_ones() => Assert.All(Known["harmonic"].AsArray(), known =>
    {
        double[][] times = [.. known["times"].AsArray().Select(Check.Numbers)];
        SpikeLockedState state = Assert.Single(Network(known).HarmonicStates(times[0].Length, times[1].Length), state => Abs(state.Period - (double)known["T"]) < 1e-9);
        Assert.Equal(times.SelectMany(train => train), state.SpikeTimes.SelectMany(train => train), (a, b) => Abs(a - b) < 1e-9);
        Agree(known, state);
    });

    [Theory]
    [InlineData(0)]
    [InlineData(1e-13)]
    [InlineData(-1e-10)]
    public void Kernels_are_right_where_rates_coincide(double gap) => Assert.All([1e-3, 0.7, 9], t =>
    {
        Assert.Equal(t * Exp(-t) - (Exp(-t) - Exp(-4 * t)) / 3, SpikeKernels.IntegrateAndFire(4, 1 + gap).Synapse(t), 1e-10);
        Assert.Equal(t * t / 2 * Exp(-t), SpikeKernels.IntegrateAndFire(1 + gap, 1 - gap, unitArea: true).Synapse(t), 1e-10);
        Assert.Equal(9 * (Exp(-t) - (1 + 2 * t) * Exp(-3 * t)) / 4, SpikeKernels.IntegrateAndFire(3 + gap, 3, unitArea: true).Synapse(t), 1e-10);
    });

    [Fact]
    public void Equal_rates_make_no_current_and_nearly_equal_ones_lock_as_the_alpha_function_does()
    {
        static IReadOnlyList<SpikeLockedState> States(double rise, bool unitArea, double strength) =>
            new SpikeResponseNetwork(SpikeKernels.IntegrateAndFire(rise, 5, unitArea: unitArea), [1.3, 1.3], strength).LockedStates();

        Assert.Equal([(0, false), (0.5, false)], States(5, false, -0.5).Select(state => (state.Phases[1], state.IsStable)));
        Assert.Equal(Log(1.3 / 0.3), States(5, false, -0.5)[0].Period, 1e-13);
        Assert.Equal([true, false, true, false], States(5, true, -1e-7).Select(state => state.IsStable));
        Assert.Equal([true, false, true, false], States(5 + 1e-7, false, -0.5).Select(state => state.IsStable));
        Assert.Equal(States(5, true, -1e-7)[1].Phases[1], States(5 + 1e-7, false, -0.5)[1].Phases[1], 1e-6);
    }

    [Theory]
    [InlineData(false, 2)]
    [InlineData(true, 2)]
    [InlineData(false, 3)]
    public void Given_kernels_lock_as_the_built_in_ones_do_with_no_false_multiplier(bool asTables, int cells)
    {
        var builtIn = SpikeKernels.IntegrateAndFire(4, 0.5);
        double[] times = [.. Enumerable.Range(0, 3001).Select(k => 60 * Pow(k / 3000.0, 2))], drives = [.. Enumerable.Repeat(1.5, cells)];
        SpikeKernel Kernel(Func<double, double> kernel) => asTables ? SpikeKernel.FromTable(times, times.Select(kernel)) : SpikeKernel.FromFunction(kernel, 100);

        var given = SpikeKernels.Of(Kernel(t => -Exp(-t)), Kernel(t => 2 * (Exp(-t / 2) - Exp(-t)) + (Exp(-4 * t) - Exp(-t)) / 3));
        IReadOnlyList<SpikeLockedState> expected = new SpikeResponseNetwork(builtIn, drives, -0.5).LockedStates(), found = new SpikeResponseNetwork(given, drives, -0.5).LockedStates();
        Assert.Equal(expected.Select(state => state.IsStable), found.Select(state => state.IsStable));
        Assert.All(expected.Zip(found), states =>
        {
            Assert.Equal(states.First.Phases, states.Second.Phases, (a, b) => Abs(a - b) < 1e-8);
            Assert.InRange(states.Second.MultiplierFloor, 0, 0.5);
            Assert.Equal(states.First.Multipliers.Where(value => value.Magnitude > states.Second.MultiplierFloor), states.Second.Multipliers,
                (a, b) => (a - b).Magnitude < (a.Magnitude > 1.3 * states.Second.MultiplierFloor ? 1e-5 : 1e-2) * a.Magnitude);
        });
    }

    /// <summary>Kernels that end within two periods leave a map of one period, with the multiplier (η′ − Jε′) / (η′ + Jε′) at synchrony.</summary>
    [Fact]
    public void A_type_II_kernel_lets_excitation_synchronise()
    {
        var reset = SpikeKernel.FromFunction(t => -Pow(1 - t / 3, 2), 3);
        var synapse = SpikeKernel.FromFunction(t => double.SinPi(2 * t / 3) * double.SinPi(t / 3) * -t, 3);
        SpikeLockedState synchrony = new SpikeResponseNetwork(SpikeKernels.Of(reset, synapse), [1.2, 1.2], 0.02).LockedStates()[0];
        double period = synchrony.Period, pull = 0.02 * synapse.Slope(period);
        Assert.Equal(1, 1.2 + reset[period] + 0.02 * synapse[period], 1e-12);
        Assert.Equal((reset.Slope(period) - pull) / (reset.Slope(period) + pull), synchrony.Leading.Value.Real, 1e-9);
        Assert.True(synchrony.IsStable);
    }

    private static SpikeResponseNetwork Network(JsonNode known) =>
        new(SpikeKernels.IntegrateAndFire((double)known["alpha"], (double)known["beta"], (bool)known["saturating"]), Check.Numbers(known["I"]), (double)known["J"]);

    private static Complex ComplexOf(JsonNode pair) => new((double)pair[0], (double)pair[1]);

    private static void Agree(JsonNode expected, SpikeLockedState state)
    {
        Assert.Equal((double)expected["T"], state.Period, 1e-10);
        Assert.Equal(((bool)expected["realisable"], (bool?)expected["stable"] ?? false), (state.IsRealisable, state.IsStable));
        List<Complex> left = [.. state.Multipliers];
        Assert.Equal(state.IsRealisable, left.Remove(1));
        Complex[] known = [.. expected["multipliers"]?.AsArray().Select(ComplexOf) ?? []];
        foreach (Complex multiplier in known)
        {
            Complex nearest = left.MinBy(value => (value - multiplier).Magnitude);
            Assert.Equal(0, (nearest - multiplier).Magnitude, 1e-7);
            left.Remove(nearest);
        }

        Assert.DoesNotContain(left, value => value.Magnitude > known[^1].Magnitude + 1e-7);
    }
}

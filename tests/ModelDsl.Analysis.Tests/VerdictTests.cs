namespace ModelDsl.Analysis.Tests;

public class VerdictTests
{
    private static readonly Dictionary<string, IModel> Models = new()
    {
        ["silent neuron"] = new Izhikevich { I = 0 },
        ["silent squid"] = new HodgkinHuxley { I = 2 },
        ["stiff rest"] = new HodgkinHuxley { I = -30 },
        ["leak below threshold"] = new LeakyIntegrateAndFire { I = 0.9 },
        ["leak at rheobase"] = new LeakyIntegrateAndFire { I = 1 },
        ["no motion"] = new Runaway(),
        ["unstable rest"] = new VanDerPol { x = 0 },
        ["damped"] = new Spring { damping = 0.01 },
        ["barely damped"] = new Spring { damping = 1e-6 },
        ["at a Hopf point"] = new Spring { cubic = 1 },
        ["ball"] = new Ball(),
        ["relay"] = new Relay(),
        ["blow-up"] = new Runaway { square = 1 },
        ["exponential"] = new Runaway { linear = 1 },
        ["drift"] = new Runaway { steady = 1 },
        ["angle"] = new Runaway { steady = 2, ripple = 1 },
        ["pole"] = new Pole(),
        ["damped relay"] = new DampedRelay(),
        ["growing spiral"] = new Spring { damping = -1e-4 },
        ["chaos"] = new Rossler(),
        ["chaotic spikes"] = new Izhikevich { a = 0.2, b = 2, c = -56, d = -16, I = -99 },
        ["torus"] = new Torus(),
        ["forced"] = new Forced(),
    };

    [Theory]
    [InlineData("silent neuron", DynamicsStatus.Equilibrium, "v = -70, u = -14")]
    [InlineData("silent squid", DynamicsStatus.Equilibrium, "Raise the drive")]
    [InlineData("stiff rest", DynamicsStatus.Equilibrium, "V = -154")]
    [InlineData("leak below threshold", DynamicsStatus.Equilibrium, "v = 0.9")]
    [InlineData("leak at rheobase", DynamicsStatus.Equilibrium, "v = 1")]
    [InlineData("no motion", DynamicsStatus.Equilibrium, "x = 1")]
    [InlineData("unstable rest", DynamicsStatus.Equilibrium, "is unstable")]
    [InlineData("damped", DynamicsStatus.Equilibrium, "comes to rest")]
    [InlineData("barely damped", DynamicsStatus.Equilibrium, "dying away")]
    [InlineData("at a Hopf point", DynamicsStatus.Equilibrium, "dying away")]
    [InlineData("ball", DynamicsStatus.Zeno, "'Floor'")]
    [InlineData("relay", DynamicsStatus.Sliding, "t = 0.5")]
    [InlineData("blow-up", DynamicsStatus.Diverged, "'x'")]
    [InlineData("exponential", DynamicsStatus.Diverged, "'x'")]
    [InlineData("drift", DynamicsStatus.Diverged, "'x'")]
    [InlineData("angle", DynamicsStatus.Diverged, "If it is an angle")]
    [InlineData("pole", DynamicsStatus.Failed, "singular")]
    [InlineData("damped relay", DynamicsStatus.Equilibrium, "dying away")]
    [InlineData("growing spiral", DynamicsStatus.Diverged, "grows without bound")]
    [InlineData("chaos", DynamicsStatus.Aperiodic, "chaotic")]
    [InlineData("chaotic spikes", DynamicsStatus.Aperiodic, "chaotic")]
    [InlineData("torus", DynamicsStatus.Aperiodic, "quasiperiodic")]
    [InlineData("forced", DynamicsStatus.Failed, "no autonomous cycle")]
    public void A_model_without_a_cycle_gets_its_verdict(string model, DynamicsStatus status, string words)
    {
        var verdict = Assert.Throws<DynamicsException>(() => LimitCycle.Find(Models[model]));
        Assert.Contains(words, verdict.Message);
        Assert.Equal(status, verdict.Status);
    }

    [Fact]
    public void A_counter_is_no_part_of_the_cycle()
    {
        var cycle = LimitCycle.Find(new SpikeCounter());
        Check.Relative(Log(2), cycle.Period, 1e-11);
        Assert.Equal(["count"], cycle.Ignored);
    }

    [Fact]
    public void A_family_of_cycles_has_a_period_but_no_phase_response()
    {
        Check.Relative(2 * PI, LimitCycle.Find(new Spring()).Period, 1e-10);
        foreach (IModel model in new IModel[] { new Spring(), new PredatorAndPrey() })
        {
            var cycle = LimitCycle.Find(model);
            Assert.Equal(model is Spring ? 1 : 2, cycle.States[0][0], 1e-7);
            Assert.Contains("does not attract", Assert.Single(cycle.Warnings));
            Assert.Contains("second multiplier of 1", Assert.Throws<DynamicsException>(() => PhaseResponse.Of(cycle)).Message);
        }
    }

    [Fact]
    public void A_guess_near_no_cycle_fails_in_words() =>
        Assert.Contains("finds no cycle", Assert.Throws<DynamicsException>(() => LimitCycle.Near(new Spring { damping = 0.1 }, 6)).Message);

    [Fact]
    public void Bad_arguments_name_their_cause()
    {
        Assert.Contains("'I'", Assert.Throws<ArgumentException>(() => LimitCycle.Find(new Izhikevich { I = double.NaN })).Message);
        Assert.Throws<ArgumentOutOfRangeException>(() => LimitCycle.Find(new Izhikevich(), tolerance: 0));
        var response = PhaseResponse.Of(LimitCycle.Find(new Izhikevich()));
        Assert.Contains("Gap, Kick", Assert.Throws<ArgumentException>(() => Interaction.Of(response, "Kik")).Message);
        Assert.Contains("v, u", Assert.Throws<ArgumentException>(() => Interaction.Of(response, CouplingRule.Diffusive("V"))).Message);
    }
}

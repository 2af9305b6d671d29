namespace ModelDsl.Continuation.Tests;

public class ShootingTests
{
    public static TheoryData<string, string> Parameters => new()
    {
        { "burst", "a" }, { "burst", "c" }, { "burst", "d" }, { "refractory", "refractoryTime" }, { "refractory", "vReset" },
        { "switch", "edge" }, { "stiff", "mu" }, { "squid", "gNa" }, { "pulses", "strength" },
    };

    [Theory, MemberData(nameof(Parameters))]
    public void The_Jacobians_column_for_a_parameter_matches_differences_of_the_residual(string name, string parameter)
    {
        var cycle = LimitCycle.Find(Model(name));
        var anchor = cycle.Orbit.Anchor();
        var family = new ModelFamily(anchor, [(Names.Parameter(cycle.Layout, parameter), 1)], 1e-13, CancellationToken.None);
        ShootingCycle shot = ShootingProblem.From(family, anchor, cycle.Period);

        double h = 1e-6 * Max(Abs(shot.Parameter), 0.01);
        double[] Residual(double change) => shot.At([.. shot.Unknowns[..^1], shot.Parameter + change]).Residual;
        IEnumerable<double> Slopes(double by) => Residual(by).Zip(Residual(-by), (above, below) => (above - below) / (2 * by));
        double[] expected = [.. Slopes(h / 2).Zip(Slopes(h), (fine, coarse) => (4 * fine - coarse) / 3)];
        double[] column = [.. shot.Jacobian.Chunk(shot.Unknowns.Length).Select(row => row[^1])];
        Assert.All(expected.Zip(column), pair => Assert.Equal(pair.First, pair.Second, 1e-5 * expected.Max(Abs)));
    }

    [Fact]
    public void The_frequency_shift_of_a_network_counts_its_pulses()
    {
        double Frequency(double strength) => 1 / LimitCycle.Find(Pair(strength), 1e-14).Period;
        double shift = FrequencyShift.Of(PhaseResponse.Of(LimitCycle.Find(Pair(0.2))), "strength");

        Assert.Equal((Frequency(0.2 + 1e-5) - Frequency(0.2 - 1e-5)) / 2e-5, shift, 1e-7);
    }

    [Fact]
    public void A_parameter_that_parts_simultaneous_spikes_has_no_frequency_shift()
    {
        var response = PhaseResponse.Of(LimitCycle.Find(new Twins()));

        // T = ln(I / (I − 1)).
        Assert.Equal(0.5 / Pow(Log(2), 2), FrequencyShift.Of(response, "I"), 1e-10);
        Assert.Contains("one instant", Assert.Throws<DynamicsException>(() => FrequencyShift.Of(response, "second")).Message);
    }

    [Fact]
    public void A_branch_starts_where_its_equations_end()
    {
        Branch branch = Branch.Follow(new Rooted(), "p", 0, 1);

        Assert.Equal(1, branch.Cycles[^1].Value);
        Assert.All(branch.Cycles, cycle => Assert.Equal(1 / (1 + Pow(cycle.Value, 1.5)), cycle.Period, 1e-10));
    }

    [Fact]
    public void Each_cycle_of_a_branch_gives_its_phase_response()
    {
        Branch branch = Branch.Follow(new Bautin { b = 1, c = 1 }, "mu", 1, -1);

        BranchCycle[] regular = [.. branch.Cycles.Except(branch.Bifurcations.Select(at => at.Cycle)).Where(at => at.Maxima[0] > 0.1)];
        Assert.Contains(regular, at => !at.IsStable);
        Assert.All(regular, at =>
        {
            // At the peak of x the motion is along y, at the speed r (1 + 0.3 r²).
            double r = at.Maxima[0];
            LimitCycle cycle = at.ToLimitCycle();
            Assert.Equal(at.IsStable, cycle.IsStable);
            Assert.Equal(1 / (r * (1 + 0.3 * r * r)), PhaseResponse.Of(cycle)["y"][0], 1e-6);
        });
        Assert.Equal(DynamicsStatus.Equilibrium, Assert.Throws<DynamicsException>(() => branch.Cycles[^1].ToLimitCycle()).Status);
    }

    private static IModel Model(string name) => name switch
    {
        "burst" => new Izhikevich { c = -50, d = 2 },
        "refractory" => new Refractory { vReset = 0.2 },
        "switch" => new Wall { mu = 2 },
        "stiff" => new VanDerPol { mu = 100 },
        "squid" => new HodgkinHuxley(),
        _ => Pair(0.2),
    };

    private static IModel Pair(double strength) =>
        new Network([new Synaptic(), new Synaptic { v = 0.5 }], CouplingRule.Named("Alpha"), Topology.AllToAll(2), strength).AsModel();
}

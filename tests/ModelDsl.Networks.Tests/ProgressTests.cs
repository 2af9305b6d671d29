namespace ModelDsl.Networks.Tests;

public class ProgressTests
{
    private static readonly SpikeKernels Kernels = SpikeKernels.IntegrateAndFire(4, 1);
    private static readonly PhaseNetwork Rotors = new(Cases.Sine, Topology.Ring(4), [1, 1.01, 1.02, 1.03], 1);

    public static TheoryData<string> Tasks =>
    [
        "phase locks", "critical strength", "reduction", "starting phases", "pair", "pair comparison", "pulses",
        "equal spikes", "unequal spikes", "clusters", "harmonics", "locking limit", "solver",
    ];

    [Theory]
    [MemberData(nameof(Tasks))]
    public void Progress_rises_to_one(string task)
    {
        var shares = new Shares();
        Run(task, shares, CancellationToken.None);

        Assert.InRange(shares[0], 0, 1);
        Assert.Equal(shares.Order(), shares);
        Assert.Equal(1, shares[^1]);
    }

    [Theory]
    [MemberData(nameof(Tasks))]
    public void The_work_stops_after_the_report_at_which_it_is_cancelled(string task)
    {
        using var source = new CancellationTokenSource();
        var shares = new Shares(source.Cancel);

        Assert.Throws<OperationCanceledException>(() => Run(task, shares, source.Token));
        Assert.True(Assert.Single(shares) < 1);
    }

    [Fact]
    public void A_cancelled_network_can_be_asked_again()
    {
        Network network = Unequal();
        var cancelled = new CancellationToken(canceled: true);

        Assert.Throws<OperationCanceledException>(() => network.Simulate(10, cancellation: cancelled));
        Assert.Equal(1 / Log(3), network.Reduce().Frequencies[0], 1e-9);
        Assert.Throws<OperationCanceledException>(() => Rotors.LockedStateNear(new double[4], cancelled));
        Assert.Throws<OperationCanceledException>(() => new Sweep(new VanDerPol(), [new SweepAxis("mu", 1, 2, 2)]).At(0, cancelled));
    }

    [Fact]
    public void A_cancelled_solver_goes_on_and_loses_no_event()
    {
        Solver solver = new LeakyIntegrateAndFire { I = 1.5 }.CreateSolver();

        Assert.Throws<OperationCanceledException>(() => solver.AdvanceToEvent(100, new CancellationToken(canceled: true)));
        Assert.True(solver.AdvanceToEvent(100, CancellationToken.None));
        Assert.Equal(Log(3), solver.Time, 1e-9);
    }

    private static Network Unequal() => Cases.Pair(new LeakyIntegrateAndFire { I = 1.5 }, new LeakyIntegrateAndFire { I = 1.6 }, "Kick", 0.01);

    private static object Run(string task, IProgress<double> progress, CancellationToken cancellation)
    {
        if (task == "solver")
        {
            new VanDerPol().CreateSolver().AdvanceTo(3000, progress, cancellation);
            return null;
        }

        SpikeResponseNetwork Spiking(params double[] drives) => new(Kernels, drives, -0.1);
        Interaction Leaky() => Cases.Reduce(new LeakyIntegrateAndFire(), "Kick");
        Network Scattered() =>
            new([new VanDerPol { x = 2, y = 0 }, new VanDerPol { x = 1e-9, y = 0 }], CouplingRule.Diffusive("x"), Topology.AllToAll(2), 0.01);
        return task switch
        {
            "phase locks" => Rotors.LockedStates(progress, cancellation),
            "critical strength" => Rotors.CriticalStrength(progress, cancellation),
            "reduction" => Unequal().Reduce(progress, cancellation),
            "starting phases" => Scattered().StartingPhases(progress, cancellation),
            "pair" => FullPair.LockedStates(Leaky(), 0.05, progress, cancellation),
            "pair comparison" => PairComparison.Of(Leaky(), 0.05, 0.05, progress, cancellation),
            "pulses" => PulseResponse.Of(Leaky().Response, "Kick", 0.05, cancellation).Sample(5000, progress),
            "equal spikes" => Spiking(2, 2, 2, 2).LockedStates(progress, cancellation),
            "unequal spikes" => Spiking(2, 2.001, 2.002).LockedStates(progress, cancellation),
            "clusters" => Spiking(2, 2, 2).ClusterStates([1, 1, 1], progress, cancellation),
            "harmonics" => Spiking(3, 1.8).HarmonicStates(2, 1, progress, cancellation),
            _ => Spiking(2, 2).LockingLimit(progress, cancellation),
        };
    }

    private sealed class Shares(Action onReport = null) : List<double>, IProgress<double>
    {
        public void Report(double value)
        {
            Add(value);
            onReport?.Invoke();
        }
    }
}

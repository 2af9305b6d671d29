using static Gallery.Drawing;

namespace Gallery;

internal static class Chow
{
    private const double Drive = 1.5, Inhibition = 0.5, Rise = 4, Decay = 0.5;

    public static Paper Paper { get; } = new(
        "chow", "Chow", "\"Phase-locking in weakly heterogeneous neuronal networks\" (1998).", [FourStates, LockingCondition, Limits]);

    private static Result FourStates()
    {
        static FullRun Run(char panel, params Setting[] changes)
        {
            return SampleNetwork($"chow-{panel}", changes).Run(NetworkPart.Full, tolerance: 1e-8).Full!;
        }

        static string State(FullRun run) => run.State switch
        {
            NetworkState.Unlocked => "asynchrony",
            NetworkState.Suppressed => "suppression",
            _ => $"{run.Ratio} locking",
        };

        static RasterPlot Last(char panel, FullRun run, double span) =>
            Raster($"interneurons-{panel}", $"{panel}: {State(run)}", "time (ms)", run, run.Times[^1] - span, run.Times[^1]);

        FullRun a = Run('a'), b = Run('b'), c = Run('c'), d = Run('d');
        return new(
            "The four states (figure 1)",
            $"Two unequal interneurons inhibit each other and themselves. The synapse's rise rate is {SampleNetwork("chow-c").Model["rise"]} per ms, which is fitted: the printed rate, 1, gives only the first two panels.",
            [Last('a', a, 100), Last('b', b, 200), Last('c', c, 100), Last('d', d, 200)],
            [
                Claim.Words("Panel a", "asynchrony", State(a)),
                new("Panel b", "near-synchrony", $"{State(b)} with order parameter {b.Order:F3}", b is { State: NetworkState.Locked, Order: > 0.9 }),
                new("Panel c", "harmonic locking", State(c), c.State == NetworkState.Harmonic),
                Claim.Words("Panel d", "suppression", State(d)),
                Unfitted(Run('c', new Setting("rise", "1")), Run('d', new Setting("rise", "1"))),
            ]);

        static Claim Unfitted(FullRun c, FullRun d) =>
            new("Panels c and d at the printed rise rate", "harmonic locking and suppression", $"{State(c)} and {State(d)}", (c.State, d.State) is (NetworkState.Harmonic, NetworkState.Suppressed))
            {
                Cause = "Appendix A does not give the figure; no misprint has been identified",
            };
    }

    private static Result LockingCondition()
    {
        static LinePlot Plot(string name, string title, double difference, bool saturating)
        {
            SpikeResponseNetwork pair = Pair(difference, saturating: saturating);
            ILookup<bool, SpikeLockedState> roots = pair.LockedStates().ToLookup(state => state.IsRealisable);
            return OverPhase(name, title, "drive", "phase φ of the second cell's spike")
                .Graph("G(φ)", Even(0, 1, 101), phase => pair.Balance(phase)[0].G).Line("I₁ − I₂", [0, 1], [difference, difference])
                .States(roots[true].Select(state => (state.Phases[1], difference, state.IsStable)))
                .Points("a cell would fire earlier", roots[false].Select(state => (state.Phases[1], difference)), Marker.Diamond);
        }

        const double Period = 2;
        static double Train(double rate, double phase) => (Exp(rate * (phase - 1) * Period) - Exp(-rate * phase * Period)) / (1 - Exp(-rate * Period));
        static double Term(double rate, double phase) => -Inhibition / (1 - rate) * (Train(rate, phase) - Train(1, phase));

        PeriodicCurve g = Pair(saturating: false).G(Period);
        double t = Pair(rise: 1e9).ClusterStates(2)[0].Period;
        return new(
            "The locking condition G(φ) (figure 3)",
            $"Two integrate-and-fire cells lock where G meets the difference of their drives. The mean drive is {Drive}, J = {-Inhibition}, α = {Rise} and β = {Decay}; G is taken at the period that each φ gives.",
            [Plot("locking-saturating", "Saturating synapses", 0.02, true), Plot("locking-summing", "Nonsaturating synapses", 0.002, false)],
            [
                Claim.Formula("G at a fixed period", "3.7", Even(0, 0.99, 100).Select(phase => g[phase] - (Term(Rise, phase) - Term(Decay, phase)))),
                Claim.Formula("Period of synchrony with an instant rise", "3.9", [Drive * (1 - Exp(-t)) - Inhibition * (Exp(-Decay * t) - Exp(-t)) / (1 - Decay) - 1]),
            ]);
    }

    private static Result Limits()
    {
        static double Silenced(double inhibition, double rise) => Pair(inhibition: inhibition, rise: rise).Suppression()!.CriticalDrive;

        double period = Log(Drive / (Drive - 1));
        double Equation58(double inhibition) => 1 + inhibition * Pair().Kernels.Synapse(period) / (1 - Exp(-period));
        double Equation59(double inhibition) => 1 + inhibition / (1 - Decay) * (Exp(-Decay * period) - Exp(-period)) / (1 - Exp(-period));

        double[] strengths = Even(0.05, 0.65, 13);
        var locking = new LinePlot("locking-limit", "The largest difference in drive that locks", "inhibition −J", "I₁ − I₂");
        foreach (double decay in (double[])[0.25, 0.5, 2])
            locking.Graph($"β = {decay}", strengths, inhibition => Pair(inhibition: inhibition, decay: decay).LockingLimit()?.Difference ?? double.NaN);

        SpikeResponseNetwork pair = Pair();
        (double limit, double peak) = (pair.LockingLimit()!.Difference, Even(0, 0.5, 251).Max(phase => pair.Balance(phase)[0].G));
        return new(
            "The locking limit and suppression (section V)",
            $"The same cells with saturating synapses. Past the limit they slip or lock harmonically, and a cell whose drive is low enough is silenced by one with I₁ = {Drive}.",
            [
                locking,
                new LinePlot("suppression", "The drive below which a cell is silent", "inhibition −J", "I₂")
                    .Graph("exact", strengths, inhibition => Silenced(inhibition, Rise)).Graph("equation 5.8", strengths, Equation58).Graph("equation 5.9", strengths, Equation59),
            ],
            [
                new($"Locking limit at J = {-Inhibition} and β = {Decay}", "the peak of G", $"{limit:G4}, and G peaks at {peak:G4}", Abs(limit / peak - 1) < 1e-3),
                Claim.Value("Suppression with an instant rise, equation 5.9", Equation59(Inhibition), Silenced(Inhibition, 1e9)),
                Claim.Value($"Drive below which a cell is silent, for α = {Rise}", Equation58(Inhibition), Silenced(Inhibition, Rise)) with
                {
                    Cause = "Equation 5.8 tests the silent cell at the other's spike, but it peaks later",
                },
            ]);
    }

    private static SpikeResponseNetwork Pair(double difference = 0, double inhibition = Inhibition, double rise = Rise, double decay = Decay, bool saturating = true) =>
        new(SpikeKernels.IntegrateAndFire(rise, decay, saturating), [Drive + difference / 2, Drive - difference / 2], -inhibition);
}

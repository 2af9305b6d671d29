using static Gallery.Drawing;

namespace Gallery;

internal static class ErmentroutParkWilson
{
    public static Paper Paper { get; } = new(
        "ermentrout", "Ermentrout, Park and Wilson", "\"Recent advances in coupled oscillator theory\" (2019).", [MorrisLecarPairs, IzhikevichPair, ThalamicFold]);

    private static Result MorrisLecarPairs()
    {
        static Dictionary<string, Interaction> Pairs(Func<double, MorrisLecar> cell) => new(
            from tau in (double[])[5, 15]
            let response = PhaseResponse.Of(LimitCycle.Find(cell(tau)))
            from coupling in (string[])["Excite", "Inhibit"]
            select KeyValuePair.Create($"{coupling[0]}{tau}", Interaction.Of(response, coupling)));

        static LinePlot Drifts(string name, string title, Dictionary<string, Interaction> pairs) =>
            pairs.Aggregate(OverPhase(name, title, "H(−φ) − H(φ)", "phase difference φ"), (plot, pair) => plot.Curve(pair.Key, pair.Value.Drift));

        Dictionary<string, Interaction> snic = Pairs(tau => new() { tau = tau });
        Dictionary<string, Interaction> hopf = Pairs(tau => new() { tau = tau, I = 92, phi = 0.04, gCa = 4.4, V3 = 2, V4 = 30 });
        (PhaseResponse first, PhaseResponse second) = (snic["E5"].Response, hopf["E5"].Response);
        double lag = snic["E5"].LockedStates().First(state => state.IsStable).Phase;
        return new(
            "Morris-Lecar cells (figure 1)",
            "Cells near a saddle-node on the cycle (SNIC) and near a Hopf point, joined by excitation (E) or inhibition (I) that decays in 5 or 15 ms. A pair locks where its drift falls through 0.",
            [
                OverPhase("morris-lecar-voltage", "Voltage", "V (mV)").Curve("SNIC", first.Cycle["V"]).Curve("Hopf", second.Cycle["V"]),
                OverPhase("morris-lecar-response", "Phase response", "Z for V (ms/mV)").Curve("SNIC", first["V"]).Curve("Hopf", second["V"]),
                Drifts("morris-lecar-snic", "Drift near the SNIC", snic),
                Drifts("morris-lecar-hopf", "Drift near the Hopf point", hopf),
            ],
            [
                Claim.Number("Frequency near the SNIC, in Hz", 10, 1000 / first.Cycle.Period),
                Claim.Number("Frequency near the Hopf point", 10, 1000 / second.Cycle.Period),
                new("Stable with SNIC E5", "about ±π/5 rad", $"±{Tau * lag:F3} rad", Abs(Tau * lag / (PI / 5) - 1) < 0.1),
                Claim.Words("With SNIC E15", "antiphase", StableStates(snic["E15"].LockedStates())),
                Claim.Words("With SNIC I5", "antiphase", StableStates(snic["I5"].LockedStates())),
                Claim.Words("With SNIC I15", "synchrony and antiphase", StableStates(snic["I15"].LockedStates())),
                new("Stable for Hopf cells with E5 and with E15", "the same for both", $"{StableStates(hopf["E5"].LockedStates())} and {StableStates(hopf["E15"].LockedStates())}",
                    hopf["E5"].LockedStates()[0].IsStable == hopf["E15"].LockedStates()[0].IsStable)
                {
                    Cause = "The decay time changes the drift's shape, not only its size",
                },
            ]);
    }

    private static Result IzhikevichPair()
    {
        const double Strength = 0.1, Time = 30_000, SmallKick = 1e-4;
        var network = new Network([new Izhikevich(), new Izhikevich()], CouplingRule.Named("Kick"), Topology.AllToAll(2), Strength);
        Interaction interaction = network.Interaction;
        PhaseResponse response = interaction.Response;
        double period = response.Cycle.Period;

        LinePlot Response(string state) => OverPhase($"izhikevich-response-{state}", $"Phase response to {state}", $"Z for {state}")
            .Curve("adjoint", response[state])
            .Points("small kicks", PulseResponse.Of(response, CouplingRule.Kick(state), SmallKick).At(Even(0.02, 0.98, 25))
                .Select(kick => (kick.Phase, kick.Shift * period / SmallKick ?? double.NaN)), Marker.Open);

        (PhaseRun Reduced, (double Time, double Lag)[] Full) Run(double start)
        {
            FullRun full = network.StartedAt([0, start]).Simulate(Time);
            return (network.Reduce().Simulate([0, start], Time), [.. full.Spikes[0].Zip(full.Spikes[1], (one, two) => (one, (one - two) / period))]);
        }

        (PhaseRun Reduced, (double Time, double Lag)[] Full)[] runs = [Run(0.25), Run(0.46), Run(0.75)];
        var approach = new LinePlot("izhikevich-approach", "Phase difference from three starts", "time (s)", "phase difference φ");
        foreach ((PhaseRun reduced, (double Time, double Lag)[] full) in runs)
        {
            approach.Line("phase model", [.. reduced.Times.Select(time => time / 1000)], [.. reduced.Traces[1].Zip(reduced.Traces[0], (two, one) => two - one)])
                .Points("full pair", full.Where((_, n) => n % 30 == 0).Select(spike => (spike.Time / 1000, spike.Lag)), Marker.Open);
        }

        double together = runs[0].Full.First(spike => spike.Lag <= 1e-12).Time;
        return new(
            "The Izhikevich pair (figures 2 and 3)",
            $"Each spike adds {Strength} mV to the other cell. The reset makes the response jump, and so the drift jumps through 0 at synchrony.",
            [
                Response("v"),
                Response("u"),
                OverPhase("izhikevich-drift", "The pair's drift", "H(−φ) − H(φ)", "phase difference φ").Curve("drift", interaction.Drift)
                    .States(interaction.LockedStates().Select(state => (state.Phase, 0.0, state.IsStable))),
                approach,
            ],
            [
                Claim.Words("Stable states", "synchrony and antiphase", StableStates(interaction.LockedStates())),
                new("Time to synchrony from a quarter period", "finite, and alike in both", $"{runs[0].Reduced.Meetings[0]:F0} ms in the phase model, {together:F0} ms in the full pair",
                    Abs(runs[0].Reduced.Meetings[0] / together - 1) < 0.01),
            ]);
    }

    private static Result ThalamicFold()
    {
        const double Weakest = 0.04, Strongest = 0.07;
        var cycle = LimitCycle.Find(new Thalamic(), tolerance: 1e-10);
        var pair = SecondOrderPair.Of(Isostable.Of(PhaseResponse.Of(cycle)), Thalamic.Couplings.Synapse);
        PairDiagram full = FullPair.Follow(pair.FirstOrder, Weakest, Strongest);
        (ReducedState fold, PairState fullFold) = (pair.Folds(Weakest, Strongest)[0], full.Folds[0]);

        double[] phases = Even(0, 0.1, 101);
        LinePlot drifts = OverPhase("thalamic-drift", "Drift near synchrony, with each Ψ held at its value there", "T/ρ · dφ/dt", "phase difference φ")
            .Graph("first order", phases, phase => pair.FirstOrder.Drift[phase]);
        foreach (double strength in (double[])[0.03, 0.06, 0.09])
        {
            ReducedState synchrony = pair.LockedStates(strength)[0];
            drifts.Graph($"ρ = {strength}", phases, phase => pair.Rates(strength, phase, synchrony.Psi1, synchrony.Psi2).Phase * cycle.Period / strength);
        }

        var branches = new LinePlot("thalamic-fold", "The states born in the fold; dashed where unstable", "strength ρ (mS/cm²)", "phase difference φ") { XRange = (Weakest, Strongest), YRange = (0.05, 0.085) };
        foreach (PairBranch branch in full.Branches.Where(branch => branch.States.Any(state => state is { IsStable: true, Phase: < 0.25 })))
            branches.Branch("full pair", branch.States.Select(state => (state.Strength, state.Phase, (bool?)state.IsStable)));
        foreach (IReadOnlyList<ReducedState> branch in pair.Branches(Weakest, Strongest).OrderByDescending(branch => branch.Count(state => state.IsStable)))
            branches.Branch("second order", branch.Select(state => (state.Strength, state.Phase, (bool?)state.IsStable)));
        branches.Points("fold", [(fold.Strength, fold.Phase), (fullFold.Strength, fullFold.Phase)], Marker.Diamond);

        return new(
            "The thalamic fold (figure 5)",
            "As inhibition grows, a stable state appears near synchrony in a fold that first order cannot show. Second order finds its phase far better than its strength. "
                + "The drifts are drawn as in the paper, with Ψ held; the fold lets both Ψ move, and so comes before they touch 0.",
            [drifts, branches],
            [
                Claim.Number("Thalamic period, in ms", 15.33m, cycle.Period),
                Claim.Number("Thalamic period with the parameters as printed", 15.33m, LimitCycle.Find(new Thalamic { ENa = 3, kr = 10.5 }, tolerance: 1e-10).Period) with
                {
                    Cause = "The results need ENa = 50, not 3, and a scale of 20 in τr, not 10.5",
                },
                Claim.Number("Slowest thalamic multiplier", 0.680m, cycle.Multipliers[1].Value.Real) with { Cause = "Forward Euler's error" },
                Claim.Number("Strength at the second-order fold", 0.0481m, fold.Strength) with { Cause = "Discretisation error, to which this fold is very sensitive" },
                Claim.Number("Phase difference there, in radians", 0.43m, Tau * fold.Phase),
                Claim.Number("Strength at the full pair's fold", 0.0463m, fullFold.Strength),
                Claim.Words("Stable for the thalamic pair at first order", "synchrony", StableStates(pair.FirstOrder.LockedStates())) with { Cause = "The caption of figure 5 swaps the two; the text is right" },
            ]);
    }
}

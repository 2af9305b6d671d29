using System.Text.Json;
using ModelDsl.Analysis;
using ModelDsl.Benchmarks.Harness;
using ModelDsl.Kernels;
using static ModelDsl.Benchmarks.Suites.Workloads;

namespace ModelDsl.Benchmarks.Suites;

/// <summary>The sample models beside hand-written peers, on one thread, each solver at the loosest tolerance that meets the error.</summary>
internal static class PeerSuite
{
    private const double EnsembleError = 1e-8, ReductionError = 1e-6;

    public static void Run()
    {
        Peer odeint = Peer.Cpp("odeint", "libboost-dev");
        JsonElement truth = Peer.Truth("truth.json");
        var table = new Table("Workload   ", "Peer                            ", "Peer, ms", "Its error", "ModelDsl, ms", "Its error", "Tolerance", "Bytes  ", "Speed-up");

        foreach (int digits in (int[])[6, 11])
            Print($"A{digits}", odeint.Run($"A{digits}"), Single(t => new Izhikevich().CreateSolver(t), 1000, truth.GetProperty("A").GetDouble(), Math.Pow(10, -digits)));
        foreach (int digits in (int[])[6, 11])
            Print($"B{digits}", odeint.Run($"B{digits}"), Single(t => new HodgkinHuxley().CreateSolver(t), 200, truth.GetProperty("B").GetDouble(), Math.Pow(10, -digits)));

        // The peer takes one cell at a time, so their order is nothing to it.
        PeerResult peer = odeint.Run("CA");
        double[] times = truth.GetProperty("CA").Deserialize<double[]>()!;
        Print("CA", peer, Many(t => Izhikevich.CreateEnsemble(IzhikevichCells(), t, threads: 1), IzhikevichSpikes, times));
        Print("CA shuffled", peer, Many(t => Izhikevich.CreateEnsemble(Shuffled(IzhikevichCells()), t, threads: 1), IzhikevichSpikes, Shuffled(times)));

        peer = odeint.Run("CB");
        times = truth.GetProperty("CB").Deserialize<double[]>()!;
        Print("CB", peer, Many(t => HodgkinHuxley.CreateEnsemble(HodgkinHuxleyCells(), t, threads: 1), HodgkinHuxleySpikes, times));
        Print("CB shuffled", peer, Many(t => HodgkinHuxley.CreateEnsemble(Shuffled(HodgkinHuxleyCells()), t, threads: 1), HodgkinHuxleySpikes, Shuffled(times)));

        Print("D", Peer.Python("reduce_scipy.py", "python3-scipy").Run("D"), Reduction(truth.GetProperty("D")));

        void Print(string workload, PeerResult theirs, Result ours) => table.Row(workload, theirs.Method, Table.Milliseconds(theirs.Seconds), $"{theirs.Error:0.0e0}",
            Table.Milliseconds(ours.Timing.Seconds), $"{ours.Error:0.0e0}", $"{ours.Tolerance:0.0e0}", $"{ours.Timing.Bytes}", Table.Ratio(theirs.Seconds / ours.Timing.Seconds));
    }

    private static Result Single(Func<double, Solver> create, int spikes, double truth, double limit)
    {
        var (tolerance, error) = Measure.LoosestTolerance(limit, t => Math.Abs(SpikeTime(create(t), spikes) / truth - 1));
        Solver solver = create(tolerance);
        return new Result(Measure.Cpu(() => SpikeTime(solver, spikes), () => solver.Restart()), error, tolerance);
    }

    private static double SpikeTime(Solver solver, int spikes)
    {
        while (spikes > 0 && solver.AdvanceToEvent(Until))
            spikes--;
        return solver.Time;
    }

    private static Result Many<TState>(Func<double, Ensemble<TState>> create, int spikes, double[] truth)
        where TState : struct, IStateVector<TState>
    {
        var (tolerance, error) = Measure.LoosestTolerance(EnsembleError, t =>
        {
            Ensemble<TState> trial = create(t);
            trial.AdvanceByEvents(spikes, Until);
            return truth.Select((time, k) => Math.Abs(trial.Times[k] / time - 1)).Max();
        });
        Ensemble<TState> ensemble = create(tolerance);
        return new Result(Measure.Cpu(() => ensemble.AdvanceByEvents(spikes, Until), ensemble.Restart), error, tolerance);
    }

    private static Result Reduction(JsonElement truth)
    {
        double[][] exact = [[truth.GetProperty("period").GetDouble()], truth.GetProperty("prc").Deserialize<double[]>()!, truth.GetProperty("H").Deserialize<double[]>()!];
        var (tolerance, error) = Measure.LoosestTolerance(ReductionError, t => Reduce(t, exact[1].Length).Zip(exact, RelativeError).Max(), loosest: 1e-4);
        return new Result(Measure.Cpu(() => Reduce(tolerance, exact[1].Length), budget: 3), error, tolerance);

        static double RelativeError(double[] values, double[] exact) => values.Zip(exact, (a, b) => Math.Abs(a - b)).Max() / exact.Max(Math.Abs);
    }

    /// <summary>All that the peer computes, from the model's own start: the period, the voltage's response from the spike on, and H of a gap junction.</summary>
    private static double[][] Reduce(double tolerance, int samples)
    {
        var cycle = LimitCycle.Find(new HodgkinHuxley(), tolerance);
        var response = PhaseResponse.Of(cycle);
        PeriodicCurve voltage = response["V"];
        double spike = cycle.Events[0].Phase;
        return [[cycle.Period], [.. Enumerable.Range(0, samples).Select(k => voltage[spike + (double)k / samples])], Interaction.Of(response, "Gap").H.Sample(samples)];
    }

    private sealed record Result(Timing Timing, double Error, double Tolerance);
}

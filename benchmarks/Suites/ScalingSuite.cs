using ModelDsl.Benchmarks.Harness;
using ModelDsl.Kernels;
using static ModelDsl.Benchmarks.Suites.Workloads;

namespace ModelDsl.Benchmarks.Suites;

/// <summary>How ensembles scale with threads and with cells.</summary>
internal static class ScalingSuite
{
    private const double Tolerance = 1e-8;

    public static void Run()
    {
        var threads = new Table("Workload", "One thread, ms", "Two threads, ms", "Speed-up");
        Threads("CA", count => Izhikevich.CreateEnsemble(IzhikevichCells(), Tolerance, count), IzhikevichSpikes, threads);
        Threads("CB", count => HodgkinHuxley.CreateEnsemble(HodgkinHuxleyCells(), Tolerance, count), HodgkinHuxleySpikes, threads);

        Console.WriteLine();
        var sizes = new Table("Model         ", "Cells  ", "Spikes", "µs per cell", "Bytes per cell");
        foreach (int count in (int[])[10_000, 100_000])
            Size("Izhikevich", Shuffled(IzhikevichCells(count)), cells => Izhikevich.CreateEnsemble(cells, Tolerance, threads: 1), 20, sizes);
        foreach (int count in (int[])[10_000, 100_000])
            Size("Hodgkin-Huxley", Shuffled(HodgkinHuxleyCells(count)), cells => HodgkinHuxley.CreateEnsemble(cells, Tolerance, threads: 1), 4, sizes);
    }

    private static void Threads<TState>(string name, Func<int, Ensemble<TState>> create, int spikes, Table table)
        where TState : struct, IStateVector<TState>
    {
        double one = Seconds(create(1)), two = Seconds(create(2));
        table.Row(name, Table.Milliseconds(one), Table.Milliseconds(two), Table.Ratio(one / two));

        double Seconds(Ensemble<TState> ensemble) => Measure.Wall(() => ensemble.AdvanceByEvents(spikes, Until), ensemble.Restart).Seconds;
    }

    private static void Size<TModel, TState>(string name, TModel[] cells, Func<TModel[], Ensemble<TState>> create, int spikes, Table table)
        where TState : struct, IStateVector<TState>
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Ensemble<TState> ensemble = create(cells);
        double bytes = GC.GetAllocatedBytesForCurrentThread() - before;
        Timing timing = Measure.Cpu(() => ensemble.AdvanceByEvents(spikes, Until), ensemble.Restart);
        table.Row(name, $"{cells.Length:N0}", $"{spikes}", Table.Figure(1e6 * timing.Seconds / cells.Length), Table.Figure((bytes + timing.Bytes) / cells.Length));
    }
}

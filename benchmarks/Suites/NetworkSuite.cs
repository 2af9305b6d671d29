using ModelDsl.Analysis;
using ModelDsl.Benchmarks.Harness;

namespace ModelDsl.Benchmarks.Suites;

/// <summary>How phase models and pulse-coupled networks scale with their cells.</summary>
internal static class NetworkSuite
{
    private const double Tolerance = 1e-9;

    public static void Run()
    {
        var phases = new Table("All-to-all phase cells", "Steps", "ms per step", "ns per step and cell");
        foreach (int cells in (int[])[10_000, 100_000])
            Phases(cells, phases);

        Console.WriteLine();
        var pulses = new Table("Izhikevich cells", "Inputs each", "Spikes", "µs per spike", "ns per target", "Peak memory, MB");
        foreach ((int cells, int inputs) in ((int, int)[])[(1_000, 100), (10_000, 10), (10_000, 100)])
            Pulses(cells, inputs, pulses);
    }

    private static void Phases(int cells, Table table)
    {
        var random = new Random(1);
        PeriodicCurve h = Interaction.Of(PhaseResponse.Of(LimitCycle.Find(new VanDerPol())), CouplingRule.Diffusive("x")).H;
        var network = new PhaseNetwork(h, Topology.AllToAll(cells), Enumerable.Range(0, cells).Select(_ => 1 + 0.1 * random.NextDouble()), 0.1 / cells);
        double[] start = [.. Enumerable.Range(0, cells).Select(_ => random.NextDouble() / 2)];
        long steps = 0;
        double seconds = Measure.Cpu(() => steps = network.Simulate(start, 10, Tolerance).Steps).Seconds;
        table.Row($"{cells:N0}", $"{steps}", Table.Milliseconds(seconds / steps), Table.Figure(1e9 * seconds / steps / cells));
    }

    /// <summary>A fifth of the senders inhibit, and the drives differ, so that the firing stays spread out.</summary>
    private static void Pulses(int cells, int inputs, Table table)
    {
        var random = new Random(1);
        Connection Input(int to) => random.Next(cells) is var from ? new(from, to, from % 5 == 0 ? -4 : 1) : default;
        var topology = Topology.Of(cells, Enumerable.Range(0, cells * inputs).Select(k => Input(k / inputs)));
        Network network = new Network(Enumerable.Range(0, cells).Select(_ => new Izhikevich { I = 8 + 4 * random.NextDouble() }), CouplingRule.Named("Kick"), topology, 0.1)
            .StartedAt(Enumerable.Range(0, cells).Select(_ => random.NextDouble()));
        long spikes = 0;
        double seconds = Measure.Cpu(() => spikes = network.Simulate(100, Tolerance).Spikes.Sum(times => times.Count)).Seconds;
        using var process = System.Diagnostics.Process.GetCurrentProcess();
        table.Row($"{cells:N0}", $"{inputs}", $"{spikes:N0}", Table.Figure(1e6 * seconds / spikes), Table.Figure(1e9 * seconds / spikes / inputs), Table.Figure(process.PeakWorkingSet64 / 1e6));
    }
}

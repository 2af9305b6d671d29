using MathNet.Numerics.Distributions;

namespace Gallery;

/// <summary>Chartrand, Goldman and Lewis, figure 6.3: a large even part of H lowers the synchrony of random three-cell networks.</summary>
internal static class RandomTriples
{
    private const int Networks = 60;

    public static Result Order()
    {
        double[] angles = Drawing.Even(-1.4, 1.4, 9);
        (string Name, double Frequencies, double Weights)[] spreads = [("frequencies", 1, 0), ("weights", 0, 1), ("both", 1, 1), ("both, doubled", 2, 2)];
        var plot = new LinePlot("random-triples", "Mean synchrony, by what is spread", "β", "mean R²");
        List<double> falls = [];
        foreach ((string name, double frequencies, double weights) in spreads)
        {
            double[] orders = [.. angles.AsParallel().AsOrdered().Select(beta => MeanSquaredOrder(beta, frequencies, weights))];
            plot.Line(name, angles, orders);
            if (frequencies > 0)
                falls.Add(orders[angles.Length / 2] - Max(orders[0], orders[^1]));
        }

        return new(
            "Random triples (figure 6.3)",
            $"The squared order parameter of {Networks} three-cell phase networks, whose frequencies or weights are spread with standard deviation 1, or 2 if doubled.",
            [plot],
            [new("Synchrony of unequal cells as β leaves 0", "falls", $"falls by {falls.Min():F2} to {falls.Max():F2} at β = ±{angles[^1]}", falls.Min() > 0)]);
    }

    // The paper's phases are in radians, so H and the frequencies are divided by 2π. Every β sees the same networks.
    private static double MeanSquaredOrder(double beta, double frequencySpread, double weightSpread)
    {
        PeriodicCurve h = 1 / Tau * new SineFit(Odd: 1, Even: Tan(beta)).ToCurve();
        var random = new Random(1);
        double variance = Log(1 + weightSpread * weightSpread);
        return Enumerable.Range(0, Networks).Average(_ =>
        {
            double[] weights = Three(() => LogNormal.Sample(random, -variance / 2, Sqrt(variance)));
            var topology = Topology.Of(3, Topology.AllToAll(3).Connections.Select(link => link with { Weight = weights[link.From + link.To - 1] }));
            var network = new PhaseNetwork(h, topology, Three(() => Normal.Sample(random, 0, frequencySpread) / Tau), strength: 1);
            IReadOnlyList<double> orders = network.Simulate(Three(random.NextDouble), time: 40, tolerance: 1e-7).Orders;
            return orders.Skip(orders.Count / 2).Average(order => order * order);
        });
    }

    private static double[] Three(Func<double> draw) => [draw(), draw(), draw()];
}

// Chartrand, Goldman and Lewis (2019), figure 6.3: a large even part of H lowers the synchrony of random three-cell networks.
// Prints the mean squared order parameter against β, and writes the figure to the HTML file named, if any.
using MathNet.Numerics.Distributions;
using ModelDsl.Analysis;
using ModelDsl.Reports;

const int Networks = 60;
double[] angles = [.. Enumerable.Range(-4, 9).Select(k => 0.35 * k)];
(string Name, double Frequencies, double Weights)[] spreads = [("frequencies", 1, 0), ("weights", 0, 1), ("both", 1, 1), ("both, doubled", 2, 2)];

var plot = new LinePlot("order", "Synchrony of random three-cell networks", "β", "mean R²");
Console.WriteLine($"{"β",-14}{string.Concat(angles.Select(beta => $"{beta,7:F2}"))}");
foreach ((string name, double frequencies, double weights) in spreads)
{
    double[] orders = [.. angles.AsParallel().AsOrdered().Select(beta => MeanSquaredOrder(beta, frequencies, weights))];
    Console.WriteLine($"{name,-14}{string.Concat(orders.Select(order => $"{order,7:F3}"))}");
    plot.Line(name, angles, orders);
}

if (args is [string path])
    new Report("The even part and synchrony", "Each line is for one kind of spread, of standard deviation 1 or 2.").Add(plot).SaveHtml(path);

// The paper's phases are in radians, so H and the frequencies are divided by 2π. Every β sees the same networks.
static double MeanSquaredOrder(double beta, double frequencySpread, double weightSpread)
{
    PeriodicCurve h = 1 / Math.Tau * new SineFit(Odd: 1, Even: Math.Tan(beta)).ToCurve();
    var random = new Random(1);
    double variance = Math.Log(1 + weightSpread * weightSpread);
    return Enumerable.Range(0, Networks).Average(_ =>
    {
        double[] weights = Three(() => LogNormal.Sample(random, -variance / 2, Math.Sqrt(variance)));
        var topology = Topology.Of(3, Topology.AllToAll(3).Connections.Select(link => link with { Weight = weights[link.From + link.To - 1] }));
        var network = new PhaseNetwork(h, topology, Three(() => Normal.Sample(random, 0, frequencySpread) / Math.Tau), strength: 1);
        IReadOnlyList<double> orders = network.Simulate(Three(random.NextDouble), time: 40, tolerance: 1e-7).Orders;
        return orders.Skip(orders.Count / 2).Average(order => order * order);
    });
}

static double[] Three(Func<double> draw) => [draw(), draw(), draw()];

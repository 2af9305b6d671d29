using System.Text.Json.Nodes;

namespace ModelDsl.Networks.Tests;

internal static class Cases
{
    public static readonly PeriodicCurve Sine = PeriodicCurve.FromFunction(phase => Sin(2 * PI * phase) / (2 * PI), tolerance: 1e-14);

    public static JsonNode Data(string name, int index) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Data", name + ".json")))["cases"][index];

    public static double[] Numbers(JsonNode array) => [.. array.AsArray().Select(value => (double)value)];

    public static Interaction Reduce(IModel model, string coupling) => Interaction.Of(PhaseResponse.Of(LimitCycle.Find(model)), coupling);

    public static Network Pair(IModel first, IModel second, string coupling, double strength) =>
        new([first, second], CouplingRule.Named(coupling), Topology.AllToAll(2), strength);

    public static void Close(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance)
    {
        Assert.Equal(expected.Count(), actual.Count());
        Assert.All(expected.Zip(actual), both => Assert.Equal(both.First, both.Second, tolerance));
    }

    /// <summary>A resonate-and-fire cell at its reset point. The soft reset's step is the one that gives the hard reset's cycle.</summary>
    public static IModel Resonator(bool isSoft, double omega, double veq, double vR, double wR, double spike)
    {
        ResonateAndFire Hard(double speed) => new() { omega = speed, veq = veq, vR = vR, wR = wR, M = spike, v = vR, w = wR };
        return isSoft
            ? new SoftResonateAndFire { omega = omega, veq = veq, vR = vR, deltaW = wR - LimitCycle.Find(Hard(1)).Events[0].Before[1], M = spike, v = vR, w = wR }
            : Hard(omega);
    }
}

using System.Text.Json.Nodes;

namespace ModelDsl.Isostables.Tests;

internal static class Reference
{
    public static JsonNode Read(string name) => JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Data", name + ".json")));

    public static double[] Numbers(this JsonNode array) => [.. array.AsArray().Select(value => (double)value)];

    public static PhaseResponse ResponseOf(IModel model, double tolerance = LimitCycle.DefaultTolerance) => PhaseResponse.Of(LimitCycle.Find(model, tolerance));

    public static void Within(double tolerance, IEnumerable<double> expected, IEnumerable<double> actual) =>
        Assert.Equal(expected, actual, (wanted, found) => Abs(wanted - found) <= tolerance);

    /// <summary>A curve agrees with samples to a part of their scale, or of 1 if they are all 0.</summary>
    public static void Matches(double[] expected, PeriodicCurve actual, double tolerance = 1e-8) =>
        Within(tolerance * (expected.Max(Abs) is > 1e-12 and double scale ? scale : 1), expected, actual.Sample(expected.Length));

    public static void Matches(Func<double, double> expected, PeriodicCurve actual) => Matches([.. Enumerable.Range(0, 37).Select(k => expected(k / 37.0))], actual);
}

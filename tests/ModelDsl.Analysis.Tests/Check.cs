using System.Text.Json.Nodes;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis.Tests;

internal static class Check
{
    public static JsonNode Data(string name) => JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Data", name + ".json")));

    public static double[] Numbers(JsonNode array) => [.. array.AsArray().Select(value => (double)value)];

    public static void Relative(double expected, double actual, double tolerance) => Assert.Equal(expected, actual, tolerance * Abs(expected));

    /// <summary>The values agree to a part of their scale; a curve that is 0 throughout is held to that part of 1.</summary>
    public static void Values(IReadOnlyList<double> expected, IReadOnlyList<double> actual, double tolerance = 1e-9)
    {
        Assert.Equal(expected.Count, actual.Count);
        double scale = expected.Max(Abs) is > 0 and double largest ? largest : 1;
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, tolerance * scale));
    }

    public static void Curve(JsonNode expected, PeriodicCurve actual) => Values(Numbers(expected), actual.Sample(expected.AsArray().Count));

    public static void Curve(Func<double, double> expected, PeriodicCurve actual, double tolerance = 1e-9) =>
        Values([.. Enumerable.Range(0, 37).Select(k => expected(k / 37.0))], actual.Sample(37), tolerance);

    public static void Locked(JsonNode expected, IReadOnlyList<LockedState> actual, double slopeUnit = 1)
    {
        Assert.Equal(expected.AsArray().Select(state => (bool)state["stable"]), actual.Select(state => state.IsStable));
        foreach ((JsonNode wanted, LockedState state) in expected.AsArray().Zip(actual))
        {
            Assert.Equal((double)wanted["phase"], state.Phase, 1e-9);
            if (wanted["slope"] is { } slope)
                Relative((double)slope * slopeUnit, state.Slope.Value, 1e-7);
            else
                Assert.Null(state.Slope);
        }
    }

    /// <summary>The response agrees with the lasting shift of a threshold's firing times after small kicks, which uses no derivative.</summary>
    public static void AgainstKicks(PhaseResponse response, string threshold, int cycles, double kick = 1e-4)
    {
        LimitCycle cycle = response.Cycle;
        double[] phases = [0.07, 0.31, 0.56, 0.83];
        double firing = cycle.Events.First(crossing => crossing.Name == threshold).Phase;
        for (int i = 0; i < cycle.StateNames.Count; i++)
        {
            double size = kick * Max(cycle.States[i].Maximum().Value, -cycle.States[i].Minimum().Value);
            double Direct(double phase)
            {
                double due = (cycles + firing - phase) * cycle.Period;
                double Delay(double by) => Firing(cycle, phase, i, by, threshold, due) - Firing(cycle, phase, i, -by, threshold, due);
                return (Delay(2 * size) - 8 * Delay(size)) / (12 * size);
            }

            PeriodicCurve z = response.Components[i];
            double scale = Max(Max(z.Maximum().Value, -z.Minimum().Value), 1e-3);
            Assert.All(phases, phase => Assert.Equal(Direct(phase), z[phase], 1e-7 * scale));
        }
    }

    /// <summary>The firing nearest to a time, after a kick.</summary>
    private static double Firing(LimitCycle cycle, double phase, int state, double kick, string threshold, double due)
    {
        Cell cell = cycle.CellAt(phase);
        cell.Point[state] += kick;
        var solver = new Solver(null, cell, 1e-15, IntegrationMethod.Automatic);
        double nearest = double.PositiveInfinity;
        while (solver.AdvanceToEvent(due + cycle.Period / 2))
            nearest = solver.LastEvent.Name == threshold && Abs(solver.Time - due) < Abs(nearest - due) ? solver.Time : nearest;
        return nearest;
    }
}

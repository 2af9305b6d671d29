namespace ModelDsl.Tests;

internal static class Runs
{
    public static TheoryData<IntegrationMethod> Methods => [IntegrationMethod.Taylor, IntegrationMethod.Radau];

    public static double[] EventTimes(this Solver solver, double until)
    {
        var times = new List<double>();
        while (solver.AdvanceToEvent(until))
            times.Add(solver.Time);
        return [.. times];
    }

    public static void AssertNear(double[] expected, double[] actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Abs(a - b) <= tolerance);
}

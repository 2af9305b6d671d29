using System.Globalization;

namespace ModelDsl.Stepping;

/// <summary>Words for a run that cannot go on.</summary>
internal static class Failure
{
    private const int StatesShown = 6;

    public static DynamicsException Of(DynamicsStatus status, Cell cell, string seen, string remedy) =>
        new(status, cell.Clock.Time, $"{seen} at t = {Number(cell.Clock.Time)}, where {Describe(cell)}. {remedy}");

    /// <summary>Says why no step can be taken from the cell's point.</summary>
    public static DynamicsException Stuck(Cell cell)
    {
        string[] names = cell.Layout.States;
        double[] rates = new double[names.Length], guards = new double[cell.Sides.Length];
        cell.Kernel.Field(cell.Point, cell.Constants, rates);
        cell.Kernel.Guards(cell.Point, cell.Constants, guards);

        int runaway = Array.FindIndex(cell.Point, 0, names.Length, value => Math.Abs(value) > 1e50);

        // A huge rate that leads towards 0 is a pole there.
        for (int i = 0; i < rates.Length && runaway < 0; i++)
            runaway = Math.Abs(rates[i]) > 1e50 && rates[i] * cell.Point[i] is not < 0 ? i : -1;
        if (runaway >= 0)
        {
            return Of(DynamicsStatus.Diverged, cell, $"State '{names[runaway]}' or its rate grows without bound",
                "Check the signs and divisors in its derivative, or add a threshold and a reset that catch it.");
        }

        const string domain = "Look for 0/0, or for a root, power or logarithm of a negative number.";
        if (Array.FindIndex(cell.Point, 0, names.Length, double.IsNaN) is >= 0 and int state)
            return Of(DynamicsStatus.Failed, cell, $"A reset or pulse gives no number for '{names[state]}'", domain);
        if (Array.FindIndex(rates, double.IsNaN) is >= 0 and int rate)
            return Of(DynamicsStatus.Failed, cell, $"The derivative of '{names[rate]}' is not a number", domain);
        if (Array.FindIndex(guards, value => !double.IsFinite(value)) is >= 0 and int guard)
            return Of(DynamicsStatus.Failed, cell, $"'{cell.Layout.Guards[guard].Name}' is not a finite number", domain);
        return Of(DynamicsStatus.Failed, cell, "The steps shrink to nothing",
            "The equations are singular there: look for a divisor that reaches 0, or a root or logarithm whose argument does.");
    }

    public static string Describe(Cell cell)
    {
        string[] names = cell.Layout.States;
        return string.Join(", ", names.Take(StatesShown).Select((name, i) => $"{name} = {Number(cell.Point[i])}"))
            + (names.Length > StatesShown ? ", ..." : "");
    }

    public static string Number(double value) => value.ToString("G8", CultureInfo.InvariantCulture);

    /// <summary>An error, to one digit.</summary>
    public static string Rough(double value) => value.ToString("0e0", CultureInfo.InvariantCulture);
}

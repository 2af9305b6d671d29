using System.Numerics;

namespace ModelDsl.Analysis;

/// <summary>The verdict on a run, as <see cref="NetworkRun"/> gives it.</summary>
internal sealed record Pattern(NetworkState State, double[] Frequencies, double? Drift, double? Period = null, int[]? Counts = null, double[]? Lags = null)
{
    /// <summary>The verdict is on the part of a run that follows this share of it.</summary>
    public const double Transient = 2.0 / 3;

    /// <summary>Whether lags are steady, or moving ever less and already nearly so.</summary>
    /// <param name="whole">How far they moved in the last third.</param>
    /// <param name="late">How far in the later half of that.</param>
    public static bool Settles(double whole, double late) => whole < NetworkRun.Steady || (late < NetworkRun.Steady && late < whole / 3);

    /// <summary>A lag in [0, 1), with the rounding either side of synchrony taken away.</summary>
    public static double Lag(double cycles) => Math.Abs(Math.IEEERemainder(cycles, 1)) < 1e-9 ? 0 : PeriodicCurve.Wrap(cycles);

    public static int Divisor(IEnumerable<int> counts) => counts.Aggregate(0, (divisor, count) => (int)BigInteger.GreatestCommonDivisor(divisor, count));

    public static string Ratio(IReadOnlyList<int> counts)
    {
        int[] distinct = [.. counts.Distinct().OrderDescending()];
        return distinct.Length == 1 ? "1:1" : string.Join(':', distinct.Select(count => count / Divisor(distinct)));
    }

    public IEnumerable<string> Doubts()
    {
        if (State == NetworkState.Unlocked && Drift is null)
            yield return "Some cell fires fewer than three times in the last third of the run, which is too few to show a pattern. Run for longer.";
        else if (State == NetworkState.Unlocked && Drift < 0.5)
            yield return "The lags still move, but no cell slips a cycle in the last third of the run: it may yet lock. Run for longer.";
    }
}

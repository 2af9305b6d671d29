using System.Diagnostics;

namespace ModelDsl.Benchmarks.Harness;

/// <summary>The least time of several runs, and the bytes that the last of them allocated on the calling thread.</summary>
internal readonly record struct Timing(double Seconds, long Bytes);

internal static class Measure
{
    private const int LeastRuns = 3;

    /// <summary>Times by the process's CPU clock, as the peers do. The first run pays for the JIT, so it is never the least.</summary>
    public static Timing Cpu(Action run, Action? prepare = null, double budget = 1) =>
        Least(() => Environment.CpuUsage.TotalTime.TotalSeconds, run, prepare, budget);

    /// <summary>Times by the wall clock, for work on several threads.</summary>
    public static Timing Wall(Action run, Action? prepare = null, double budget = 1) =>
        Least(() => (double)Stopwatch.GetTimestamp() / Stopwatch.Frequency, run, prepare, budget);

    /// <summary>The loosest tolerance, in quarter decades, whose error is within a limit. The peers' tolerances follow the same rule.</summary>
    public static (double Tolerance, double Error) LoosestTolerance(double limit, Func<double, double> errorAt, double loosest = 1e-2)
    {
        for (int quarters = (int)Math.Round(-4 * Math.Log10(Math.Min(loosest, 1e4 * limit))); quarters <= 60; quarters++)
        {
            double tolerance = Math.Pow(10, -quarters / 4.0), error = ErrorOrInfinity(errorAt, tolerance);
            if (error <= limit)
                return (tolerance, error);
        }

        throw new BenchmarkException($"No tolerance gives an error of {limit:0.0e0}.");
    }

    private static double ErrorOrInfinity(Func<double, double> errorAt, double tolerance)
    {
        try
        {
            return errorAt(tolerance);
        }
        catch (DynamicsException)
        {
            return double.PositiveInfinity;
        }
    }

    private static Timing Least(Func<double> clock, Action run, Action? prepare, double budget)
    {
        double least = double.PositiveInfinity, total = 0;
        long bytes = 0;
        for (int runs = 0; runs < LeastRuns || total < budget; runs++)
        {
            prepare?.Invoke();
            double start = clock();
            long allocated = GC.GetAllocatedBytesForCurrentThread();
            run();
            bytes = GC.GetAllocatedBytesForCurrentThread() - allocated;
            double seconds = clock() - start;
            (least, total) = (Math.Min(least, seconds), total + seconds);
        }

        return new Timing(least, bytes);
    }
}

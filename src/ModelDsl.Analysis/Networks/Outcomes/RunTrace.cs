namespace ModelDsl.Analysis;

/// <summary>The order parameter and the first cells' phases, at evenly spaced times.</summary>
internal sealed class RunTrace
{
    public RunTrace(int cells, double start, double duration)
    {
        // Multiples of 6, so that the last third and the last sixth begin on a sample.
        int intervals = cells > 5000 ? 120 : 1200;
        Times = [.. Grid.Edges(intervals).Select(share => start + duration * share)];
        Orders = new double[Times.Length];
        Phases = [.. Enumerable.Range(0, Math.Min(cells, NetworkRun.MostTracedCells)).Select(_ => new double[Times.Length])];
    }

    public double[] Times { get; }

    public double[] Orders { get; }

    public double[][] Phases { get; }

    public int FirstLate => (Times.Length - 1) * 2 / 3;

    public double LateOrder => Orders[FirstLate..].Average();
}

namespace ModelDsl.Benchmarks.Suites;

/// <summary>The ensembles whose spike times are in peers/truth.json.</summary>
internal static class Workloads
{
    public const int Copies = 1024;
    public const int IzhikevichSpikes = 100, HodgkinHuxleySpikes = 20;
    public const double Until = 1e5;

    /// <summary>Workload CA: the drive rises from 5 to 20 along the cells.</summary>
    public static Izhikevich[] IzhikevichCells(int count = Copies) =>
        [.. Enumerable.Range(0, count).Select(k => new Izhikevich { I = 5 + 15.0 * k / (count - 1) })];

    /// <summary>Workload CB: the drive rises from 10 to 30 along the cells.</summary>
    public static HodgkinHuxley[] HodgkinHuxleyCells(int count = Copies) =>
        [.. Enumerable.Range(0, count).Select(k => new HodgkinHuxley { I = 10 + 20.0 * k / (count - 1) })];

    /// <summary>The same permutation for every array of one length.</summary>
    public static T[] Shuffled<T>(T[] items)
    {
        T[] copy = [.. items];
        new Random(1).Shuffle(copy);
        return copy;
    }
}

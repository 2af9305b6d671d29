namespace ModelDsl.Analysis;

/// <summary>Lets two cells fire freely, to give Newton's method a start near whatever attracts them. It need only be rough.</summary>
internal static class FreeRun
{
    private const int StepsPerInterval = 24, Memory = 30, SettlingSpikes = 120;

    /// <summary>A period so long that a periodic sum has one term.</summary>
    private const double Once = 1e9;

    /// <summary>The last p and q spikes of runs from two starts.</summary>
    public static IEnumerable<SpikePattern> Endings(CellGroups pair, int p, int q)
    {
        if (SpikePattern.Stretched(CellGroups.Singly(pair.Network, [pair.Drives.Max()]), [[0]]).FirstOrDefault() is not { Period: var interval })
            yield break;
        foreach (double lag in new[] { 0.05, 0.55 })
        {
            List<double>[] trains = Run(pair, interval, lag, SettlingSpikes + 4 * (p + q));
            if (trains[0].Count > p && trains[1].Count > q)
                yield return new SpikePattern(pair, [[.. trains[0].TakeLast(p)], [.. trains[1].TakeLast(q)]], trains[0][^1] - trains[0][^(p + 1)]);
        }
    }

    private static List<double>[] Run(CellGroups pair, double interval, double lag, int spikes)
    {
        List<double>[] trains = [[-lag * interval], [0]];
        double Excess(int cell, double time)
        {
            double sum = pair.Drives[cell] - 1;
            for (int sender = 0; sender < 2; sender++)
            {
                (List<double> train, double weight) = (trains[sender], pair.Weight(cell, sender));
                for (int k = Math.Max(0, train.Count - Memory); k < train.Count; k++)
                {
                    sum += sender == cell ? pair.Kernels.Reset(time - train[k]) : 0;
                    sum += weight == 0 ? 0 : weight * pair.Kernels.SynapseSum(time - train[k], Once, k + 1 < train.Count ? train[k + 1] - train[k] : Once);
                }
            }

            return sum;
        }

        double now = 0;
        bool[] isBelow = [false, false];
        for (int step = 0; step < 4 * StepsPerInterval * spikes && trains[0].Count + trains[1].Count < spikes; step++)
        {
            (double next, int? firing) = (now + interval / StepsPerInterval, null);
            foreach (int cell in new[] { 0, 1 })
            {
                bool isAbove = Excess(cell, next) > 0;
                if (isBelow[cell] && isAbove)
                    (next, firing) = (Root.Between(time => Excess(cell, time), now, next), cell);
                isBelow[cell] |= !isAbove;
            }

            if (firing is { } fired)
            {
                trains[fired].Add(next);
                isBelow[fired] = false;
            }

            now = next;
        }

        return trains;
    }
}

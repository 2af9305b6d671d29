namespace ModelDsl.Analysis;

/// <summary>The unit in which each state of an orbit is measured, so that no result depends on the model's own units.</summary>
/// <remarks>
/// It is the state's size. A state that vanishes on the orbit, such as a synaptic current that nothing raises, has none:
/// it takes the size at which it would move another state by that one's own.
/// </remarks>
internal static class StateScales
{
    /// <summary>A state has vanished if it is below this part of its earlier size, and of the size at which it would matter.</summary>
    private const double Negligible = 1e-6;

    /// <summary>A state is faint if all of it moves no other by this part of that one's scale.</summary>
    private const double Faint = 1e-4;

    /// <summary>Ratios of scales must not overflow.</summary>
    private const double Largest = 1e100;

    /// <summary>The scales of an orbit, given the largest sizes that the states had before it.</summary>
    public static double[] Of(Orbit orbit, ReadOnlySpan<double> peaks)
    {
        int n = orbit.Dimension;
        double[] scales = [.. Enumerable.Range(0, n).Select(orbit.SizeOf)], earlier = peaks.ToArray();
        List<int> faint = [.. Enumerable.Range(0, n).Where(i => !(scales[i] > Negligible * earlier[i]))];
        double[] influence = faint.Count > 0 ? Influence(orbit) : [];

        // A chain of vanished states is sized from its far end, where it acts on one that has a size.
        while (faint.Count > 0)
        {
            double Effect(int j) =>
                Enumerable.Range(0, n).Except(faint).Select(i => influence[i * n + j] / scales[i]).DefaultIfEmpty().Max();
            int next = faint.FirstOrDefault(j => Effect(j) > 0, faint[^1]);
            double matters = Effect(next) > 0 ? 1 / Effect(next) : earlier[next] > 0 ? earlier[next] : 1;
            scales[next] = scales[next] > Negligible * matters ? scales[next] : matters;
            faint.Remove(next);
        }

        return Array.ConvertAll(scales, scale => Math.ScaleB(1, Math.ILogB(scale)));
    }

    /// <summary>The scales for the phase response, which also answers kicks far larger than a faint state ever gets on the orbit.</summary>
    public static double[] OfKicks(Orbit orbit)
    {
        int n = orbit.Dimension;
        double[] scales = [.. orbit.Scales], influence = Influence(orbit);
        int[] unguarded = [.. Enumerable.Range(0, n).Where(j => !orbit.Events.Any(crossing => SetsTime(crossing, j)))];
        bool isRaised = true;
        for (int round = 0; round < n && isRaised; round++)
        {
            isRaised = false;
            foreach (int j in unguarded)
            {
                double effect = Enumerable.Range(0, n).Max(i => i == j ? 0 : influence[i * n + j] / scales[i]);
                if (effect * scales[j] < Faint && 1 / effect < Largest)
                    (scales[j], isRaised) = (Math.ScaleB(1, -Math.ILogB(effect)), true);
            }
        }

        return scales;

        bool SetsTime(OrbitEvent crossing, int j) =>
            crossing.IsCorner && Math.Abs(crossing.Gradient[j]) * orbit.Scales[j] > Faint * Math.Abs(crossing.Speed) * orbit.Duration;
    }

    /// <summary>Roughly how far state i is moved in one turn by a unit of state j.</summary>
    private static double[] Influence(Orbit orbit)
    {
        int n = orbit.Dimension;
        double[] sums = new double[n * n];
        for (int k = 0; k < orbit.Steps.Length; k++)
        {
            Add(orbit.Jacobian(k, 0.5), orbit.Steps[k].Duration);
            if (orbit.Steps[k].Event is { IsCorner: true } crossing)
                Add(crossing.Saltation, 1);
        }

        // A state that relaxes many times in a turn keeps only the last part of what it was given.
        return [.. sums.Select((sum, at) => sum / Math.Max(1, sums[at / n * (n + 1)]))];

        void Add(double[] matrix, double weight)
        {
            for (int at = 0; at < sums.Length; at++)
                sums[at] += double.IsFinite(matrix[at]) ? weight * Math.Abs(matrix[at]) : 0;
        }
    }
}

using System.Numerics;

namespace ModelDsl.Analysis;

/// <summary>What decides how small delays of a pattern's spikes pass from one period to the next.</summary>
/// <param name="Spikes">The spikes whose delays are followed, in order.</param>
/// <param name="Slopes">The firing cell's slope at each.</param>
/// <param name="Feedback">The weight with which a delay of one group, the column, acts on another, the row.</param>
/// <param name="Period">The period.</param>
/// <param name="Pattern">The pattern, if these are all its spikes, so that a shift in time is among the delays.</param>
internal sealed record SpikeTimeMap(Spike[] Spikes, double[] Slopes, double[,] Feedback, double Period, SpikePattern? Pattern)
{
    /// <summary>The whole network's multipliers but that of a shift in time, each marked by whether it splits a group; null if a delay of any size stops a cell from firing.</summary>
    public static (List<(Complex Value, bool Splits)> Multipliers, double Floor)? Analyse(SpikePattern pattern)
    {
        CellGroups groups = pattern.Groups;

        // With a kink the map has a corner at a cluster. This is the side on which its cells fire one after another.
        if (groups.Kernels.HasKink && groups.Sizes.Any(size => size > 1))
        {
            var cells = CellGroups.Singly(groups.Network, groups.GroupOfEachCell.Select(group => groups.Drives[group]));
            return Analyse(new(cells, [.. groups.GroupOfEachCell.Select(group => pattern.Times[group])], pattern.Period));
        }

        SpikeTimeMap whole = Of(pattern);
        if (whole.Slopes.Any(slope => slope <= 0))
            return null;
        (Complex[] together, double floor) = groups.Kernels.Multipliers(whole);
        List<(Complex, bool)> multipliers = [.. together.Select(value => (value, false))];
        for (int group = 0; group < groups.Count; group++)
        {
            if (groups.Sizes[group] == 1)
                continue;
            (Complex[] apart, double own) = groups.Kernels.Multipliers(whole.Splitting(groups.Network, group));
            multipliers.AddRange(apart.SelectMany(value => Enumerable.Repeat((value, true), groups.Sizes[group] - 1)));
            floor = Math.Max(floor, own);
        }

        return (multipliers, floor);
    }

    /// <summary>A matrix's eigenvalues, with that of one known eigenvector moved to 0 (Wielandt), so that another near it stays sharp.</summary>
    public static Complex[] Eigenvalues(double[] matrix, int n, double[]? known)
    {
        if (known is not null)
        {
            int pivot = Enumerable.Range(0, n).MaxBy(i => Math.Abs(known[i]));
            double[] row = matrix[(pivot * n)..((pivot + 1) * n)];
            for (int i = 0; i < matrix.Length; i++)
                matrix[i] -= known[i / n] / known[pivot] * row[i % n];
        }

        return matrix.All(double.IsFinite) ? Dense.Eigenvalues(matrix, n) : [double.MaxValue];
    }

    private static SpikeTimeMap Of(SpikePattern pattern)
    {
        (CellGroups groups, Spike[] spikes) = (pattern.Groups, pattern.Spikes);
        double[,] feedback = new double[groups.Count, groups.Count];
        for (int i = 0; i < feedback.Length; i++)
            feedback[i / groups.Count, i % groups.Count] = groups.Weight(i / groups.Count, i % groups.Count);

        // Of spikes at one instant, each has felt the kinks of those before it.
        double[] slopes = [.. spikes.Select((spike, e) => pattern.Slope(spike.Group, spike.Time)
            + spikes.Take(e).Where(earlier => earlier.Time == spike.Time).Sum(earlier => feedback[spike.Group, earlier.Group] * groups.Kernels.Kink(earlier.Since)))];
        return new SpikeTimeMap(spikes, slopes, feedback, pattern.Period, pattern);
    }

    /// <summary>Delays that sum to 0 over a group reach no other. A cell feels only the want of its own, and with self-coupling not even that.</summary>
    private SpikeTimeMap Splitting(SpikeResponseNetwork network, int group)
    {
        int[] own = [.. Enumerable.Range(0, Spikes.Length).Where(e => Spikes[e].Group == group)];
        return new SpikeTimeMap(Array.ConvertAll(own, e => Spikes[e] with { Group = 0 }), Array.ConvertAll(own, e => Slopes[e]),
            new[,] { { network.IsSelfCoupled ? 0 : -network.Strength } }, Period, null);
    }
}

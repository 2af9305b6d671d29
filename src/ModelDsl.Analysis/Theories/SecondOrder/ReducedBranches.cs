namespace ModelDsl.Analysis;

/// <summary>Joins the second-order pair's locked states into branches over a range of strengths.</summary>
/// <remarks>Between the strengths at which states appear or vanish they keep their order, and samples crowd towards those strengths, where they move fastest.</remarks>
internal static class ReducedBranches
{
    private const int Samples = 32;

    public static List<List<ReducedState>> Of(SecondOrderPair pair, IEnumerable<double> changes, double low, double high)
    {
        double[] ends = [.. changes.Where(strength => strength > low && strength < high).Concat([low, high]).Distinct().Order()];
        List<List<ReducedState>> branches = [], open = [];
        foreach ((double from, double to) in ends.Zip(ends.Skip(1)))
        {
            for (int k = 0; k <= Samples; k++)
            {
                // At a change itself two states are one.
                double share = Math.Clamp((1 - double.CosPi((double)k / Samples)) / 2, from == low && from != 0 ? 0 : 1e-5, to == high && to != 0 ? 1 : 1 - 1e-5);
                ReducedState[] states = [.. pair.LockedStates(double.Lerp(from, to, share)).Where(state => state.Phase <= 0.5)];
                List<List<ReducedState>> next = [.. states.Select((state, i) => Continued(open, states, i) ?? [])];
                branches.AddRange(next.Where(branch => branch.Count == 0));
                foreach ((List<ReducedState> branch, ReducedState state) in next.Zip(states))
                    branch.Add(state);
                open = next;
            }
        }

        return branches;
    }

    /// <summary>The branch that a state goes on with: the one in its place or, where the count has changed, the one to which it is nearest in turn.</summary>
    private static List<ReducedState>? Continued(List<List<ReducedState>> open, ReducedState[] states, int index)
    {
        if (open.Count == states.Length)
            return open[index];
        List<ReducedState>? nearest = open.MinBy(branch => Math.Abs(branch[^1].Phase - states[index].Phase));
        return nearest is not null && ReferenceEquals(states.MinBy(state => Math.Abs(state.Phase - nearest[^1].Phase)), states[index]) ? nearest : null;
    }
}

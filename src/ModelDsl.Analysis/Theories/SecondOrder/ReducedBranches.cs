namespace ModelDsl.Analysis;

/// <summary>The second-order pair's locked states as branches over a range of strengths.</summary>
internal static class ReducedBranches
{
    private const int Samples = 32;

    /// <summary>Where states appear or vanish two are one, so samples stay this share of their interval away.</summary>
    private const double Inset = 1e-5;

    public static List<List<ReducedState>> Of(SecondOrderPair pair, IEnumerable<double> changes, double low, double high)
    {
        double[] ends = [.. changes.Where(strength => strength > low && strength < high).Concat([low, high]).Distinct().Order()];
        double Margin(double end) => (end == low || end == high) && end != 0 ? 0 : Inset;

        // The samples crowd towards the changes, where the states move fastest.
        IEnumerable<ReducedState[]> samples =
            from stretch in ends.Zip(ends.Skip(1))
            from even in Grid.Edges(Samples)
            let share = Math.Clamp((1 - double.CosPi(even)) / 2, Margin(stretch.First), 1 - Margin(stretch.Second))
            select pair.LockedStates(double.Lerp(stretch.First, stretch.Second, share)).Where(state => state.Phase <= 0.5).ToArray();
        return RootBranches.Join(samples, (a, b) => Math.Abs(a.Phase - b.Phase));
    }
}

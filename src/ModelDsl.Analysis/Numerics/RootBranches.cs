namespace ModelDsl.Analysis;

/// <summary>Joins the roots of a scalar equation, found anew at each value of a parameter, into branches.</summary>
/// <remarks>Unlike <see cref="Arclength{T}"/> it needs no start on each branch, and no derivative where the equation has corners.</remarks>
internal static class RootBranches
{
    /// <param name="samples">For each value of the parameter in turn, all the roots in rising order.</param>
    /// <param name="distance">How far apart two roots are; infinite if they cannot follow each other on a branch.</param>
    public static List<List<T>> Join<T>(IEnumerable<T[]> samples, Func<T, T, double> distance)
    {
        List<List<T>> branches = [];
        List<T>[] open = [];
        foreach (T[] roots in samples)
        {
            double Gap(int branch, int root) => distance(open[branch][^1], roots[root]);
            IEnumerable<int> ends = Enumerable.Range(0, open.Length), places = Enumerable.Range(0, roots.Length);

            // Roots keep their order. Where some appear or vanish, a root goes on with a branch if each is the other's nearest.
            bool keepsAll = open.Length == roots.Length && places.All(root => double.IsFinite(Gap(root, root)));
            bool Joins(int branch, int root) => keepsAll
                ? branch == root
                : double.IsFinite(Gap(branch, root))
                    && ends.MinBy(other => Gap(other, root)) == branch && places.MinBy(other => Gap(branch, other)) == root;

            open = [.. places.Select(root => open.Where((_, branch) => Joins(branch, root)).FirstOrDefault() ?? [])];
            branches.AddRange(open.Where(branch => branch.Count == 0));
            foreach (int root in places)
                open[root].Add(roots[root]);
        }

        return branches;
    }
}

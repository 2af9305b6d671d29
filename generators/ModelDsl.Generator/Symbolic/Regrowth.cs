using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Symbolic;

/// <summary>Finds the states that may fall far below their usual size and then grow back by themselves, as prey do.</summary>
/// <remarks>
/// That takes a feedback loop whose gain changes. A state whose loops are all linear with fixed coefficients, such as an
/// exponential synapse, only ever forgets a small error.
/// </remarks>
internal static class Regrowth
{
    public static IEnumerable<int> States(Graph graph, Node[] rates, IEnumerable<Node[]> resets)
    {
        int n = rates.Length;
        SortedDictionary<int, Node>[] jacobian = graph.Gradients(rates, Op.State);
        var changing = new HashSet<Node>();
        foreach (Node node in Traversal.PostOrder(jacobian.SelectMany(row => row.Values), node => node.Varies))
        {
            if (node.Varies || node.Op is Op.Mode or Op.Side || node.Arguments.Any(changing.Contains))
                changing.Add(node);
        }

        HashSet<int>[] reads = [.. Enumerable.Range(0, n).Select(i => Upstream(jacobian, i))];
        var amplifiers = new HashSet<int>(Enumerable.Range(0, n)
            .Where(i => jacobian[i].Any(entry => entry.Key < n && changing.Contains(entry.Value) && reads[entry.Key].Contains(i))));
        foreach (SortedDictionary<int, Node>[] reset in resets.Select(reset => graph.Gradients([.. reset.Take(n)], Op.State)))
            amplifiers.UnionWith(Enumerable.Range(0, n).Where(i => reset[i].TryGetValue(i, out Node? gain) && !gain.Is(1)));
        return Enumerable.Range(0, n).Where(i => reads[i].Any(j => amplifiers.Contains(j) && reads[j].Contains(i)));
    }

    /// <summary>A state, and all those on which its rate depends, directly or not.</summary>
    private static HashSet<int> Upstream(SortedDictionary<int, Node>[] jacobian, int state)
    {
        HashSet<int> found = [state];
        for (var open = new Stack<int>(found); open.Count > 0;)
        {
            foreach (int next in jacobian[open.Pop()].Keys.Where(j => j < jacobian.Length && found.Add(j)))
                open.Push(next);
        }

        return found;
    }
}

using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>
/// The graph of what a model's guards, and some of its states, act on. The nodes are those of a
/// <see cref="ModelProbe"/>.
/// </summary>
internal sealed class Dependence
{
    /// <summary>The factors by which a state is changed. The large ones reach a comparison inside a reset, and a weak term.</summary>
    private static readonly double[] Changes = [0.7, 1e9, -1e9];

    private readonly ModelProbe probe;
    private readonly HashSet<int>[] targets;

    /// <summary>Finds the effects of the sources at some points. Every other state counts as one that matters.</summary>
    public Dependence(ModelProbe probe, Cell[] points, int[] sources)
    {
        (this.probe, int n) = (probe, probe.Layout.StateCount);
        targets = [.. Enumerable.Range(0, probe.ModeNode + 1).Select(_ => new HashSet<int>())];
        foreach (Cell point in points)
        {
            Observe(point, sources);
            ObserveSlopes(point, sources);
        }

        bool IsRoot(int node) => node == probe.ModeNode || (node < n && (!sources.Contains(node) || Downstream(node).Contains(node)));
        int[] roots = [.. Enumerable.Range(0, targets.Length).Where(IsRoot)];
        Matters = [.. Enumerable.Range(0, targets.Length).Select(node => roots.Contains(node) || Downstream(node).Overlaps(roots))];
    }

    /// <summary>
    /// For each node, whether it is part of the dynamics: it lies on a loop, or is no source, or acts on one that
    /// does or is.
    /// </summary>
    public bool[] Matters { get; }

    /// <summary>All that a node acts on, directly or not.</summary>
    public HashSet<int> Downstream(int node)
    {
        HashSet<int> found = [];
        for (var open = new Stack<int>([node]); open.Count > 0;)
        {
            foreach (int next in targets[open.Pop()].Where(found.Add))
                open.Push(next);
        }

        return found;
    }

    /// <summary>A derivative shows a term that is lost in rounding beside the others.</summary>
    private void ObserveSlopes(Cell point, int[] sources)
    {
        int n = probe.Layout.StateCount;
        double[] jacobian = point.Kernel.Jacobian(point.Point, point.Constants);
        foreach (int state in sources)
            targets[state].UnionWith(Enumerable.Range(0, n).Where(i => i != state && jacobian[i * n + state] != 0));
        for (int j = 0; j < probe.Layout.Guards.Length; j++)
        {
            foreach (int state in probe.ReadBy(j, [point]).Intersect(sources))
                targets[state].Add(n + j);
        }
    }

    private void Observe(Cell point, int[] sources)
    {
        double[] outputs = probe.Evaluate(point);
        int n = probe.Layout.StateCount;
        for (int k = probe.ModeNode; k < outputs.Length; k++)
        {
            if (outputs[k] != probe.Unchanged(point, k))
                targets[n + probe.ResetOf(k)].Add(probe.NodeOf(k));
        }

        foreach (int state in sources)
        {
            double value = point.Point[state];
            foreach (double factor in Changes)
            {
                point.Point[state] = factor * (value != 0 ? value : 1);
                Compare(state);
            }

            point.Point[state] = value;
        }

        for (int j = 0; j < probe.Layout.Guards.Length; j++)
        {
            if (probe.Layout.Guards[j] is not { Kind: not GuardKind.Threshold } guard)
                continue;
            double side = point.Constants[guard.Slot];
            point.Constants[guard.Slot] = guard.Kind == GuardKind.Comparison ? 1 - side : side + 1;
            point.Kernel.Prepare(point.Constants);
            Compare(n + j);
            point.Constants[guard.Slot] = side;
        }

        point.Kernel.Prepare(point.Constants);

        // An output that is no number says nothing.
        void Compare(int source)
        {
            double[] changed = probe.Evaluate(point);
            for (int k = 0; k < outputs.Length; k++)
            {
                if (Math.Abs(changed[k] - outputs[k]) > 0 && probe.NodeOf(k) != source)
                    targets[source].Add(probe.NodeOf(k));
            }
        }
    }
}

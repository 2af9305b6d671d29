using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>Finds the states that are no part of an oscillation: counters, stopwatches, stored times, clocks and settings.</summary>
/// <remarks>All of these have a rate that does not depend on the state itself.</remarks>
internal sealed class StateRoles
{
    /// <summary>Enough points to meet a term that needs five switches on the right sides.</summary>
    public const int Points = 128;

    private readonly ModelProbe probe;
    private readonly Cell[] points;
    private readonly double[][] outputs;
    private readonly int n;

    public StateRoles(ModelProbe probe)
    {
        (this.probe, n) = (probe, probe.Layout.StateCount);
        points = probe.Scatter(probe.Layout.Guards.Length + probe.Layout.Modes.Length > 0 ? Points : 4, keeps: _ => false);
        outputs = Array.ConvertAll(points, probe.Evaluate);
        int[] integrators = [.. Integrators(points)];
        HasRate = [.. Enumerable.Range(0, n).Select(i => outputs.Any(rates => rates[i] != 0))];
        int[] clocks = [.. integrators.Where(i => HasRate[i] && outputs.All(rates => rates[i] == outputs[0][i]) && !probe.Resets.Any(j => Changes(j, i)))];

        // The other thresholds are those of a protocol: they read only the time, and values that the protocol itself sets.
        bool[] isStamped = [.. Enumerable.Range(0, n).Select(i => probe.Resets.Any(j => Stamps(j, i)))];
        int[] recurring = [.. probe.Resets.Where(j => probe.ReadBy(j, points).Any(i => i < n && (isStamped[i] || HasRate[i]) && !clocks.Contains(i)))];
        IsSetting = [.. Enumerable.Range(0, n).Select(i => !HasRate[i] && !recurring.Any(j => Changes(j, i)))];
        Sources = [.. integrators.Where(i => !IsSetting[i])];

        Graph = new Dependence(probe, probe.Scatter(points.Length, i => IsSetting[i]), Sources);
        Shift = ShiftWithTime(recurring);
        int[] unbounded = [.. Sources.Where(i => !Graph.Matters[i] && (isStamped[i] || recurring.All(j => Keeps(j, i))))];
        Ignored = [.. unbounded.Concat(unbounded.SelectMany(Graph.Downstream)).Where(node => node < n).Distinct().Order()];
        if (Enumerable.Range(0, n).All(i => IsSetting[i] || Ignored.Contains(i)))
            Ignored = [];
        foreach (int i in Ignored)
            Shift[i] = 0;
        StoredTimes = [.. Enumerable.Range(0, n).Where(i => Shift[i] != 0)];
        Clocks = [.. clocks.Except(Ignored)];
        foreach (int i in Clocks)
            Shift[i] = outputs[0][i];
    }

    /// <summary>Whether each state's rate is ever other than 0.</summary>
    public bool[] HasRate { get; }

    /// <summary>Whether each state is a parameter in all but name: only a protocol changes it.</summary>
    public bool[] IsSetting { get; }

    /// <summary>The states, other than settings, whose rates do not depend on themselves.</summary>
    public int[] Sources { get; }

    /// <summary>What acts on what, with every switch free to take either side.</summary>
    public Dependence Graph { get; }

    /// <summary>The counters and stopwatches: they never repeat, and nothing that does depends on them.</summary>
    public int[] Ignored { get; }

    /// <summary>The states in which resets store the time, for the equations to read.</summary>
    public int[] StoredTimes { get; }

    /// <summary>The states that run at a fixed rate for ever, for the equations to read.</summary>
    public int[] Clocks { get; }

    /// <summary>Whether clocks, counters and settings are all that there is, so that holding them would stop the model.</summary>
    public bool AreAllSetAside => Enumerable.Range(0, n).All(i => IsSetting[i] || Ignored.Contains(i) || Clocks.Contains(i));

    /// <summary>How far each state would be moved if the whole motion came one unit of time later: 1 for a stored time.</summary>
    public double[] Shift { get; }

    /// <summary>The states whose rates do not depend on themselves at any of some points.</summary>
    public static IEnumerable<int> Integrators(Cell[] points)
    {
        int n = points[0].Layout.StateCount;
        double[] jacobian = new double[n * n];
        HashSet<int> found = [.. Enumerable.Range(0, n)];
        foreach (Cell point in points.TakeWhile(_ => found.Count > 0))
        {
            point.Kernel.Jacobian(point.Point, point.Constants, jacobian);
            found.RemoveWhere(i => Math.Abs(jacobian[i * n + i]) > 0);
        }

        return found.Order();
    }

    private bool Changes(int threshold, int state)
    {
        int output = Enumerable.Range(0, probe.OutputCount).First(k => probe.ResetOf(k) == threshold && probe.NodeOf(k) == state);
        return points.Where((point, k) => outputs[k][output] != point.Point[state]).Any();
    }

    private bool Keeps(int threshold, int state) => Slopes(threshold).All(slopes => slopes[state * probe.Layout.Dimension + state] == 1);

    private bool Stamps(int threshold, int state) =>
        probe.Layout.HasTime && Slopes(threshold).Any(slopes => slopes[state * probe.Layout.Dimension + n] != 0);

    private IEnumerable<double[]> Slopes(int threshold) => points.Take(Points / 8).Select(point => probe.ResetJacobian(point, threshold));

    /// <summary>
    /// Carries a shift of the time through the resets until it settles: last = t moves with it, and gap = t − last
    /// does not.
    /// </summary>
    private double[] ShiftWithTime(int[] thresholds)
    {
        double[] shift = [.. new double[n], 1];
        double[][] resets = probe.Layout.HasTime ? [.. thresholds.SelectMany(Slopes)] : [];
        for (int round = 0; round <= Sources.Length; round++)
        {
            foreach (double[] slopes in resets)
            {
                double[] before = [.. shift];
                foreach (int i in Sources.Where(i => !HasRate[i]))
                    shift[i] = Dense.Dot(slopes.AsSpan(i * (n + 1), n + 1), before) is var moved && double.IsFinite(moved) ? moved : 0;
            }
        }

        return shift[..n];
    }
}

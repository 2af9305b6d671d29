using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>The equations of a cycle with a given event sequence, by multiple shooting.</summary>
/// <remarks>
/// The cycle is cut into segments, at its events and at some nodes, each held to a plane across the flow. The unknowns are
/// each node's states, each segment's duration, then the free constants. A segment that ends at an event must end on its
/// guard, and one that ends at a node must arrive there. The first segment starts at the first node.
/// Since the events are prescribed, the equations stay smooth where a true cycle gains or loses one.
/// </remarks>
internal sealed class ShootingProblem
{
    private readonly double[] start;
    private int mostSteps = Shooter.MostSteps;

    /// <summary>The last segment ends at the first node. The planes pass through the nodes of the given unknowns.</summary>
    public ShootingProblem(ModelFamily family, Segment[] segments, double[] unknowns, double[] stateScales)
    {
        (Family, Segments, start, StateScales) = (family, segments, unknowns, stateScales);
        int n = family.Dimension;
        Segment[] leaving = [.. segments.Where((_, k) => k == 0 || segments[k - 1].Event is null)];
        (Nodes, Normals) = (leaving.Length, new double[leaving.Length][]);
        for (int node = 0; node < Nodes; node++)
        {
            var cell = family.CellAt(unknowns.AsSpan(node * n), leaving[node].Constants, Values(unknowns));
            double[] normal = family.Kernel.Field(cell.Point, cell.Constants);
            double speed = Vectors.Length(Vectors.Over(normal, stateScales));
            Normals[node] = [.. normal.Select((rate, i) => rate / (stateScales[i] * stateScales[i] * speed))];
        }

        // A step's length should not depend on the count of nodes.
        Scales =
        [
            .. Enumerable.Range(0, Nodes * n).Select(i => stateScales[i % n] * Math.Sqrt(Nodes)),
            .. Enumerable.Repeat(2 * Period(unknowns), segments.Length),
            .. family.Free.Select(free => free.Scale),
        ];
    }

    public ModelFamily Family { get; }

    public Segment[] Segments { get; }

    public int Nodes { get; }

    /// <summary>The change in each state that counts as a length of 1.</summary>
    public double[] StateScales { get; }

    public double[] Scales { get; }

    /// <summary>Each plane's equation is normal·(node − <see cref="Origin"/>) = 0.</summary>
    public double[][] Normals { get; }

    /// <summary>The index of the first segment's duration among the unknowns.</summary>
    public int Durations => Nodes * Family.Dimension;

    /// <summary>The cycle that some recorded motions, each from a node to the next, nearly make; null if it cannot be integrated.</summary>
    public static ShootingCycle? Through(ModelFamily family, IReadOnlyList<Orbit> motions, double[] values, double[]? stateScales = null)
    {
        var segments = new List<Segment>();
        List<double> nodes = [], durations = [];
        foreach (Orbit motion in motions)
        {
            nodes.AddRange(motion.CellAt(0, 0).States);
            double duration = 0;
            for (int k = 0; k < motion.Steps.Length; k++)
            {
                OrbitStep step = motion.Steps[k];
                // A mark does nothing to the cycle.
                EventLabel? crossing = step.Event is { IsCorner: true } ? step.Event : null;
                duration += step.Duration;
                if (crossing is null && k + 1 < motion.Steps.Length)
                    continue;
                segments.Add(new Segment(step.Constants, crossing));
                durations.Add(duration);
                duration = 0;
            }
        }

        stateScales ??= [.. Enumerable.Range(0, family.Dimension).Select(i => motions.Max(motion => motion.Scales[i]))];
        return new ShootingProblem(family, [.. segments], [.. nodes, .. durations, .. values], stateScales).Integrate();
    }

    /// <summary>The cycle that the motion from a cell nearly makes in a period, on nodes that suit it; null if it cannot be integrated.</summary>
    public static ShootingCycle? From(ModelFamily family, Cell start, double period)
    {
        try
        {
            double[] values = [.. family.Free.Select(free => start.Constants[free.Index])];
            ShootingCycle? integrated = Through(family, [family.Shooter.Shoot(start, period)], values);
            return integrated is null ? null : Mesh.Lay(integrated, integrated.Ranges);
        }
        catch (DynamicsException)
        {
            return null;
        }
    }

    public ReadOnlySpan<double> Origin(int node) => start.AsSpan(node * Family.Dimension, Family.Dimension);

    public double Period(double[] unknowns) => unknowns.Skip(Durations).Take(Segments.Length).Sum();

    /// <summary>The largest of some changes of the states, in their scales.</summary>
    public double Size(double[] changes) => Dense.Norm(Vectors.Over(changes, StateScales));

    public double[] Values(double[] unknowns) => unknowns[^Family.Free.Length..];

    /// <summary>Integrates the point that the event sequence was made for.</summary>
    public ShootingCycle? Integrate()
    {
        ShootingCycle? shot = Integrate(start);
        mostSteps = Math.Min(Shooter.MostSteps, 1000 + 10 * (shot?.Trajectories.Max(part => part.Orbit?.Steps.Length ?? 0) ?? 0));
        return shot;
    }

    /// <summary>Integrates every segment; null if one fails, or the flow goes backwards through a plane.</summary>
    public ShootingCycle? Integrate(double[] unknowns)
    {
        int n = Family.Dimension;
        double period = Period(unknowns);
        if (!(period > 0 && double.IsFinite(Dense.Norm(unknowns))))
            return null;

        var trajectories = new Trajectory[Segments.Length];
        for (int k = 0, node = 0; k < Segments.Length; k++)
        {
            bool leavesNode = k == 0 || Segments[k - 1].Event is null;
            double[] from = leavesNode ? unknowns[(node * n)..((node + 1) * n)] : trajectories[k - 1].After;
            if (leavesNode && Family.Confine is { } confine)
            {
                confine(from);
                from.CopyTo(unknowns, node * n);
            }

            var cell = Family.CellAt(from, Segments[k].Constants, Values(unknowns));
            if (Family.Integrate(Segments[k], cell, unknowns[Durations + k], period, mostSteps) is not { } trajectory
                || (leavesNode && !(Dense.Dot(Normals[node++], trajectory.Field(cell.Point)) > 0)))
            {
                return null;
            }

            trajectories[k] = trajectory;
        }

        return new ShootingCycle(this, unknowns, trajectories);
    }
}

namespace ModelDsl.Analysis;

/// <summary>Lays new nodes on a cycle: one at a slow point, and more wherever a displacement would grow much on the way.</summary>
internal sealed class Mesh
{
    /// <summary>The most events and unknowns of a cycle. Each Newton step solves a dense system of that size.</summary>
    public const int MostEvents = 500, MostUnknowns = 1000;

    private const double MostGrowth = 50, LongestPath = 4;

    private readonly ShootingCycle shot;
    private readonly int n;
    private readonly double[] events;

    private Mesh(ShootingCycle shot)
    {
        (this.shot, n, double[] starts) = (shot, shot.Family.Dimension, new double[shot.Trajectories.Length + 1]);
        for (int k = 0; k < shot.Trajectories.Length; k++)
            starts[k + 1] = starts[k] + shot.Trajectories[k].Duration;
        events = [.. starts.Skip(1).Where((_, k) => shot.Trajectories[k].Segment.Event is not null)];
    }

    /// <summary>The same cycle on nodes that suit it; null if it cannot be integrated from them.</summary>
    /// <param name="shot">The cycle, or nearly one.</param>
    /// <param name="widest">Each state's widest range on the branch so far.</param>
    public static ShootingCycle? Lay(ShootingCycle shot, double[] widest) => Lay(shot, widest, null)?.Cycle;

    /// <summary>The same, with a direction along the branch carried over to the new unknowns.</summary>
    public static (ShootingCycle Cycle, double[] Direction)? Lay(ShootingCycle shot, double[] widest, double[]? direction)
    {
        var mesh = new Mesh(shot);
        (int Segment, double Time)[] nodes = [.. mesh.NodeTimes().Select(shot.Locate)];
        double[] scales = [.. widest.Select((range, i) => Math.Max(range, 0.3 * Math.Max(-shot.Bounds(i).Low, shot.Bounds(i).High)) is var size
            && size > 1e-6 * shot.Problem.StateScales[i] ? size : shot.Problem.StateScales[i])];
        (List<Segment> segments, List<double> durations) = mesh.Segments(nodes);
        double[] states = [.. nodes.SelectMany(node => shot.Trajectories[node.Segment].At(node.Time)[..mesh.n])];
        if (new ShootingProblem(shot.Family, [.. segments], [.. states, .. durations, .. shot.Problem.Values(shot.Unknowns)], scales).Integrate() is not { } laid)
            return null;
        return direction is null ? (laid, []) : mesh.Carry(direction, nodes, laid) is { } carried ? (laid, carried) : null;
    }

    /// <summary>The stretch between events that holds a time: how long ago it began, and its length.</summary>
    private (double Since, double Length) Stretch(double time)
    {
        double Ahead(double from, double to) => to - from - shot.Period * Math.Floor((to - from) / shot.Period);
        double since = events.Min(at => Ahead(at, time));
        return (since, since + events.Min(at => Ahead(time, at)));
    }

    private bool IsClear(double time, double margin) =>
        events.Length == 0 || (Stretch(time) is var (since, length) && Math.Min(since, length - since) > margin * length && length > 1e-3 * shot.Period);

    private List<double> NodeTimes()
    {
        double period = shot.Period;
        IEnumerable<double> candidates = Enumerable.Range(0, 64).Select(k => period * k / 64);
        if (events.Length > 0)
        {
            (double from, double length) = events.Select((at, k) => (at, (k + 1 < events.Length ? events[k + 1] : events[0] + period) - at)).MaxBy(stretch => stretch.Item2);
            candidates = Enumerable.Range(0, 17).Select(k => (from + length * (0.25 + k / 32.0)) % period);
        }

        List<double> nodes = [candidates.MinBy(shot.Speed)];
        IReadOnlyList<double> times = shot.Transverse.Times;
        double[] identity = Dense.Identity(n - 1), product = identity, last = shot.StateAt(nodes[0]);
        double path = 0, speed = 0;
        int first = times.TakeWhile(time => time <= nodes[0]).Count(), room = (MostUnknowns - events.Length) / (n + 1);
        for (int k = first; k < first + times.Count - 1 && nodes.Count < room; k++)
        {
            double time = times[k % times.Count], before = speed;
            double[] next = new double[product.Length], here = shot.StateAt(time);
            Dense.Multiply(shot.Transverse.Factor(k % times.Count), product, n - 1, next);
            path += shot.Problem.Size(Vectors.Add(here, -1, last));
            (last, speed) = (here, shot.Speed(time));

            // Rounding grows from wherever it is made, so a contraction earns no credit.
            product = Dense.Norm(next) < 1 ? identity : next;
            bool isSlowest = path > LongestPath && speed < before && speed < shot.Speed(times[(k + 1) % times.Count]);
            if ((Dense.Norm(product) > MostGrowth || isSlowest) && IsClear(time, 0.1) && nodes.All(node => Math.Abs(Math.IEEERemainder(node - time, period)) > 1e-7 * period))
            {
                nodes.Add(time);
                (product, path) = (identity, 0);
            }
        }

        return nodes;
    }

    private (List<Segment>, List<double>) Segments((int Segment, double Time)[] nodes)
    {
        (List<Segment> segments, List<double> durations) = ([], []);
        (int k, double time) = nodes[0];
        double duration = 0;
        for (int reached = 1; reached <= nodes.Length;)
        {
            Trajectory trajectory = shot.Trajectories[k];
            (int Segment, double Time) node = nodes[reached % nodes.Length];
            bool meetsNode = node.Segment == k && node.Time > time;
            duration += (meetsNode ? node.Time : trajectory.Duration) - Math.Max(time, 0);
            if (meetsNode || trajectory.Segment.Event is not null)
            {
                segments.Add(meetsNode ? new Segment(trajectory.Constants, null) : ToEvent(k, duration));
                durations.Add(duration);
                duration = 0;
            }

            (k, time, reached) = meetsNode ? (k, node.Time, reached + 1) : ((k + 1) % shot.Trajectories.Length, double.NegativeInfinity, reached);
        }

        return (segments, durations);
    }

    /// <summary>Chooses how to meet a segment's event, from what its guard has done since the event before.</summary>
    private Segment ToEvent(int k, double duration)
    {
        Trajectory last = shot.Trajectories[k], trajectory;
        EventLabel crossing = last.Segment.Event!;
        var turns = new List<(double Ago, double Value)>();
        double length = 0;
        do
        {
            trajectory = shot.Trajectories[k];
            length += trajectory.Duration;
            turns.AddRange(trajectory.Turns(crossing.Guard).Select(turn => (length - turn.Time, turn.Value)).Reverse());
            k = (k + shot.Trajectories.Length - 1) % shot.Trajectories.Length;
        }
        while (shot.Trajectories[k].Segment.Event is null);

        turns.Add((length, trajectory.GuardAt(crossing.Guard, trajectory.Start.Point).Value));
        double speed = Math.Abs(last.Map.Speed);
        return new Segment(last.Constants, crossing)
        {
            IsTimed = speed * shot.Period < last.Map.Size(shot.Ranges)
                || (length > 1e-3 * shot.Period && speed * length < 0.7 * turns.Max(turn => Math.Abs(turn.Value))),
            WatchFrom = turns.Count > 1 ? Math.Max(0, 1 - (turns[0].Ago + turns[1].Ago) / 2 / duration) : 0,
            IsDirect = turns.Count == 1,
        };
    }

    /// <summary>How the new nodes move across the flow, and the period and constants change, as the old unknowns move in a direction.</summary>
    private double[]? Carry(double[] direction, (int Segment, double Time)[] nodes, ShootingCycle laid)
    {
        double h = 0.1 * Math.Sqrt(shot.Family.Tolerance);
        if ((Corrector.Move(shot, direction, h) ?? Corrector.Move(shot, direction, h = -h)) is not { } moved)
            return null;

        var change = new List<double>();
        for (int node = 0; node < nodes.Length; node++)
        {
            (Trajectory trajectory, Trajectory other, double time) = (shot.Trajectories[nodes[node].Segment], moved.Trajectories[nodes[node].Segment], nodes[node].Time);
            double[] here = trajectory.At(time), there = other.At(time * other.Duration / trajectory.Duration), rates = trajectory.Field(here), normal = laid.Problem.Normals[node];
            double along = normal.Select((weight, i) => weight * (there[i] - here[i])).Sum() / Dense.Dot(normal, rates);
            change.AddRange(rates.Select((rate, i) => there[i] - here[i] - along * rate));
        }

        change.AddRange(laid.Trajectories.Select(_ => shot.Problem.Period(moved.Unknowns) - shot.Problem.Period(shot.Unknowns)));
        change.AddRange(shot.Family.Free.Select((free, k) => h * free.Scale * direction[direction.Length - shot.Family.Free.Length + k]));
        return [.. change.Select((value, i) => value / (h * laid.Scales[i]))];
    }
}

namespace ModelDsl.Analysis;

/// <summary>Lays new nodes on a cycle: one at a slow point, and more wherever a displacement would grow much on the way.</summary>
internal sealed class Mesh
{
    /// <summary>The most events and unknowns of a cycle. Each Newton step solves a dense system of that size.</summary>
    public const int MostEvents = 500, MostUnknowns = 1000;

    private const double MostGrowth = 50, LongestPath = 4;

    private readonly Shot shot;
    private readonly int n;

    /// <summary>The time at which each leg starts, and the period.</summary>
    private readonly double[] starts;
    private readonly double[] events;

    private Mesh(Shot shot)
    {
        (this.shot, n, starts) = (shot, shot.Course.Dimension, new double[shot.Flights.Length + 1]);
        for (int k = 0; k < shot.Flights.Length; k++)
            starts[k + 1] = starts[k] + shot.Flights[k].Duration;
        events = [.. starts.Skip(1).Where((_, k) => shot.Flights[k].Leg.Event is not null)];
    }

    /// <summary>The same cycle on nodes that suit it; null if it cannot be flown from them.</summary>
    /// <param name="shot">The cycle, or nearly one.</param>
    /// <param name="widest">Each state's widest range on the branch so far.</param>
    public static Shot? Lay(Shot shot, double[] widest) => Lay(shot, widest, null)?.Shot;

    /// <summary>The same, with a direction along the branch carried over to the new unknowns.</summary>
    public static (Shot Shot, double[] Direction)? Lay(Shot shot, double[] widest, double[]? direction)
    {
        var mesh = new Mesh(shot);
        (int Leg, double Time)[] nodes = [.. mesh.NodeTimes().Select(shot.Locate)];
        double[] scales = [.. widest.Select((range, i) => Math.Max(range, 0.3 * Math.Max(-shot.Bounds(i).Low, shot.Bounds(i).High)) is var size
            && size > 1e-6 * shot.Itinerary.StateScales[i] ? size : shot.Itinerary.StateScales[i])];
        (List<Leg> legs, List<double> durations) = mesh.Legs(nodes);
        double[] states = [.. nodes.SelectMany(node => shot.Flights[node.Leg].At(node.Time)[..mesh.n])];
        if (new Itinerary(shot.Course, [.. legs], [.. states, .. durations, .. shot.Itinerary.Values(shot.Unknowns)], scales).Fly() is not { } laid)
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
            path += Dense.Norm([.. here.Select((value, i) => (value - last[i]) / shot.Itinerary.StateScales[i])]);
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

    private (List<Leg>, List<double>) Legs((int Leg, double Time)[] nodes)
    {
        (List<Leg> legs, List<double> durations) = ([], []);
        (int k, double time) = nodes[0];
        double duration = 0;
        for (int reached = 1; reached <= nodes.Length;)
        {
            Flight flight = shot.Flights[k];
            (int Leg, double Time) node = nodes[reached % nodes.Length];
            bool meetsNode = node.Leg == k && node.Time > time;
            duration += (meetsNode ? node.Time : flight.Duration) - Math.Max(time, 0);
            if (meetsNode || flight.Leg.Event is not null)
            {
                legs.Add(new Leg(flight.Constants, meetsNode ? null : Describe(k, duration)));
                durations.Add(duration);
                duration = 0;
            }

            (k, time, reached) = meetsNode ? (k, node.Time, reached + 1) : ((k + 1) % shot.Flights.Length, double.NegativeInfinity, reached);
        }

        return (legs, durations);
    }

    /// <summary>Chooses how to meet a leg's event, from what its guard has done since the event before.</summary>
    private LegEvent Describe(int k, double duration)
    {
        Flight last = shot.Flights[k], flight;
        LegEvent crossing = last.Leg.Event!;
        var turns = new List<(double Ago, double Value)>();
        double length = 0;
        do
        {
            flight = shot.Flights[k];
            length += flight.Duration;
            turns.AddRange(flight.Turns(crossing.Guard).Select(turn => (length - turn.Time, turn.Value)).Reverse());
            k = (k + shot.Flights.Length - 1) % shot.Flights.Length;
        }
        while (shot.Flights[k].Leg.Event is null);

        turns.Add((length, flight.GuardValue(crossing.Guard, flight.Start.Point)));
        double speed = Math.Abs(last.Guard.Speed);
        return crossing with
        {
            IsTimed = speed * shot.Period < last.Guard.Size(shot.Ranges)
                || (length > 1e-3 * shot.Period && speed * length < 0.7 * turns.Max(turn => Math.Abs(turn.Value))),
            WatchFrom = turns.Count > 1 ? Math.Max(0, 1 - (turns[0].Ago + turns[1].Ago) / 2 / duration) : 0,
            IsDirect = turns.Count == 1,
        };
    }

    /// <summary>How the new nodes move across the flow, and the period and constants change, as the old unknowns move in a direction.</summary>
    private double[]? Carry(double[] direction, (int Leg, double Time)[] nodes, Shot laid)
    {
        double h = 0.1 * Math.Sqrt(shot.Course.Tolerance);
        if ((Corrector.Move(shot, direction, h) ?? Corrector.Move(shot, direction, h = -h)) is not { } moved)
            return null;

        var change = new List<double>();
        for (int node = 0; node < nodes.Length; node++)
        {
            (Flight flight, Flight other, double time) = (shot.Flights[nodes[node].Leg], moved.Flights[nodes[node].Leg], nodes[node].Time);
            double[] here = flight.At(time), there = other.At(time * other.Duration / flight.Duration), rates = flight.Field(here), normal = laid.Itinerary.Normals[node];
            double along = normal.Select((weight, i) => weight * (there[i] - here[i])).Sum() / Dense.Dot(normal, rates);
            change.AddRange(rates.Select((rate, i) => there[i] - here[i] - along * rate));
        }

        change.AddRange(laid.Flights.Select(_ => shot.Itinerary.Period(moved.Unknowns) - shot.Itinerary.Period(shot.Unknowns)));
        change.AddRange(shot.Course.Free.Select((free, k) => h * free.Scale * direction[direction.Length - shot.Course.Free.Length + k]));
        return [.. change.Select((value, i) => value / (h * laid.Scales[i]))];
    }
}

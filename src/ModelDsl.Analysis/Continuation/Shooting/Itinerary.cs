using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>The equations of a cycle with given events: multiple shooting between nodes, each held to a plane across the flow.</summary>
/// <remarks>
/// The unknowns are each node's states, each leg's duration, then the free constants. The first leg starts at the first node.
/// Since the events are prescribed, the equations stay smooth where a true cycle gains or loses one.
/// </remarks>
internal sealed class Itinerary
{
    private readonly double[] start;
    private int mostSteps = Shooter.MostSteps;

    /// <param name="course">The model.</param>
    /// <param name="legs">The legs, the last of which ends at the first node.</param>
    /// <param name="unknowns">A point near the cycle, through whose nodes the planes pass.</param>
    /// <param name="stateScales">The change in each state that counts as a length of 1.</param>
    public Itinerary(Course course, Leg[] legs, double[] unknowns, double[] stateScales)
    {
        (Course, Legs, start, StateScales) = (course, legs, unknowns, stateScales);
        int n = course.Dimension;
        Leg[] leaving = [.. legs.Where((_, k) => k == 0 || legs[k - 1].Event is null)];
        (Nodes, Normals) = (leaving.Length, new double[leaving.Length][]);
        for (int node = 0; node < Nodes; node++)
        {
            var cell = course.CellAt(unknowns.AsSpan(node * n), leaving[node].Constants, Values(unknowns));
            double[] normal = new double[n];
            course.Kernel.Field(cell.Point, cell.Constants, normal);
            double speed = Corrector.Length([.. normal.Select((rate, i) => rate / stateScales[i])]);
            Normals[node] = [.. normal.Select((rate, i) => rate / (stateScales[i] * stateScales[i] * speed))];
        }

        // A step's length should not depend on the count of nodes.
        Scales =
        [
            .. Enumerable.Range(0, Nodes * n).Select(i => stateScales[i % n] * Math.Sqrt(Nodes)),
            .. Enumerable.Repeat(2 * Period(unknowns), legs.Length),
            .. course.Free.Select(free => free.Scale),
        ];
    }

    public Course Course { get; }

    public Leg[] Legs { get; }

    public int Nodes { get; }

    public double[] StateScales { get; }

    public double[] Scales { get; }

    /// <summary>Each plane's equation is normal·(node − <see cref="Origin"/>) = 0.</summary>
    public double[][] Normals { get; }

    /// <summary>The index of the first leg's duration among the unknowns.</summary>
    public int Durations => Nodes * Course.Dimension;

    /// <summary>The cycle that some recorded motions, each from a node to the next, nearly make; null if it cannot be flown.</summary>
    public static Shot? Through(Course course, IReadOnlyList<Orbit> motions, double[] values, double[]? stateScales = null)
    {
        var legs = new List<Leg>();
        List<double> nodes = [], durations = [];
        foreach (Orbit motion in motions)
        {
            nodes.AddRange(motion.CellAt(0, 0).States);
            double duration = 0;
            for (int k = 0; k < motion.Steps.Length; k++)
            {
                OrbitStep step = motion.Steps[k];
                LegEvent? crossing = LegEvent.Of(step.Event);
                duration += step.Duration;
                if (crossing is null && k + 1 < motion.Steps.Length)
                    continue;
                legs.Add(new Leg(step.Constants, crossing));
                durations.Add(duration);
                duration = 0;
            }
        }

        stateScales ??= [.. Enumerable.Range(0, course.Dimension).Select(i => motions.Max(motion => motion.Scales[i]))];
        return new Itinerary(course, [.. legs], [.. nodes, .. durations, .. values], stateScales).Fly();
    }

    /// <summary>The cycle that the motion from a cell nearly makes in a period, on nodes that suit it; null if it cannot be flown.</summary>
    public static Shot? From(Course course, Cell start, double period)
    {
        try
        {
            Shot? flown = Through(course, [course.Shooter.Shoot(start, period)], [.. course.Free.Select(free => start.Constants[free.Index])]);
            return flown is null ? null : Mesh.Lay(flown, flown.Ranges);
        }
        catch (DynamicsException)
        {
            return null;
        }
    }

    public ReadOnlySpan<double> Origin(int node) => start.AsSpan(node * Course.Dimension, Course.Dimension);

    public double Period(double[] unknowns) => unknowns.Skip(Durations).Take(Legs.Length).Sum();

    public double[] Values(double[] unknowns) => unknowns[^Course.Free.Length..];

    /// <summary>Flies the point that the itinerary was made for.</summary>
    public Shot? Fly()
    {
        Shot? shot = Fly(start);
        mostSteps = Math.Min(Shooter.MostSteps, 1000 + 10 * (shot?.Flights.Max(flight => flight.Orbit?.Steps.Length ?? 0) ?? 0));
        return shot;
    }

    /// <summary>Flies every leg; null if one fails, or the flow goes backwards through a plane.</summary>
    public Shot? Fly(double[] unknowns)
    {
        int n = Course.Dimension;
        double period = Period(unknowns);
        if (!(period > 0 && double.IsFinite(Dense.Norm(unknowns))))
            return null;

        var flights = new Flight[Legs.Length];
        for (int k = 0, node = 0; k < Legs.Length; k++)
        {
            bool leavesNode = k == 0 || Legs[k - 1].Event is null;
            double[] from = leavesNode ? unknowns[(node * n)..((node + 1) * n)] : flights[k - 1].After;
            if (leavesNode && Course.Confine is { } confine)
            {
                confine(from);
                from.CopyTo(unknowns, node * n);
            }

            var cell = Course.CellAt(from, Legs[k].Constants, Values(unknowns));
            if (Course.Fly(Legs[k], cell, unknowns[Durations + k], period, mostSteps) is not { } flight
                || (leavesNode && !(Dense.Dot(Normals[node++], flight.Field(cell.Point)) > 0)))
            {
                return null;
            }

            flights[k] = flight;
        }

        return new Shot(this, unknowns, flights);
    }
}

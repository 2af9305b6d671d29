using ModelDsl.Events;
using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

internal enum BreachKind
{
    /// <summary>A guard that used to turn back short of zero now crosses it.</summary>
    Touch,

    /// <summary>An event's crossing has become tangent, and is lost.</summary>
    Tangent,

    /// <summary>Two events change order, or one event changes which others it brings about.</summary>
    Collision,

    /// <summary>An event has passed a node. The cycle is none the worse, but needs other nodes.</summary>
    Node,
}

/// <summary>A place where the model itself would leave the itinerary that a shot is held to.</summary>
internal sealed record Breach(BreachKind Kind, int Guard)
{
    /// <summary>Events within this part of the period are simultaneous, as in synchrony, and may come in either order.</summary>
    public const double Tie = 1e-9;

    public bool IsGrazing => Kind is BreachKind.Touch or BreachKind.Tangent;

    /// <param name="shot">A solution.</param>
    /// <param name="leniency">How many of its tolerances a guard may be out by, and the crossing still count as only touched.</param>
    public static Breach? Find(Shot shot, double leniency = 10)
    {
        Flight[] flights = shot.Flights;
        GuardLayout[] guards = shot.Course.Layout.Guards;
        if (Array.Find(flights, flight => flight.Leg.Event is not null && Steepness(shot, flight) < -leniency * shot.Tolerance) is { } tangent)
            return new Breach(BreachKind.Tangent, tangent.Leg.Event!.Guard);
        for (int k = 0; k < flights.Length; k++)
        {
            LegEvent? crossing = flights[k].Leg.Event;
            if (flights[k].Duration < -Math.Max(Tie, shot.Tolerance) * shot.Period)
                return crossing is null || k == 0 || flights[k - 1].Leg.Event is null ? new Breach(BreachKind.Node, -1) : new Breach(BreachKind.Collision, crossing.Guard);
        }

        for (int k = 0; k < flights.Length; k++)
        {
            for (int guard = 0; guard < guards.Length; guard++)
            {
                if ((guards[guard].Resets || guards[guard].Kind != GuardKind.Threshold) && Crosses(shot, k, guard, leniency) is { } kind)
                    return new Breach(kind, guard);
            }

            if (flights[k].Leg.Event is { } crossing && !Replays(shot, flights[k], flights[k + 1]))
                return new Breach(BreachKind.Collision, crossing.Guard);
        }

        return null;
    }

    /// <summary>A smooth function that is 0 on this grazing: the guard's value where it turns nearest to zero, or its least speed at an event.</summary>
    public double Margin(Shot shot) => (Kind == BreachKind.Tangent
            ? shot.Flights.Where(flight => flight.Leg.Event?.Guard == Guard).Select(flight => Steepness(shot, flight))
            : shot.Flights.SelectMany(flight => flight.Turns(Guard).Select(turn => turn.Value / Size(shot, flight, Guard, flight.At(turn.Time)))))
        .DefaultIfEmpty(double.NaN).MinBy(Math.Abs);

    private static double Steepness(Shot shot, Flight flight) =>
        flight.Leg.Event!.Direction * flight.Guard.Speed * shot.Period / flight.Guard.Size(shot.Itinerary.StateScales);

    private static double Size(Shot shot, Flight flight, int guard, double[] point) =>
        GuardPoint.Of(shot.Course.Kernel, guard, point, flight.Constants).Size(shot.Itinerary.StateScales);

    /// <summary>A guard's side at a leg's start or end; 0 if it is within rounding, or an instant, of zero.</summary>
    private static int SideAt(Shot shot, Flight flight, int guard, double[] point)
    {
        GuardPoint at = GuardPoint.Of(shot.Course.Kernel, guard, point, flight.Constants);
        double size = at.Size(shot.Itinerary.StateScales);
        double slack = 10 * shot.Tolerance * size + Math.Min(Tie * shot.Period * Math.Abs(at.Speed), 1e-5 * size);
        return Math.Abs(at.Value) > slack ? Math.Sign(at.Value) : 0;
    }

    /// <summary>Follows a guard from turn to turn along a leg, looking for an event that the itinerary lacks.</summary>
    private static BreachKind? Crosses(Shot shot, int k, int guard, double leniency)
    {
        Flight flight = shot.Flights[k];
        GuardLayout layout = shot.Course.Layout.Guards[guard];
        int side = SideAt(shot, flight, guard, flight.Start.Point);
        if (layout.Kind != GuardKind.Threshold)
        {
            int held = Held(flight, layout);
            if (side == -held)
                return BreachKind.Collision;
            side = held;
        }

        bool Fires(int next)
        {
            bool fires = side * next < 0 && side != layout.SilentSide;
            side = next == 0 ? side : next;
            return fires;
        }

        foreach ((double time, double value) in flight.Turns(guard))
        {
            if (Math.Abs(value) > leniency * shot.Tolerance * Size(shot, flight, guard, flight.At(time)) && Fires(Math.Sign(value)))
                return BreachKind.Touch;
        }

        if (flight.Leg.Event?.Crossed.Contains(guard) == true || !Fires(SideAt(shot, flight, guard, flight.End)))
            return null;
        return flight.Leg.Event is null ? BreachKind.Touch : BreachKind.Collision;
    }

    /// <summary>Whether the model, taking the event by its own rules, runs the same resets and ends in the same modes.</summary>
    private static bool Replays(Shot shot, Flight flight, Flight next)
    {
        LegEvent crossing = flight.Leg.Event!;
        Cell cell = flight.Start.Copy();
        GuardLayout[] guards = cell.Layout.Guards;
        flight.End.CopyTo(cell.Point, 0);
        for (int j = 0; j < guards.Length; j++)
        {
            int side = SideAt(shot, flight, j, flight.End);
            if (side != 0 && j != crossing.Guard && crossing.Crossed.Contains(j))
                return false;

            // A threshold that is about to fire is still on the side that it comes from.
            cell.Sides[j] = guards[j].Kind != GuardKind.Threshold ? Held(flight, guards[j])
                : side != 0 && j != crossing.Guard ? side : -Math.Sign(GuardPoint.Of(cell.Kernel, j, flight.End, flight.Constants).Speed);
        }

        var resets = new List<int>();
        try
        {
            new Transition(cell.Kernel) { BeforeReset = (_, reset) => resets.Add(reset) }.Cross(cell, crossing.Crossed);
        }
        catch (DynamicsException)
        {
            // The event has become an endless cascade.
            return false;
        }

        return resets.SequenceEqual(crossing.Resets) && cell.Modes.SequenceEqual(next.Start.Modes);
    }

    private static int Held(Flight flight, GuardLayout guard) => guard.Kind == GuardKind.Comparison && flight.Constants[guard.Slot] != 0 ? 1 : -1;
}

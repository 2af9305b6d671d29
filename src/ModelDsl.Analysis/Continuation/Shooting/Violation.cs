using ModelDsl.Events;
using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

internal enum ViolationKind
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

/// <summary>A place where the model itself would leave the event sequence that a shot is held to.</summary>
internal sealed record Violation(ViolationKind Kind, int Guard)
{
    /// <summary>Events within this part of the period are simultaneous, as in synchrony, and may come in either order.</summary>
    public const double Tie = 1e-9;

    public bool IsGrazing => Kind is ViolationKind.Touch or ViolationKind.Tangent;

    /// <summary>A guard that is out by no more tolerances than the leniency still counts as only touched.</summary>
    public static Violation? Find(ShootingCycle shot, double leniency = 10)
    {
        Trajectory[] trajectories = shot.Trajectories;
        GuardLayout[] guards = shot.Family.Layout.Guards;
        bool IsLost(Trajectory part) => part.Segment.Event is not null && Steepness(shot, part) < -leniency * shot.Tolerance;
        if (Array.Find(trajectories, IsLost) is { } tangent)
            return new Violation(ViolationKind.Tangent, tangent.Segment.Event!.Guard);
        for (int k = 0; k < trajectories.Length; k++)
        {
            EventLabel? crossing = trajectories[k].Segment.Event;
            bool joinsEvents = crossing is not null && k > 0 && trajectories[k - 1].Segment.Event is not null;
            if (trajectories[k].Duration < -Math.Max(Tie, shot.Tolerance) * shot.Period)
                return joinsEvents ? new(ViolationKind.Collision, crossing!.Guard) : new(ViolationKind.Node, -1);
        }

        for (int k = 0; k < trajectories.Length; k++)
        {
            for (int guard = 0; guard < guards.Length; guard++)
            {
                if ((guards[guard].Resets || guards[guard].Kind != GuardKind.Threshold) && Crosses(shot, k, guard, leniency) is { } kind)
                    return new Violation(kind, guard);
            }

            if (trajectories[k].Segment.Event is { } crossing && !Replays(shot, trajectories[k], trajectories[k + 1]))
                return new Violation(ViolationKind.Collision, crossing.Guard);
        }

        return null;
    }

    /// <summary>Smooth, and 0 on this grazing: the guard's value at its turn nearest to zero, or its least speed at an event.</summary>
    public double Margin(ShootingCycle shot) => (Kind == ViolationKind.Tangent
            ? shot.Trajectories.Where(part => part.Segment.Event?.Guard == Guard).Select(part => Steepness(shot, part))
            : shot.Trajectories.SelectMany(part => part.Turns(Guard), (part, turn) => turn.Value / Size(shot, part, Guard, turn.Time)))
        .DefaultIfEmpty(double.NaN).MinBy(Math.Abs);

    private static double Steepness(ShootingCycle shot, Trajectory trajectory) =>
        trajectory.Segment.Event!.Direction * trajectory.Map.Speed * shot.Period / trajectory.Map.Size(shot.Problem.StateScales);

    private static double Size(ShootingCycle shot, Trajectory trajectory, int guard, double time) =>
        trajectory.GuardAt(guard, trajectory.At(time)).Size(shot.Problem.StateScales);

    /// <summary>A guard's side at a segment's start or end; 0 if it is within rounding, or an instant, of zero.</summary>
    private static int SideAt(ShootingCycle shot, Trajectory trajectory, int guard, double[] point)
    {
        GuardPoint at = trajectory.GuardAt(guard, point);
        double size = at.Size(shot.Problem.StateScales);
        double slack = 10 * shot.Tolerance * size + Math.Min(Tie * shot.Period * Math.Abs(at.Speed), 1e-5 * size);
        return Math.Abs(at.Value) > slack ? Math.Sign(at.Value) : 0;
    }

    /// <summary>Follows a guard from turn to turn along a segment, looking for an event that the event sequence lacks.</summary>
    private static ViolationKind? Crosses(ShootingCycle shot, int k, int guard, double leniency)
    {
        Trajectory trajectory = shot.Trajectories[k];
        GuardLayout layout = shot.Family.Layout.Guards[guard];
        int side = SideAt(shot, trajectory, guard, trajectory.Start.Point);
        if (layout.Kind != GuardKind.Threshold)
        {
            int held = Held(trajectory, layout);
            if (side == -held)
                return ViolationKind.Collision;
            side = held;
        }

        bool Fires(int next)
        {
            bool fires = side * next < 0 && side != layout.SilentSide;
            side = next == 0 ? side : next;
            return fires;
        }

        foreach ((double time, double value) in trajectory.Turns(guard))
        {
            if (Math.Abs(value) > leniency * shot.Tolerance * Size(shot, trajectory, guard, time) && Fires(Math.Sign(value)))
                return ViolationKind.Touch;
        }

        if (trajectory.Segment.Event?.Crossed.Contains(guard) == true || !Fires(SideAt(shot, trajectory, guard, trajectory.End)))
            return null;
        return trajectory.Segment.Event is null ? ViolationKind.Touch : ViolationKind.Collision;
    }

    /// <summary>Whether the model, taking the event by its own rules, runs the same resets and ends in the same modes.</summary>
    private static bool Replays(ShootingCycle shot, Trajectory trajectory, Trajectory next)
    {
        EventLabel crossing = trajectory.Segment.Event!;
        Cell cell = trajectory.Start.Copy();
        GuardLayout[] guards = cell.Layout.Guards;
        trajectory.End.CopyTo(cell.Point, 0);
        for (int j = 0; j < guards.Length; j++)
        {
            int side = SideAt(shot, trajectory, j, trajectory.End);
            if (side != 0 && j != crossing.Guard && crossing.Crossed.Contains(j))
                return false;

            // A threshold that is about to fire is still on the side that it comes from.
            cell.Sides[j] = guards[j].Kind != GuardKind.Threshold ? Held(trajectory, guards[j])
                : side != 0 && j != crossing.Guard ? side : -Math.Sign(trajectory.GuardAt(j, trajectory.End).Speed);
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

        return resets.SequenceEqual(crossing.Jumps) && cell.Modes.SequenceEqual(next.Start.Modes);
    }

    private static int Held(Trajectory trajectory, GuardLayout guard) =>
        guard.Kind == GuardKind.Comparison && trajectory.Constants[guard.Slot] != 0 ? 1 : -1;
}

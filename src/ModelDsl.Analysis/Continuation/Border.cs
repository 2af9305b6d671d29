namespace ModelDsl.Analysis;

/// <summary>Takes a branch over a place where its events change, if a cycle with the new events lies beside the old.</summary>
internal static class Border
{
    /// <summary>A walk that starts just over the border and leads away from it, perhaps back in the parameter; null if the branch ends.</summary>
    /// <param name="inside">The last true cycle with the old events.</param>
    /// <param name="widest">Each state's widest range on the branch.</param>
    public static Arclength<ShootingCycle>? Cross(ArcPoint<ShootingCycle> inside, double[] widest)
    {
        ShootingCycle old = inside.Solution;
        foreach (double distance in (double[])[1e-6, 1e-4])
        {
            // Past a lost crossing the old equations turn back in the parameter, so the parameter is also moved by itself.
            ShootingCycle? beyond = new Arclength<ShootingCycle>(old, inside.Tangent).Try(distance)?.End.Solution;
            foreach ((ShootingCycle? from, double shift) in ((ShootingCycle?, double)[])[(beyond, 0), (old, distance), (old, -distance)])
            {
                if (from is not null && Reshoot(from, from.Parameter + shift * old.Scales[^1], widest) is { } guess && !HasSameEvents(guess, old)
                    && Corrector.Tangent(guess, guess.AlongParameter()) is { } tangent
                    && Corrector.Solve(guess, tangent, 10 * Math.Sqrt(distance)) is { } found
                    && Leave(new Arclength<ShootingCycle>(found, tangent), old, distance) is { } walk)
                {
                    return walk;
                }
            }
        }

        return null;
    }

    /// <summary>The same grazing from the side without the crossing. Two crossings of a switch that merge have singular equations, and these are regular.</summary>
    public static (ShootingCycle, Violation)? TouchBehind(Arclength<ShootingCycle> beyond) =>
        new Arclength<ShootingCycle>(beyond.Here.Solution, [.. beyond.Here.Tangent.Select(entry => -entry)]).Try(3 * beyond.Step) is { End.Solution.Violation: not null } back
        && back.Border(shot => shot.Violation is null) is (var inside, { Solution.Violation: { Kind: ViolationKind.Touch } touch })
            ? (inside.Solution, touch)
            : null;

    /// <summary>The way on is the side where the new events are true, while on the other they are not.</summary>
    private static Arclength<ShootingCycle>? Leave(Arclength<ShootingCycle> walk, ShootingCycle old, double distance)
    {
        for (double length = 4 * distance; length < 10 * Math.Sqrt(distance); length *= 4)
        {
            ArcPoint<ShootingCycle>?[] sides = [walk.Try(length)?.End, walk.Try(-length)?.End];
            int way = Array.FindIndex(sides, side => side is { Solution.Violation: null });
            if (way >= 0 && sides[1 - way] is not { Solution.Violation: null } && IsBeside(old, sides[way]!.Solution, 5 * Math.Sqrt(length)))
                return new Arclength<ShootingCycle>(sides[way]!.Solution, [.. sides[way]!.Tangent.Select(entry => way == 0 ? entry : -entry)]) { Step = Math.Max(length, 1e-3) };
        }

        return null;
    }

    private static bool HasSameEvents(ShootingCycle one, ShootingCycle other)
    {
        static string Spelt(ShootingCycle shot) =>
            string.Concat(shot.Trajectories.Select(trajectory => trajectory.Segment.Event).OfType<EventLabel>().Select(at => $"[{at.Guard} {at.Direction} {string.Join(' ', at.Jumps)}]"));
        return Spelt(one) is var events && events.Length == Spelt(other).Length && (events + events).Contains(Spelt(other), StringComparison.Ordinal);
    }

    /// <summary>Shoots from each node to the next with the events as they come.</summary>
    private static ShootingCycle? Reshoot(ShootingCycle shot, double value, double[] widest)
    {
        var motions = new List<Orbit>();
        try
        {
            for (int first = 0, last; first < shot.Trajectories.Length; first = last + 1)
            {
                last = Array.FindIndex(shot.Trajectories, first, trajectory => trajectory.Segment.Event is null);
                double duration = shot.Trajectories[first..(last + 1)].Sum(trajectory => trajectory.Duration);
                var start = shot.Family.CellAt(shot.Trajectories[first].Start.Point, shot.Trajectories[first].Constants, [value]);
                motions.Add(shot.Family.Shooter.Shoot(start, duration, 1000 + 10 * shot.Trajectories.Sum(trajectory => trajectory.Orbit?.Steps.Length ?? 0)));
            }

            ShootingCycle? integrated = ShootingProblem.Through(shot.Family, motions, [value], shot.Problem.StateScales);
            return integrated is null || Dense.Norm(integrated.Residual) > 0.2 ? null : Mesh.Lay(integrated, widest);
        }
        catch (DynamicsException)
        {
            // Beyond the border the model slides or chatters.
            return null;
        }
    }

    private static bool IsBeside(ShootingCycle old, ShootingCycle next, double near) =>
        Math.Abs(next.Period / old.Period - 1) < near
        && old.Problem.Size(Vectors.Add(next.Ranges, -1, old.Ranges)) < near + 0.05;
}

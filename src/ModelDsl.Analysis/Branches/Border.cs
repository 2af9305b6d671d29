namespace ModelDsl.Analysis;

/// <summary>Takes a branch over a place where its events change, if a cycle with the new events lies beside the old.</summary>
internal static class Border
{
    /// <summary>A walk that starts just over the border and leads away from it, perhaps back in the parameter; null if the branch ends.</summary>
    /// <param name="inside">The last true cycle with the old events.</param>
    /// <param name="widest">Each state's widest range on the branch.</param>
    public static Arclength<Shot>? Cross(ArcPoint<Shot> inside, double[] widest)
    {
        var old = new Arclength<Shot>(inside.Solution, inside.Tangent);
        foreach (double distance in (double[])[1e-5, 1e-3])
        {
            if (old.Try(distance)?.End.Solution is not { Breach: not null } beyond || Refly(beyond, widest) is not { } guess)
                continue;

            // The plane across the new branch, since the parameter may stand still where a crossing is tangent.
            double[] onwards = Corrector.Axis(guess.Unknowns.Length, guess.Unknowns.Length - 1, inside.Tangent[^1] < 0 ? -1 : 1);
            if (Corrector.Tangent(guess, onwards) is not { } tangent || Corrector.Solve(guess, tangent, 10 * Math.Sqrt(distance)) is not { } found)
                continue;

            var walk = new Arclength<Shot>(found, tangent);
            for (double length = 4 * distance; length < 10 * Math.Sqrt(distance); length *= 4)
            {
                // The way on is the side where the new events are true, while on the other they are not.
                ArcPoint<Shot>?[] sides = [walk.Try(length)?.End, walk.Try(-length)?.End];
                int way = Array.FindIndex(sides, side => side is { Solution.Breach: null });
                if (way >= 0 && sides[1 - way] is not { Solution.Breach: null } && IsBeside(inside.Solution, sides[way]!.Solution, 5 * Math.Sqrt(length)))
                    return new Arclength<Shot>(sides[way]!.Solution, [.. sides[way]!.Tangent.Select(entry => way == 0 ? entry : -entry)]) { Step = Math.Max(length, 1e-3) };
            }
        }

        return null;
    }

    /// <summary>Shoots from each node to the next with the events as they come.</summary>
    private static Shot? Refly(Shot shot, double[] widest)
    {
        var motions = new List<Orbit>();
        try
        {
            for (int first = 0, last; first < shot.Flights.Length; first = last + 1)
            {
                last = Array.FindIndex(shot.Flights, first, flight => flight.Leg.Event is null);
                double duration = shot.Flights[first..(last + 1)].Sum(flight => flight.Duration);
                motions.Add(shot.Course.Shooter.Shoot(shot.Flights[first].Start, duration, 1000 + 10 * shot.Flights.Sum(flight => flight.Orbit?.Steps.Length ?? 0)));
            }

            Shot? flown = Itinerary.Through(shot.Course, motions, shot.Itinerary.Values(shot.Unknowns), shot.Itinerary.StateScales);
            return flown is null || Dense.Norm(flown.Residual) > 0.2 ? null : Mesh.Lay(flown, widest);
        }
        catch (DynamicsException)
        {
            // Beyond the border the model slides or chatters.
            return null;
        }
    }

    private static bool IsBeside(Shot old, Shot next, double near) =>
        Math.Abs(next.Period / old.Period - 1) < near && old.Ranges.Select((range, i) => Math.Abs(next.Ranges[i] - range) / old.Itinerary.StateScales[i]).Max() < near + 0.05;
}

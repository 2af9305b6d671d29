namespace ModelDsl.Analysis;

/// <summary>Where a state is greatest or least on a cycle, by the time from the first node.</summary>
internal readonly record struct Extreme(double Time, double Value)
{
    /// <summary>The greatest value for a sign of 1, the least for −1.</summary>
    public static Extreme Of(ShootingCycle shot, int state, int sign)
    {
        var candidates = new List<Extreme>();
        double elapsed = 0;
        foreach (Trajectory trajectory in shot.Trajectories)
        {
            foreach (Turn turn in trajectory.Orbit is null ? [] : OrbitTurns.OfState(trajectory.Orbit, state))
                candidates.Add(new Extreme(elapsed + turn.Time, turn.Value));
            elapsed += trajectory.Duration;

            // Values alone would place a flat peak to half the digits, so a node only stands in for a turn that it hides.
            if (trajectory.Segment.Event is not null)
                candidates.AddRange([new Extreme(elapsed, trajectory.End[state]), new Extreme(elapsed, trajectory.After[state])]);
            else
                candidates.Add(new Extreme(elapsed, trajectory.End[state] - sign * shot.Tolerance * shot.Ranges[state]));
        }

        return candidates.MaxBy(candidate => sign * candidate.Value);
    }
}

namespace ModelDsl.Analysis;

/// <summary>Where a state is greatest or least on a cycle.</summary>
/// <param name="Time">The time from the first node.</param>
/// <param name="Value">The state's value.</param>
internal readonly record struct Extreme(double Time, double Value)
{
    /// <summary>The greatest value for a sign of 1, the least for −1.</summary>
    public static Extreme Of(Shot shot, int state, int sign)
    {
        var candidates = new List<Extreme>();
        double elapsed = 0;
        foreach (Flight flight in shot.Flights)
        {
            foreach (Turn turn in flight.Orbit is null ? [] : OrbitTurns.OfState(flight.Orbit, state))
                candidates.Add(new Extreme(elapsed + turn.Time, turn.Value));
            elapsed += flight.Duration;

            // Values alone would place a flat peak to half the digits, so a node only stands in for a turn that it hides.
            if (flight.Leg.Event is not null)
                candidates.AddRange([new Extreme(elapsed, flight.End[state]), new Extreme(elapsed, flight.After[state])]);
            else
                candidates.Add(new Extreme(elapsed, flight.End[state] - sign * shot.Tolerance * shot.Ranges[state]));
        }

        return candidates.MaxBy(candidate => sign * candidate.Value);
    }
}

namespace ModelDsl.Analysis;

/// <summary>Finds each cell's phase 0 in a period of a pair, by the rule of <see cref="PhaseOrigin"/>.</summary>
/// <remarks>The lone cell's cycle chooses the threshold or the state, so that both cells use the same one at every strength.</remarks>
internal sealed class PairPhase(LimitCycle single, NetworkLayout places)
{
    /// <summary>The threshold whose reset is phase 0; null for a cell without resets.</summary>
    private readonly int? reset = single.Events.FirstOrDefault(crossing => crossing.Kind == CycleEventKind.Reset)?.Guard;

    /// <summary>The state whose maximum is phase 0 otherwise.</summary>
    private readonly int state = PhaseOrigin.PeakState(single.Orbit);

    /// <summary>The phase difference on a cycle of the pair; NaN if a cell does not fire.</summary>
    public double Of(ShootingCycle shot)
    {
        double time = 0;
        (double, int[]?)[] events = [.. shot.Trajectories.Select(part => (time += part.Duration, part.Segment.Event?.Jumps))];
        double Origin(int cell) =>
            reset is null ? Extreme.Of(shot, cell * places.States + state, 1).Time : ResetTime(events, cell, shot.Period);

        double phase = Symmetry.Snap((Origin(0) - Origin(1)) / shot.Period);
        return phase - Math.Floor(phase);
    }

    /// <summary>The time of a cell's phase 0 in about one period of motion; NaN if it does not fire.</summary>
    public double Origin(Orbit motion, int cell)
    {
        if (reset is not null)
            return ResetTime([.. motion.Steps.ToArray().Select(step => (step.Start + step.Duration, step.Event?.Jumps))], cell, motion.Duration);

        // A pulse may put the peak on either side of a jump, and the stretch may end before it.
        int row = cell * places.States + state;
        double[] last = new double[motion.Dimension];
        motion.At(motion.Steps.Length - 1, 1, last);
        List<(double Time, double Value)> peaks = [.. OrbitTurns.OfState(motion, row).Select(turn => (turn.Time, turn.Value))];
        peaks.AddRange([(0, motion.Terms(0)[row]), (motion.Duration, last[row])]);
        foreach (OrbitStep step in motion.Steps)
        {
            if (step.Event is { } jump)
                peaks.Add((step.Start + step.Duration, Math.Max(jump.Before[row], jump.After[row])));
        }

        return peaks.MaxBy(peak => peak.Value).Time;
    }

    private double ResetTime((double Time, int[]? Resets)[] events, int cell, double period)
    {
        int guard = places.Guard(cell, reset!.Value);
        (double Time, int)[] own = [.. events.Where(at => at.Resets?.Contains(guard) == true).Select(at => (at.Time, guard))];
        return PhaseOrigin.Reset(own, period) is { } first ? own[first].Time : double.NaN;
    }
}

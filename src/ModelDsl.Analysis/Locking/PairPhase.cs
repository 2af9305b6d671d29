namespace ModelDsl.Analysis;

/// <summary>Finds each cell's phase 0 in a period of a pair, by the rule that holds for one cell.</summary>
internal sealed class PairPhase(LimitCycle single, NetworkLayout places)
{
    /// <summary>A phase this near to 0 or 1/2 is the one that symmetry puts there.</summary>
    private const double Symmetric = 1e-8;

    /// <summary>The threshold whose reset is phase 0; null for a cell without resets.</summary>
    private readonly int? reset = single.Events.FirstOrDefault(crossing => crossing.Kind == CycleEventKind.Reset)?.Guard;

    /// <summary>The state whose maximum is phase 0 otherwise.</summary>
    private readonly int state = PhaseOrigin.PeakState(single.Orbit);

    /// <summary>The phase difference on a cycle of the pair; NaN if a cell does not fire.</summary>
    public double Of(ShootingCycle shot)
    {
        double Origin(int cell)
        {
            double time = 0;
            return reset is null ? Extreme.Of(shot, cell * places.States + state, 1).Time
                : AfterLongestGap([.. shot.Trajectories.Select(trajectory => (time += trajectory.Duration, trajectory.Segment.Event?.Jumps))], cell, shot.Period);
        }

        double phase = (Origin(0) - Origin(1)) / shot.Period, half = Math.Round(2 * phase) / 2;
        phase = Math.Abs(phase - half) < Symmetric ? half : phase;
        return phase - Math.Floor(phase);
    }

    /// <summary>The time of a cell's phase 0 in about one period of motion; NaN if it does not fire.</summary>
    public double Origin(Orbit motion, int cell)
    {
        if (reset is not null)
            return AfterLongestGap([.. motion.Steps.ToArray().Select(step => (step.Start + step.Duration, step.Event?.Jumps))], cell, motion.Duration);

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

    private double AfterLongestGap((double Time, int[]? Resets)[] events, int cell, double period)
    {
        double[] times = [.. events.Where(at => at.Resets?.Contains(places.Guard(cell, reset!.Value)) == true).Select(at => at.Time)];
        return times.Select((time, k) => (Time: time, Gap: time - (k > 0 ? times[k - 1] : times[^1] - period))).DefaultIfEmpty((Time: double.NaN, Gap: 0)).MaxBy(at => at.Gap).Time;
    }
}

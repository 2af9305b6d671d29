namespace ModelDsl.Analysis;

/// <summary>The rule for phase 0, of a cycle or of one cell in a larger system.</summary>
/// <remarks>It is just after the reset that ends the longest stretch without one; with no reset, at the first state's maximum.</remarks>
internal static class PhaseOrigin
{
    /// <summary>Times that differ by less than this part of the period are equal.</summary>
    private const double Tie = 1e-9;

    /// <summary>A state whose range is below this part of the liveliest one's does not move.</summary>
    private const double Still = 1e-6;

    /// <summary>A closed orbit, begun at its phase 0.</summary>
    public static Orbit Rotate(Orbit orbit)
    {
        OrbitStep[] steps = orbit.Steps.ToArray();
        int[] resets = [.. Enumerable.Range(0, steps.Length).Where(k => steps[k].Event is { Resets: true })];
        if (Reset([.. resets.Select(k => (steps[k].Start + steps[k].Duration, steps[k].Event!.Guard))], orbit.Duration) is { } reset)
            return orbit.Rotate((resets[reset] + 1) % steps.Length, 0);

        Turn peak = OrbitTurns.OfState(orbit, PeakState(orbit), isClosed: true).DefaultIfEmpty().MaxBy(turn => turn.Value);
        (int step, double s) = (peak.Step, peak.Fraction);
        OrbitStep at = steps[step];
        if (s >= 1 || (at.Event is not null && (1 - s) * at.Duration < Tie * orbit.Duration))
            return orbit.Rotate((step + 1) % steps.Length, 0);
        bool followsEvent = steps[(step + steps.Length - 1) % steps.Length].Event is not null;
        return orbit.Rotate(step, followsEvent && s * at.Duration < Tie * orbit.Duration ? 0 : s);
    }

    /// <summary>The first state that moves. Its maximum is phase 0 on a cycle without resets.</summary>
    public static int PeakState(Orbit orbit)
    {
        double least = Still * orbit.Amplitude(orbit.Scales);
        return Enumerable.Range(0, orbit.Dimension).First(i => orbit.High[i] - orbit.Low[i] >= least * orbit.Scales[i]);
    }

    /// <summary>Which of a period's resets, in order of time, is phase 0; null if there are none. In a tie the first threshold wins.</summary>
    public static int? Reset((double Time, int Guard)[] resets, double period)
    {
        (int? best, double longest) = (null, -1);
        for (int k = 0; k < resets.Length; k++)
        {
            double stretch = resets[k].Time - (k > 0 ? resets[k - 1].Time : resets[^1].Time - period);
            int rival = resets[best ?? k].Guard;
            bool ties = Math.Abs(stretch - longest) <= Tie * period && resets[k].Guard != rival;
            if (ties ? resets[k].Guard < rival : stretch > longest)
                (best, longest) = (k, stretch);
        }

        return best;
    }
}

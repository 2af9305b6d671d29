namespace ModelDsl.Analysis;

/// <summary>Finds phase 0 on a closed orbit.</summary>
internal static class PhaseOrigin
{
    /// <summary>Times that differ by less than this part of the period are equal.</summary>
    private const double Tie = 1e-9;

    /// <summary>A state whose range is below this part of the liveliest one's does not move.</summary>
    private const double Still = 1e-6;

    /// <summary>The orbit begun just after the reset that ends the longest reset-free stretch; with none, at the first state's maximum.</summary>
    public static Orbit Rotate(Orbit orbit)
    {
        if (LastOfLongestStretch(orbit) is { } reset)
            return orbit.Rotate((reset + 1) % orbit.Steps.Length, 0);

        Turn peak = OrbitTurns.OfState(orbit, PeakState(orbit), isClosed: true).DefaultIfEmpty().MaxBy(turn => turn.Value);
        (int step, double s) = (peak.Step, peak.Fraction);
        OrbitStep at = orbit.Steps[step];
        int next = (step + 1) % orbit.Steps.Length;
        if (s >= 1 || (at.Event is not null && (1 - s) * at.Duration < Tie * orbit.Duration))
            return orbit.Rotate(next, 0);
        bool followsEvent = orbit.Steps[(step + orbit.Steps.Length - 1) % orbit.Steps.Length].Event is not null;
        return orbit.Rotate(step, followsEvent && s * at.Duration < Tie * orbit.Duration ? 0 : s);
    }

    /// <summary>The first state that moves. Its maximum is phase 0 on a cycle without resets.</summary>
    public static int PeakState(Orbit orbit)
    {
        double least = Still * orbit.Amplitude(orbit.Scales);
        return Enumerable.Range(0, orbit.Dimension).First(i => orbit.High[i] - orbit.Low[i] >= least * orbit.Scales[i]);
    }

    private static int? LastOfLongestStretch(Orbit orbit)
    {
        ReadOnlySpan<OrbitStep> steps = orbit.Steps;
        double stretch = 0, longest = -1;
        for (int k = steps.Length - 1; k >= 0 && steps[k].Event is not { Resets: true }; k--)
            stretch += steps[k].Duration;

        int? best = null;
        for (int k = 0; k < steps.Length; k++)
        {
            stretch += steps[k].Duration;
            if (steps[k].Event is not { Resets: true } reset)
                continue;
            bool ties = best is { } other && Math.Abs(stretch - longest) <= Tie * orbit.Duration && reset.Guard != steps[other].Event!.Guard;
            if (ties ? reset.Guard < steps[best!.Value].Event!.Guard : stretch > longest)
                (best, longest) = (k, stretch);
            stretch = 0;
        }

        return best;
    }
}

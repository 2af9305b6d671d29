using ModelDsl.Kernels;

namespace ModelDsl.Analysis;

/// <summary>The pulses' part of H: Z·kick / T at the receiver's phase, for each of the sender's events.</summary>
internal static class PulseAverage
{
    public static PeriodicCurve Of(PhaseResponse response, BoundCoupling coupling)
    {
        List<PeriodicCurve> parts = [];
        foreach (PulseLayout pulse in coupling.Layout.Pulses)
        {
            // The sender leads by φ, so when it is at θ the receiver is at θ − φ.
            PeriodicCurve reflected = Advance(response, coupling, pulse).Reflect();
            foreach (double phase in SendingPhases(response.Cycle, pulse))
                parts.Add(reflected.Shift(-phase));
        }

        return PeriodicCurve.Sum([.. parts]);
    }

    public static IEnumerable<double> SendingPhases(LimitCycle cycle, PulseLayout pulse) => pulse.Threshold == BoundCoupling.AtPhaseZero
        ? [0]
        : cycle.Events.Where(crossing => crossing.Guard == pulse.Threshold).Select(crossing => crossing.Phase);

    /// <summary>Z·kick / T as a curve of the receiver's phase.</summary>
    public static PeriodicCurve Advance(PhaseResponse response, BoundCoupling coupling, PulseLayout pulse)
    {
        int n = response.Cycle.Layout.StateCount;
        var at = new CyclePoint(response);
        double[] kick = new double[n + pulse.Guards], breaks = response.Track.Breaks;
        double size = 0;

        double Evaluate(double phase)
        {
            at.MoveWithResponse(phase);
            coupling.Kick(pulse, at.X, at.Constants, kick);
            double advance = Dense.Dot(kick.AsSpan(0, n), at.Z) / response.Cycle.Period;
            return double.IsFinite(advance) ? advance : throw Interaction.NoNumber(response.Cycle, coupling, phase);
        }

        List<double> corners = [.. response.Track.CornerPhases];
        for (int piece = 0; piece + 1 < breaks.Length; piece++)
        {
            Evaluate((breaks[piece] + breaks[piece + 1]) / 2);
            for (int i = 0; i < n; i++)
                size = Math.Max(size, Math.Abs(kick[i]) * response.Sizes[i] / response.Cycle.Period);
            if (pulse.Guards > 0)
                Comparisons.FindChanges(phase => Evaluate(phase), kick.AsMemory(n), breaks[piece], breaks[piece + 1], corners);
        }

        PeriodicCurve curve = CurveFit.Of(Evaluate, corners, breaks, response.Cycle.Tolerance * size);
        return curve.WithError(curve.Error + response.Error * size);
    }
}

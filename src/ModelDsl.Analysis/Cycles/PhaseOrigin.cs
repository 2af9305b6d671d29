using ModelDsl.Numerics;

namespace ModelDsl.Analysis;

/// <summary>Finds phase 0 on a closed orbit.</summary>
internal static class PhaseOrigin
{
    /// <summary>Times that differ by less than this part of the period are equal.</summary>
    private const double Tie = 1e-9;

    /// <summary>The orbit begun just after the reset that ends the longest reset-free stretch; with none, at the first state's maximum.</summary>
    public static Orbit Rotate(Orbit orbit)
    {
        if (LastOfLongestStretch(orbit) is { } reset)
            return orbit.Rotate((reset + 1) % orbit.Steps.Length, 0);

        // A state that does not move has no maximum, so the next one stands in.
        double least = 1e-6 * orbit.Amplitude(orbit.Scales);
        int state = Enumerable.Range(0, orbit.Dimension).First(i => orbit.High[i] - orbit.Low[i] >= least * orbit.Scales[i]);
        (int step, double s) = Maximum(orbit, state);
        OrbitStep at = orbit.Steps[step];
        int next = (step + 1) % orbit.Steps.Length;
        if (s >= 1 || (at.Event is not null && (1 - s) * at.Duration < Tie * orbit.Duration))
            return orbit.Rotate(next, 0);
        bool followsEvent = orbit.Steps[(step + orbit.Steps.Length - 1) % orbit.Steps.Length].Event is not null;
        return orbit.Rotate(step, followsEvent && s * at.Duration < Tie * orbit.Duration ? 0 : s);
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

    /// <summary>The highest of the places where a state stops rising. Values alone would place a flat peak to half the digits.</summary>
    private static (int Step, double Fraction) Maximum(Orbit orbit, int state)
    {
        Span<double> values = stackalloc double[Polynomial.MostTerms], buffer = stackalloc double[Polynomial.MostTerms];
        (int Step, double Fraction) best = (0, 0);
        double highest = double.NegativeInfinity;
        bool wasRising = false;

        // The last step goes first as well, to say whether the state rises into the start.
        for (int visit = -1, count = orbit.Steps.Length; visit < count; visit++)
        {
            int k = (visit + count) % count, degree = orbit.Steps[k].Degree;
            if (orbit.Steps[k].Duration == 0)
                continue;
            for (int j = 0; j <= degree; j++)
                values[j] = orbit.Terms(k)[j * orbit.Dimension + state];
            Span<double> slope = buffer[..degree];
            for (int j = 0; j < degree; j++)
                slope[j] = (j + 1) * values[j + 1];

            if (wasRising && slope[0] <= 0 && values[0] > highest)
                (best, highest) = ((k, 0), values[0]);
            wasRising = slope[0] > 0;
            if (!wasRising)
                Dense.Scale(slope, -1);
            for (double s = 0, turns = 0; turns < degree && (s = Polynomial.FirstExit(slope, s)) <= 1; turns++)
            {
                if (wasRising && Polynomial.At(values[..(degree + 1)], s) is var value && value > highest)
                    (best, highest) = ((k, s), value);
                wasRising = !wasRising;
                Dense.Scale(slope, -1);
            }
        }

        return best;
    }
}

using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>Finds where a small change would make a cycle gain or lose an event.</summary>
internal static class Grazing
{
    /// <summary>A crossing slower than this part of the guard's range per period is nearly tangent.</summary>
    private const double SlowCrossing = 0.02;

    /// <summary>A turn within this part of the guard's range from zero nearly crosses.</summary>
    private const double NearMiss = 1e-3;

    /// <summary>A turn within this part of the step after an event belongs to that event.</summary>
    private const double JustAfter = 0.25;

    public static List<string> Warnings(Orbit orbit)
    {
        var warnings = new List<string>();
        void Warn(string what, double phase) => warnings.Add(
            $"The cycle is near grazing: it {what} at phase {Failure.Number(phase)}. " +
            "A small change may gain or lose that event, so the results hold only for very weak input.");

        for (int k = 0; k < orbit.Steps.Length; k++)
        {
            if (orbit.Steps[k].Event is not { } crossing || !Bends(crossing, orbit))
                continue;
            if (Math.Abs(crossing.Speed) * orbit.Duration < SlowCrossing * Range(orbit, crossing.Gradient))
                Warn($"crosses '{orbit.Layout.Guards[crossing.Guard].Name}' almost at a tangent", orbit.PhaseAfter(k));
        }

        for (int guard = 0; guard < orbit.Layout.Guards.Length; guard++)
        {
            if (orbit.Layout.Guards[guard].Resets && FirstNearMiss(orbit, guard) is { } time)
                Warn($"turns back just short of '{orbit.Layout.Guards[guard].Name}'", time / orbit.Duration);
        }

        return warnings;
    }

    /// <summary>When a guard first comes close to zero and turns back; null if it never does.</summary>
    private static double? FirstNearMiss(Orbit orbit, int guard)
    {
        double[] gradient = new double[orbit.Layout.Dimension];
        foreach (Turn turn in OrbitTurns.OfGuard(orbit, guard).Where(turn => turn.IsMaximum == turn.Value < 0))
        {
            // A reset onto the threshold, with the motion tangent to it there, is no miss.
            bool isAtStart = turn.Fraction < JustAfter && (turn.Step == 0 || orbit.Steps[turn.Step - 1].Event?.Guard == guard);
            orbit.Kernel.GuardGradient(guard, orbit.At(turn.Step, turn.Fraction), orbit.Steps[turn.Step].Constants, gradient);
            if (!isAtStart && Math.Abs(turn.Value) < NearMiss * Range(orbit, gradient))
                return turn.Time;
        }

        return null;
    }

    private static double Range(Orbit orbit, double[] gradient) =>
        Enumerable.Range(0, orbit.Dimension).Sum(i => Math.Abs(gradient[i]) * (orbit.High[i] - orbit.Low[i]));

    /// <summary>A mark, or a switch across which the field is continuous, may be grazed without harm.</summary>
    private static bool Bends(OrbitEvent crossing, Orbit orbit)
    {
        int n = orbit.Dimension;
        return crossing.Resets || crossing.Saltation
            .Where((entry, at) => Math.Abs(entry * orbit.Scales[at % n] / orbit.Scales[at / n] - (at % n == at / n ? 1 : 0)) > 1e-6).Any();
    }
}

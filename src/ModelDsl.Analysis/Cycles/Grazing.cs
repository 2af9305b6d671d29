using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>Finds where a small change would make a cycle gain or lose an event.</summary>
internal static class Grazing
{
    /// <summary>A crossing slower than this part of the guard's range per period is nearly tangent.</summary>
    private const double SlowCrossing = 0.02;

    /// <summary>A turn within this part of the guard's range from zero nearly crosses.</summary>
    private const double NearMiss = 1e-3;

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
            if (orbit.Layout.Guards[guard].Resets && Turns(orbit, guard).Find(turn => Math.Abs(turn.Value) < NearMiss * turn.Range) is { Range: > 0 } near)
                Warn($"turns back just short of '{orbit.Layout.Guards[guard].Name}'", near.Time / orbit.Duration);
        }

        return warnings;
    }

    /// <summary>The places where a guard comes nearest to zero and turns back: when, its value, and its range over the orbit.</summary>
    public static List<(double Time, double Value, double Range)> Turns(Orbit orbit, int guard)
    {
        const int samples = 4;
        var turns = new List<(double, double, double)>();
        double[] point = new double[orbit.Layout.PointLength], gradient = new double[orbit.Layout.Dimension];
        double[] rates = new double[orbit.Dimension], values = new double[orbit.Layout.Guards.Length];
        int step = 0;

        // g·g' rises through 0 where |g| is least.
        double Approach(double s)
        {
            double[] constants = orbit.Steps[step].Constants;
            orbit.At(step, s, point);
            orbit.Kernel.Guards(point, constants, values);
            orbit.Kernel.GuardGradient(guard, point, constants, gradient);
            orbit.Kernel.Field(point, constants, rates);
            return Math.Sign(values[guard]) * Dense.Dot(rates, gradient);
        }

        for (; step < orbit.Steps.Length; step++)
        {
            (double last, double side) = (Approach(0), values[guard]);
            for (int j = 1; j <= samples; j++)
            {
                (double next, double nextSide) = (Approach((double)j / samples), values[guard]);
                bool isAtEvent = (j == samples && orbit.Steps[step].Event?.Guard == guard) || (j == 1 && step > 0 && orbit.Steps[step - 1].Event?.Guard == guard);
                if (last < 0 && next > 0 && side * nextSide > 0 && !isAtEvent && step + j > 1)
                {
                    double s = Root.Between(Approach, (j - 1.0) / samples, (double)j / samples);
                    Approach(s);
                    turns.Add((orbit.Steps[step].Start + s * orbit.Steps[step].Duration, values[guard], Range(orbit, gradient)));
                }

                (last, side) = (next, nextSide);
            }
        }

        return turns;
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

using System.Numerics;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>Judges cycles on which one turn magnifies the solver's errors, as a canard or a delayed Hopf does.</summary>
/// <remarks>
/// The trivial multiplier's error measures the magnification. Where it nears 1, the linearised flow is that of the errors
/// and not of the model, though the period may still have many digits.
/// </remarks>
internal static class Sensitivity
{
    /// <summary>The trivial multiplier's error from which a cycle is sensitive, and from which it has no multipliers.</summary>
    public const double Marked = 1e-3, Extreme = 0.1;

    /// <summary>The part of its amplitude by which noise may set the laps of a sensitive cycle apart.</summary>
    public const double Jitter = 0.02;

    /// <summary>A cycle whose estimated error is above this is not given.</summary>
    private const double MostError = 4e-3;

    /// <summary>The turns for which a cycle without multipliers must hold the motion.</summary>
    private const int Turns = 3;

    /// <summary>The multipliers of a cycle that hides them: the trivial one, and no number for the others.</summary>
    public static FloquetMultiplier[] Hidden(int count) =>
    [
        new(1, 0, IsTrivial: true, IsResolved: true),
        .. Enumerable.Repeat(new FloquetMultiplier(new Complex(double.NaN, double.NaN), double.NaN, false, false), count - 1),
    ];

    /// <summary>Passes a cycle whose numbers are the model's own.</summary>
    /// <exception cref="DynamicsException">The cycle is too much a product of the solver's errors.</exception>
    public static LimitCycle Admit(LimitCycle cycle)
    {
        if (cycle.TrivialError < Marked || cycle.IsDegenerate)
            return cycle;
        double error = cycle.HidesMultipliers ? Math.Max(cycle.Error.State, cycle.Error.Period) : cycle.Error.Period;
        return error > MostError ? throw Verdict.Swamped(cycle.Period, error) : cycle;
    }

    /// <summary>Whether the motion keeps to a cycle for some turns, with its own noise for a disturbance.</summary>
    /// <exception cref="DynamicsException">The cycle is too much a product of that noise.</exception>
    public static bool Holds(LimitCycle cycle, CancellationToken cancellation)
    {
        Cell start = Anchors.Of(Admit(cycle));
        var shooter = new Shooter(start.Kernel, cycle.Tolerance, cancellation);
        for (int turn = 0; turn < Turns; turn++, start = shooter.End.Copy())
        {
            if (shooter.TryShoot(start, cycle.Period) is null)
                return false;
            if (Dense.Norm(CycleNewton.Residual(start, shooter.End, cycle.Orbit.Scales)) > CycleNewton.MostNoise)
                return false;
        }

        return true;
    }

    /// <summary>The warning for a sensitive cycle; null for another.</summary>
    public static string? Describe(LimitCycle cycle)
    {
        if (cycle.HidesMultipliers)
        {
            return "One turn magnifies the solver's errors so much that the cycle has no multipliers or phase response to give, "
                + $"and its period is good to {Failure.Rough(cycle.Error.Period)} at best. "
                + "It is called stable because the motion settled on it.";
        }

        return cycle.TrivialError > Math.Max(1e-6, 1000 * cycle.Tolerance) && !cycle.IsDegenerate
            ? $"The cycle is so sensitive that the multipliers and the response are good only to about {Failure.Rough(cycle.TrivialError)}, "
                + $"and the period to {Failure.Rough(cycle.Error.Period)}."
            : null;
    }
}

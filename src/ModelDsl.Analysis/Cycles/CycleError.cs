using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>Estimates of a cycle's errors.</summary>
/// <param name="Period">The period's, relative.</param>
/// <param name="State">The states', relative to their sizes.</param>
/// <param name="TrivialMultiplier">The distance from 1 of the multiplier that is exactly 1.</param>
public readonly record struct CycleError(double Period, double State, double TrivialMultiplier)
{
    /// <summary>Shoots once more with far shorter steps, and asks Newton's method how far that would move the cycle.</summary>
    internal static CycleError Of(LimitCycle cycle)
    {
        Cell start = Anchors.Of(cycle);
        double trivialError = cycle.TrivialError;
        Shooter shooter = trivialError < Sensitivity.Marked
            ? Shooter.Finer(start.Kernel, cycle.Tolerance, CancellationToken.None)
            : Shooter.Contrasting(start.Kernel, cycle.Tolerance, CancellationToken.None);
        Orbit finer = shooter.Shoot(start, cycle.Period);
        Monodromy? monodromy = trivialError < Sensitivity.Extreme ? new Monodromy(finer, Math.Max(cycle.Tolerance, 1e-7)) : null;
        double[] jacobian = CycleNewton.Jacobian(finer, monodromy, finer.Scales);
        double[] step = CycleNewton.Step(jacobian, CycleNewton.Residual(start, shooter.End, finer.Scales));
        return new CycleError(
            2 * Math.Abs(step[^1]) + finer.Rounding,
            2 * Dense.Norm(step.AsSpan(..^1)) + cycle.Tolerance,
            trivialError);
    }
}

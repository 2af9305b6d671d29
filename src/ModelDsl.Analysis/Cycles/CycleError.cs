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
        Cell start = cycle.Orbit.Anchor();
        var shooter = new Shooter(start.Kernel, Math.Max(cycle.Tolerance / 300, 1e-15));
        Orbit finer = shooter.Shoot(start, cycle.Period);
        double[] jacobian = CycleNewton.Jacobian(finer, new Monodromy(finer, Math.Max(cycle.Tolerance, 1e-7)), finer.Scales);
        double[] step = CycleNewton.Step(jacobian, CycleNewton.Residual(start, shooter.End, finer.Scales));
        double rounding = 1e-15 * Math.Sqrt(finer.Steps.Length);
        return new CycleError(
            2 * Math.Abs(step[^1]) + rounding,
            2 * Dense.Norm(step.AsSpan(..^1)) + cycle.Tolerance,
            cycle.TrivialError);
    }
}

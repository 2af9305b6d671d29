using System.Numerics;

namespace ModelDsl.Analysis;

/// <summary>How a pair's stable locking ends.</summary>
public enum LockingLoss
{
    /// <summary>The state meets an unstable one, and both vanish.</summary>
    Fold,

    /// <summary>A complex pair of multipliers leaves the unit circle.</summary>
    Torus,

    /// <summary>A multiplier passes −1.</summary>
    PeriodDoubling,

    /// <summary>A cell's voltage touches threshold before its spike.</summary>
    Grazing,

    /// <summary>The state was followed no further, so the limit may lie higher.</summary>
    Unresolved,
}

/// <summary>The largest difference in drive at which two cells of a given mean drive still lock stably, one to one.</summary>
/// <param name="Difference">I₁ − I₂ there.</param>
/// <param name="State">The last stable state.</param>
/// <param name="LostBy">What happens to it.</param>
public sealed record LockingLimit(double Difference, SpikeLockedState State, LockingLoss LostBy)
{
    private const int Samples = 200;

    /// <summary>The phase at which stability is lost is found to this.</summary>
    private const double Resolution = 5e-15;

    /// <summary>At a fixed mean drive the period does not depend on the difference, so each phase is a locked state for the difference G.</summary>
    internal static LockingLimit? Of(TwoGroups pair) => pair.Groups.Network.IsUncoupled ? null : pair.Branches.Select(branch => Of(pair, branch)).MaxBy(limit => limit?.Difference);

    private static LockingLimit? Of(TwoGroups pair, PeriodBranch branch)
    {
        (double Difference, SpikeLockedState State) At(double phase)
        {
            double period = branch.Period(phase), difference = pair.G(phase, period), mean = pair.Groups.Drives.Average();
            return (difference, new SpikeLockedState(SpikePattern.AtPhases(pair.Groups with { Drives = [mean + difference / 2, mean - difference / 2] }, [0, phase], period)));
        }

        double[] phases = [.. Grid.Edges(Samples).Select(share => double.Lerp(branch.From, branch.To, share)).Union(branch.Points.Select(point => point.Phase))
            .Where(phase => phase is > 0 and < 1).Order()];
        (double Difference, SpikeLockedState State)[] samples = Array.ConvertAll(phases, At);
        int best = Enumerable.Range(0, samples.Length).OrderByDescending(k => samples[k].Difference).TakeWhile(k => samples[k].Difference > -1e-15).FirstOrDefault(k => samples[k].State.IsStable, -1);
        if (best < 0)
            return null;

        LockingLimit Towards(int neighbour)
        {
            if (neighbour < 0 || neighbour == phases.Length || samples[neighbour].State.IsStable)
                return new LockingLimit(samples[best].Difference, samples[best].State, LockingLoss.Unresolved);
            Sample<(double Difference, SpikeLockedState State)> Judged(double phase)
            {
                var point = At(phase);
                return new(phase, point.State.IsStable ? 1 : -1, point);
            }

            var (a, b) = Root.Narrow(
                Judged(phases[best]),
                Judged(phases[neighbour]),
                (from, to, fraction) => Judged(double.Lerp(from.X, to.X, fraction)),
                Resolution,
                Regularity.SignOnly);
            var (stable, lost) = a.Y > 0 ? (a.Data, b.Data) : (b.Data, a.Data);
            return new LockingLimit(stable.Difference, stable.State, Cause(lost.State.Leading));
        }

        return new[] { Towards(best + 1), Towards(best - 1) }.MaxBy(limit => (limit.Difference, limit.LostBy != LockingLoss.Unresolved));
    }

    private static LockingLoss Cause(Complex? leading) => leading switch
    {
        null => LockingLoss.Grazing,
        { Imaginary: not 0 } => LockingLoss.Torus,
        { Real: < 0 } => LockingLoss.PeriodDoubling,
        _ => LockingLoss.Fold,
    };
}

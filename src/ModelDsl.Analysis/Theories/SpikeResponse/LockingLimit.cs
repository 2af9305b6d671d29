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

    /// <summary>A difference of drives that may be 0.</summary>
    private const double Rounding = 1e-15;

    /// <summary>At a fixed mean drive the period does not depend on the difference, so each phase is a locked state for the difference G.</summary>
    internal static LockingLimit? Of(TwoGroups pair, Work work)
    {
        List<PeriodBranch> branches = pair.Groups.Network.IsUncoupled ? [] : pair.Branches;
        return branches.Select((branch, k) => Of(pair, branch, work.Stage(k, branches.Count))).MaxBy(limit => limit?.Difference);
    }

    private static LockingLimit? Of(TwoGroups pair, PeriodBranch branch, Work work)
    {
        LockingLimit At(double phase)
        {
            double period = branch.Period(phase), difference = pair.G(phase, period), mean = pair.Groups.Drives.Average();
            CellGroups parted = pair.Groups with { Drives = [mean + difference / 2, mean - difference / 2] };
            return new(difference, new SpikeLockedState(SpikePattern.AtPhases(parted, [0, phase], period)), LockingLoss.Unresolved);
        }

        double[] phases = [.. Grid.Edges(Samples).Select(share => double.Lerp(branch.From, branch.To, share))
            .Union(branch.Points.Select(point => point.Phase)).Where(phase => phase is > 0 and < 1).Order()];
        LockingLimit[] samples = [.. work.Part(0, 0.5).Each(phases).Select(At)];
        int best = Enumerable.Range(0, samples.Length).OrderByDescending(k => samples[k].Difference)
            .TakeWhile(k => samples[k].Difference > -Rounding).FirstOrDefault(k => IsStable(samples[k]), -1);
        if (best < 0)
            return null;
        return new[] { Towards(best + 1), Towards(best - 1) }.MaxBy(limit => (limit.Difference, limit.LostBy != LockingLoss.Unresolved));

        bool IsStable(LockingLimit point)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            return point.State.IsStable;
        }

        LockingLimit Towards(int neighbour)
        {
            if (neighbour < 0 || neighbour == phases.Length || samples[neighbour].State.IsStable)
                return samples[best];
            var (stable, lost) = Root.Border(
                (phases[best], samples[best]), (phases[neighbour], samples[neighbour]), (phase, _, _) => At(phase), IsStable, Resolution);
            return stable with { LostBy = Cause(lost.State.Leading) };
        }
    }

    private static LockingLoss Cause(Complex? leading) => leading switch
    {
        null => LockingLoss.Grazing,
        { Imaginary: not 0 } => LockingLoss.Torus,
        { Real: < 0 } => LockingLoss.PeriodDoubling,
        _ => LockingLoss.Fold,
    };
}

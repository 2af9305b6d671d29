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
    private const int Samples = 200, Bisections = 40;

    /// <summary>At a fixed mean drive the period does not depend on the difference, so each phase is a locked state for the difference G.</summary>
    internal static LockingLimit? Of(TwoGroups pair) => pair.Groups.Network.IsUncoupled ? null : pair.Branches.Select(branch => Of(pair, branch)).MaxBy(limit => limit?.Difference);

    private static LockingLimit? Of(TwoGroups pair, PeriodBranch branch)
    {
        (double Difference, SpikeLockedState State) At(double phase)
        {
            double period = branch.Period(phase), difference = pair.G(phase, period), mean = pair.Groups.Drives.Average();
            return (difference, new SpikeLockedState(SpikePattern.AtPhases(pair.Groups with { Drives = [mean + difference / 2, mean - difference / 2] }, [0, phase], period)));
        }

        double[] phases = [.. Correlation.Edges(Samples).Select(share => double.Lerp(branch.From, branch.To, share)).Union(branch.Points.Select(point => point.Phase))
            .Where(phase => phase is > 0 and < 1).Order()];
        (double Difference, SpikeLockedState State)[] samples = Array.ConvertAll(phases, At);
        int best = Enumerable.Range(0, samples.Length).OrderByDescending(k => samples[k].Difference).TakeWhile(k => samples[k].Difference > -1e-15).FirstOrDefault(k => samples[k].State.IsStable, -1);
        if (best < 0)
            return null;

        LockingLimit Towards(int neighbour)
        {
            if (neighbour < 0 || neighbour == phases.Length || samples[neighbour].State.IsStable)
                return new LockingLimit(samples[best].Difference, samples[best].State, LockingLoss.Unresolved);
            (double stable, double lost) = (phases[best], phases[neighbour]);
            for (int step = 0; step < Bisections; step++)
                (stable, lost) = At((stable + lost) / 2).State.IsStable ? ((stable + lost) / 2, lost) : (stable, (stable + lost) / 2);
            (double difference, SpikeLockedState last) = At(stable);
            return new LockingLimit(difference, last, Cause(At(lost).State.Leading));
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

using static ModelDsl.Stepping.Failure;

namespace ModelDsl.Analysis;

/// <summary>Watches a branch for the ends that it only ever approaches: a Hopf point, an infinite period, a vanishing or diverging cycle.</summary>
internal sealed class Horizon(ShootingCycle start, string name)
{
    private double shortest = start.Period, longest = start.Period;

    /// <summary>Each state's widest range so far.</summary>
    public double[] Widest { get; } = [.. start.Ranges];

    /// <summary>A cycle's size beside the largest so far. States that hardly move are left out.</summary>
    public double Amplitude(ShootingCycle shot) => shot.Problem.Size(shot.Ranges) / shot.Problem.Size(Widest);

    /// <summary>Whether a step has leapt over a vanishing cycle, to one that goes round more often, or past one of its own nodes.</summary>
    public bool Leaps(ShootingCycle from, ShootingCycle to) =>
        Amplitude(to) < 0.4 * Amplitude(from) || Math.Abs(Math.Log(to.Winding / from.Winding)) > 0.3 || to.Violation?.Kind == ViolationKind.Node;

    public void Note(ShootingCycle shot)
    {
        (shortest, longest) = (Math.Min(shortest, shot.Period), Math.Max(longest, shot.Period));
        for (int i = 0; i < Widest.Length; i++)
            Widest[i] = Math.Max(Widest[i], shot.Ranges[i]);
    }

    /// <summary>The Hopf point, once a step shows the parameter closing in on it as the square of the amplitude.</summary>
    public HopfPoint? Hopf(ShootingCycle from, ShootingCycle to)
    {
        double before = Amplitude(from), after = Amplitude(to);
        if (after > 0.02 || after >= before || to.Trajectories.Any(trajectory => trajectory.Segment.Event?.Jumps.Length > 0) || HopfPoint.Inside(to) is not { } hopf)
            return null;
        double left = hopf.Value - to.Parameter, expected = (to.Parameter - from.Parameter) * after * after / (before * before - after * after);
        bool isConsistent = Math.Abs(left - expected) <= 0.2 * Math.Abs(left) + 1e-9 * to.Scales[^1] || after < 2e-3;
        return isConsistent && Math.Abs(hopf.Period / to.Period - 1) < 0.01 ? hopf : null;
    }

    /// <summary>The end that a step has come near enough to. The leniency is above 1 for a branch that is stalled.</summary>
    public BranchEnd? End(ShootingCycle from, ShootingCycle to, double leniency = 1)
    {
        string place = $"{name} = {Number(to.Parameter)}";
        double drift = Math.Abs(to.Parameter - from.Parameter) / to.Scales[^1] / Math.Log(to.Period / from.Period);
        bool isPinned = drift >= 0 && drift < 1e-8 * leniency && to.Period > 2 * shortest;
        if (isPinned && Enumerable.Range(0, 64).Min(k => to.Speed(to.Period * k / 64)) < 0.01 * Math.Sqrt(leniency))
        {
            return new(BranchEndReason.InfinitePeriod, to.Parameter, $"The period grows without bound near {place}, where it is {Number(to.Period)}: " +
                "the cycle runs into an equilibrium, as at a homoclinic orbit or a saddle-node on the cycle.");
        }

        if (to.Period * leniency > 1e9 * shortest)
            return new(BranchEndReason.InfinitePeriod, to.Parameter, $"The period grows without bound near {place}, where it is {Number(to.Period)}.");
        if (to.Period < 1e-8 * leniency * longest)
            return new(BranchEndReason.Vanished, to.Parameter, $"The period falls to 0 near {place}.");
        if (Amplitude(to) < 1e-6 * Math.Sqrt(leniency))
            return new(BranchEndReason.Vanished, to.Parameter, $"The cycle shrinks to a point near {place}, and it is no Hopf point.");
        return start.Problem.Size(to.Ranges) * leniency > 1e9
            ? new(BranchEndReason.Diverged, to.Parameter, $"The cycle grows without bound near {place}.")
            : null;
    }
}

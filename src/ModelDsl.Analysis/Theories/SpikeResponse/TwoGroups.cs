namespace ModelDsl.Analysis;

/// <summary>Two cells or clusters, the second firing a phase φ after the first.</summary>
/// <remarks>The sum of their threshold conditions fixes the period T(φ). Their difference is I₁ − I₂ = G(φ, T), whose roots are the rest points of a curve.</remarks>
internal sealed class TwoGroups(CellGroups groups)
{
    /// <summary>Close to the ends, where a fast synapse acts.</summary>
    private static readonly double[] Ends = [.. Enumerable.Range(2, 6).SelectMany(k => new[] { Math.Pow(10, -k), 1 - Math.Pow(10, -k) })];
    private static readonly double[] Phases = [.. Grid.Edges(48).Concat(Ends).Order()];

    /// <summary>Where to split a curve of G, so that no narrow feature goes unseen.</summary>
    public static double[] Seeds { get; } = [.. Grid.Edges(12), .. Ends];

    /// <summary>Stretches of phase over which the period varies smoothly. Usually there is one, from 0 to 1.</summary>
    public List<PeriodBranch> Branches => field ??= FindBranches();

    public CellGroups Groups => groups;

    /// <summary>By how much the second group's input exceeds the first's, each at its own spike.</summary>
    public double G(double phase, double period)
    {
        (double first, double second) = Inputs(phase, period);
        return second - first;
    }

    public (double First, double Second) Inputs(double phase, double period)
    {
        double Sum(double share) => groups.Kernels.SynapseSum(share * period, period, period);

        double own = groups.Weight(0, 0) != 0 || groups.Weight(1, 1) != 0 ? Sum(1) : 0;
        return (groups.Weight(0, 0) * own + groups.Weight(0, 1) * Sum(1 - phase), groups.Weight(1, 1) * own + groups.Weight(1, 0) * Sum(phase));
    }

    public double MeanExcess(double phase, double period)
    {
        (double first, double second) = Inputs(phase, period);
        return (groups.Drives[0] + groups.Drives[1]) / 2 - 1 + groups.Kernels.ResetSum(period, period) + (first + second) / 2;
    }

    /// <summary>Every solution, but synchrony of equal drives, which is a state of one group.</summary>
    public List<SpikePattern> Patterns(Work work)
    {
        bool isEqual = groups.Drives[0] == groups.Drives[1], isMirrored = isEqual && groups.Sizes[0] == groups.Sizes[1];
        List<SpikePattern> found = groups.Network.IsUncoupled ? [] : [.. work.Part(0, 0.5).Each(Branches).SelectMany(Roots)];
        found.RemoveAll(pattern => !pattern.IsConsistent);

        // Between the end of one stretch and the start of the next, the period may turn back on itself.
        IEnumerable<SpikePattern> ends =
            from branch in Branches
            from phase in new[] { branch.From, branch.To }
            where phase is > 0 and < 1 && !groups.Network.IsUncoupled
            select At(phase, branch.Period(phase));
        found.AddRange(PatternNewton.SolveAll([.. ends], work.Part(0.5, 1)));
        if (isEqual)
            found.RemoveAll(pattern => Symmetry.Snap(Phase(pattern)) is var phase && (phase == 0 || phase >= (isMirrored ? 0.5 : 1)));
        if (isMirrored)
            found = [.. found, .. found.Select(pattern => At(1 - Phase(pattern), pattern.Period)), .. SpikePattern.Stretched(groups, [[0], [0.5]]).Where(pattern => pattern.IsConsistent)];
        return [.. PatternNewton.Distinct(found).OrderBy(Phase)];
    }

    private static double Phase(SpikePattern pattern) => pattern.Times[1][0] / pattern.Period;

    private SpikePattern At(double phase, double period) => SpikePattern.AtPhases(groups, [0, phase], period);

    private IEnumerable<SpikePattern> Roots(PeriodBranch branch)
    {
        double Drift(double phase) => groups.Drives[0] - groups.Drives[1] - G(phase, branch.Period(phase));

        // The branch is stretched over the curve's whole period. A jump where its ends meet is no root.
        double span = branch.To - branch.From;
        if (span == 0)
            yield break;
        double rounding = 1e-14 * branch.Points.Select(point => Inputs(point.Phase, point.Period)).Max(input => Math.Abs(input.First) + Math.Abs(input.Second));

        // The curve need not follow a table's noise, as each of its roots is then refined on the sums themselves.
        double noise = Math.Min(10 * groups.Kernels.Roughness * Math.Abs(groups.Weight(0, 1) + groups.Weight(1, 0)), 0.003 * branch.Points.Max(point => Math.Abs(G(point.Phase, point.Period))));
        PeriodicCurve drift = CurveFit.Of(share => Drift(branch.From + share * span), [0], Seeds, rounding + noise, groups.Kernels.Accuracy);
        foreach (LockedState rest in PhaseLocking.RestPoints(drift))
        {
            double phase = branch.From + rest.Phase * span;
            foreach (double reach in new[] { 1e-9, 1e-7, 1e-5, 1e-3, 1e-2 })
            {
                (double from, double to) = (Math.Max(phase - reach, branch.From), Math.Min(phase + reach, branch.To));
                if (Drift(from) * Drift(to) > 0)
                    continue;
                phase = Root.Between(Drift, from, to);
                break;
            }

            yield return At(phase, branch.Period(phase));
        }
    }

    private List<PeriodBranch> FindBranches()
    {
        PeriodRoot[] Periods(double phase) =>
        [
            .. SignChanges.Of(period => MeanExcess(phase, period), groups.Kernels.Periods)
                .Select(root => new PeriodRoot(phase, root.At, root.Rises)),
        ];

        return RootBranches.Join(Phases.Select(Periods), PeriodRoot.Distance).ConvertAll(points => new PeriodBranch(this, points));
    }
}

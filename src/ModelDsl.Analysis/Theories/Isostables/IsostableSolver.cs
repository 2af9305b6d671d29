namespace ModelDsl.Analysis;

/// <summary>Solves for the slow mode and its corrections, dividing the cycle until all five curves are resolved.</summary>
internal static class IsostableSolver
{
    private const int MostRounds = 40, MostSlices = 50_000;

    /// <summary>The most numbers that the slices' matrices may hold: 1 GB.</summary>
    private const double MostNumbers = 1 << 27;

    /// <summary>About the share of the work that is done once q and I are resolved, and once b and c are first found.</summary>
    private const double ModeShare = 0.5, CorrectedShare = 0.8;

    public static (List<Slice> Slices, SlowMode Mode, Corrections Corrections, double Roughness) Solve(
        PhaseResponse response, FloquetMultiplier slowest, Work work)
    {
        Orbit orbit = response.Cycle.Orbit;
        double tolerance = Math.Max(response.Cycle.Tolerance, 1e-13), allowed = 30 * tolerance;
        var flow = new LinearisedFlow(orbit, orbit.Scales, LinearisedFlow.StagesForCurves(tolerance));
        double most = Math.Min(MostSlices, MostNumbers / (2.0 * flow.Stages * orbit.Dimension * orbit.Dimension));
        if (Math.Abs(slowest.LogModulus) > most / 2)
            throw Obstacles.TooFast(orbit);

        // The mode must not shrink by much within a slice, or the projections would come too late.
        List<Slice> slices = [];
        for (int step = 0; step < orbit.Steps.Length; step++)
        {
            double decay = Math.Abs(slowest.LogModulus) * orbit.Steps[step].Duration / orbit.Duration;
            slices.AddRange(new Slice(flow, step, 0, 1).Divide(1 + (int)decay));
        }

        for (int round = 1; slices.Count <= most; round++)
        {
            var mode = new SlowMode(response, slices, work.Cancellation);
            double[] roughness = Vectors.Make(slices.Count, mode.Roughness);
            if (!double.IsFinite(Dense.Norm(roughness)))
                throw Obstacles.TooFast(orbit);

            int Parts(int k) => roughness[k] > allowed && slices[k].CanBeDivided && round < MostRounds
                ? (int)Math.Clamp(Math.Ceiling(1.1 * Math.Pow(roughness[k] / allowed, 1.0 / flow.Stages)), 2, 4) : 1;
            bool IsResolved() => Enumerable.Range(0, slices.Count).All(k => Parts(k) == 1);
            work.Reach(ModeShare * Enumerable.Range(0, slices.Count).Count(k => Parts(k) == 1) / slices.Count);
            if (IsResolved())
            {
                var corrections = new Corrections(flow, slices, mode, work.Part(ModeShare, CorrectedShare));
                roughness = Vectors.Make(slices.Count, k => Math.Max(roughness[k], corrections.Roughness(k)));
                if (IsResolved())
                    return (slices, mode, corrections, slices.Select((slice, k) => roughness[k] * slice.Duration).Sum() / orbit.Duration);
            }

            slices = [.. slices.SelectMany((slice, k) => Parts(k) == 1 ? [slice] : slice.Divide(Parts(k)))];
        }

        throw new DynamicsException(DynamicsStatus.Failed, 0,
            $"The isostables of {orbit.Layout.Name} need more than {(int)most} slices of the cycle, the limit for {orbit.Dimension} states. Try a looser tolerance.");
    }
}

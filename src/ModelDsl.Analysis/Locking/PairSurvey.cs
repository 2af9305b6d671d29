namespace ModelDsl.Analysis;

/// <summary>The branches of a pair over strengths of one sign: it searches at a few strengths, and follows whatever is new both ways.</summary>
internal sealed class PairSurvey
{
    /// <summary>Where the searches are, from the weak end to the strong. A branch that meets none of them is missed.</summary>
    private static readonly double[] Stops = [0, 1, 0.5, 0.25, 0.75];

    private readonly PairSearch search;
    private readonly Dictionary<double, List<PairState>> known;
    private readonly List<(ShootingCycle Cycle, PairState State)> branchPoints = [];
    private readonly double[] strengths;

    public PairSurvey(Interaction interaction, double weak, double strong, Work work)
    {
        (Weak, Strong, search) = (weak, strong, new PairSearch(interaction, Math.Abs(strong - weak), work.Cancellation));
        strengths = [.. Stops.Select(part => double.Lerp(weak, strong, part)).Distinct()];
        known = strengths.ToDictionary(strength => strength, _ => new List<PairState>());
        for (int k = 0; k < strengths.Length; k++)
        {
            Work part = work.Stage(k, strengths.Length);
            foreach ((ShootingCycle shot, PairState state) in search.At(strengths[k], known[strengths[k]], bringsUp: k == 0, part))
                Follow(shot, state);
        }

        // A branch that no search has met may leave a symmetric state, and end with one cell all but still, of which the phase model does not speak.
        Limit = FirstOrder.Limit(search.Predicted, this);
        for (int k = 0; k < branchPoints.Count; k++)
        {
            (ShootingCycle point, PairState at) = branchPoints[k];
            bool IsThere(PairState end) => Math.Abs(end.Strength - at.Strength) < 1e-3 * Math.Abs(strong - weak) && Math.Abs(end.Phase - at.Phase) < 0.01;
            bool isMet = Branches.Any(branch => branch.Ends.Zip([branch.States[0], branch.States[^1]]).Any(end => end.First.Reason != BranchEndReason.Range && IsThere(end.Second)));
            if (!isMet && search.Leave(point) is { } shot && (shot.Parameter - weak) * (shot.Parameter - strong) < 0 && search.Describe(shot) is { IsSymmetric: false } state)
                Follow(shot, state);
        }
    }

    public double Weak { get; }

    public double Strong { get; }

    public List<PairBranch> Branches { get; } = [];

    public FirstOrderLimit Limit { get; }

    /// <summary>The states at either end, without mirror images.</summary>
    public List<PairState> At(double end) => known[end];

    private void Follow(ShootingCycle start, PairState first)
    {
        Note(first);
        var bifurcations = new List<PairBifurcation>();
        (List<PairState>, BranchEnd) Run(int sign)
        {
            var tracer = new Tracer(start, "strength", Math.Min(Weak, Strong), Math.Max(Weak, Strong)) { Longest = 0.15, Work = PairSearch.MostSteps, Stops = [.. strengths.Skip(2)] };
            var states = new List<PairState>();
            foreach (Station station in tracer.Run(sign))
            {
                if (search.Describe(station.Cycle) is not { } state)
                    return (states, new BranchEnd(BranchEndReason.Grazing, station.Cycle.Parameter, "One of the cells stops firing."));

                // Past synchrony or antiphase a branch is its own mirror image.
                if (!first.IsSymmetric && !state.IsSymmetric && state.Phase > 0.5 != first.Phase > 0.5)
                    return (states, new BranchEnd(BranchEndReason.Merged, state.Strength, "The branch meets its mirror image."));
                states.Add(state.Folded());
                Note(state);
                if (station.Kind is { } kind)
                    bifurcations.Add(new PairBifurcation(kind, states[^1]));
                if (station.Kind == BifurcationKind.BranchPoint && first.IsSymmetric)
                    branchPoints.Add((station.Cycle, state));
            }

            if (tracer.Hopf is { } hopf && !first.IsIsolated)
            {
                states.Add(new PairState(hopf, states[^1].Phase));
                bifurcations.Add(new PairBifurcation(BifurcationKind.Hopf, states[^1]));
            }

            return (states, tracer.End!);
        }

        (List<PairState> ahead, BranchEnd last) = Run(Math.Sign(Strong));
        (List<PairState> behind, BranchEnd before) = last.Reason == BranchEndReason.Closed ? ([], last) : Run(-Math.Sign(Strong));
        behind.Reverse();
        Branches.Add(new PairBranch([.. behind, first.Folded(), .. ahead], bifurcations, [before, last]));
    }

    private void Note(PairState state)
    {
        if (known.TryGetValue(state.Strength, out List<PairState>? states) && !states.Any(state.Matches))
            states.Add(state);
    }
}

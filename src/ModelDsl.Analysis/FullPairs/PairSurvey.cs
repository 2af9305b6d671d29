namespace ModelDsl.Analysis;

/// <summary>The branches of a pair over strengths of one sign: it searches at a few strengths, and follows whatever is new both ways.</summary>
internal sealed class PairSurvey
{
    /// <summary>Where the searches are, from the weak end to the strong. A branch that meets none of them is missed.</summary>
    private static readonly double[] Stops = [0, 1, 0.5, 0.25, 0.75];

    private readonly PairSearch search;
    private readonly Dictionary<double, List<PairState>> known;
    private readonly double[] strengths;

    public PairSurvey(Interaction interaction, double weak, double strong, Action<double> progress, CancellationToken cancellation)
    {
        (Weak, Strong, search) = (weak, strong, new PairSearch(interaction, Math.Abs(strong - weak), cancellation));
        strengths = [.. Stops.Select(part => double.Lerp(weak, strong, part)).Distinct()];
        known = strengths.ToDictionary(strength => strength, _ => new List<PairState>());
        for (int k = 0; k < strengths.Length; k++)
        {
            foreach ((Shot shot, PairState state) in search.At(strengths[k], known[strengths[k]]))
                Follow(shot, state);
            progress((k + 1.0) / strengths.Length);
        }

        Limit = FirstOrder.Limit(search.Predicted, this);
    }

    public double Weak { get; }

    public double Strong { get; }

    public List<PairBranch> Branches { get; } = [];

    public FirstOrderLimit Limit { get; }

    /// <summary>The states at either end, without mirror images.</summary>
    public List<PairState> At(double end) => known[end];

    private void Follow(Shot start, PairState first)
    {
        Note(first);
        var bifurcations = new List<PairBifurcation>();
        (List<PairState>, BranchEnd) Run(int sign)
        {
            var tracer = new Tracer(start, "strength", Math.Min(Weak, Strong), Math.Max(Weak, Strong)) { Longest = 0.1, Stops = strengths[2..] };
            var states = new List<PairState>();
            foreach (Station station in tracer.Run(sign))
            {
                if (search.Describe(station.Shot) is not { } state)
                    return (states, new BranchEnd(BranchEndReason.Grazing, station.Shot.Parameter, "One of the cells stops firing."));

                // Past synchrony or antiphase a branch is its own mirror image.
                if (!first.IsSymmetric && !state.IsSymmetric && state.Phase > 0.5 != first.Phase > 0.5)
                    return (states, new BranchEnd(BranchEndReason.Merged, state.Strength, "The branch meets its mirror image."));
                states.Add(state.Folded());
                Note(state);
                if (station.Kind is { } kind)
                    bifurcations.Add(new PairBifurcation(kind, states[^1]));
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

using static ModelDsl.Stepping.Failure;

namespace ModelDsl.Analysis;

/// <summary>A cycle that a branch passes: the end of a step, or a bifurcation.</summary>
internal sealed record Station(ShootingCycle Cycle, BifurcationKind? Kind = null, Violation? Violation = null);

/// <summary>Follows a cycle of any hybrid system one way along its branch, and locates what happens to it.</summary>
/// <remarks>The start must be a true cycle. The name and the bounds are the parameter's.</remarks>
internal sealed class Tracer(ShootingCycle start, string name, double low, double high)
{
    public const int MostSteps = 3000;

    /// <summary>The most integration steps of one branch, which comes to a minute or two.</summary>
    public const long MostWork = 10_000_000;

    /// <summary>A tangent's parameter entry below this is noise, as in a canard explosion.</summary>
    private const double Vertical = 1e-7;

    private readonly Horizon horizon = new(start, name);

    /// <summary>The longest step, as a part of the range and of the cycle's size.</summary>
    public double Longest { get; init; } = 0.05;

    /// <summary>The most integration steps to spend.</summary>
    public long Work { get; init; } = MostWork;

    /// <summary>Values of the parameter that get a station whenever the branch passes them.</summary>
    public double[] Stops { get; init; } = [];

    /// <summary>Whether to locate the bifurcations that the branch passes through.</summary>
    public bool Locates { get; init; } = true;

    /// <summary>Why the stations ran out, once they have.</summary>
    public BranchEnd? End { get; private set; }

    /// <summary>The Hopf point, if that is the end.</summary>
    public HopfPoint? Hopf { get; private set; }

    /// <summary>The stations after the start, in order.</summary>
    /// <param name="sign">1 to set out with the parameter rising, −1 falling.</param>
    public IEnumerable<Station> Run(int sign)
    {
        var walk = new Arclength<ShootingCycle>(start, start.AlongParameter(sign)) { Step = Longest / 4 };
        End = start.Parameter == (sign > 0 ? high : low) ? AtRange(start) : null;
        Arc<ShootingCycle>? last = null;
        for (long steps = 0, work = start.Family.Steps + Work; End is null; steps++)
        {
            ShootingCycle here = walk.Here.Solution;
            if (steps == MostSteps || start.Family.Steps > work)
                End = new(BranchEndReason.Limit, here.Parameter, $"The branch was left at {Place(here)} after {steps} steps. Follow a narrower range from there.");
            else if (walk.Advance(Longest, Resolves) is not { } arc)
                End = (last is null ? null : horizon.End(last.Start.Solution, last.End.Solution, leniency: 1e4)) ?? Stalled(here);
            else
            {
                foreach (Station station in Cover(last = arc, ref walk))
                    yield return station;
            }
        }
    }

    private static bool Changes(Arc<ShootingCycle> arc, Func<Transverse, double> test) => test(arc.Start.Solution.Transverse) * test(arc.End.Solution.Transverse) < 0;

    private static ArcPoint<ShootingCycle>? Zero(Arc<ShootingCycle> arc, Func<Transverse, double> test) =>
        Math.Abs(test(arc.Start.Solution.Transverse)) + Math.Abs(test(arc.End.Solution.Transverse)) > 1e-9 ? arc.Zero(point => test(point.Solution.Transverse)) : null;

    private static bool Turns(Arc<ShootingCycle> arc) => arc.Start.Tangent[^1] * arc.End.Tangent[^1] < 0;

    private static bool Folds(Arc<ShootingCycle> arc) =>
        Turns(arc) || Math.Min(Math.Abs(arc.Start.Tangent[^1]), Math.Abs(arc.End.Tangent[^1])) < Vertical;

    /// <summary>A step must not leap, nor change the stability by more than the test functions show.</summary>
    private bool Resolves(Arc<ShootingCycle> arc)
    {
        (ShootingCycle from, ShootingCycle to) = (arc.Start.Solution, arc.End.Solution);
        if (horizon.Leaps(from, to))
            return false;
        int real = (Changes(arc, at => at.FoldTest) ? 1 : 0) + (Changes(arc, at => at.DoublingTest) ? 1 : 0);
        int shown = real + (Changes(arc, at => at.TorusTest) ? 2 : 0);

        // Canards lie side by side. A multiplier that passes both 1 and −1 with no fold marks a jump from one to the next.
        bool jumps = real == 2 && !Folds(arc);
        return to.Violation is not null || (!jumps && Math.Abs(to.Transverse.Unstable - from.Transverse.Unstable) <= shown);
    }

    /// <summary>The stations of a step, which is cut short at a border or an end of the range. Readies the walk for the next.</summary>
    private List<Station> Cover(Arc<ShootingCycle> arc, ref Arclength<ShootingCycle> walk)
    {
        Violation? violation = null;
        ArcPoint<ShootingCycle> stop = arc.End;
        if (stop.Solution.Violation is not null)
        {
            (stop, ArcPoint<ShootingCycle> outside) = arc.Border(shot => shot.Violation is null);
            (arc, violation) = (arc.Until(stop), outside.Solution.Violation);
        }

        if (arc.Crossings(low).Concat(arc.Crossings(high)).MinBy(point => point.Along) is { } edge)
            (arc, stop, violation, End) = (arc.Until(edge), edge, null, AtRange(edge.Solution));
        else if (stop.Parameter < low || stop.Parameter > high)
        {
            End = Stalled(arc.Start.Solution);
            return [];
        }
        else if (arc.Start.Solution != start && arc.Crossings(start.Parameter).FirstOrDefault(point => IsStart(point.Solution)) is { } again)
            (arc, stop, violation, End) = (arc.Until(again), again, null, new(BranchEndReason.Closed, start.Parameter, $"The branch is a closed loop, and returns to its start at {Place(start)}."));

        // A multiplier may pass through infinity at a border itself, and a range may end on one.
        arc = violation is null && End is null ? arc : arc.Until(arc.Between(arc.Start, stop, 1 - 1e-6) ?? stop);
        List<(double Along, Station Station)> found = [.. Locates ? Bifurcations(arc) : [], .. Stops.SelectMany(arc.Crossings).Select(point => (point.Along, new Station(point.Solution)))];
        if (Merger(arc) is { } merger)
            return [.. found.Where(at => at.Along < merger.Along).OrderBy(at => at.Along).Select(at => at.Station), .. Beyond(merger.Station, Math.Sign(arc.Start.Tangent[^1]), ref walk)];

        List<Station> stations = [.. found.OrderBy(at => at.Along).Select(at => at.Station)];
        horizon.Note(stop.Solution);
        if (violation is { Kind: not ViolationKind.Node })
        {
            Arclength<ShootingCycle>? beyond = Border.Cross(stop, horizon.Widest);
            (ShootingCycle at, Violation seen) = (beyond is null || violation.Kind != ViolationKind.Tangent ? null : Border.TouchBehind(beyond)) ?? (stop.Solution, violation);
            stations.Add(new Station(at, violation.IsGrazing ? BifurcationKind.Grazing : BifurcationKind.Collision, seen));
            if (beyond is not null && beyond.Here.Parameter > low && beyond.Here.Parameter < high)
                stations.Add(new Station((walk = beyond).Here.Solution));
            else
                End = beyond is null ? AtBorder(stop.Solution, violation) : AtRange(stop.Solution);
            return stations;
        }

        stations.Add(new Station(stop.Solution));
        End ??= AtHopf(arc) ?? horizon.End(arc.Start.Solution, stop.Solution);
        if (End is null && Mesh.Lay(stop.Solution, horizon.Widest, stop.Tangent) is var (laid, direction))
            walk.Recast(laid, direction);
        else if (violation is not null)
            End ??= Stalled(stop.Solution);
        return stations;
    }

    private static IEnumerable<(double Along, Station Station)> Bifurcations(Arc<ShootingCycle> arc)
    {
        if (Zero(arc, at => at.FoldTest) is { } unit)
            yield return (unit.Along, new Station(unit.Solution, Folds(arc) ? BifurcationKind.Fold : BifurcationKind.BranchPoint));
        if (Zero(arc, at => at.DoublingTest) is { } doubling)
            yield return (doubling.Along, new Station(doubling.Solution, BifurcationKind.PeriodDoubling));
        if (Zero(arc, at => at.TorusTest) is { Solution.Transverse.IsOnTorus: true } torus)
            yield return (torus.Along, new Station(torus.Solution, BifurcationKind.Torus));
    }

    /// <summary>A turn at which a multiplier only touches 1 is the tip of a pitchfork, or of a doubled cycle's branch.</summary>
    private (double Along, Station Station)? Merger(Arc<ShootingCycle> arc)
    {
        if (!Turns(arc) || Changes(arc, at => at.FoldTest) || Math.Abs(arc.Start.Tangent[^1] - arc.End.Tangent[^1]) < 100 * Vertical)
            return null;
        if (arc.Zero(point => point.Tangent[^1]) is not { } tip || Math.Abs(tip.Solution.Transverse.FoldTest) > 1e-4)
            return null;
        bool halves = tip.Solution.Repeats(2, 2e-3);
        End = new(BranchEndReason.Merged, tip.Parameter,
            $"At {Place(tip.Solution)} the cycle merges with {(halves ? "one of half its period, at that one's period doubling" : "a more symmetric one")}.");
        return (tip.Along, new Station(tip.Solution, halves ? BifurcationKind.PeriodDoubling : BifurcationKind.BranchPoint));
    }

    /// <summary>A doubled cycle goes on as the cycle of half its period, whose doubling can also be located more exactly.</summary>
    private Station[] Beyond(Station tip, int sign, ref Arclength<ShootingCycle> walk)
    {
        if (tip.Kind != BifurcationKind.PeriodDoubling || ShootingProblem.From(tip.Cycle.Family, tip.Cycle.Trajectories[0].Start, tip.Cycle.Period / 2)?.Close(0.01) is not { Violation: null } half)
            return [tip];
        var near = new Arclength<ShootingCycle>(half, half.AlongParameter(sign));
        if (near.Try(-1e-4) is not { } back || new Arclength<ShootingCycle>(back.End.Solution, near.Here.Tangent).Try(2e-4) is not { End.Solution.Violation: null } across
            || Zero(across, at => at.DoublingTest) is not { } doubling)
        {
            return [tip];
        }

        (walk, End) = (new Arclength<ShootingCycle>(across.End.Solution, across.End.Tangent), across.End.Parameter > low && across.End.Parameter < high ? null : End);
        return [new Station(tip.Cycle), new Station(doubling.Solution, BifurcationKind.PeriodDoubling)];
    }

    private bool IsStart(ShootingCycle shot) => Math.Abs(shot.Period / start.Period - 1) < 1e-7 && Enumerable.Range(0, start.Ranges.Length)
        .All(i => Math.Abs(Extreme.Of(shot, i, 1).Value - Extreme.Of(start, i, 1).Value) < 1e-6 * start.Problem.StateScales[i]);

    private BranchEnd? AtHopf(Arc<ShootingCycle> arc)
    {
        double slack = 1e-9 * (high - low);
        Hopf = horizon.Hopf(arc.Start.Solution, arc.End.Solution) is { } hopf && hopf.Value >= low - slack && hopf.Value <= high + slack ? hopf : null;
        return Hopf is null ? null : new(BranchEndReason.Hopf, Hopf.Value, $"The cycle shrinks onto a Hopf point at {name} = {Number(Hopf.Value)}.");
    }

    private BranchEnd AtRange(ShootingCycle shot) => new(BranchEndReason.Range, shot.Parameter, $"The branch reaches the end of the range at {Place(shot)}.");

    private BranchEnd AtBorder(ShootingCycle shot, Violation violation)
    {
        string guard = shot.Family.Layout.Guards[violation.Guard].Name, cause = violation.Kind switch
        {
            ViolationKind.Touch => $"the cycle touches '{guard}' and gains a crossing",
            ViolationKind.Tangent => $"the crossing of '{guard}' becomes tangent and is lost",
            _ => $"'{guard}' meets another event",
        };
        return new(violation.IsGrazing ? BranchEndReason.Grazing : BranchEndReason.Collision, shot.Parameter, $"At {Place(shot)} {cause}, and no cycle near it goes on.");
    }

    private BranchEnd Stalled(ShootingCycle shot) => new(BranchEndReason.Stalled, shot.Parameter, $"No step from {Place(shot)} succeeds, however short. " + (Math.Abs(shot.Transverse.FoldTest) < 1e-7
        ? "A second multiplier is 1 there, so the cycle is one of a family: look for a conserved quantity, and remove a state with it."
        : "The equations or a reset may jump there, or give no number beyond."));

    private string Place(ShootingCycle shot) => $"{name} = {Number(shot.Parameter)}";
}

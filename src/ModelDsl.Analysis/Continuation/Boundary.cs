using static ModelDsl.Stepping.Failure;

namespace ModelDsl.Analysis;

/// <summary>A point of a boundary.</summary>
/// <param name="First">The value of the branch's parameter.</param>
/// <param name="Second">The value of the second parameter.</param>
/// <param name="Period">The period of the cycle there.</param>
public readonly record struct BoundaryPoint(double First, double Second, double Period);

/// <summary>A bifurcation of cycles as a curve in two parameters, within both their ranges.</summary>
public sealed class Boundary
{
    private const int MostSteps = 500;

    private readonly Branch branch;
    private readonly double low, high;

    internal Boundary(
        Branch branch, Bifurcation bifurcation, string parameter, double low, double high,
        IProgress<double>? progress, CancellationToken cancellation)
    {
        (this.branch, this.low, this.high, Kind, Parameter) = (branch, low, high, bifurcation.Kind, parameter);
        ShootingCycle shot = bifurcation.Station!.Cycle;
        int index = Names.Parameter(shot.Family.Layout, parameter);
        double own = shot.Trajectories[0].Constants[index];
        if (own < low || own > high)
            throw new ArgumentException($"The branch was followed at {parameter} = {Number(own)}, which lies outside the range from {Number(low)} to {Number(high)}.");

        Func<ShootingCycle, double> test = Kind switch
        {
            BifurcationKind.Fold => at => at.Transverse.FoldTest,
            BifurcationKind.PeriodDoubling => at => at.Transverse.DoublingTest,
            BifurcationKind.Torus => at => at.Transverse.TorusTest,
            _ => bifurcation.Station.Violation!.Margin,
        };
        ModelFamily family = shot.Family.Freeing([shot.Family.Free[0], (index, high - low)], cancellation);
        OnBoundary start = OnBoundary.Around(shot.On(family, own)!, test);
        start = Corrector.Solve(start, start.Cycle.AlongParameter(), 1e-3) ?? start;

        (double least, double most) = (own, own);
        void Cover(double value)
        {
            (least, most) = (Math.Min(least, value), Math.Max(most, value));
            progress?.Report((most - least) / (high - low));
        }

        (List<BoundaryPoint> ahead, BranchEnd last) = Run(start, 1, Cover);
        (List<BoundaryPoint> behind, BranchEnd first) = last.Reason == BranchEndReason.Closed ? ([], last) : Run(start, -1, Cover);
        behind.Reverse();
        (Points, Ends) = ([.. behind, PointOf(start.Cycle), .. ahead], [first, last]);
        progress?.Report(1);
    }

    /// <summary>The bifurcation.</summary>
    public BifurcationKind Kind { get; }

    /// <summary>The second parameter's name.</summary>
    public string Parameter { get; }

    /// <summary>The points in order along the curve.</summary>
    public IReadOnlyList<BoundaryPoint> Points { get; }

    /// <summary>Why it goes no further at its first point, and at its last. Their values are the second parameter's.</summary>
    public IReadOnlyList<BranchEnd> Ends { get; }

    /// <summary>Whether a bifurcation is a grazing, fold, period doubling or torus of the cycle that was followed.</summary>
    public static bool CanTrace(Bifurcation bifurcation) => bifurcation?.Station?.Cycle is { } shot && bifurcation.Kind switch
    {
        BifurcationKind.Grazing or BifurcationKind.Fold or BifurcationKind.Torus => true,
        BifurcationKind.PeriodDoubling => Math.Abs(shot.Transverse.FoldTest) > Math.Abs(shot.Transverse.DoublingTest),
        _ => false,
    };

    private static BoundaryPoint PointOf(ShootingCycle shot) => new(shot.Unknowns[^2], shot.Unknowns[^1], shot.Period);

    private (List<BoundaryPoint>, BranchEnd) Run(OnBoundary start, int sign, Action<double> cover)
    {
        var points = new List<BoundaryPoint>();
        var horizon = new Horizon(start.Cycle, Parameter);
        var walk = new Arclength<OnBoundary>(start, start.Cycle.AlongParameter(sign));
        ShootingCycle here = start.Cycle;
        (List<BoundaryPoint>, BranchEnd) End(BranchEndReason reason, string what) =>
            (points, new BranchEnd(reason, here.Parameter, $"At {branch.Parameter} = {Number(here.Unknowns[^2])}, {Parameter} = {Number(here.Parameter)} {what}."));

        bool IsTrue(OnBoundary at) => at.Violation is null && (Kind != BifurcationKind.Torus || at.Cycle.Transverse.IsOnTorus);

        for (bool leaves = here.Parameter == (sign > 0 ? high : low); !leaves;)
        {
            if (points.Count == MostSteps || here.Family.Steps > Tracer.MostWork)
                return End(BranchEndReason.Limit, $"the boundary was left, after {points.Count} steps");
            if (walk.Advance(0.05, step => !horizon.Leaps(here, step.End.Solution.Cycle)) is not { } arc)
                return End(BranchEndReason.Stalled, "no step along the boundary succeeds; it may meet another there");

            OnBoundary? outside = null;
            if (!IsTrue(arc.End.Solution) && arc.Border(IsTrue) is var border)
                (arc, outside) = (arc.Until(border.Inside), border.Outside.Solution);
            ArcPoint<OnBoundary>? edge = Edges(arc).MinBy(point => point.Along);
            ArcPoint<OnBoundary>? again = points.Count < 2 ? null : arc.Crossings(start.Cycle.Parameter).FirstOrDefault(point =>
                Math.Abs(point.Solution.Unknowns[^2] - start.Unknowns[^2]) < 1e-7 * start.Scales[^2] && Math.Abs(point.Solution.Cycle.Period / start.Cycle.Period - 1) < 1e-6);
            (here, leaves) = ((edge ?? again ?? arc.End).Solution.Cycle, edge is not null);
            points.Add(PointOf(here));
            cover(here.Parameter);
            if (leaves)
                break;
            if (again is not null)
                return End(BranchEndReason.Closed, "the boundary closes on itself");
            if (outside is not null)
            {
                return outside.Violation is not { } violation ? End(BranchEndReason.Merged, "the complex pair of multipliers turns real")
                    : End(violation.IsGrazing ? BranchEndReason.Grazing : BranchEndReason.Collision, violation.IsGrazing ? "the boundary meets a grazing" : "two events of the cycle meet");
            }

            horizon.Note(here);
            if (horizon.Amplitude(here) < 5e-3)
                return End(BranchEndReason.Vanished, "the cycle has all but shrunk to a point");
            if (horizon.End(arc.Start.Solution.Cycle, here) is { } end)
                return (points, end);
            (ShootingCycle laid, double[] direction) = Mesh.Lay(here, horizon.Widest, arc.End.Tangent) ?? (here, arc.End.Tangent);
            walk.Recast(OnBoundary.Around(laid, start.Test), direction);
        }

        return End(BranchEndReason.Range, "the boundary reaches the end of a range");
    }

    private IEnumerable<ArcPoint<OnBoundary>> Edges(Arc<OnBoundary> arc) =>
        new[] { branch.From, branch.To }.Select(value => arc.Zero(point => point.Solution.Unknowns[^2] - value)).OfType<ArcPoint<OnBoundary>>()
            .Concat(arc.Crossings(low)).Concat(arc.Crossings(high));
}

using ModelDsl.Ensembles;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>Follows displaced cells in an ensemble until each is back on the cycle, and reads its asymptotic phase.</summary>
/// <remarks>
/// Each run is timed to end at one anchor point, clear of events. There Z turns what is left of the displacement into
/// phase, with an error of the displacement's square, so a cell need only come within the root of the tolerance.
/// </remarks>
internal sealed class AsymptoticPhase
{
    private const double MostPeriods = 1e5;
    private const int MostSearches = 3;

    /// <summary>Fewer cells than this do not repay a second thread.</summary>
    private const int LeastParallel = 64;

    /// <summary>A cell nearer than this to its own cycle is not compared with other attractors.</summary>
    private const double Nearby = 1e-3;

    private readonly LimitCycle cycle;
    private readonly CycleProjection projection;
    private readonly OtherAttractors others;
    private readonly double[] anchor, gradient;
    private readonly double anchorPhase, near, decay, lapPhase;
    private readonly int anchorStep;

    /// <exception cref="DynamicsException">The cycle does not attract, or too slowly.</exception>
    public AsymptoticPhase(PhaseResponse response)
    {
        cycle = response.Cycle;
        (near, decay) = (Near(cycle), Decay(cycle));
        if (!IsPossible(cycle))
        {
            throw new DynamicsException(DynamicsStatus.Failed, 0,
                $"The cycle of {cycle.ModelName} has a multiplier of modulus {Failure.Number(Math.Exp(-decay))}, " +
                $"so after a pulse the cell would not be back on it within {MostPeriods:F0} periods, " +
                "and its shift cannot be read. Move the parameters to where the cycle attracts.");
        }

        projection = new CycleProjection(cycle);
        others = new OtherAttractors(cycle, projection);
        anchorStep = cycle.Orbit.LongestStep();
        anchorPhase = cycle.Orbit.PhaseAt(anchorStep, 0.5).Phase;
        (anchor, gradient) = (cycle.Orbit.CellAt(anchorStep, 0.5).States.ToArray(), response.At(anchorPhase));

        CycleEvent? lap = cycle.Events.FirstOrDefault(crossing =>
            crossing.Kind == CycleEventKind.Reset && cycle.Events.Count(other => other.Guard == crossing.Guard) == 1);
        (LapThreshold, lapPhase) = (lap?.Guard, lap?.Phase ?? 0);
        Error = (30 * cycle.Tolerance + 1e-13) * (1 + PeriodsFrom(1) / 10);
    }

    /// <summary>A reset that runs once in a cycle, and so tells a delay from an advance; null if there is none.</summary>
    public int? LapThreshold { get; }

    /// <summary>An estimate of a shift's error, which grows with the periods that a return takes.</summary>
    public double Error { get; }

    /// <summary>Whether the cycle attracts, and fast enough for a return to be waited for.</summary>
    public static bool IsPossible(LimitCycle cycle) => cycle.IsStable && -Math.Log(Near(cycle)) / Decay(cycle) <= MostPeriods;

    /// <summary>Gives every cell its fate.</summary>
    public void Settle(IEnumerable<DisplacedCell> cells, Work work)
    {
        DisplacedCell[] all = [.. cells];
        while (Array.FindAll(all, displaced => displaced.Fate is null) is { Length: > 0 } group)
        {
            Array.ForEach(group, PlanRun);
            Cell[] starts = Array.ConvertAll(group, displaced => displaced.Cell);
            int? threads = group.Length < LeastParallel ? 1 : null;
            var population = new Population(cycle.Orbit.Kernel, starts, cycle.Tolerance, threads: threads)
            {
                Observer = (index, threshold) => group[index].Laps += threshold == LapThreshold ? 1 : 0,
            };
            population.Advance(new Goal(Until: 0), cancellation: work.Cancellation);
            for (int i = 0; i < group.Length; i++)
            {
                work.Cancellation.ThrowIfCancellationRequested();
                group[i].Fate = population.Failures[i] is { } failure
                    ? OtherAttractors.Of(failure.Status)
                    : Review(group[i], work.Cancellation);
            }

            work.Reach((double)all.Count(displaced => displaced.Fate is not null) / all.Length);
        }
    }

    private static double Near(LimitCycle cycle) => 0.1 * Math.Sqrt(cycle.Tolerance);

    private static double Decay(LimitCycle cycle) =>
        -cycle.Multipliers.Where(multiplier => !multiplier.IsTrivial)
            .Select(multiplier => multiplier.LogModulus).FirstOrDefault(double.NegativeInfinity);

    private double PeriodsFrom(double distance) => Math.Max(0, Math.Log(Math.Min(distance, 1) / near) / decay);

    /// <summary>Sets a cell's clock back by the length of its next run, so that all runs end at time 0.</summary>
    private void PlanRun(DisplacedCell displaced)
    {
        (double phase, double distance) = projection.Nearest(displaced.Cell);
        double least = displaced.Periods == 0 ? 1e-3 : 0.5 + displaced.Periods / 8;
        double wanted = Math.Max(least, Math.Min(distance > near ? PeriodsFrom(distance) : 0, 3 + displaced.Periods));
        double periods = wanted + PeriodicCurve.Wrap(anchorPhase - phase - wanted);
        displaced.Cell.Rewind(-periods * cycle.Period);
        displaced.Periods += periods;
    }

    private PulseFate? Review(DisplacedCell displaced, CancellationToken cancellation)
    {
        Cell cell = displaced.Cell;
        double distance = projection.Distance(cell.Point, anchor);
        if (distance <= near && projection.SharesModes(cell, anchorStep))
        {
            double lead = Dense.Dot(gradient, Vectors.Add(cell.States.ToArray(), -1, anchor)) / cycle.Period;
            double sinceLap = PeriodicCurve.Wrap(anchorPhase - lapPhase) - PeriodicCurve.Wrap(displaced.Phase - lapPhase);
            double shift = displaced.Laps - displaced.Periods + sinceLap + lead;
            displaced.Shift = LapThreshold is null ? Math.IEEERemainder(shift, 1) : shift;
            return PulseFate.Returned;
        }

        if (displaced.Periods < (30 + 2 * PeriodsFrom(1)) * Math.Pow(4, displaced.Searches))
            return distance > Nearby ? others.Recognise(cell) : null;
        return displaced.Searches++ == MostSearches ? PulseFate.Failed : others.Search(cell, cancellation);
    }
}

using ModelDsl.Ensembles;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>A cell on its way back to its cycle.</summary>
internal sealed class Traveller(Cell cell, double phase)
{
    public Cell Cell { get; } = cell;

    /// <summary>The phase at which it left the cycle.</summary>
    public double Phase { get; } = phase;

    /// <summary>The time since, in periods.</summary>
    public double Periods { get; set; }

    /// <summary>How often the threshold that counts cycles has fired since.</summary>
    public long Laps { get; set; }

    public int Searches { get; set; }

    /// <summary>Null while it is under way.</summary>
    public PulseFate? Fate { get; set; }

    /// <summary>Its advance in periods, once it has returned.</summary>
    public double? Shift { get; set; }
}

/// <summary>Follows displaced cells in an ensemble until each is back on the cycle, and reads its asymptotic phase.</summary>
/// <remarks>
/// Each run is timed to end at one anchor point, clear of events. There Z turns what is left of the displacement into
/// phase, with an error of the displacement's square, so a cell need only come within the root of the tolerance.
/// </remarks>
internal sealed class Homecoming
{
    private const double MostPeriods = 1e5;
    private const int MostSearches = 3;

    private readonly LimitCycle cycle;
    private readonly Landmarks landmarks;
    private readonly Destinations destinations;
    private readonly double[] anchor, gradient;
    private readonly double anchorPhase, near, decay, lapPhase;
    private readonly int anchorStep;

    /// <exception cref="DynamicsException">The cycle does not attract, or too slowly.</exception>
    public Homecoming(PhaseResponse response)
    {
        cycle = response.Cycle;
        (near, decay) = (Near(cycle), Decay(cycle));
        if (!IsPossible(cycle))
        {
            throw new DynamicsException(DynamicsStatus.Failed, 0,
                $"The cycle of {cycle.ModelName} has a multiplier of modulus {Failure.Number(Math.Exp(-decay))}, so after a pulse the cell would not be back on it within " +
                $"{MostPeriods:F0} periods, and its shift cannot be read. Move the parameters to where the cycle attracts.");
        }

        landmarks = new Landmarks(cycle);
        destinations = new Destinations(cycle, landmarks);
        OrbitStep[] steps = cycle.Orbit.Steps.ToArray();
        anchorStep = Enumerable.Range(0, steps.Length).MaxBy(step => steps[step].Duration);
        anchorPhase = (steps[anchorStep].Start + steps[anchorStep].Duration / 2) / cycle.Period;
        (anchor, gradient) = (cycle.Orbit.CellAt(anchorStep, 0.5).States.ToArray(), response.At(anchorPhase));

        CycleEvent? lap = cycle.Events.FirstOrDefault(crossing => crossing.Kind == CycleEventKind.Reset && cycle.Events.Count(other => other.Guard == crossing.Guard) == 1);
        (LapThreshold, lapPhase) = (lap?.Guard, lap?.Phase ?? 0);
        Error = (30 * cycle.Tolerance + 1e-13) * (1 + PeriodsFrom(1) / 10);
    }

    /// <summary>A reset that runs once in a cycle, and so tells a delay from an advance; null if there is none.</summary>
    public int? LapThreshold { get; }

    /// <summary>An estimate of a shift's error, which grows with the periods that a return takes.</summary>
    public double Error { get; }

    /// <summary>Whether the cycle attracts, and fast enough for a return to be waited for.</summary>
    public static bool IsPossible(LimitCycle cycle) => cycle.IsStable && -Math.Log(Near(cycle)) / Decay(cycle) <= MostPeriods;

    /// <summary>Gives every traveller its fate.</summary>
    public void Settle(IEnumerable<Traveller> travellers, CancellationToken cancellation)
    {
        for (Traveller[] away = [.. travellers]; (away = Array.FindAll(away, traveller => traveller.Fate is null)).Length > 0;)
        {
            Traveller[] group = away;
            Array.ForEach(group, SetOut);
            var population = new Population(cycle.Orbit.Kernel, Array.ConvertAll(group, traveller => traveller.Cell), cycle.Tolerance, threads: group.Length < 64 ? 1 : null)
            {
                Observer = (index, threshold) => group[index].Laps += threshold == LapThreshold ? 1 : 0,
            };
            population.Advance(new Goal(Until: 0), cancellation: cancellation);
            for (int i = 0; i < group.Length; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                group[i].Fate = population.Failures[i] is { } failure ? Destinations.Of(failure.Status) : Review(group[i]);
            }
        }
    }

    private static double Near(LimitCycle cycle) => 0.1 * Math.Sqrt(cycle.Tolerance);

    private static double Decay(LimitCycle cycle) =>
        -cycle.Multipliers.Where(multiplier => !multiplier.IsTrivial).Select(multiplier => multiplier.LogModulus).FirstOrDefault(double.NegativeInfinity);

    private double PeriodsFrom(double distance) => Math.Max(0, Math.Log(Math.Min(distance, 1) / near) / decay);

    /// <summary>Sets a cell's clock back by the length of its next run, so that all runs end at time 0.</summary>
    private void SetOut(Traveller traveller)
    {
        (double phase, double distance) = landmarks.Nearest(traveller.Cell);
        double least = traveller.Periods == 0 ? 1e-3 : 0.5 + traveller.Periods / 8;
        double wanted = Math.Max(least, Math.Min(distance > near ? PeriodsFrom(distance) : 0, 3 + traveller.Periods));
        double periods = wanted + PeriodicCurve.Wrap(anchorPhase - phase - wanted);
        traveller.Cell.Rewind(-periods * cycle.Period);
        traveller.Periods += periods;
    }

    private PulseFate? Review(Traveller traveller)
    {
        Cell cell = traveller.Cell;
        double distance = landmarks.Distance(cell.Point, anchor);
        if (distance <= near && landmarks.SharesModes(cell, anchorStep))
        {
            double lead = Dense.Dot(gradient, Vectors.Add(cell.States.ToArray(), -1, anchor)) / cycle.Period;
            double shift = traveller.Laps - traveller.Periods + PeriodicCurve.Wrap(anchorPhase - lapPhase) - PeriodicCurve.Wrap(traveller.Phase - lapPhase) + lead;
            traveller.Shift = LapThreshold is null ? Math.IEEERemainder(shift, 1) : shift;
            return PulseFate.Returned;
        }

        if (traveller.Periods < (30 + 2 * PeriodsFrom(1)) * Math.Pow(4, traveller.Searches))
            return distance > 1e-3 ? destinations.Glance(cell) : null;
        return traveller.Searches++ == MostSearches ? PulseFate.Failed : destinations.Search(cell);
    }
}

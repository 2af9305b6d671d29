using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>The cell that stands for all those of a network: its cycle, if it has one, says what a spike is and gives the phase model.</summary>
internal sealed class TypicalCell
{
    /// <summary>Up to this many kinds of cell, each one's own cycle is found.</summary>
    private const int MostKinds = 200;

    private readonly Cell[] cells;
    private readonly CouplingRule rule;
    private readonly LimitCycle? cycle;
    private readonly DynamicsException? failure;
    private Interaction? interaction;

    public TypicalCell(Cell[] cells, Cell? given, CouplingRule rule, CancellationToken cancellation)
    {
        (this.cells, this.rule) = (cells, rule);
        Cell typical = given ?? Mean(cells);

        // A cycle may coexist with rest, so a few of the cells' own starts are tried as well.
        foreach (Cell start in cells.Take(64).Prepend(typical).DistinctBy(cell => cell.Point, SameNumbers.Instance).Take(3))
        {
            try
            {
                cycle = LimitCycle.Find(WithParameters(start.Copy(), typical), cancellation: cancellation);
                break;
            }
            catch (DynamicsException none)
            {
                failure ??= none;
            }
        }

        bool Fires(int threshold) => cycle?.Events.Any(crossing => crossing.Guard == threshold) != false;
        Coupling = rule.Bind(typical.Kernel, Fires);
        Threshold = Coupling.Layout.Pulses is [var pulse, ..] ? pulse.Threshold : KickCoupling.Sender(typical.Layout, Fires);
    }

    public BoundCoupling Coupling { get; }

    /// <summary>The threshold whose firings are the spikes, or <see cref="BoundCoupling.AtPhaseZero"/> for the first state's peaks.</summary>
    public int Threshold { get; }

    public double? Period => cycle?.Period;

    /// <summary>The range of the first state on the cycle.</summary>
    public double? Swing => cycle is null ? null : cycle.Orbit.High[0] - cycle.Orbit.Low[0];

    public double PeakLevel => cycle is null || Threshold != BoundCoupling.AtPhaseZero ? double.NegativeInfinity : NetworkKernel.PeakLevel(cycle);

    /// <summary>A bursting cell's longest interval, and the part of it that lies halfway to its next longest; null if it does not burst.</summary>
    public (double Length, double Part)? Pause
    {
        get
        {
            double[] phases = [.. (cycle?.Events ?? []).Where(crossing => crossing.Guard == Threshold).Select(crossing => crossing.Phase)];
            double[] intervals = [.. phases.Select((phase, k) => k == 0 ? phase + 1 - phases[^1] : phase - phases[k - 1]).OrderDescending()];
            return intervals is [double longest, double next, ..] && longest > 1.5 * next ? (cycle!.Period * longest, (1 + next / longest) / 2) : null;
        }
    }

    private LimitCycle Cycle => cycle ?? throw new DynamicsException(failure!.Status, failure.Time, failure.Message);

    public Interaction Reduce(CancellationToken cancellation) =>
        interaction ??= Interaction.Of(PhaseResponse.Of(Cycle, null, cancellation), rule, null, cancellation);

    /// <summary>A cell with its own parameters and time, at a phase of the cycle.</summary>
    public Cell Place(Cell cell, double phase)
    {
        Cell placed = WithParameters(Regime.Adopt(Cycle.CellAt(phase), cell), cell);
        placed.Restart(cell.Clock.Time);
        return placed;
    }

    /// <summary>The asymptotic phases of cells' states and modes, under the cycle's own parameters.</summary>
    /// <remarks>Equal starts are followed once. A start that never returns gets the nearest point's phase.</remarks>
    public double[] Phases(Cell[] starts, Work work)
    {
        PhaseResponse response = Reduce(work.Cancellation).Response;
        Cell typical = Cycle.CellAt(0);
        static double[] Key(Cell cell) => [.. cell.States, .. cell.Modes];
        DisplacedCell Displaced(Cell cell) => new(WithParameters(Regime.Adopt(cell, typical), typical), phase: 0);
        var byStart = starts.DistinctBy(Key, SameNumbers.Instance).ToDictionary(Key, Displaced, SameNumbers.Instance);
        if (AsymptoticPhase.IsPossible(Cycle))
            new AsymptoticPhase(response).Settle(byStart.Values, work);

        var projection = new CycleProjection(Cycle);
        double Phase(Cell cell) => byStart[Key(cell)].Shift ?? projection.Nearest(Regime.Adopt(cell, typical)).Phase;
        return [.. starts.Select(cell => Pattern.Lag(Phase(cell)))];
    }

    public double[] Frequencies(Work work)
    {
        double[] typical = Cycle.CellAt(0).Parameters.ToArray();
        Dictionary<double[], double> kinds = new(SameNumbers.Instance) { [typical] = 1 / Cycle.Period };
        if (cells.Select(cell => cell.Parameters.ToArray()).Distinct(SameNumbers.Instance).Skip(MostKinds).Any())
        {
            double[] slopes = [.. typical.Select((value, k) => Array.TrueForAll(cells, cell => cell.Constants[k].Equals(value)) ? 0 : FrequencyShift.Of(Reduce(work.Cancellation).Response, k))];
            int[] varied = [.. Enumerable.Range(0, typical.Length).Where(k => slopes[k] != 0)];

            // The adjoint cannot tell that a cell has no cycle, so those at the ends of each range are tried.
            foreach (int k in work.Each(varied))
            {
                OwnFrequency(Enumerable.Range(0, cells.Length).MinBy(i => cells[i].Constants[k]), work.Cancellation);
                OwnFrequency(Enumerable.Range(0, cells.Length).MaxBy(i => cells[i].Constants[k]), work.Cancellation);
            }

            return Array.ConvertAll(cells, cell => 1 / Cycle.Period + varied.Sum(k => slopes[k] * (cell.Constants[k] - typical[k])));
        }

        foreach (int i in work.Each([.. Enumerable.Range(0, cells.Length).DistinctBy(Kind, SameNumbers.Instance)]))
            kinds[Kind(i)] = kinds.TryGetValue(Kind(i), out double known) ? known : OwnFrequency(i, work.Cancellation);
        return Vectors.Make(cells.Length, i => kinds[Kind(i)]);

        double[] Kind(int cell) => cells[cell].Parameters.ToArray();
    }

    private static Cell Mean(Cell[] cells)
    {
        Cell mean = cells[0].Copy();
        for (int k = 0; k < mean.Layout.Parameters.Length; k++)
            mean.Constants[k] += cells.Average(cell => cell.Constants[k] - cells[0].Constants[k]);
        return mean;
    }

    private static Cell WithParameters(Cell cell, Cell source)
    {
        source.Parameters.CopyTo(cell.Parameters);
        return cell;
    }

    private double OwnFrequency(int cell, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            return 1 / LimitCycle.Find(WithParameters(Cycle.Orbit.Anchor(), cells[cell]), cancellation: cancellation).Period;
        }
        catch (DynamicsException none)
        {
            throw new DynamicsException(none.Status, none.Time, $"Cell {cell} has no cycle of its own. {none.Message}");
        }
    }
}

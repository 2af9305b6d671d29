using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>The asymptotic phases of a network's cells at its start. Equal starts are followed once.</summary>
internal static class StartPhases
{
    /// <summary>The phases of the cells' states and modes, under the cycle's own parameters. A start that never returns gets the nearest point's.</summary>
    public static double[] Of(PhaseResponse response, Cell[] cells, Work work)
    {
        Cell typical = response.Cycle.CellAt(0);
        Dictionary<double[], DisplacedCell> byStart = new(SameNumbers.Instance);
        DisplacedCell[] displaced = Array.ConvertAll(cells, cell =>
        {
            double[] start = [.. cell.States, .. cell.Modes];
            if (byStart.TryGetValue(start, out DisplacedCell? known))
                return known;
            Cell copy = Regime.Adopt(cell, typical);
            typical.Parameters.CopyTo(copy.Parameters);
            return byStart[start] = new DisplacedCell(copy, phase: 0);
        });

        if (AsymptoticPhase.IsPossible(response.Cycle))
            new AsymptoticPhase(response).Settle(byStart.Values, work);
        var projection = new CycleProjection(response.Cycle);
        return [.. displaced.Select((cell, i) => Pattern.Lag(cell.Shift ?? Nearest(cells[i])))];

        double Nearest(Cell cell) => projection.Nearest(Regime.Adopt(cell, typical)).Phase;
    }
}

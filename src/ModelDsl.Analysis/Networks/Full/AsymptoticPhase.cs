using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>The phase of the point on a cycle that a start off it comes to move with.</summary>
internal static class AsymptoticPhase
{
    /// <summary>The phases of the cells' states and modes, under the cycle's own parameters. A start that never returns gets the nearest point's.</summary>
    public static double[] Of(PhaseResponse response, Cell[] cells, CancellationToken cancellation)
    {
        Cell typical = response.Cycle.CellAt(0);
        Dictionary<double[], Traveller> byStart = new(SameNumbers.Instance);
        Traveller[] travellers = Array.ConvertAll(cells, cell =>
        {
            double[] start = [.. cell.States, .. cell.Modes];
            if (byStart.TryGetValue(start, out Traveller? known))
                return known;
            Cell copy = Regime.Adopt(cell, typical);
            typical.Parameters.CopyTo(copy.Parameters);
            return byStart[start] = new Traveller(copy, phase: 0);
        });

        if (Homecoming.IsPossible(response.Cycle))
            new Homecoming(response).Settle(byStart.Values, cancellation);
        var landmarks = new Landmarks(response.Cycle);
        return [.. travellers.Select((traveller, i) => Pattern.Lag(traveller.Shift ?? landmarks.Nearest(Regime.Adopt(cells[i], typical)).Phase))];
    }
}

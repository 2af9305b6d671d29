using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>The phase of the point on a cycle that a start off it comes to move with.</summary>
internal sealed class AsymptoticPhase
{
    private const int PerStep = 4, MostTurns = 100;

    private readonly PhaseResponse response;
    private readonly Orbit orbit;
    private readonly Shooter shooter;
    private readonly List<(double Phase, Cell Cell)> landmarks = [];

    /// <summary>The periods in which a departure shrinks to a millionth. The odd part keeps a start at a reset from ending on one.</summary>
    private readonly double turns;

    public AsymptoticPhase(PhaseResponse response)
    {
        (this.response, orbit, shooter) = (response, response.Cycle.Orbit, new Shooter(response.Cycle.Orbit.Kernel, 1e-10));
        double decay = response.Cycle.Multipliers.Where(multiplier => !multiplier.IsTrivial).Select(multiplier => -multiplier.LogModulus).FirstOrDefault(double.PositiveInfinity);
        turns = Math.Clamp(Math.Ceiling(14 / decay), 2, MostTurns) + 0.382;
        for (int k = 0; k < orbit.Steps.Length * PerStep; k++)
        {
            (int step, double s) = (k / PerStep, (k % PerStep + 0.5) / PerStep);
            landmarks.Add(((orbit.Steps[step].Start + s * orbit.Steps[step].Duration) / orbit.Duration, orbit.CellAt(step, s)));
        }
    }

    /// <summary>The phases of the cells' states and modes, under the cycle's own parameters.</summary>
    public double[] Of(Cell[] cells, CancellationToken cancellation)
    {
        Dictionary<double[], double> known = new(SameNumbers.Instance);
        return Array.ConvertAll(cells, cell =>
        {
            cancellation.ThrowIfCancellationRequested();
            double[] start = [.. cell.States, .. cell.Modes];
            return known.TryGetValue(start, out double phase) ? phase : known[start] = Of(cell);
        });
    }

    private double Of(Cell cell)
    {
        Cell start = cell.Copy();
        landmarks[0].Cell.Parameters.CopyTo(start.Parameters);
        shooter.Shoot(start, turns * orbit.Duration, int.MaxValue);
        Cell end = shooter.End;

        // From the nearest landmark, the phase response measures what is left, to second order.
        double phase = landmarks.MinBy(landmark => Distance(landmark.Cell, end)).Phase;
        for (int iteration = 0; iteration < 6; iteration++)
        {
            double[] on = response.Cycle.StateAt(phase), z = response.At(phase);
            double next = phase + Math.Clamp(z.Select((weight, i) => weight * (end.Point[i] - on[i])).Sum() / orbit.Duration, -0.05, 0.05);
            if (next == phase || Distance(response.Cycle.CellAt(next), end) > 2 * Distance(response.Cycle.CellAt(phase), end))
                break;
            phase = next;
        }

        return Pattern.Lag(phase - turns);
    }

    private double Distance(Cell a, Cell b)
    {
        double sum = a.Modes.SequenceEqual(b.Modes) ? 0 : 1;
        for (int i = 0; i < orbit.Dimension; i++)
            sum += Math.Abs(a.Point[i] - b.Point[i]) / Math.Max(orbit.High[i] - orbit.Low[i], 1e-6 * orbit.Scales[i]);
        return sum;
    }
}

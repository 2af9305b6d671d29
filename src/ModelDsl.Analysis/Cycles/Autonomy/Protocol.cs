using ModelDsl.Events;
using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>
/// How a model's equations will change as time goes on, apart from what it does itself: whether they stop changing,
/// and when.
/// </summary>
/// <remarks>
/// The equations are read at later and later times, with the states standing still and the stored times moving along, until
/// rounding hides them. What still changes at the last of these times never stops.
/// </remarks>
internal sealed class Protocol
{
    /// <summary>The delays are dense from the first to the second, where a protocol may lie in any unit, and sparse to the third.</summary>
    private const double Soonest = 1e-18, Late = 1e20, Latest = 1e100;

    /// <summary>The factors between a point's delays. The points' delays interleave, and so lie 2% apart.</summary>
    private const double Dense = 1.17, Sparse = 6.3;
    private const int ScanPoints = 8;

    /// <summary>A change below this part of an output's terms is rounding.</summary>
    private const double Noise = 4e-15;

    /// <summary>A scan ends where rounding reaches this part of an output's size, and its last three decades then count as late.</summary>
    private const double Hidden = 1e-3, LateSpan = 1e3;

    private readonly ModelProbe probe;
    private readonly StateRoles roles;
    private readonly int n;

    /// <summary>For each output, the delay by which it has stopped changing; infinite if it never does.</summary>
    private readonly double[] changesUntil;

    /// <summary>For each guard, the delay by which it has crossed zero for the last time, and its side then.</summary>
    private readonly double[] crossesUntil, lastSides;
    private readonly bool[] turnsLate;

    public Protocol(ModelProbe probe, StateRoles roles)
    {
        (this.probe, this.roles, n) = (probe, roles, probe.Layout.StateCount);
        int guards = probe.Layout.Guards.Length;
        (changesUntil, crossesUntil, lastSides, turnsLate) = (new double[probe.OutputCount], new double[guards], new double[guards], new bool[guards]);
        Cell[] points = probe.Scatter(ScanPoints, IsKept);
        for (int k = 0; k < points.Length; k++)
            Scan(points[k], Soonest * Math.Pow(Dense, (double)k / ScanPoints));

        int[] settling = [.. Enumerable.Range(0, guards).Where(Settles)];
        LastCrossing = settling.Where(j => roles.Graph.Matters[n + j]).Select(j => crossesUntil[j]).DefaultIfEmpty().Max();

        // A switch that has settled may have turned off a term that would go on changing.
        Cell[] latePoints = probe.Scatter(StateRoles.Points, IsKept, j => Settles(j) ? lastSides[j] : null);
        bool[] matters = new Dependence(probe, latePoints, roles.Sources).Matters;
        IEnumerable<int> live = Enumerable.Range(0, probe.OutputCount)
            .Where(k => IsWatched(k) && !settling.Contains(probe.ResetOf(k)) && !settling.Contains(probe.NodeOf(k) - n))
            .Where(k => probe.NodeOf(k) < n || matters[probe.NodeOf(k)]);
        LastChange = live.Select(k => changesUntil[k]).DefaultIfEmpty().Max();
        if (double.IsFinite(LastChange) && latePoints.Any(point => Changes(point, 2 * LastChange, live)))
            LastChange = double.PositiveInfinity;
    }

    /// <summary>The delay by which the last step, pulse or flag has passed; 0 if none is to come.</summary>
    public double LastCrossing { get; }

    /// <summary>The delay by which all else has stopped changing; infinite if the model is forced.</summary>
    public double LastChange { get; }

    /// <summary>Whether the generated series, in which the time runs, is also that of the model with its time held.</summary>
    /// <param name="isStill">For each guard, whether it reads nothing that moves.</param>
    public bool LeavesSeries(bool[] isStill)
    {
        int[] rows = [.. Enumerable.Range(0, probe.ModeNode).Where(k => k < n ? IsWatched(k) : !isStill[k - n])];
        bool IsOwn(int j) => probe.Layout.Guards[j].Kind == GuardKind.Comparison && isStill[j];
        Cell[] points = probe.Scatter(StateRoles.Points, IsKept, j => IsOwn(j) ? probe.Origin.Constants[probe.Layout.Guards[j].Slot] : null);
        return !points.Any(point => Changes(point, 0, rows));
    }

    private bool IsKept(int state) => roles.IsSetting[state] || roles.Clocks.Contains(state);

    private bool IsWatched(int output) => !roles.Ignored.Contains(probe.NodeOf(output));

    /// <summary>Whether a guard ends by moving away from zero for ever, as t − 100 does.</summary>
    private bool Settles(int guard) => double.IsInfinity(changesUntil[n + guard]) && !turnsLate[guard];

    private void Scan(Cell point, double first)
    {
        var transition = new Transition(point.Kernel);
        List<Reading> readings = [];
        double[] sizes = new double[probe.OutputCount];
        for (double delay = 0; delay < Latest; delay = delay == 0 ? first : delay * (delay < Late ? Dense : Sparse))
        {
            Reading reading = Read(point, delay, transition);
            bool isHidden = false;
            for (int k = 0; k < sizes.Length; k++)
            {
                double size = Math.Abs(reading.Values[k]) + (delay == 0 ? reading.Bounds[k] : 0);
                sizes[k] = size > sizes[k] ? size : sizes[k];
                isHidden |= sizes[k] > 0 && Noise * reading.Bounds[k] > Hidden * sizes[k] && IsWatched(k);
            }

            if (isHidden)
                break;
            readings.Add(reading);
        }

        Record(readings);
    }

    private void Record(List<Reading> readings)
    {
        double late = Math.Min(Late, readings[^1].Delay / LateSpan);
        int[] directions = new int[crossesUntil.Length];
        foreach ((Reading before, Reading after) in readings.Zip(readings.Skip(1)))
        {
            double until = before.Delay >= late ? double.PositiveInfinity : after.Delay;
            for (int k = 0; k < changesUntil.Length; k++)
                changesUntil[k] = before.Differs(after, k) ? Math.Max(changesUntil[k], until) : changesUntil[k];
            for (int j = 0; j < crossesUntil.Length; j++)
            {
                bool crosses = before.Sides[j] != after.Sides[j], isFloor = probe.Layout.Guards[j].Kind is GuardKind.FloorDown or GuardKind.FloorUp;
                crossesUntil[j] = crosses ? Math.Max(crossesUntil[j], after.Delay) : crossesUntil[j];
                changesUntil[n + j] = crosses && isFloor ? Math.Max(changesUntil[n + j], until) : changesUntil[n + j];
                if (before.Delay < late || !(crosses || before.Differs(after, n + j)))
                    continue;
                int direction = after.Values[n + j] > before.Values[n + j] ? 1 : -1;
                turnsLate[j] |= isFloor || direction == -directions[j];
                (directions[j], lastSides[j]) = (direction, after.Sides[j]);
            }
        }
    }

    /// <summary>Whether any of some outputs changes after a delay, with the sides held as they are.</summary>
    private bool Changes(Cell point, double from, IEnumerable<int> outputs)
    {
        const double factor = 777;
        Reading first = Read(point, from, null);
        for (double more = Soonest; more < Late; more *= factor)
        {
            Reading later = Read(point, from + more, null);
            if (outputs.Any(k => first.Differs(later, k)))
                return true;
        }

        return false;
    }

    /// <summary>Reads the equations after a delay. A transition finds the sides anew; without one they are held.</summary>
    private Reading Read(Cell point, double delay, Transition? transition)
    {
        Cell later = point.Copy();
        later.SetTime(point.Clock.Time + delay);
        for (int i = 0; i < n; i++)
            later.Point[i] += roles.Shift[i] * delay;
        transition?.Start(later);

        var reading = new Reading(delay, probe.Evaluate(later), new double[probe.OutputCount], later.Sides);
        probe.Rounding(later, reading.Bounds);
        for (int k = probe.ModeNode; k < probe.OutputCount; k++)
            reading.Values[k] -= probe.NodeOf(k) < n ? roles.Shift[probe.NodeOf(k)] * delay : 0;
        for (int j = 0; j < later.Sides.Length; j++)
            later.Sides[j] = probe.Layout.Guards[j] is { Kind: not GuardKind.Threshold } guard
                ? later.Constants[guard.Slot]
                : later.Sides[j];
        return reading;
    }

    private sealed record Reading(double Delay, double[] Values, double[] Bounds, double[] Sides)
    {
        /// <remarks>A value that is no number, as 0·∞ is, says nothing.</remarks>
        public bool Differs(Reading other, int output) =>
            Math.Abs(Values[output] - other.Values[output]) is var change
                && change > 0 && !(change <= Noise * (Bounds[output] + other.Bounds[output]));
    }
}

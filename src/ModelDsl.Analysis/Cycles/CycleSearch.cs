using System.Runtime.CompilerServices;
using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>Follows a cell from its start until the motion nearly repeats, then closes the orbit; or says why there is none.</summary>
internal sealed class CycleSearch : IRunObserver
{
    /// <summary>The work after which a motion is given up, in rough nanoseconds. It is counted, not timed, so verdicts repeat.</summary>
    private const double Budget = 7e8;

    /// <summary>Until its slowest state has made enough turns to judge by, a motion may take this much.</summary>
    private const double LongBudget = 1.2e10, LongSteps = 8 * Shooter.MostSteps;
    private const int EnoughTurns = 100, FewLaps = 16, EnoughObstacles = 2;

    /// <summary>A motion that comes back this near has repeated, whether or not its orbit can be closed.</summary>
    private const double Repeated = 1e-9;
    private const int FirstWindow = 64, LeastSteps = 1 << 14, ReportEvery = 1 << 12;
    private const double Near = 0.02, Forever = 1e60;
    private const int Peak = -1;

    private readonly Cell cell;
    private readonly Integrator integrator;
    private readonly Shooter shooter;
    private readonly IProgress<double>? progress;
    private readonly Envelope envelope;
    private readonly Recurrence recurrence;
    private readonly double[] mark, weights, rates, jacobian;
    private readonly double explicitCost, implicitCost, shotCost;
    private readonly int n;

    /// <summary>The state whose peaks are marked.</summary>
    private int lead;
    private int peaks, windowsOnUnstable, obstacles;

    /// <summary>The count of steps at the last reset.</summary>
    private long lastReset;
    private long steps, nextReview = FirstWindow;
    private bool wasRising;
    private double within = Near, stepWork, lastReview, longestReturn;
    private (double Period, double Distance)? stepReturn, lastReturn;
    private (double Period, int Window)? repeat;
    private LimitCycle? found, unstable;
    private (DynamicsException Failure, double Period)? obstacle;

    public CycleSearch(Cell start, double tolerance, IProgress<double>? progress, CancellationToken cancellation)
    {
        this.progress = progress;
        cell = start.Copy();
        cell.Memory.Steps = 0;
        ModelLayout layout = cell.Layout;
        n = layout.StateCount;
        shooter = new Shooter(cell.Kernel, tolerance, cancellation);
        integrator = new Integrator(cell, shooter.Control);
        integrator.Transition.Start(cell);
        envelope = new Envelope(cell);
        mark = new double[n + layout.Modes.Length];
        weights = [.. mark.Select(_ => 1.0)];
        (rates, jacobian) = (new double[layout.Dimension], new double[n * n]);
        recurrence = new Recurrence(mark.Length);

        int order = shooter.Control.Order;
        explicitCost = 200 + order * (layout.Series.LinearCost + 3.0 * n + layout.Series.Convolutions * order / 2) / 2;
        implicitCost = 4000 + 60.0 * layout.Series.LinearCost + 4.0 * n * n * n;
        shotCost = explicitCost + 3000 + 200.0 * n * n + 20.0 * n * n * n;
    }

    /// <summary>Whether any reset has run.</summary>
    public bool HasReset => lastReset > 0;

    /// <summary>Whether the solver's own errors kept an orbit from closing, in a search that is cheap enough to repeat.</summary>
    public bool IsWorthTightening => obstacles > 0 && Work < 3 * Budget;

    private bool StillResets => cell.Memory.Steps < 2 * lastReset;

    private double Work => stepWork + shotCost * shooter.Steps + recurrence.Work;

    /// <exception cref="DynamicsException">The motion settles on no cycle.</exception>
    public LimitCycle Run()
    {
        integrator.Run(double.MaxValue, this);
        return found!;
    }

    /// <summary>Looks for a return at the step's peak.</summary>
    [MethodImpl(Hot.Kernel)]
    void IRunObserver.OnStep(in DenseStep step, double length)
    {
        stepWork += cell.Memory.IsStiff ? implicitCost : explicitCost;
        step.Series.Row(lead, step.Degree, new(length), out Lanes.Scalar slope);
        stepReturn = (wasRising || step[1, lead] > 0) && slope.Value < 0 ? MarkPeak(step) : null;
        wasRising = slope.Value >= 0;
    }

    [MethodImpl(Hot.Kernel)]
    bool IRunObserver.OnArrival()
    {
        steps++;
        envelope.Cover();
        if (!integrator.Crossed.IsEmpty)
            stepReturn = MarkEvent() ?? stepReturn;
        found = stepReturn is { } near ? Attempt(near.Period, near.Distance) : null;
        found ??= TakeStock();
        return found is null;
    }

    /// <summary>Ends the search if its time or its budget is up, or if the motion stays on an unstable cycle.</summary>
    [MethodImpl(Hot.Inline)]
    private LimitCycle? TakeStock()
    {
        shooter.Cancellation.ThrowIfCancellationRequested();
        if (steps % ReportEvery == 0)
            progress?.Report(Math.Max(Work / LongBudget, steps / LongSteps));
        if (cell.Clock.Elapsed > Forever)
            throw AfterForever();
        if (steps >= LeastSteps && Work > Budget && steps % FirstWindow == 0 && HasSeenEnough())
            return LastAttempt() ?? throw Unsettled();
        if (steps < nextReview)
            return null;

        nextReview *= 2;
        Review();
        return windowsOnUnstable >= 4 && steps >= 4096 ? unstable : null;
    }

    private bool HasSeenEnough() =>
        Work > LongBudget || steps > LongSteps || obstacles >= EnoughObstacles
        || envelope.Turns(envelope.Slowest()) >= EnoughTurns
        || (!StillResets && envelope.Shrinks());

    /// <summary>Takes the event at which the cell has arrived, and looks for a return just after it.</summary>
    private (double Period, double Distance)? MarkEvent()
    {
        int guard = integrator.Crossed[0];
        if (cell.Layout.Guards[guard].Resets && IsStill())
            throw Verdict.Rest(cell);
        foreach (int fired in integrator.TakeEvent())
            lastReset = cell.Layout.Guards[fired].Resets ? cell.Memory.Steps : lastReset;
        envelope.Cover();
        cell.States.CopyTo(mark);
        wasRising = false;
        return Mark(guard, cell.Clock.Elapsed);
    }

    /// <summary>Whether the field vanishes to rounding. A rest state on a threshold, as at rheobase, is reached only by a step's error.</summary>
    private bool IsStill()
    {
        cell.Kernel.Field(cell.Point, cell.Constants, rates);
        cell.Kernel.Jacobian(cell.Point, cell.Constants, jacobian);
        for (int i = 0; i < n; i++)
        {
            double terms = 0;
            for (int j = 0; j < n; j++)
                terms += Math.Abs(jacobian[i * n + j]) * cell.SizeOf(j);
            if (!(double.IsFinite(terms) && Math.Abs(rates[i]) <= 1e-14 * terms))
                return false;
        }

        return true;
    }

    private (double Period, double Distance)? MarkPeak(in DenseStep step)
    {
        Span<double> values = stackalloc double[step.Degree + 1];
        step.CopyRow(lead, values);
        var turns = new PolynomialTurns(values, stackalloc double[step.Degree]);
        double s = !turns.Rises ? 0 : turns.MoveNext() ? turns.At * step.Length : step.Length;
        for (int i = 0; i < n; i++)
            mark[i] = step.At(i, s);
        peaks++;
        return Mark(Peak, cell.Clock.Elapsed + s * step.Scale);
    }

    private (double Period, double Distance)? Mark(int kind, double time)
    {
        cell.Modes.CopyTo(mark.AsSpan(n));
        envelope.Weigh(weights);
        return recurrence.Add(kind, time, mark, weights, within);
    }

    /// <summary>The stable cycle that the motion is near, if there is one.</summary>
    private LimitCycle? Attempt(double period, double distance)
    {
        // Newton's method is asked again only for a much nearer return, or in the next window.
        within = distance > 1e-13 ? distance / 10 : -1;
        lastReturn = (period, distance);
        longestReturn = Math.Max(longestReturn, period);
        repeat = distance < Repeated ? (period, envelope.Windows) : repeat;
        LimitCycle? cycle = Close(period, staysNear: true);

        // With no multiplier near 1 it is no cycle, only a decaying motion that has become too small to tell from one.
        if (cycle is null or { IsStable: false, TrivialError: > 0.5 })
            return null;
        if (!cycle.Repels)
            return cycle;
        if (distance <= 100 * shooter.Tolerance)
            (unstable, within) = (cycle, -1);
        return null;
    }

    /// <summary>A cycle that attracts very slowly may still be far off when the budget ends.</summary>
    private LimitCycle? LastAttempt()
    {
        if (obstacles >= EnoughObstacles || lastReturn is not { Distance: < 1e-3 } last)
            return null;
        return Close(last.Period, staysNear: false) is { IsStable: true } cycle ? cycle : null;
    }

    private LimitCycle? Close(double period, bool staysNear)
    {
        // From the cell itself the shot could begin on a surface, on whichever side rounding left it.
        Cell ahead = cell.Copy();
        integrator.Plan();
        for (int i = 0; i < n; i++)
            ahead.Point[i] = integrator.Step.At(i, integrator.Step.Length / 2);
        integrator.Attach(cell);
        try
        {
            return LeastCycle.Close(shooter, ahead, period, staysNear);
        }
        catch (DynamicsException failure)
        {
            // The motion may yet settle elsewhere. If it does not, this is why; a longer return may be several laps.
            obstacle = obstacle?.Period < period ? obstacle : (failure, period);
            obstacles += lastReturn is { Distance: < CycleNewton.MostNoise } ? 1 : 0;
            return null;
        }
    }

    private void Review()
    {
        envelope.CloseWindow();
        int liveliest = envelope.Liveliest();

        // Beside a singularity the states barely move either, but there the time stands still too.
        bool isStill = envelope.Swing(liveliest) < CycleNewton.Stillness(shooter.Tolerance)
            && cell.Clock.Elapsed - lastReview > 1e-6 * lastReview;

        // Predator and prey may both be tiny for a while, beside a saddle.
        if (isStill && !(envelope.HasFaintMotion && Verdict.Repels(cell)))
            throw Verdict.Rest(cell);
        lastReview = cell.Clock.Elapsed;

        if (envelope.Swing(lead) < 1e-3 * envelope.Swing(liveliest))
            lead = liveliest;
        else if (peaks == 0 && envelope.Windows > 2)
            lead = (lead + 1) % n;

        // A start inside an invariant subspace stays on an unstable cycle for ever.
        windowsOnUnstable = unstable is null ? 0 : windowsOnUnstable + 1;
        if (windowsOnUnstable < 4 || cell.Memory.Steps < 4096)
            unstable = null;
        (peaks, within) = (0, Near);
    }

    private DynamicsException Unsettled()
    {
        // The windows of a motion that has made only a few laps show parts of a lap, and no trend.
        bool hasFewLaps = cell.Clock.Elapsed < FewLaps * longestReturn;
        if (obstacles == 0 && !hasFewLaps && Verdict.Trend(cell, envelope, StillResets) is { } trend)
            return trend;
        if (repeat is { } last && last.Window >= envelope.Windows - 1)
            return obstacle?.Failure ?? Verdict.WillNotClose(cell, last.Period);
        if (obstacles > 0 && obstacle is { } met)
            return Verdict.Irregular(cell, steps, met.Failure);
        int slowest = envelope.Slowest(), turns = envelope.Turns(slowest);
        return turns >= EnoughTurns ? Verdict.Aperiodic(cell, steps) : Verdict.Unsettled(cell, steps, slowest, turns);
    }

    /// <summary>Steps grow without limit only at rest or in a steady drift.</summary>
    private DynamicsException AfterForever()
    {
        envelope.CloseWindow();
        integrator.Plan();
        integrator.Arrive();
        integrator.TakeEvent();
        envelope.Cover();
        envelope.CloseWindow();
        int liveliest = envelope.Liveliest();
        return envelope.Swing(liveliest) < 1e-4 ? Verdict.Rest(cell) : Verdict.Drift(cell, liveliest);
    }
}

using System.Runtime.CompilerServices;
using ModelDsl.Events;
using ModelDsl.Kernels;
using ModelDsl.Lanes;

namespace ModelDsl.Stepping;

/// <summary>Steps one cell at a time: chooses the method, ends each step at its first event, and takes the event.</summary>
/// <remarks>A step is planned, may then be read anywhere, and is committed whole or in part.</remarks>
internal sealed unsafe class Integrator
{
    public const int StallWindow = 20_000;

    /// <summary>
    /// Nothing is known of the time scale at the start, so a first step that its series does not limit is probed
    /// closely.
    /// </summary>
    private const int FirstProbes = 64;

    private readonly AlignedBuffer memory = new();
    private readonly ModelKernel kernel;
    private readonly StepControl control;
    private readonly CrossingSearch search;
    private readonly IExplicitStepper? explicitMethod;
    private readonly int states, dimension, pointLength;
    private readonly double[] terms;
    private int probes;
    private RadauStepper? implicitMethod;
    private DenseStep step;
    private Clock endClock;

    /// <summary>The seed is that of the cell's point, and the table holds the implicit step that ended there.</summary>
    private bool isSeeded, continuesImplicit;

    public Integrator(Cell cell, StepControl control)
    {
        (Cell, kernel, this.control) = (cell, cell.Kernel, control);
        ModelLayout layout = kernel.Layout;
        (states, dimension, pointLength) = (layout.StateCount, layout.Dimension, layout.PointLength);
        step = new DenseStep(new SeriesStep<Scalar>(layout, control, memory));
        terms = new double[states + layout.Guards.Length];
        search = new CrossingSearch(kernel);
        explicitMethod = kernel.CreateStepper(kernel, control.Tolerance);

        // A model's solver allocates all that it needs at once; a large network must never hold a dense Jacobian.
        implicitMethod = explicitMethod is null ? Radau : null;
        Transition = new Transition(kernel);
    }

    public Cell Cell { get; private set; }

    public Transition Transition { get; }

    /// <summary>The planned step, from the cell's point.</summary>
    public ref readonly DenseStep Step => ref step;

    /// <summary>The guards that cross at the end of the planned step.</summary>
    public ReadOnlySpan<int> Crossed => search.Crossed;

    private RadauStepper Radau => implicitMethod ??= new RadauStepper(kernel, control.Tolerance);

    /// <summary>From now on runs through every guard but one; through all, if it is −1.</summary>
    public void WatchOnly(int guard) => search.Watched = guard;

    /// <summary>Turns to another cell, or to the same one after it was changed.</summary>
    public void Attach(Cell cell) => (Cell, isSeeded, continuesImplicit) = (cell, false, false);

    /// <summary>Steps until a time, or until the observer stops the run.</summary>
    /// <param name="until">The time.</param>
    /// <param name="observer">Sees each step. A struct is inlined.</param>
    /// <param name="isPlanned">Whether to go on with the step that is planned already.</param>
    /// <returns>True if the time lies in the step that is now planned. <see cref="StopAt"/> takes the cell there.</returns>
    [MethodImpl(Hot.Kernel)]
    public bool Run<T>(double until, T observer, bool isPlanned = false)
        where T : IRunObserver
    {
        for (; ; isPlanned = false)
        {
            if (!isPlanned)
                Plan();
            double remaining = Cell.Clock.Until(until);
            if (step.Duration > remaining)
            {
                observer.OnStep(step, Math.Max(0, remaining) / step.Scale);
                return true;
            }

            observer.OnStep(step, step.Length);
            Arrive();
            if (!observer.OnArrival())
                return false;
        }
    }

    /// <summary>Takes a whole step, and its event if it has one.</summary>
    /// <returns>The thresholds that fired.</returns>
    [MethodImpl(Hot.Inline)]
    public ReadOnlySpan<int> Commit()
    {
        Arrive();
        return TakeEvent();
    }

    [MethodImpl(Hot.Kernel)]
    public void Plan()
    {
        if (Cell.Memory.IsStiff || control.Method == IntegrationMethod.Radau)
            PlanRadau();
        else if (explicitMethod is not null)
            PlanExplicit(explicitMethod);
        else if (!PlanTaylor())
            PlanRadau();
    }

    /// <summary>Moves the cell to the end of the planned step, just before its event.</summary>
    [MethodImpl(Hot.Inline)]
    public void Arrive()
    {
        Cell cell = Cell;
        search.FollowSides(cell, step, step.Length);
        double[] point = cell.Point;
        for (int i = 0; i < pointLength; i++)
            point[i] = step.Series.End[i].Value;
        cell.Clock = endClock;
        cell.Memory.Steps++;
        if (++cell.Memory.StepsSinceCheckpoint == StallWindow)
            CheckProgress();
    }

    /// <summary>Takes the event at which the cell has arrived, if there is one.</summary>
    /// <returns>The thresholds that fired.</returns>
    [MethodImpl(Hot.Inline)]
    public ReadOnlySpan<int> TakeEvent() => Crossed.IsEmpty ? default : Cross();

    /// <summary>Moves the cell to a time inside the planned step.</summary>
    public void StopAt(double time)
    {
        double s = Cell.Clock.Until(time) / step.Scale;
        search.FollowSides(Cell, step, s);
        for (int i = 0; i < states; i++)
            Cell.Point[i] = step.At(i, s);
        Cell.SetTime(time);
        Attach(Cell);
    }

    [MethodImpl(Hot.Kernel)]
    private ReadOnlySpan<int> Cross()
    {
        Attach(Cell);
        Transition.Cross(Cell, Crossed);
        return Chatter.IsEndless(Cell, Transition.Fired) ? throw Chatter.Verdict(Cell, Crossed[0]) : Transition.Fired;
    }

    [MethodImpl(Hot.Inline)]
    private bool PlanTaylor()
    {
        Cell cell = Cell;
        ref double x = ref cell.Point[0], p = ref cell.Constants[0], seed = ref *(double*)step.Series.Seed;
        if (!isSeeded)
        {
            kernel.Seed(ref x, ref p, ref seed);
            probes = StepControl.Probes(cell);
        }

        isSeeded = continuesImplicit = false;
        if (!(step.Series.Clearance.Value >= control.Clearance))
            return false;

        double longest = Longest(), length, fourth;
        step.Degree = control.Order;
        step.Scale = cell.Memory.TimeScale;
        for (int attempt = 0; ; attempt++)
        {
            kernel.Expand(ref x, ref p, ref seed, ref step.Scale, step.Degree, ref step[0, 0]);
            fixed (double* sizes = cell.Sizes)
            {
                length = Scalar.Min(step.Series.Length((Scalar*)sizes, out Scalar size), new Scalar(longest / step.Scale)).Value;
                fourth = size.Value;
            }

            if (length > 1 / StepControl.ScaleRange && length < StepControl.ScaleRange)
                break;

            // The coefficients may have left the range of doubles. If no unit of time helps, the point has no series.
            if (attempt == 12 || step.Scale < 1e-280)
                return false;
            step.Scale *= length > 1 ? Math.Min(length, 1e9) : length > 1e-9 ? length : 1e-9;
        }

        cell.Memory.TimeScale = step.Scale;
        fourth *= length * length * (length * length);
        if (!(fourth < control.Calm))
        {
            cell.Memory.Doubts = 0;
        }
        else
        {
            if (cell.Memory.Doubts > 0 && fourth < control.Tolerance && length < longest / step.Scale)
                length *= WhileTermsFall(fourth);
            if (++cell.Memory.Doubts >= cell.Memory.Patience && HasTurnedStiff(length * step.Scale))
                return false;
        }

        // A series that sets no limit of its own may be flat only where it was taken.
        int inside = length < longest / step.Scale ? probes : Math.Max(probes, cell.Clock.Elapsed > 0 ? 1 : FirstProbes);
        for (int attempt = 0; attempt < 40; attempt++, length = step.Length / (attempt < 8 ? 2 : 16))
        {
            step.Length = length;
            search.Truncate(cell, ref step);
            if (inside > 0 && !HoldsInside(inside))
                continue;
            EvaluateEnd();
            if (HoldsAtEnd())
                return isSeeded = true;
        }

        return false;
    }

    /// <summary>Whether the polynomial meets the equations at evenly spaced points inside the step.</summary>
    [MethodImpl(Hot.Kernel)]
    private bool HoldsInside(int count)
    {
        for (int probe = 1; probe <= count; probe++)
        {
            step.Series.Evaluate(step.Degree, new Scalar(step.Length) * StepControl.ProbeAt(probe, new Scalar(count)));
            if (!HoldsAtEnd())
                return false;
        }

        return true;
    }

    /// <summary>Whether the polynomial meets the equations where it was last evaluated. This takes the seed there.</summary>
    [MethodImpl(Hot.Inline)]
    private bool HoldsAtEnd()
    {
        kernel.Seed(ref *(double*)step.Series.End, ref Cell.Constants[0], ref *(double*)step.Series.Seed);
        return Defect() <= control.DefectLimit || IsDefectRounding();
    }

    [MethodImpl(Hot.Inline)]
    private double Defect()
    {
        fixed (double* sizes = Cell.Sizes)
            return step.Series.Defect((Scalar*)sizes, new Scalar(step.Length), new Scalar(step.Scale)).Value;
    }

    /// <remarks>The rounding is that at the start: the end of a bad step may lie anywhere.</remarks>
    [MethodImpl(Hot.Kernel)]
    private bool IsDefectRounding()
    {
        kernel.Rounding(Cell.Point, Cell.Constants, terms);
        return ErrorScale.AllowForRounding(Cell, terms, states * step.Duration / control.DefectLimit) && Defect() <= control.DefectLimit;
    }

    /// <summary>Prepares a step by a method that has no series. The seed still gives the pace.</summary>
    [MethodImpl(Hot.Inline)]
    private void BeginWithoutSeries()
    {
        kernel.Seed(ref Cell.Point[0], ref Cell.Constants[0], ref *(double*)step.Series.Seed);
        isSeeded = false;
        ErrorScale.Follow(Cell);
    }

    [MethodImpl(Hot.Kernel)]
    private void PlanExplicit(IExplicitStepper method)
    {
        BeginWithoutSeries();
        continuesImplicit = false;
        method.Take(Cell, Longest(), ref step);
        Finish();
    }

    [MethodImpl(Hot.Kernel)]
    private void PlanRadau()
    {
        Cell cell = Cell;
        ref StepMemory remembered = ref cell.Memory;
        BeginWithoutSeries();
        Radau.Linearise(cell);
        double first = remembered.ImplicitStep > 0 ? remembered.ImplicitStep : 1e-3 * remembered.TimeScale;
        double next = Radau.Take(cell, Math.Min(first, StoodStill() ? Horizon() : Longest()), ref step, continuesImplicit);
        if (next == 0)
            throw Failure.Stuck(cell);

        Finish();

        // A step's error is relative to its whole length, so one far longer than the time between events could hide the next.
        remembered.ImplicitStep = Crossed.IsEmpty ? next : Math.Clamp(8 * step.Duration, 1e-3 * next, next);
        continuesImplicit = true;
        if (remembered.IsStiff)
            ReviewStiffness(next);
    }

    /// <summary>Ends the step at its first event, and evaluates it there.</summary>
    [MethodImpl(Hot.Inline)]
    private void Finish()
    {
        search.Truncate(Cell, ref step);
        EvaluateEnd();
    }

    [MethodImpl(Hot.Inline)]
    private void EvaluateEnd()
    {
        step.Series.Evaluate(step.Degree, new Scalar(step.Length));
        endClock = Cell.Clock;
        endClock.Advance(step.Duration);
        if (dimension > states)
            step.Series.End[states] = new Scalar(endClock.Time);
    }

    [MethodImpl(Hot.Inline)]
    private double Longest()
    {
        double horizon = Horizon(), paced = 1 / step.Series.Pace.Value;
        return paced < horizon && paced > 0 ? paced : horizon;
    }

    [MethodImpl(Hot.Inline)]
    private double Horizon() => StepControl.Horizon(new Scalar(Cell.Clock.Elapsed)).Value;

    /// <summary>Whether the last implicit step moved nothing. The rates are then rounding, and the pace that they give would stall a cell at rest.</summary>
    private bool StoodStill()
    {
        bool isStill = continuesImplicit && !kernel.Layout.IsForced;
        for (int i = 0; isStill && i < states; i++)
            isStill = Math.Abs(Cell.Point[i] - step[0, i]) <= 1e-13 * Math.Abs(Cell.Point[i]);
        return isStill;
    }

    /// <summary>The part of a step over which its last terms stay below its fourth.</summary>
    /// <remarks>A motion smaller than the tolerance would otherwise step past its own singularity, and bounce there without end.</remarks>
    private double WhileTermsFall(double fourth) => Math.Max(0.1, Math.Pow(fourth / control.Tolerance, 1.0 / (control.Order - 4)));

    /// <summary>Asks the Jacobian whether stability is what holds the Taylor steps back.</summary>
    private bool HasTurnedStiff(double h)
    {
        ref StepMemory remembered = ref Cell.Memory;
        remembered.Doubts = 1;
        remembered.Patience = Math.Min(2 * remembered.Patience, 256);
        Radau.Linearise(Cell);
        remembered.IsStiff = h * Radau.FastestRate() > 0.6 * control.StabilityLimit;
        if (remembered.IsStiff)
            (remembered.ImplicitStep, remembered.Doubts) = (4 * h, 0);
        return remembered.IsStiff;
    }

    /// <summary>An implicit step costs several explicit ones, so it must be that much longer than theirs could be.</summary>
    private void ReviewStiffness(double h)
    {
        ref StepMemory remembered = ref Cell.Memory;
        double gain = h * Radau.FastestRate() / control.StabilityLimit;
        remembered.Doubts = gain < 3 ? remembered.Doubts + 1 : 0;
        if (gain > 30)
            remembered.Patience = StepMemory.LeastPatience;
        if (remembered.Doubts == 6)
            (remembered.IsStiff, remembered.Doubts) = (false, 0);
    }

    private void CheckProgress()
    {
        ref StepMemory remembered = ref Cell.Memory;
        double elapsed = Cell.Clock.Elapsed;
        if (elapsed - remembered.Checkpoint <= 1e-9 * elapsed)
            throw Failure.Stuck(Cell);
        (remembered.Checkpoint, remembered.StepsSinceCheckpoint) = (elapsed, 0);
    }
}

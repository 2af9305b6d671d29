using System.Runtime.CompilerServices;
using ModelDsl.Events;

namespace ModelDsl.Stepping;

/// <summary>Steps one cell at a time: chooses the method, ends each step at its first event, and takes the event.</summary>
/// <remarks>A step is planned, may then be read anywhere, and is committed whole or in part.</remarks>
internal sealed unsafe class Integrator
{
    public const int StallWindow = 20_000;

    private readonly StepControl control;
    private readonly StepPlan plan;
    private readonly IStepper explicitMethod;
    private readonly int pointLength;
    private RadauStepper? implicitMethod;

    /// <summary>Which method's step the plan holds, if that step ended at the cell's point.</summary>
    private bool continuesExplicit, continuesImplicit;

    public Integrator(Cell cell, StepControl control)
    {
        (Cell, this.control, pointLength) = (cell, control, cell.Layout.PointLength);
        plan = new StepPlan(cell.Kernel, control);
        Transition = new Transition(cell.Kernel);

        // A model's solver allocates all that it needs at once; a large network must never hold a dense Jacobian.
        explicitMethod = cell.Kernel.HasSeries
            ? new TaylorStepper(cell.Kernel, control, plan, Radau)
            : new DormandPrinceStepper(cell.Kernel, control, plan);
    }

    public Cell Cell { get; private set; }

    public Transition Transition { get; }

    /// <summary>The planned step, from the cell's point.</summary>
    public ref readonly DenseStep Step => ref plan.Step;

    /// <summary>The guards that cross at the end of the planned step.</summary>
    public ReadOnlySpan<int> Crossed => plan.Search.Crossed;

    private RadauStepper Radau => implicitMethod ??= new RadauStepper(Cell.Kernel, control, plan);

    /// <summary>From now on runs through every guard but one; through all, if it is −1.</summary>
    public void WatchOnly(int guard) => plan.Search.Watched = guard;

    /// <summary>Turns to another cell, or to the same one after it was changed.</summary>
    public void Attach(Cell cell) => (Cell, continuesExplicit, continuesImplicit) = (cell, false, false);

    /// <summary>Steps until a time, or until the observer stops the run.</summary>
    /// <param name="until">The time.</param>
    /// <param name="observer">Sees each step. A struct is inlined.</param>
    /// <param name="isPlanned">Whether to go on with the step that is planned already.</param>
    /// <returns>True if the time lies in the step that is now planned. <see cref="StopAt"/> takes the cell there.</returns>
    [MethodImpl(Hot.Kernel)]
    public bool Run<T>(double until, T observer, bool isPlanned = false)
        where T : IRunObserver
    {
        ref readonly DenseStep step = ref plan.Step;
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

    [MethodImpl(Hot.Kernel)]
    public void Plan()
    {
        Cell cell = Cell;
        if (!cell.Memory.IsStiff && control.Method != IntegrationMethod.Radau)
        {
            // The test of the type lets the Taylor method be inlined.
            continuesImplicit = false;
            continuesExplicit = explicitMethod is TaylorStepper taylor
                ? taylor.Plan(cell, continuesExplicit)
                : explicitMethod.Plan(cell, continuesExplicit);
            if (continuesExplicit)
                return;
        }

        continuesExplicit = false;
        continuesImplicit = Radau.Plan(cell, continuesImplicit);
    }

    /// <summary>Moves the cell to the end of the planned step, just before its event.</summary>
    [MethodImpl(Hot.Inline)]
    public void Arrive()
    {
        Cell cell = Cell;
        ref readonly DenseStep step = ref plan.Step;
        plan.Search.FollowSides(cell, step, step.Length);
        double[] point = cell.Point;
        for (int i = 0; i < pointLength; i++)
            point[i] = step.Series.End[i].Value;
        cell.Clock = plan.End;
        cell.CountStep();
    }

    /// <summary>Takes the event at which the cell has arrived, if there is one.</summary>
    /// <returns>The thresholds that fired.</returns>
    [MethodImpl(Hot.Inline)]
    public ReadOnlySpan<int> TakeEvent() => Crossed.IsEmpty ? default : Cross(Cell, Crossed);

    /// <summary>Moves the cell to a time inside the planned step.</summary>
    public void StopAt(double time)
    {
        double s = Cell.Clock.Until(time) / Step.Scale;
        plan.Search.FollowSides(Cell, Step, s);
        for (int i = 0; i < Cell.Layout.StateCount; i++)
            Cell.Point[i] = Step.At(i, s);
        Cell.SetTime(time);
        Attach(Cell);
    }

    /// <summary>Takes an event of any cell of this model, and attaches that cell.</summary>
    /// <returns>The thresholds that fired.</returns>
    [MethodImpl(Hot.Kernel)]
    public ReadOnlySpan<int> Cross(Cell cell, ReadOnlySpan<int> guards)
    {
        Attach(cell);
        Transition.Cross(cell, guards);
        return Chatter.IsEndless(cell, Transition.Fired) ? throw Chatter.Verdict(cell, guards[0]) : Transition.Fired;
    }
}

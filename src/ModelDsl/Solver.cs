using System.Runtime.CompilerServices;
using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl;

/// <summary>Integrates one copy of a model through its events. It allocates nothing as it advances, and is not thread-safe.</summary>
/// <remarks>
/// Every call reads the instance's parameters anew; the solver never writes to the instance. Stopping costs no accuracy:
/// a time inside a step is read from that step's polynomial, and the run goes on as if it had not stopped.
/// </remarks>
public class Solver
{
    /// <summary>The tolerance that <c>CreateSolver</c> and <c>CreateEnsemble</c> use unless told otherwise.</summary>
    public const double DefaultTolerance = 1e-10;

    /// <summary>The bounds on any tolerance.</summary>
    public const double TightestTolerance = StepControl.TightestTolerance, LoosestTolerance = StepControl.LoosestTolerance;

    /// <summary>Where a run that was asked never to stop does.</summary>
    internal const double EndOfTime = 1e290;

    private readonly IModel? model;
    private readonly Cell cell;
    private readonly Integrator integrator;
    private readonly double[] parameters, interpolated;

    /// <summary>The time inside the planned step at which the caller stopped, if it did.</summary>
    private double? pause;

    /// <summary>How many thresholds of the last instant have yet to be reported.</summary>
    private int unreported;
    private DynamicsException? failure;

    internal Solver(IModel? model, Cell cell, double tolerance, IntegrationMethod method)
    {
        (this.model, this.cell, Tolerance) = (model, cell, tolerance);
        integrator = new Integrator(cell, new StepControl(cell.Layout, tolerance, method));
        parameters = new double[cell.Layout.ParameterCount];
        interpolated = new double[cell.Layout.StateCount];
        cell.Validate();
        integrator.Transition.Start(cell);
    }

    /// <summary>The error allowed in one step, relative to each state's size.</summary>
    public double Tolerance { get; }

    /// <summary>The present time.</summary>
    public double Time => pause ?? cell.Clock.Time;

    /// <summary>The present states in declaration order; at an event, after its reset.</summary>
    public ReadOnlySpan<double> Values => pause is null ? cell.States : interpolated;

    /// <summary>The threshold at which <see cref="AdvanceToEvent(double)"/> last returned true.</summary>
    public ThresholdHandle LastEvent { get; private set; }

    /// <summary>Why the run has ended, if it has.</summary>
    public DynamicsStatus Status => failure?.Status ?? DynamicsStatus.Ok;

    /// <summary>The steps taken since the start.</summary>
    public long Steps => cell.Memory.Steps;

    /// <summary>Whether <see cref="IntegrationMethod.Automatic"/> finds the model stiff at present.</summary>
    public bool IsStiff => cell.Memory.IsStiff;

    internal Span<double> Modes => cell.Modes;

    /// <summary>Advances to the next firing of a threshold. Thresholds that fire at one instant are reported one by one.</summary>
    /// <param name="until">The time at which to stop if nothing fires. An event at exactly this time is reported once.</param>
    /// <returns>True at an event, false at <paramref name="until"/>.</returns>
    /// <exception cref="DynamicsException">The model chatters, slides, diverges or gives no number.</exception>
    [MethodImpl(Hot.Inline)]
    public bool AdvanceToEvent(double until) => Advance(until, new UntilFiring(this));

    /// <summary>As <see cref="AdvanceToEvent(double)"/>. A cancelled run stops at a step's end, and can go on.</summary>
    public bool AdvanceToEvent(double until, CancellationToken cancellation) =>
        Advance(until, new Watched(this, Time, until, null, cancellation));

    /// <summary>Advances to a time, through any events on the way.</summary>
    /// <exception cref="DynamicsException">The model chatters, slides, diverges or gives no number.</exception>
    public void AdvanceTo(double time)
    {
        while (AdvanceToEvent(time))
            continue;
    }

    /// <summary>As <see cref="AdvanceTo(double)"/>, reporting the share of the time. A cancelled run can go on.</summary>
    public void AdvanceTo(double time, IProgress<double>? progress, CancellationToken cancellation)
    {
        var observer = new Watched(this, Time, time, progress, cancellation);
        while (Advance(time, observer))
            continue;
        progress?.Report(1);
    }

    /// <summary>Starts again from the instance's present states, modes and time.</summary>
    /// <param name="time">The time to start at, if not the instance's.</param>
    public void Restart(double? time = null)
    {
        if (model is not null)
            cell.Read(model);
        if (time is { } start)
            cell.Restart(start);
        (pause, unreported, failure, LastEvent) = (null, 0, null, default);
        cell.Validate();
        integrator.Attach(cell);
        integrator.Transition.Start(cell);
    }

    /// <summary>Receives a coupling's pulses now. If they carry the cell over a threshold, it fires at once.</summary>
    public void Pulse(CouplingHandle coupling, double strength)
    {
        CouplingLayout? found = null;
        foreach (CouplingLayout candidate in cell.Layout.Couplings)
            found = candidate.Name == coupling.Name && candidate.Pulses.Length > 0 ? candidate : found;
        if (found is null)
            throw new ArgumentException($"{cell.Layout.Name} has no pulse named '{coupling.Name}'.", nameof(coupling));
        if (!double.IsFinite(strength))
            throw new ArgumentOutOfRangeException(nameof(strength), strength, "The strength must be a finite number.");

        FollowParameters();
        BeginChange();
        foreach (PulseLayout pulse in found.Pulses)
            integrator.Transition.Pulse(cell, pulse.Index, strength);
        EndChange();
    }

    /// <summary>Drops the rest of the planned step, so that the cell itself is at the present time.</summary>
    private protected Cell BeginChange()
    {
        if (pause is { } time)
            integrator.StopAt(time);
        pause = null;
        integrator.Transition.Remember(cell);
        return cell;
    }

    private protected void EndChange()
    {
        integrator.Transition.Jumped(cell);
        integrator.Attach(cell);
        unreported = integrator.Transition.Fired.Length;
    }

    [MethodImpl(Hot.Kernel)]
    private bool Advance<T>(double until, T observer)
        where T : struct, IRunObserver
    {
        if (!(until >= Time))
            throw new ArgumentOutOfRangeException(nameof(until), until, "The solver only runs forwards: the time must not be before its own.");
        if (failure is not null)
            throw failure;

        FollowParameters();
        try
        {
            if (unreported == 0 && !Run(until < EndOfTime ? until : EndOfTime, observer))
                return false;
        }
        catch (DynamicsException exception)
        {
            failure = exception;
            throw;
        }

        LastEvent = new ThresholdHandle(cell.Layout.Guards[integrator.Transition.Fired[^unreported--]].Name);
        return true;
    }

    [MethodImpl(Hot.Kernel)]
    private bool Run<T>(double until, T observer)
        where T : struct, IRunObserver
    {
        bool isPlanned = pause is not null;
        pause = null;
        if (!integrator.Run(until, observer, isPlanned))
            return true;

        double s = cell.Clock.Until(until) / integrator.Step.Scale;
        for (int i = 0; i < interpolated.Length; i++)
            interpolated[i] = integrator.Step.At(i, s);
        pause = until;
        return false;
    }

    [MethodImpl(Hot.Inline)]
    private void FollowParameters()
    {
        // Events still to be reported belong to the old parameters.
        if (model is null || unreported > 0)
            return;
        model.ReadParameters(parameters);
        for (int i = 0; i < parameters.Length; i++)
        {
            if (!parameters[i].Equals(cell.Constants[i]))
            {
                TakeParameters();
                return;
            }
        }
    }

    private void TakeParameters()
    {
        cell.Layout.CheckParameters(parameters);
        parameters.CopyTo(BeginChange().Parameters);
        EndChange();
    }

    private readonly struct UntilFiring(Solver solver) : IRunObserver
    {
        public void OnStep(in DenseStep step, double length)
        {
        }

        [MethodImpl(Hot.Inline)]
        public bool OnArrival()
        {
            solver.unreported = solver.integrator.TakeEvent().Length;
            return solver.unreported == 0;
        }
    }

    private readonly struct Watched(Solver solver, double from, double to, IProgress<double>? progress, CancellationToken cancellation)
        : IRunObserver
    {
        private const int StepsPerReport = 1024;

        public void OnStep(in DenseStep step, double length)
        {
        }

        public bool OnArrival()
        {
            bool goesOn = new UntilFiring(solver).OnArrival();
            if (solver.Steps % StepsPerReport == 0 && to > from)
                progress?.Report((solver.Time - from) / (to - from));
            cancellation.ThrowIfCancellationRequested();
            return goesOn;
        }
    }
}

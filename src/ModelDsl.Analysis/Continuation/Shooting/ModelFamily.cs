using ModelDsl.Events;
using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>A model with some constants set free, and the means to integrate segments of it. It serves one thread.</summary>
internal sealed class ModelFamily
{
    /// <summary>Below this part of its scale a constant is too near 0 to set the step of a difference.</summary>
    private const double Small = 1e-4;

    /// <summary>A guard within this part of its terms is zero but for rounding.</summary>
    private const double OnSurface = 1e-13;

    private readonly Cell model, cell;
    private readonly Integrator integrator;

    /// <param name="model">The other parameters, and the states' sizes.</param>
    /// <param name="free">Each free constant's index, and the change in it that counts as a length of 1.</param>
    /// <param name="tolerance">The error allowed in one step. Outside 1e-13 to 1e-10, ties and touches could not be told from noise.</param>
    /// <param name="cancellation">Looked at before each segment.</param>
    public ModelFamily(Cell model, (int Index, double Scale)[] free, double tolerance, CancellationToken cancellation)
    {
        (this.model, cell, Free) = (model.Copy(), model.Copy(), free);
        Shooter = new Shooter(model.Kernel, Math.Clamp(tolerance, 1e-13, 1e-10), cancellation);
        integrator = new Integrator(cell, Shooter.Control);
        Derivatives = [.. free.Select(it => new ParameterDerivative(Kernel, it.Index, Small * it.Scale) { MayBeOneSided = true })];
    }

    public (int Index, double Scale)[] Free { get; }

    /// <summary>The derivatives by each free constant.</summary>
    public ParameterDerivative[] Derivatives { get; }

    public CancellationToken Cancellation => Shooter.Cancellation;

    /// <summary>Shoots with the events as they come.</summary>
    public Shooter Shooter { get; }

    public ModelKernel Kernel => model.Kernel;

    public ModelLayout Layout => model.Layout;

    public int Dimension => Layout.StateCount;

    public double Tolerance => Shooter.Tolerance;

    /// <summary>Brings a node's states into a subspace that the cycle is known to lie in.</summary>
    public Action<double[]>? Confine { get; init; }

    /// <summary>The steps of all segments so far: a measure of work that repeats from run to run.</summary>
    public long Steps { get; private set; }

    /// <summary>The same model with other constants free.</summary>
    public ModelFamily Freeing((int Index, double Scale)[] free, CancellationToken cancellation) =>
        new(model, free, Tolerance, cancellation) { Confine = Confine };

    /// <summary>A new cell at some states, with a segment's modes and sides and the free constants' values.</summary>
    public Cell CellAt(ReadOnlySpan<double> states, double[] constants, ReadOnlySpan<double> values)
    {
        Cell made = model.Copy();
        made.Rewind(0);
        states[..Dimension].CopyTo(made.Point);
        constants.CopyTo(made.Constants, 0);
        for (int k = 0; k < Free.Length; k++)
            made.Constants[Free[k].Index] = values[k];
        Kernel.Prepare(made.Constants);
        return made;
    }

    /// <summary>Integrates a segment through every guard but its own; null if the model cannot, or its event does not come.</summary>
    /// <remarks>The duration is only a guess if the segment is not timed. The period is the whole cycle's.</remarks>
    public Trajectory? Integrate(Segment segment, Cell start, double duration, double period, int mostSteps)
    {
        Cancellation.ThrowIfCancellationRequested();
        start.CopyTo(cell);
        integrator.Attach(cell);
        var orbit = new Orbit(start, 8);
        try
        {
            if (segment.IsTimed && duration <= 0)
                return Trajectory.Backwards(this, segment, start, duration);
            double unwatched = segment.IsTimed ? duration : segment.WatchFrom * duration;
            if (unwatched > 0 && Run(orbit, start.Constants, -1, unwatched, mostSteps) is null)
                return null;
            if (segment.IsTimed)
                return new Trajectory(this, segment, start, orbit, cell.States, duration);

            (int awaited, int direction) = (segment.Event!.Guard, segment.Event.Direction);
            GuardPoint guard = new GuardPoint(Kernel).MoveTo(awaited, cell.Point, cell.Constants);
            if (segment.IsDirect && orbit.Steps.IsEmpty && direction * guard.Value >= 0)
                return Trajectory.BackToCrossing(this, segment, start, period);

            // Only a one-way threshold may be on the far side, and come back without an event.
            bool leavesIt = !segment.IsDirect && Math.Abs(guard.Value) <= OnSurface * guard.Size(cell.Point);
            cell.Sides[awaited] = Layout.Guards[awaited].SilentSide == 0 ? -direction : leavesIt ? 0 : Math.Sign(guard.Value);
            return Run(orbit, start.Constants, awaited, 1.5 * Math.Abs(duration) + 0.2 * period, mostSteps) is true
                ? new Trajectory(this, segment, start, orbit, cell.States, orbit.Duration)
                : null;
        }
        catch (DynamicsException)
        {
            // A trial point need not be one that the model can move from.
            return null;
        }
    }

    /// <summary>True at the guard's crossing, false at the time, and null when the steps run out.</summary>
    private bool? Run(Orbit orbit, double[] constants, int guard, double until, int mostSteps)
    {
        int before = orbit.Steps.Length;
        integrator.WatchOnly(guard);
        bool isTimeUp = integrator.Run(until, new UntilCrossing(integrator, orbit, constants, mostSteps));
        Steps += orbit.Steps.Length - before;
        if (!isTimeUp)
            return integrator.Crossed.IsEmpty ? null : true;
        integrator.StopAt(until);
        return false;
    }

    private readonly struct UntilCrossing(Integrator integrator, Orbit orbit, double[] constants, int mostSteps) : IRunObserver
    {
        public void OnStep(in DenseStep step, double length) => orbit.Add(step, length, constants);

        public bool OnArrival() => integrator.Crossed.IsEmpty && orbit.Steps.Length < mostSteps;
    }
}

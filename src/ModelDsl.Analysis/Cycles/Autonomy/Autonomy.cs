using ModelDsl.Events;
using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>Takes a model as its author wrote it to the autonomous one whose cycle is meant.</summary>
internal static class Autonomy
{
    /// <summary>A protocol whose flags set the time of the next flag is forced if it has not ended after this many.</summary>
    private const int MostRounds = 100;

    /// <summary>
    /// The Taylor steps that are spent on following a protocol. An implicit step counts as
    /// <see cref="StepMemory.LeastPatience"/>.
    /// </summary>
    private const long MostSteps = 4_000_000;

    /// <summary>Authors switch a step off by putting it this many times later than the end of their run.</summary>
    private const double Parked = 100;

    /// <summary>The run through a protocol only chooses the attractor.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>
    /// The cell at the start of its last regime, or at its hold time, under a kernel that stays in it; itself if
    /// nothing need be set aside.
    /// </summary>
    /// <exception cref="DynamicsException">The model is forced for ever, or cannot be run through its protocol.</exception>
    public static Cell Of(Cell model, CancellationToken cancellation = default) =>
        Settle(model, cancellation) ?? throw Verdict.Forced(model);

    /// <summary>Whether a model's equations never stop changing with the time.</summary>
    public static bool IsForced(Cell model, CancellationToken cancellation = default)
    {
        try
        {
            return Settle(model, cancellation) is null;
        }
        catch (DynamicsException)
        {
            // It fails within its protocol, which the search will say.
            return false;
        }
    }

    private static Cell? Settle(Cell model, CancellationToken cancellation, params string[] reasons)
    {
        if (model.Kernel is AutonomousKernel)
            return model;
        Cell cell = model.Copy();
        var integrator = new Lazy<Integrator>(() => new Integrator(cell, new StepControl(cell.Layout, Tolerance, IntegrationMethod.Automatic)));
        new Transition(cell.Kernel).Start(cell);
        if (!cell.Layout.IsForced && !StateRoles.Integrators([cell]).Any())
            return model;

        var probe = new ModelProbe(cell, cancellation);
        var roles = new StateRoles(probe);
        if (!cell.Layout.IsForced && roles.AreAllSetAside)
            return model;
        if (!cell.Layout.IsForced && roles.Clocks.Length == 0)
            return roles.Ignored.Length == 0 ? model : Hold(model, probe, roles, null, []);

        bool isFollowed = model.Choice.HoldTime is not { } held || Advance(integrator.Value, held, roles.Shift, cancellation);
        for (int round = 0; round < MostRounds; round++)
        {
            roles = round == 0 && model.Choice.HoldTime is null ? roles : new StateRoles(probe);
            var protocol = new Protocol(probe, roles);
            double delay = protocol.LastCrossing > 0 ? protocol.LastCrossing : protocol.LastChange;
            if (model.Choice.HoldTime is not null || delay == 0)
                return Hold(model, probe, roles, protocol, [.. reasons, .. TimeNotes(model, cell, roles, isFollowed)]);
            if (double.IsInfinity(delay))
                break;
            if (model.Choice.RunLength is { } length && protocol.LastCrossing > Parked * length)
                return BeforeParkedStep(model, length, cancellation);
            isFollowed &= Advance(integrator.Value, RoundedUp(cell.Clock.Time + delay), roles.Shift, cancellation);
        }

        // A clock among the states is seen to grow without bound.
        return cell.Layout.IsForced ? null : model;
    }

    private static Cell? BeforeParkedStep(Cell model, double length, CancellationToken cancellation)
    {
        Cell held = model.Copy();
        held.Choice = new RegimeChoice(model.Clock.Time + length, null);
        string reason = $"A step that comes over {Parked} times later than the end of the file's own run counts as switched off.";
        return Settle(held, cancellation, reason);
    }

    private static Cell Hold(Cell model, ModelProbe probe, StateRoles roles, Protocol? protocol, string[] notes)
    {
        (Cell cell, ModelLayout layout) = (probe.Origin, probe.Layout);
        int[] ignored = [.. roles.Ignored.Concat(roles.Clocks).Order()];
        Cell[] points = probe.Scatter(StateRoles.Points / 8, _ => false);
        bool Stands(int i) => i == layout.StateCount || ignored.Contains(i) || (!roles.HasRate[i] && roles.Shift[i] == 0);
        HashSet<int>[] read = [.. layout.Guards.Select((_, j) => probe.ReadBy(j, points))];

        // A guard that no point woke reads nothing, and must be left as it is.
        bool[] isStill = Array.ConvertAll(read, states => states.Count > 0 && states.All(Stands));
        var regime = new Regime(cell.Clock.Time, roles.Shift)
        {
            Ignored = ignored,
            Set = [.. Enumerable.Range(0, layout.StateCount).Where(i => roles.IsSetting[i] && cell.Point[i] != model.Point[i])],
            StillRows = [.. ignored, .. layout.Guards.Where((_, j) => isStill[j]).Select(guard => guard.Row)],
            HasSeries = protocol?.LeavesSeries(isStill) != false
                && !read.Where((states, j) => !isStill[j] && states.Overlaps(roles.Ignored)).Any(),
            Notes = ignored.Length == 0
                ? notes
                : [.. notes, $"The cycle is that of the states other than {List(layout, ignored)}, which only count or keep time."],
        };
        Cell held = cell.Copy(new AutonomousKernel(cell.Kernel, regime));
        held.Rewind(cell.Clock.Time);
        return held;
    }

    private static IEnumerable<string> TimeNotes(Cell model, Cell cell, StateRoles roles, bool isFollowed)
    {
        string time = Failure.Number(cell.Clock.Time), skipped = isFollowed ? "" : " The run up to there was too long to follow in full.";
        if (model.Choice.HoldTime is not null)
            yield return $"The time is held at t = {time}, and the cycle is that of the equations as they stand then.{skipped}";
        else if (cell.Clock.Time > model.Clock.Time)
            yield return $"The protocol is over by t = {time}, and the cycle is that of its last regime. Hold the time to choose another.{skipped}";
        else if (roles.StoredTimes.Length + roles.Ignored.Length == 0)
            yield return "The equations read the time only in terms that have no effect with these parameters, so the cycle is that of the rest.";
        if (roles.StoredTimes.Length > 0)
        {
            yield return $"The equations read the time as an age, counted from {List(cell.Layout, roles.StoredTimes)}. "
                + $"On the cycle, a stored time is given as it would be at t = {time}.";
        }
    }

    private static string List(ModelLayout layout, int[] states) => string.Join(", ", states.Select(i => $"'{layout.States[i]}'"));

    /// <summary>To three digits, so that the same protocol ends at the same time, and reads well.</summary>
    private static double RoundedUp(double time)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(time))) - 2);
        return time == 0 ? time : Math.Ceiling(time / unit) * unit;
    }

    /// <summary>Takes the cell to a time; false if that took too long, and the rest of the way was leapt.</summary>
    private static bool Advance(Integrator integrator, double time, double[] shift, CancellationToken cancellation)
    {
        Cell cell = integrator.Cell;
        if (time < cell.Clock.Time)
        {
            cell.Rewind(time);
            integrator.Transition.Start(cell);
            return true;
        }

        if (integrator.Run(time, new WithinBudget(integrator, cancellation)))
        {
            integrator.StopAt(time);
            return true;
        }

        // Many leaps, so that flags still fire in their order.
        const double leap = 0.01;
        while (cell.Clock.Time < time)
        {
            double next = Math.Min(time, cell.Clock.Time + leap * cell.Clock.Elapsed);
            integrator.Transition.Remember(cell);
            for (int i = 0; i < shift.Length; i++)
                cell.Point[i] += shift[i] * (next - cell.Clock.Time);
            cell.SetTime(next > cell.Clock.Time ? next : time);
            integrator.Transition.Jumped(cell);
        }

        integrator.Attach(cell);
        return false;
    }

    private struct WithinBudget(Integrator integrator, CancellationToken cancellation) : IRunObserver
    {
        private long work;

        public readonly void OnStep(in DenseStep step, double length)
        {
        }

        public bool OnArrival()
        {
            cancellation.ThrowIfCancellationRequested();
            integrator.TakeEvent();
            work += integrator.Cell.Memory.IsStiff ? StepMemory.LeastPatience : 1;
            return work < MostSteps;
        }
    }
}

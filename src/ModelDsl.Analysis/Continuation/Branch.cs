using System.Diagnostics.CodeAnalysis;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>A cycle followed through a range of one parameter, round its folds and where it is unstable. It never changes, and is thread-safe.</summary>
public sealed class Branch
{
    /// <summary>Where in the range a cycle is looked for, after its start and the model's own value.</summary>
    private static readonly double[] Probes = [1, 0.5, 0.25, 0.75, 0.125, 0.375, 0.625, 0.875];

    /// <summary>The model as it was written, and a point of the first cycle.</summary>
    private readonly Cell model, anchor;

    private Branch(Cell model, LimitCycle origin, ShootingCycle start, string parameter, double from, double to, IProgress<double>? progress)
    {
        (this.model, anchor, Warnings, Ignored, Conserved) = (model, origin.Orbit.Anchor(), origin.Notes, origin.Ignored, origin.Conserved);
        RegimeRange.Check(model, anchor, Names.Parameter(model.Layout, parameter), [from, to], start.Family.Cancellation);
        (Parameter, From, To, Start) = (parameter, from, to, start.Parameter);
        StateNames = start.Family.Layout.States.AsReadOnly();
        double reached = 0;
        (List<(BranchCycle Cycle, Bifurcation? Bifurcation)>, BranchEnd) Run(int sign)
        {
            var tracer = new Tracer(start, parameter, Math.Min(from, to), Math.Max(from, to));
            var points = new List<(BranchCycle, Bifurcation?)>();
            foreach (Station station in tracer.Run(sign))
            {
                var cycle = new BranchCycle(station.Cycle);
                string? guard = station.Violation is { } violation ? start.Family.Layout.Guards[violation.Guard].Name : null;
                points.Add((cycle, station.Kind is { } kind ? new Bifurcation(kind, cycle, guard) { Station = station } : null));
                progress?.Report(reached = Math.Max(reached, Math.Abs((cycle.Value - Start) / (to - from))));
            }

            if (tracer.Hopf is { } hopf && new BranchCycle(hopf, anchor.Kernel) is var point)
                points.Add((point, new Bifurcation(BifurcationKind.Hopf, point, null)));
            return (points, tracer.End!);
        }

        var (ahead, last) = Run(Math.Sign(to - from));
        var (behind, first) = last.Reason == BranchEndReason.Closed ? ([], last) : Run(Math.Sign(from - to));
        behind.Reverse();
        List<(BranchCycle Cycle, Bifurcation? Bifurcation)> all = [.. behind, (new BranchCycle(start), null), .. ahead];
        (Cycles, Bifurcations, Ends) = ([.. all.Select(at => at.Cycle)], [.. all.Select(at => at.Bifurcation).OfType<Bifurcation>()], [first, last]);
    }

    /// <summary>The parameter's name.</summary>
    public string Parameter { get; }

    /// <summary>The start of the range.</summary>
    public double From { get; }

    /// <summary>The end of the range.</summary>
    public double To { get; }

    /// <summary>The value at which the first cycle was found: <see cref="From"/>, if the model settles on one there.</summary>
    public double Start { get; }

    /// <summary>The states' names, in declaration order.</summary>
    public IReadOnlyList<string> StateNames { get; }

    /// <summary>What was set aside to give the model a cycle, such as a protocol that has ended; usually nothing.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <inheritdoc cref="LimitCycle.Ignored"/>
    public IReadOnlyList<string> Ignored { get; }

    /// <inheritdoc cref="LimitCycle.Conserved"/>
    public int Conserved { get; }

    /// <summary>The cycles in order along the branch, those at bifurcations included.</summary>
    public IReadOnlyList<BranchCycle> Cycles { get; }

    /// <summary>The bifurcations in order along the branch.</summary>
    public IReadOnlyList<Bifurcation> Bifurcations { get; }

    /// <summary>Why the branch goes no further at its first cycle, and at its last.</summary>
    public IReadOnlyList<BranchEnd> Ends { get; }

    internal string ModelName => model.Layout.Name;

    /// <summary>Follows the cycle on which a model settles at the start of a range. With none there, it looks further in, and follows that both ways.</summary>
    /// <param name="model">The model, with its other parameters and its initial state. It is not changed.</param>
    /// <param name="parameter">The parameter's name.</param>
    /// <param name="from">The start of the range.</param>
    /// <param name="to">Its end, above or below the start.</param>
    /// <param name="tolerance">The error allowed in one step, relative to each state's size; brought within 1e-13 to 1e-10.</param>
    /// <param name="progress">Told the share of the range that has been covered.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">The model has no such parameter, or the range is empty or not finite.</exception>
    /// <exception cref="DynamicsException">The model settles on no cycle anywhere that was tried.</exception>
    public static Branch Follow(
        IModel model, string parameter, double from, double to,
        double tolerance = LimitCycle.DefaultTolerance, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        Cell cell = Cell.Of(model);
        int index = Names.Parameter(cell.Layout, parameter);
        CheckRange(parameter, from, to);
        double own = cell.Constants[index];
        DynamicsException? first = null;
        foreach (double value in Probes.Select(part => double.Lerp(from, to, part)).Prepend((own - from) * (own - to) < 0 ? own : from).Prepend(from).Distinct())
        {
            cancellation.ThrowIfCancellationRequested();
            cell.Constants[index] = value;
            LimitCycle cycle;
            ShootingCycle start;
            try
            {
                cycle = LimitCycle.Find(cell, tolerance, null, cancellation);
                start = Begin(cycle, index, Math.Abs(to - from), cancellation);
            }
            catch (DynamicsException none) when (!Autonomy.IsForced(cell, cancellation))
            {
                first ??= none;
                continue;
            }

            return new Branch(cell, cycle, start, parameter, from, to, progress);
        }

        throw new DynamicsException(first!.Status, first.Time,
            $"No cycle was found at {Probes.Length + 1} values of {parameter} across the range. At {parameter} = {Failure.Number(from)}: {first.Message}");
    }

    /// <summary>Traces one of this branch's grazings, folds, period doublings or tori as a curve in a second parameter, both ways from the model's own value.</summary>
    /// <param name="bifurcation">One of <see cref="Bifurcations"/> for which <see cref="Boundary.CanTrace"/> holds.</param>
    /// <param name="parameter">The second parameter's name.</param>
    /// <param name="from">One end of its range, which must hold the model's own value.</param>
    /// <param name="to">The other end.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">The bifurcation is of another kind, or the parameter or its range will not do.</exception>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "The longer overload has no optional parameter.")]
    public Boundary Trace(Bifurcation bifurcation, string parameter, double from, double to, CancellationToken cancellation = default) =>
        Trace(bifurcation, parameter, from, to, null, cancellation);

    /// <summary>As the other <c>Trace</c>. Progress is the share of the range that has been covered.</summary>
    public Boundary Trace(
        Bifurcation bifurcation, string parameter, double from, double to, IProgress<double>? progress, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(bifurcation);
        CheckRange(parameter, from, to);
        if (parameter == Parameter)
            throw new ArgumentException($"The branch already follows '{parameter}'; a boundary needs a second parameter.", nameof(parameter));
        RegimeRange.Check(model, anchor, Names.Parameter(model.Layout, parameter), [from, to], cancellation);
        return Boundary.CanTrace(bifurcation)
            ? new Boundary(this, bifurcation, parameter, Math.Min(from, to), Math.Max(from, to), RisingProgress.Of(progress), cancellation)
            : throw new ArgumentException($"A bifurcation of kind {bifurcation.Kind} cannot be traced.", nameof(bifurcation));
    }

    internal static void CheckRange(string name, double from, double to)
    {
        if (!(double.IsFinite(to - from) && Math.Abs(to - from) > 1e-12 * Math.Max(Math.Abs(from), Math.Abs(to))))
            throw new ArgumentException($"The range of {name}, from {Failure.Number(from)} to {Failure.Number(to)}, must have two different, finite ends.");
    }

    private static ShootingCycle Begin(LimitCycle cycle, int index, double scale, CancellationToken cancellation)
    {
        Cell anchor = cycle.Orbit.Anchor();
        var family = new ModelFamily(anchor, [(index, scale)], cycle.Tolerance, cancellation);
        int events = cycle.Events.Count(crossing => crossing.Kind != CycleEventKind.Mark);
        if (events > Mesh.MostEvents)
            throw new DynamicsException(DynamicsStatus.Failed, 0, $"The cycle has {events} resets and switches, and at most {Mesh.MostEvents} can be followed.");
        return ShootingProblem.From(family, anchor, cycle.Period) is { } laid
            ? laid.Close() ?? laid
            : throw new DynamicsException(DynamicsStatus.Failed, 0, "The cycle lies on a grazing, so its events cannot be told. Move the range a little.");
    }
}

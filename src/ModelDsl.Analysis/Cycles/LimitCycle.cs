using System.Diagnostics.CodeAnalysis;
using ModelDsl.Events;
using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>A periodic orbit of a model, with its events and Floquet multipliers. It never changes, and is thread-safe.</summary>
/// <remarks>
/// Phase is a fraction of the period. Phase 0 is just after the reset; with several resets, the one that ends the longest
/// reset-free stretch; with none, the global maximum of the first state.
/// </remarks>
public sealed partial class LimitCycle
{
    /// <summary>The tolerance that the analysis uses unless told otherwise.</summary>
    public const double DefaultTolerance = 1e-12;

    /// <summary>A multiplier this near to the unit circle cannot be told from one on it.</summary>
    private const double Margin = 1e-7;

    private const double Tightest = 1e-14, Loosest = 1e-6;

    /// <summary>An orbit of more steps is not closed again on the mere chance that its multipliers come out.</summary>
    private const int LongOrbit = 10_000;

    private readonly Lazy<CycleError> error;
    private string? startNote;

    /// <summary>Takes a closed orbit, wherever it begins.</summary>
    internal LimitCycle(Orbit closed, double tolerance)
    {
        (Orbit, Tolerance) = (PhaseOrigin.Rotate(closed), tolerance);
        Monodromy = new Monodromy(Orbit, tolerance);
        error = new(() => CycleError.Of(this));
    }

    /// <summary>The least period, in the model's unit of time.</summary>
    public double Period => Orbit.Duration;

    /// <summary>The error allowed in one step: the one asked for, brought within 1e-14 to 1e-6, and tightened for a sensitive cycle.</summary>
    public double Tolerance { get; }

    /// <summary>The model's name.</summary>
    public string ModelName => Layout.Name;

    /// <summary>The states' names, in declaration order.</summary>
    public IReadOnlyList<string> StateNames => Layout.States.AsReadOnly();

    /// <summary>Each state as a curve of phase, in declaration order.</summary>
    public IReadOnlyList<PeriodicCurve> States => field ??= [.. Orbit.Scales.Select((scale, i) => Track.Component(i, 30 * Tolerance * scale))];

    /// <summary>The resets, marks and switches of one period, by rising phase.</summary>
    public IReadOnlyList<CycleEvent> Events => field ??= CycleEvent.Of(Orbit);

    /// <summary>How many resets run in one period. Switches and marks do not count.</summary>
    public int ResetsPerCycle => Events.Count(crossing => crossing.Kind == CycleEventKind.Reset);

    /// <summary>
    /// One multiplier for each state that is not ignored, by falling modulus. The trivial one is among them, and a
    /// 1 for each conserved sum.
    /// </summary>
    public IReadOnlyList<FloquetMultiplier> Multipliers => field ??= HidesMultipliers ? Sensitivity.Hidden(Computed.Length) : Computed;

    /// <summary>The counters and stopwatches that are no part of the cycle. Their curves are constant, and their responses 0.</summary>
    public IReadOnlyList<string> Ignored => [.. (Regime.Of(Orbit.Kernel)?.Ignored ?? []).Select(state => Layout.States[state])];

    /// <summary>How many sums of states, constant states included, the model conserves. The cycle is that on the start's level.</summary>
    public int Conserved => Regime.Of(Orbit.Kernel)?.Conserved.Count() ?? 0;

    /// <summary>Whether every multiplier but the trivial one lies inside the unit circle.</summary>
    public bool IsStable => HidesMultipliers || Stability.Decays(LeadingExponent, Doubt);

    /// <summary>Estimates of the errors, made on first use.</summary>
    public CycleError Error => error.Value;

    /// <summary>Reasons to read the results with care, each in a sentence or two; usually none.</summary>
    public IReadOnlyList<string> Warnings => field ??= [.. Notes, .. Grazing.Warnings(Orbit), .. MultiplierWarnings()];

    /// <summary>The steps and events from phase 0. An event at phase 0 ends the last step.</summary>
    internal Orbit Orbit { get; }

    internal Monodromy Monodromy { get; }

    /// <summary>The warnings that say how the model was taken.</summary>
    internal string[] Notes =>
        [.. Regime.Of(Orbit.Kernel)?.Warnings(Orbit.CellAt(0, 0)) ?? [], .. startNote is null ? [] : new[] { startNote }];

    internal Track Track => field ??= Orbit.ToTrack();

    internal ModelLayout Layout => Orbit.Layout;

    internal double TrivialError => (Leading.First(multiplier => multiplier.IsTrivial).Value - 1).Magnitude;

    /// <summary>Whether errors hide the linearised flow. A dying motion lacks a multiplier of 1 too, but not for that.</summary>
    internal bool HidesMultipliers => TrivialError >= Sensitivity.Extreme && Error.State > 1000 * Tolerance;

    internal bool Repels => Stability.Grows(LeadingExponent, Doubt);

    /// <summary>Whether a second multiplier is 1, as on a family of cycles.</summary>
    internal bool IsDegenerate => Others.Any(multiplier => (multiplier.Value - 1).Magnitude <= Doubt);

    private FloquetMultiplier[] Computed => field ??= Regime.Restore(Orbit.Kernel, Spectrum.Of(Monodromy), Period);

    /// <summary>Multipliers that are enough to judge the cycle by. The small ones cost as much again as the search.</summary>
    private FloquetMultiplier[] Leading =>
        field ??= Spectrum.IfPlainlyStable(Monodromy) is { } plain ? Regime.Restore(Orbit.Kernel, plain, Period) : Computed;

    private IEnumerable<FloquetMultiplier> Others => (HidesMultipliers ? Multipliers : Leading).Where(multiplier => !multiplier.IsTrivial);

    private double LeadingExponent => Others.Select(multiplier => multiplier.LogModulus).FirstOrDefault(double.NegativeInfinity);

    /// <summary>A double multiplier at 1 splits evenly under rounding, so the trivial one's error measures the other's too.</summary>
    private double Doubt => Math.Clamp(3 * TrivialError, Margin, 0.01);

    /// <summary>A state as a curve of phase.</summary>
    /// <exception cref="ArgumentException">The model has no such state.</exception>
    public PeriodicCurve this[string state] => States[Names.State(Layout, state)];

    /// <summary>Finds the cycle on which a model settles from its own initial state.</summary>
    /// <param name="model">The model, with its parameters and start. It is not changed.</param>
    /// <param name="tolerance">The error allowed in one step, relative to each state's size.</param>
    /// <exception cref="DynamicsException">The model rests, chatters, slides, diverges, never repeats or is forced for ever.</exception>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "The longer overload has no optional parameter.")]
    public static LimitCycle Find(IModel model, double tolerance = DefaultTolerance) =>
        Find(model, tolerance, null, CancellationToken.None);

    /// <summary>As <see cref="Find(IModel, double)"/>. Progress is the share spent of the most work allowed.</summary>
    public static LimitCycle Find(IModel model, double tolerance, IProgress<double>? progress, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(model);
        return Work.Run(progress, work => Find(Cell.Of(model), tolerance, work.Progress, cancellation), cancellation);
    }

    /// <summary>Finds the cycle, stable or not, that passes near a model's initial state with about a given period.</summary>
    /// <param name="model">The model, with its parameters and a start near the cycle. It is not changed.</param>
    /// <param name="period">A guess at the period.</param>
    /// <param name="tolerance">The error allowed in one step, relative to each state's size.</param>
    /// <exception cref="DynamicsException">Newton's method finds no cycle from there.</exception>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "The longer overload has no optional parameter.")]
    public static LimitCycle Near(IModel model, double period, double tolerance = DefaultTolerance) =>
        Near(model, period, tolerance, null, CancellationToken.None);

    /// <summary>As <see cref="Near(IModel, double, double)"/>. Progress is the share of digits closed so far.</summary>
    public static LimitCycle Near(
        IModel model, double period, double tolerance, IProgress<double>? progress, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(model);
        return Work.Run(progress, work => Near(Cell.Of(model), period, tolerance, work.Progress, cancellation), cancellation);
    }

    /// <summary>The states at a phase; at a reset, just after it.</summary>
    public double[] StateAt(double phase) => [.. States.Select(state => state[phase])];

    /// <inheritdoc cref="Find(IModel, double)"/>
    internal static LimitCycle Find(
        Cell model, double tolerance = DefaultTolerance, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        tolerance = Admit(model, tolerance);
        Cell start = Autonomy.Of(model, cancellation);
        var search = new CycleSearch(start, tolerance, progress, cancellation);
        try
        {
            return search.Run().Sharpen(cancellation);
        }
        catch (DynamicsException) when (search.IsWorthTightening && tolerance > Tightest)
        {
            return Find(model, Tightest, progress, cancellation);
        }
        catch (DynamicsException none) when (!search.HasReset && LateStart.Find(start) is (int threshold, Cell reset))
        {
            var afterReset = new CycleSearch(reset, tolerance, progress, cancellation);
            return FromReset(afterReset, LateStart.Describe(start, threshold), none, cancellation);
        }
    }

    /// <inheritdoc cref="Near(IModel, double, double)"/>
    internal static LimitCycle Near(
        Cell model, double period, double tolerance = DefaultTolerance,
        IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        Arguments.Positive(period, nameof(period));
        tolerance = Admit(model, tolerance);

        // The guess is of the cycle, so it is not run through a protocol.
        Cell guess = Regime.Adopt(model, Autonomy.Of(model, cancellation));
        var shooter = new Shooter(guess.Kernel, tolerance, cancellation);
        LimitCycle? cycle = LeastCycle.Close(shooter, guess, period, staysNear: false, progress)?.Sharpen(cancellation);
        return cycle ?? throw Verdict.NoCycleNear(model, period);
    }

    /// <summary>A new cell on the cycle at a phase, with the modes that hold there.</summary>
    internal Cell CellAt(double phase)
    {
        (int step, double s) = Orbit.Locate(PeriodicCurve.Wrap(phase) * Period);
        return Orbit.CellAt(step, s);
    }

    /// <summary>Refuses bad numbers, and gives the tolerance to work at.</summary>
    private static double Admit(Cell model, double tolerance)
    {
        StepControl.CheckTolerance(tolerance);
        model.Validate();
        return Math.Clamp(tolerance, Tightest, Loosest);
    }

    /// <summary>The cycle of a cell that was started too late to fire, from just after the reset that it missed.</summary>
    private static LimitCycle FromReset(CycleSearch search, string lateStart, DynamicsException none, CancellationToken cancellation)
    {
        try
        {
            LimitCycle cycle = search.Run().Sharpen(cancellation);
            cycle.startNote = $"{lateStart} It never was, so this is the cycle that follows its reset.";
            return cycle;
        }
        catch (DynamicsException after)
        {
            throw new DynamicsException(none.Status, none.Time, $"{lateStart} Its reset leads to no cycle either. {after.Message}");
        }
    }

    /// <summary>A relaxation cycle multiplies the errors of its fast jumps, which the trivial multiplier shows: close it again more tightly.</summary>
    private LimitCycle Sharpen(CancellationToken cancellation)
    {
        if (TrivialError <= 1000 * Tolerance || Tolerance <= Tightest || IsDegenerate
            || (HidesMultipliers && Orbit.Steps.Length > LongOrbit))
        {
            return Sensitivity.Admit(this);
        }

        var shooter = new Shooter(Orbit.Kernel, Math.Max(Tightest, 30 * Tolerance * Tolerance / TrivialError), cancellation);
        Orbit? orbit = new CycleNewton(shooter).Close(Anchors.Of(this), Period, staysNear: true);
        LimitCycle? sharper = orbit is null ? null : new LimitCycle(orbit, shooter.Tolerance);
        return Sensitivity.Admit(sharper?.TrivialError < Sensitivity.Extreme ? sharper : this);
    }

    private IEnumerable<string> MultiplierWarnings()
    {
        if (Sensitivity.Describe(this) is { } warning)
            yield return warning;
        if (Orbit.Events.Any(crossing => crossing.IsIsolated))
        {
            yield return "Cells fire together, and the least lag would change what their pulses do. The multipliers and the "
                + "stability are those of cells that stay together: start the cells a little apart to see whether they return.";
        }

        if (Repels)
            yield return $"The cycle is unstable, with a multiplier of modulus {Failure.Number(Math.Exp(LeadingExponent))}: nearly any disturbance leaves it.";
        else if (!IsStable)
            yield return "A second multiplier has modulus 1, so the cycle does not attract: it is at a bifurcation, or one of a family.";
        if (Multipliers.Count(multiplier => !multiplier.IsResolved) is > 0 and int count && !HidesMultipliers)
            yield return $"{count} of the multipliers are too small to resolve, and are given as 0.";
    }
}

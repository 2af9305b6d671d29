namespace ModelDsl.Analysis;

/// <summary>The infinitesimal phase response Z of a cycle: the advance, in units of time, per unit of a small kick to each state.</summary>
/// <remarks>Z·F = 1, and across an event Z⁻ = Sᵀ Z⁺. It never changes, and is thread-safe.</remarks>
public sealed class PhaseResponse
{
    private PhaseResponse(LimitCycle cycle, AdjointSweep adjoint)
    {
        (Cycle, Track, Sizes, Drift) = (cycle, adjoint.Track, adjoint.Sizes, adjoint.Drift);
        Error = 10 * cycle.Tolerance + 2 * Math.Max(adjoint.Drift, adjoint.Mismatch);
    }

    /// <summary>The cycle that responds.</summary>
    public LimitCycle Cycle { get; }

    /// <summary>The response to each state as a curve of phase, in declaration order.</summary>
    public IReadOnlyList<PeriodicCurve> Components => field ??= [.. Sizes.Select((size, i) => Track.Component(i, Error * size))];

    /// <summary>The largest departure of Z·F from 1 round the cycle, relative to its terms. Z is normalised only once.</summary>
    public double Drift { get; }

    /// <summary>An estimate of the error relative to the size of Z, from the drift, the failure to close after a turn, and the tolerance.</summary>
    public double Error { get; }

    internal Track Track { get; }

    /// <summary>The size against which each component's error is measured.</summary>
    internal double[] Sizes { get; }

    /// <summary>The response to a state, as a curve of phase.</summary>
    /// <exception cref="ArgumentException">The model has no such state.</exception>
    public PeriodicCurve this[string state] => Components[Names.State(Cycle.Layout, state)];

    /// <summary>Solves the adjoint equation round a cycle.</summary>
    /// <exception cref="DynamicsException">The cycle is one of a family, so a kick has no lasting phase shift.</exception>
    public static PhaseResponse Of(LimitCycle cycle) => Of(cycle, null, CancellationToken.None);

    /// <inheritdoc cref="Of(LimitCycle)"/>
    /// <remarks>The progress is the share of the cycle's steps that are done.</remarks>
    public static PhaseResponse Of(LimitCycle cycle, IProgress<double>? progress, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(cycle);
        if (cycle.IsDegenerate)
        {
            throw new DynamicsException(DynamicsStatus.Failed, 0,
                $"The cycle of {cycle.ModelName}, of period {Stepping.Failure.Number(cycle.Period)}, has a second multiplier of 1: a kick moves it to a " +
                "neighbouring cycle for good, so it has no phase response. Add damping, make a constant state a parameter, or remove a state that others determine.");
        }

        if (cycle.HidesMultipliers)
        {
            throw new DynamicsException(DynamicsStatus.Failed, 0,
                $"The cycle of {cycle.ModelName}, of period {Stepping.Failure.Number(cycle.Period)}, has no phase response " +
                "that doubles can hold: as on a canard, a kick as small as rounding is already beyond the linear range. " +
                "Make the slow states faster.");
        }

        var response = new PhaseResponse(cycle, Work.Run(progress, work => new AdjointSweep(cycle, work), cancellation));
        return response.Error < 0.01 ? response : throw new DynamicsException(DynamicsStatus.Failed, 0,
            $"The adjoint of {cycle.ModelName} does not close: Z·F drifts by {Stepping.Failure.Number(response.Drift)} round the cycle. " +
            "The cycle is too sensitive, as near grazing or on a canard: tighten the tolerance, or move a parameter a little.");
    }

    /// <summary>The response to each state at a phase; at an event, just after it.</summary>
    public double[] At(double phase) => [.. Components.Select(component => component[phase])];
}

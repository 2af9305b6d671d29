namespace ModelDsl.Analysis;

/// <summary>The two locked states that symmetry gives every equal pair.</summary>
public enum SymmetricState
{
    /// <summary>A phase difference of 0.</summary>
    Synchrony,

    /// <summary>A phase difference of 1/2.</summary>
    Antiphase,
}

/// <summary>Two equal cells joined by a weak gap junction, known only by their response and their voltage. It never changes.</summary>
/// <remarks>H(φ) = ∫ Z(θ) (V(θ + φ) − V(θ)) dθ. The curves may come from a model, a <see cref="Shape"/> or a <see cref="MeasuredCurve"/>.</remarks>
public sealed class GapJunction
{
    /// <summary>An eigenvalue this small beside the curves' sizes is rounding, and has no sign.</summary>
    private const double Rounding = 1e-13;

    private GapJunction(PeriodicCurve response, PeriodicCurve voltage, double period)
    {
        (Response, Voltage, Period) = (response, voltage, period);
        PeriodicCurve voltageSlope = voltage.Derivative();
        (Synchrony, Antiphase) = (DriftSlope(voltageSlope, 0) / period, DriftSlope(voltageSlope, 0.5) / period);
        if (!double.IsFinite(Synchrony + Antiphase + response.Size * voltage.Size))
            throw new ArgumentException("The product of the response and the voltage is too large for a number; give them in other units.", nameof(response));
    }

    /// <summary>Z: the time gained per unit of voltage.</summary>
    public PeriodicCurve Response { get; }

    /// <summary>V over one period.</summary>
    public PeriodicCurve Voltage { get; }

    /// <summary>The period, in the response's unit of time.</summary>
    public double Period { get; }

    /// <summary>The rate, per unit of time and of strength, at which a small phase difference grows. Negative is stable.</summary>
    public double Synchrony { get; }

    /// <summary>The same rate for a small departure from half a period.</summary>
    public double Antiphase { get; }

    /// <summary>The interaction function.</summary>
    public PeriodicCurve H => field ??= Correlation.Change(Response, Voltage);

    /// <summary>Joins a response and a voltage that share their phase 0.</summary>
    public static GapJunction Of(PeriodicCurve response, PeriodicCurve voltage, double period = 1)
    {
        ArgumentNullException.ThrowIfNull(response);
        ArgumentNullException.ThrowIfNull(voltage);
        return period > 0 && double.IsFinite(period)
            ? new GapJunction(response, voltage, period)
            : throw new ArgumentException("The period must be a finite number above 0.", nameof(period));
    }

    /// <summary>Takes both curves from one state of a model.</summary>
    /// <exception cref="ArgumentException">The model has no such state.</exception>
    public static GapJunction Of(PhaseResponse response, string state)
    {
        ArgumentNullException.ThrowIfNull(response);
        LimitCycle cycle = response.Cycle;
        int index = cycle.StateNames.ToList().IndexOf(state);
        return index >= 0
            ? new GapJunction(response.Components[index], cycle.States[index], cycle.Period)
            : throw new ArgumentException($"The model has no state named '{state}'. It has {string.Join(", ", cycle.StateNames)}.", nameof(state));
    }

    /// <summary><see cref="Synchrony"/> or <see cref="Antiphase"/>.</summary>
    public double Eigenvalue(SymmetricState state) => state == SymmetricState.Synchrony ? Synchrony : Antiphase;

    /// <summary>All locked states by rising phase; none if H is even, so that every phase difference persists.</summary>
    public IReadOnlyList<LockedState> LockedStates() =>
    [
        .. PhaseLocking.States(H).Select(state => state.Phase is 0 or 0.5 && Period * (state.Phase == 0 ? Synchrony : Antiphase) is var slope and not 0
            ? new LockedState(state.Phase, slope < 0, slope, 0)
            : state),
    ];

    /// <summary>−2 ∫ Z(θ − φ) dV(θ) for φ = 0 or 1/2. Where Z jumps with V, its two limits each belong to one of the cells.</summary>
    private double DriftSlope(PeriodicCurve voltageSlope, double phase)
    {
        double integral = Correlation.At(voltageSlope, Response, -phase);
        foreach (CurveJump jump in Voltage.Jumps)
            integral += (jump.Right - jump.Left) * CurveMeans.Middle(Response, jump.Phase - phase);
        return Math.Abs(integral) <= Rounding * Response.Size * Voltage.Size && double.IsFinite(integral) ? 0 : -2 * integral;
    }
}

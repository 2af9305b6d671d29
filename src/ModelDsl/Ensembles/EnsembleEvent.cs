namespace ModelDsl;

/// <summary>One firing of a threshold in a cell of an ensemble.</summary>
/// <typeparam name="TState">The model's generated <c>StateVector</c>.</typeparam>
/// <param name="Threshold">The threshold that fired.</param>
/// <param name="Time">When it fired.</param>
/// <param name="State">The cell's states and modes, after the resets of that instant.</param>
public readonly record struct EnsembleEvent<TState>(ThresholdHandle Threshold, double Time, TState State)
    where TState : struct;

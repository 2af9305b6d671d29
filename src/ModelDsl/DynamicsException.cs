namespace ModelDsl;

/// <summary>A valid model has no answer. The message says what was seen, where, and what to try.</summary>
/// <param name="status">The kind of outcome.</param>
/// <param name="time">The model time at which it was seen.</param>
/// <param name="message">What was seen, where, and what to try.</param>
public sealed class DynamicsException(DynamicsStatus status, double time, string message) : Exception(message)
{
    /// <summary>The kind of outcome.</summary>
    public DynamicsStatus Status { get; } = status;

    /// <summary>The model time at which it was seen.</summary>
    public double Time { get; } = time;
}

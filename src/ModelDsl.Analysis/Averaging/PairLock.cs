namespace ModelDsl.Analysis;

/// <summary>A locked state of two unequal cells.</summary>
/// <param name="Phase">The difference θ₂ − θ₁, as a fraction of the period in [0, 1).</param>
/// <param name="Frequency">The common frequency, in cycles per unit of time.</param>
/// <param name="IsStable">Whether nearby differences move towards it from both sides.</param>
/// <param name="Eigenvalue">The rate at which a small departure grows; null at a jump, which is reached or left in finite time.</param>
public readonly record struct PairLock(double Phase, double Frequency, bool IsStable, double? Eigenvalue) : ILockedState
{
    /// <inheritdoc/>
    public double? Period => ILockedState.PeriodOf(Frequency);
}

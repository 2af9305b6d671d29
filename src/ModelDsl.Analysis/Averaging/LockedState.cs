namespace ModelDsl.Analysis;

/// <summary>A phase difference that persists: a zero of the pair's drift, or a jump through zero.</summary>
/// <param name="Phase">The difference θ₂ − θ₁, as a fraction of the period in [0, 1).</param>
/// <param name="IsStable">Whether nearby differences move towards it from both sides, for a positive strength.</param>
/// <param name="Slope">The drift's derivative by phase, averaged over both sides; null at a jump, which is reached or left in finite time.</param>
/// <param name="Width">0 for a single state. Otherwise the drift vanishes on a stretch this long about the phase, all of it neutral.</param>
public readonly record struct LockedState(double Phase, bool IsStable, double? Slope, double Width) : ILockedState
{
    /// <summary>The period depends on the strength; see <see cref="Interaction.LockedStates(double)"/>.</summary>
    double? ILockedState.Period => null;

    /// <summary>A negative strength exchanges the stable and the unstable states.</summary>
    internal bool IsStableAt(double strength) => Width == 0 && strength != 0 && IsStable == strength > 0;
}

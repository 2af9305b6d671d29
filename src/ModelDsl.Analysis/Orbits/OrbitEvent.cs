namespace ModelDsl.Analysis;

/// <summary>What happens at an event, wherever it lies: an entry of a cycle's event sequence.</summary>
/// <param name="Crossed">Every guard that the flow carries to zero.</param>
/// <param name="Direction">1 if the first of them rises, −1 if it falls.</param>
/// <param name="Jumps">The kernel's resets that run, in order; in a network, its pulses too.</param>
internal record EventLabel(int[] Crossed, int Direction, int[] Jumps)
{
    public int Guard => Crossed[0];
}

/// <summary>A recorded event.</summary>
/// <param name="Crossed">Every guard that the flow carried to zero.</param>
/// <param name="Jumps">The resets and pulses that ran.</param>
/// <param name="Fired">The thresholds that fired.</param>
/// <param name="Before">The states just before.</param>
/// <param name="After">The states just after.</param>
/// <param name="Saltation">The saltation matrix.</param>
/// <param name="Gradient">∇g of the first guard.</param>
/// <param name="Speed">∇g·F⁻ of the first guard.</param>
internal sealed record OrbitEvent(
    int[] Crossed, int[] Jumps, int[] Fired, double[] Before, double[] After, double[] Saltation, double[] Gradient, double Speed)
    : EventLabel(Crossed, Speed > 0 ? 1 : Speed < 0 ? -1 : 0, Jumps)
{
    /// <summary>Whether a reset ran.</summary>
    public bool Resets { get; init; }

    /// <summary>Whether it did more than mark a crossing.</summary>
    public bool IsCorner { get; init; }

    /// <summary>
    /// Cells of a network fire together, and the least lag would change what their pulses do. The matrix holds only
    /// while they stay together.
    /// </summary>
    public bool IsIsolated { get; init; }

    /// <summary>How much later a motion that is displaced just before it meets the guard.</summary>
    public double Delay(double[] displacement) => -Dense.Dot(Gradient, displacement) / Speed;
}

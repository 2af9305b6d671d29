namespace ModelDsl.Analysis;

/// <summary>A part of a cycle with one set of equations. It ends at an event, or else at a node, whose states are unknowns.</summary>
/// <param name="Constants">The modes and sides that hold on it, whatever the states do.</param>
/// <param name="Event">The event that ends it.</param>
internal sealed record Segment(double[] Constants, SegmentEvent? Event);

/// <summary>An event that a cycle is held to.</summary>
/// <param name="Guard">The guard that crosses zero.</param>
/// <param name="Direction">1 if it rises, −1 if it falls.</param>
/// <param name="Crossed">That guard, and any that cross with it.</param>
/// <param name="Resets">The kernel's resets that run, in order.</param>
internal sealed record SegmentEvent(int Guard, double Direction, int[] Crossed, int[] Resets)
{
    /// <summary>
    /// Whether the segment runs for its unknown duration, with g = 0 as an equation, which stays smooth through grazing.
    /// Otherwise it runs until the crossing, which also serves a spike too steep for the time to resolve.
    /// </summary>
    public bool IsTimed { get; init; }

    /// <summary>The part of the segment after which the crossing is looked for, so that an earlier hump does not take its place.</summary>
    public double WatchFrom { get; init; }

    /// <summary>Whether the guard heads straight for zero, so that a start beyond it means a segment of negative duration.</summary>
    public bool IsDirect { get; init; }

    /// <summary>Null for a mark, which does nothing to the cycle.</summary>
    public static SegmentEvent? Of(OrbitEvent? recorded) =>
        recorded is { IsCorner: true } ? new SegmentEvent(recorded.Guard, Math.Sign(recorded.Speed), recorded.Crossed, recorded.Jumps) : null;
}

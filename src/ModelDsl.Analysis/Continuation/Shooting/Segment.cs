namespace ModelDsl.Analysis;

/// <summary>A shooting segment: a part of a cycle with one set of equations.</summary>
/// <param name="Constants">The modes and sides that hold on it, whatever the states do.</param>
/// <param name="Event">The event that ends it; null if it ends at a node, whose states are unknowns.</param>
internal sealed record Segment(double[] Constants, EventLabel? Event)
{
    /// <summary>
    /// Whether it runs for its unknown duration, with g = 0 as an equation, which stays smooth through grazing.
    /// Otherwise it runs until the crossing, which also serves a spike too steep for the time to resolve.
    /// </summary>
    public bool IsTimed { get; init; } = Event is null;

    /// <summary>The part of it after which the crossing is looked for, so that an earlier hump does not take its place.</summary>
    public double WatchFrom { get; init; }

    /// <summary>Whether the guard heads straight for zero, so that a start beyond it means a negative duration.</summary>
    public bool IsDirect { get; init; }
}

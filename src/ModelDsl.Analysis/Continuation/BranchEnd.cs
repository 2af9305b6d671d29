namespace ModelDsl.Analysis;

/// <summary>Why a branch or a boundary goes no further.</summary>
public enum BranchEndReason
{
    /// <summary>It reaches an end of the range.</summary>
    Range,

    /// <summary>The cycle gains or loses a crossing, and no cycle near it goes on.</summary>
    Grazing,

    /// <summary>Two events meet, and no cycle near it goes on.</summary>
    Collision,

    /// <summary>The cycle shrinks onto a Hopf point.</summary>
    Hopf,

    /// <summary>The cycle meets one of half its period, or of more symmetry, and beyond that the branch only repeats itself.</summary>
    Merged,

    /// <summary>The branch is a closed loop.</summary>
    Closed,

    /// <summary>The period grows without bound, as at a homoclinic orbit or a saddle-node on the cycle.</summary>
    InfinitePeriod,

    /// <summary>The cycle shrinks to a point that is no Hopf point, or its period to 0.</summary>
    Vanished,

    /// <summary>The cycle grows without bound.</summary>
    Diverged,

    /// <summary>No step succeeds, however short.</summary>
    Stalled,

    /// <summary>The limit on steps or work is reached.</summary>
    Limit,
}

/// <summary>An end of a branch or a boundary.</summary>
/// <param name="Reason">Why it ends.</param>
/// <param name="Value">The followed parameter's last value.</param>
/// <param name="Message">The same in a sentence or two.</param>
public sealed record BranchEnd(BranchEndReason Reason, double Value, string Message);

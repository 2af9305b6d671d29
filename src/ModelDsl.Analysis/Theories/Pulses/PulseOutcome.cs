namespace ModelDsl.Analysis;

/// <summary>Where a cell ends up after a pulse.</summary>
public enum PulseFate
{
    /// <summary>Back on its cycle, with a shift of phase.</summary>
    Returned,

    /// <summary>At rest.</summary>
    Silenced,

    /// <summary>On another cycle, or in a motion that does not repeat.</summary>
    OtherAttractor,

    /// <summary>A state grows without bound.</summary>
    Diverged,

    /// <summary>The pulse or the motion after it gives no number, chatters or slides, or the cell never settles.</summary>
    Failed,
}

/// <summary>What one pulse does.</summary>
/// <param name="Phase">The receiver's phase when it arrives.</param>
/// <param name="Shift">The advance of the asymptotic phase, in periods; null unless the cell returns to its cycle.</param>
/// <param name="Fate">Where the cell ends up.</param>
/// <param name="FiresAtOnce">Whether the pulse itself carries the cell over a threshold.</param>
public readonly record struct PulseOutcome(double Phase, double? Shift, PulseFate Fate, bool FiresAtOnce);

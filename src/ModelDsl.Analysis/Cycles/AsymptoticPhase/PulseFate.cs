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

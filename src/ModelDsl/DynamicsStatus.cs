namespace ModelDsl;

/// <summary>Why a run or an analysis of a valid model has no answer.</summary>
public enum DynamicsStatus
{
    /// <summary>Nothing has gone wrong.</summary>
    Ok,

    /// <summary>The model comes to rest, so it has no cycle.</summary>
    Equilibrium,

    /// <summary>A threshold fires ever faster, and time stops advancing.</summary>
    Zeno,

    /// <summary>The field points at a switching surface from both sides.</summary>
    Sliding,

    /// <summary>A state grows without bound.</summary>
    Diverged,

    /// <summary>The motion stays bounded and does not repeat.</summary>
    Aperiodic,

    /// <summary>A numerical method failed, or an equation gave no number.</summary>
    Failed,
}

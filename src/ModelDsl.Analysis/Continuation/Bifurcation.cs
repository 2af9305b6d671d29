namespace ModelDsl.Analysis;

/// <summary>What happens to a cycle at a point of its branch.</summary>
public enum BifurcationKind
{
    /// <summary>It touches a threshold or a switching surface, and so gains or loses a crossing.</summary>
    Grazing,

    /// <summary>A multiplier passes through 1, and the branch turns back.</summary>
    Fold,

    /// <summary>A multiplier passes through −1.</summary>
    PeriodDoubling,

    /// <summary>A complex pair of multipliers passes through the unit circle.</summary>
    Torus,

    /// <summary>It shrinks onto an equilibrium that has a pair of imaginary eigenvalues.</summary>
    Hopf,

    /// <summary>Another branch crosses this one, as where a symmetry is broken.</summary>
    BranchPoint,

    /// <summary>Two of its events meet, or a reset lands on a threshold or a switching surface.</summary>
    Collision,
}

/// <summary>A bifurcation on a branch of cycles.</summary>
/// <param name="Kind">What happens.</param>
/// <param name="Cycle">The cycle there.</param>
/// <param name="Guard">At a grazing or a collision, the name of the threshold or switch.</param>
public sealed record Bifurcation(BifurcationKind Kind, BranchCycle Cycle, string? Guard)
{
    /// <summary>The parameter's value.</summary>
    public double Value => Cycle.Value;

    /// <summary>The cycle's equations, from which a boundary sets out; null where none can.</summary>
    internal Station? Station { get; init; }
}

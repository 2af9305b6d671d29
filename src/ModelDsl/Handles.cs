namespace ModelDsl;

/// <summary>Names a threshold. A model lists its own in its generated <c>Thresholds</c> class.</summary>
/// <param name="Name">The name of the threshold's property or method.</param>
public readonly record struct ThresholdHandle(string Name)
{
    /// <summary>The threshold's name.</summary>
    public override string ToString() => Name ?? "";
}

/// <summary>Names a coupling. A model lists its own in its generated <c>Couplings</c> class.</summary>
/// <param name="Name">The coupling's name.</param>
public readonly record struct CouplingHandle(string Name)
{
    /// <summary>The coupling's name.</summary>
    public override string ToString() => Name ?? "";
}

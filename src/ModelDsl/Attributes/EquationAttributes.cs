namespace ModelDsl;

/// <summary>Marks the property or method that gives a state's rate.</summary>
/// <param name="state">The state's name.</param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Method)]
public sealed class DerivativeAttribute(string state) : Attribute
{
    /// <summary>The state's name.</summary>
    public string State { get; } = state;
}

/// <summary>Marks a property or method that fires when it crosses zero. Without a reset it only marks events.</summary>
/// <param name="crossing">The direction in which it fires.</param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Method)]
public sealed class ThresholdAttribute(Crossing crossing = Crossing.Rising) : Attribute
{
    /// <summary>The direction in which it fires.</summary>
    public Crossing Crossing { get; } = crossing;

    /// <summary>Whether it also fires when another threshold's reset carries it to, across or on from zero.</summary>
    /// <remarks>It fires once at most in one instant.</remarks>
    public bool FiresOnReset { get; set; }
}

/// <summary>Marks the <c>void</c> method that runs when a threshold fires.</summary>
/// <param name="threshold">The threshold's name.</param>
[AttributeUsage(AttributeTargets.Method)]
public sealed class ResetAttribute(string threshold) : Attribute
{
    /// <summary>The threshold's name.</summary>
    public string Threshold { get; } = threshold;
}

/// <summary>Marks a method of the sending cell that is added to a state's rate, times the strength.</summary>
/// <param name="state">The receiving state's name.</param>
[AttributeUsage(AttributeTargets.Method)]
public sealed class CouplingAttribute(string state) : Attribute
{
    /// <summary>The receiving state's name.</summary>
    public string State { get; } = state;

    /// <summary>The coupling's name, if not the method's. Couplings and pulses that share a name act together.</summary>
    public string? Name { get; set; }
}

/// <summary>Marks a <c>void</c> method of the strength that runs on the receiver when the sender's threshold fires.</summary>
/// <param name="threshold">The name of the sender's threshold.</param>
[AttributeUsage(AttributeTargets.Method)]
public sealed class PulseAttribute(string threshold) : Attribute
{
    /// <summary>The name of the sender's threshold.</summary>
    public string Threshold { get; } = threshold;

    /// <summary>The coupling's name, if not the method's. Couplings and pulses that share a name act together.</summary>
    public string? Name { get; set; }
}

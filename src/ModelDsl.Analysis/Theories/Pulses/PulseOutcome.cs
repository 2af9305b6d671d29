namespace ModelDsl.Analysis;

/// <summary>What one pulse does.</summary>
/// <param name="Phase">The receiver's phase when it arrives.</param>
/// <param name="Shift">The advance of the asymptotic phase, in periods; null unless the cell returns to its cycle.</param>
/// <param name="Fate">Where the cell ends up.</param>
/// <param name="FiresAtOnce">Whether the pulse itself carries the cell over a threshold.</param>
public readonly record struct PulseOutcome(double Phase, double? Shift, PulseFate Fate, bool FiresAtOnce);

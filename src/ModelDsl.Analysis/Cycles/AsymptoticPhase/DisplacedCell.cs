using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>A cell off its cycle, and what <see cref="AsymptoticPhase"/> has learnt by following it.</summary>
internal sealed class DisplacedCell(Cell cell, double phase)
{
    public Cell Cell { get; } = cell;

    /// <summary>The phase at which it left the cycle.</summary>
    public double Phase { get; } = phase;

    /// <summary>The time since, in periods.</summary>
    public double Periods { get; set; }

    /// <summary>How often the threshold that counts cycles has fired since.</summary>
    public long Laps { get; set; }

    /// <summary>How often its attractor has been searched for.</summary>
    public int Searches { get; set; }

    /// <summary>Null while it is under way.</summary>
    public PulseFate? Fate { get; set; }

    /// <summary>Its advance in periods, once it has returned.</summary>
    public double? Shift { get; set; }
}

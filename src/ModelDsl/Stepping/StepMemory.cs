namespace ModelDsl.Stepping;

/// <summary>What step control remembers about a cell.</summary>
internal struct StepMemory()
{
    /// <summary>About as many Taylor steps as one implicit step costs.</summary>
    public const int LeastPatience = 16;

    /// <summary>The unit of time of the Taylor series; it moves only to keep the coefficients in range.</summary>
    public double TimeScale = 1;

    /// <summary>The step that the implicit method will try; 0 if it has none.</summary>
    public double ImplicitStep;

    public bool IsStiff;

    /// <summary>Steps in a row that spoke for the other method.</summary>
    public int Doubts;

    /// <summary>How many such steps it takes to leave the Taylor method; it doubles with each false alarm.</summary>
    public int Patience = LeastPatience;

    public long Steps;

    /// <summary>When the present burst of nearly simultaneous events began, how many it holds, and the last threshold in it.</summary>
    public double BurstStart;
    public int BurstEvents;
    public int BurstThreshold = -1;

    /// <summary>The elapsed time at the last check for a stall, and the steps since.</summary>
    public double Checkpoint;
    public int StepsSinceCheckpoint;
}

namespace ModelDsl.Ensembles;

/// <summary>Where each cell of an ensemble is to stop.</summary>
/// <param name="Until">The latest time.</param>
/// <param name="Events">How many more events it may have.</param>
/// <param name="Threshold">The threshold whose events count.</param>
internal readonly record struct Goal(double Until, long Events = Goal.Unlimited, int Threshold = Goal.AnyThreshold)
{
    public const long Unlimited = long.MaxValue;
    public const int AnyThreshold = -1;
}

namespace ModelDsl.Analysis;

/// <summary>A pattern of phases that persists, as any of the theories gives it.</summary>
/// <remarks>Phases are leads: a cell of phase 0.1 reaches each point of its cycle a tenth of a period before the first cell.</remarks>
public interface ILockedState
{
    /// <summary>The second cell's lead over the first, as a fraction of the period in [0, 1).</summary>
    double Phase { get; }

    /// <summary>Each cell's lead over the first, beginning with that cell's own 0.</summary>
    IReadOnlyList<double> Leads => [0, Phase];

    /// <summary>The common period, which is above 0. It is null if the theory gives none, or has the cells stop or run backwards.</summary>
    double? Period { get; }

    /// <summary>Whether every small disturbance dies away, except a shift in time.</summary>
    bool IsStable { get; }

    /// <summary>The period of a phase that runs at some frequency.</summary>
    internal static double? PeriodOf(double frequency) => frequency > 0 ? 1 / frequency : null;
}

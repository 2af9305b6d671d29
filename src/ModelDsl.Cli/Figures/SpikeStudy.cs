using ModelDsl.Analysis;

namespace ModelDsl.Cli.Figures;

/// <summary>What <c>spike-response</c> found, and the words for it that the summary and the report share.</summary>
/// <param name="Network">The cells.</param>
/// <param name="Roots">Every solution of the one-to-one threshold conditions.</param>
/// <param name="Harmonic">The realisable states of the ratios that were asked for.</param>
internal sealed record SpikeStudy(SpikeResponseNetwork Network, IReadOnlyList<SpikeLockedState> Roots, SpikeLockedState[] Harmonic)
{
    private const int MostClustersShown = 5;

    /// <summary>The sizes of the clusters to which the search was confined; empty if it was not.</summary>
    public int[] Clusters { get; init; } = [];

    public SpikeLockedState[] Locked { get; } = [.. Roots.Where(state => state.IsRealisable)];

    public LockingLimit? Limit { get; } = Network.Drives.Count == 2 ? Network.LockingLimit() : null;

    public Suppression? Suppression { get; } = Network.Suppression();

    /// <summary>Whether the most driven cell can keep all the others silent.</summary>
    public bool IsSuppressed => Network.Drives.Count > 1 && Network.Drives.OrderDescending().ElementAt(1) < Suppression?.CriticalDrive;

    public string Sentence => (Network.Drives.Count == 1 ? "The cell has " : $"The {Network.Drives.Count} cells have ") + (Locked.Length, Locked.Count(state => state.IsStable)) switch
    {
        (0, _) => $"no locked state{(Clusters.Length > 0 ? Scope : " in which each fires once a period")}.",
        (var all, var stable) => $"{Words.Count(all, "locked state")}{Scope}, {(stable == 0 ? "none" : stable)} of them stable.",
    };

    private string Scope => Clusters.Length > 0 ? $" with clusters of {Words.List(Clusters.Select(size => $"{size}"))}" : "";

    public static string Ratio(SpikeLockedState state) => string.Join(':', state.SpikeTimes.Select(train => train.Count));

    /// <summary>Each cell's phase, with cells that follow each other at one phase counted together; or the ratio.</summary>
    public static string Pattern(SpikeLockedState state)
    {
        if (state.SpikeTimes.Any(train => train.Count > 1))
            return Ratio(state);
        List<(double Phase, int Count)> runs = [];
        foreach (double phase in state.Phases)
        {
            if (runs.Count > 0 && runs[^1].Phase == phase)
                runs[^1] = (phase, runs[^1].Count + 1);
            else
                runs.Add((phase, 1));
        }

        return string.Join(", ", runs.Take(MostClustersShown).Select(run => $"{Words.Number(run.Phase, 6)}{(run.Count > 1 ? $" ({run.Count} cells)" : "")}")) + (runs.Count > MostClustersShown ? ", ..." : "");
    }

    public IEnumerable<string> Notes()
    {
        if (Roots.Count > Locked.Length)
            yield return $"Left out: {Words.Count(Roots.Count - Locked.Length, "root")} at which a cell would have fired earlier.";
        if (Limit is { } limit)
        {
            yield return $"At this mean drive, stable locking lasts until the drives differ by {Words.Number(limit.Difference)}, where " + limit.LostBy switch
            {
                LockingLoss.Fold => "it ends in a fold.",
                LockingLoss.Torus => "a complex pair of multipliers leaves the unit circle.",
                LockingLoss.PeriodDoubling => "the period doubles.",
                LockingLoss.Grazing => "a cell starts to fire early.",
                _ => "it could be followed no further.",
            };
        }

        if (Suppression is { } alone && Network is { Drives.Count: > 1, IsUncoupled: false } && (Network.Strength < 0 || IsSuppressed))
            yield return $"Firing alone, the most driven cell silences any whose drive is below {Words.Number(alone.CriticalDrive)}{(IsSuppressed ? ", which can happen here" : "")}.";
        if (Network is { Drives.Count: 2, IsHomogeneous: false, IsUncoupled: false } && !IsSuppressed && !Locked.Concat(Harmonic).Any(state => state.IsStable))
            yield return "The pair may lock at another ratio: --ratio P:Q seeks it.";
    }
}

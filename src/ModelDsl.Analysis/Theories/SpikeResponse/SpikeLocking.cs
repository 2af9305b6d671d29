using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>All that spike-response theory says of a network: its locked states, their limit, and suppression.</summary>
public sealed class SpikeLocking
{
    private SpikeLocking(SpikeResponseNetwork network, int[] clusters, (int P, int Q)[] ratios, CancellationToken cancellation)
    {
        (Network, Clusters, Ratios) = (network, clusters, ratios);
        Roots = clusters.Length > 0 ? network.ClusterStates(clusters, null, cancellation) : network.LockedStates(null, cancellation);
        Locked = [.. Roots.Where(state => state.IsRealisable)];
        Harmonic = [.. ratios.SelectMany(ratio => network.HarmonicStates(ratio.P, ratio.Q, null, cancellation))
            .Where(state => state.IsRealisable)];
        Limit = network.Drives.Count == 2 ? network.LockingLimit(null, cancellation) : null;
        Suppression = network.Suppression();
    }

    /// <summary>The cells.</summary>
    public SpikeResponseNetwork Network { get; }

    /// <summary>Every solution of the one-to-one threshold conditions, whether or not a cell would have fired earlier.</summary>
    public IReadOnlyList<SpikeLockedState> Roots { get; }

    /// <summary>The realisable ones.</summary>
    public IReadOnlyList<SpikeLockedState> Locked { get; }

    /// <summary>The realisable states of the ratios that were asked for.</summary>
    public IReadOnlyList<SpikeLockedState> Harmonic { get; }

    /// <summary>How far the drives of a pair may differ; null for other networks, or without stable locking.</summary>
    public LockingLimit? Limit { get; }

    /// <summary>The most driven cell firing alone; null if it does not.</summary>
    public Suppression? Suppression { get; }

    /// <summary>Whether the most driven cell can keep all the others silent.</summary>
    public bool IsSuppressed => Network.Drives.Count > 1 && Network.Drives.OrderDescending().ElementAt(1) < Suppression?.CriticalDrive;

    /// <summary>Reasons to read the results with care; usually none.</summary>
    public IReadOnlyList<string> Warnings => field ??= [.. FindWarnings()];

    internal int[] Clusters { get; }

    internal (int P, int Q)[] Ratios { get; }

    /// <summary>Seeks a network's locked states.</summary>
    /// <param name="network">The cells.</param>
    /// <param name="clusters">If given, only the states of equal cells with clusters of these sizes are sought.</param>
    /// <param name="ratios">For a pair: also seeks the states in which the first cell fires P times to the other's Q.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="DynamicsException">No cell fires.</exception>
    public static SpikeLocking Of(
        SpikeResponseNetwork network, IEnumerable<int>? clusters = null, IEnumerable<(int P, int Q)>? ratios = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(network);
        var found = new SpikeLocking(network, [.. clusters ?? []], [.. ratios?.Distinct() ?? []], cancellation);
        if (found.Locked.Count + found.Harmonic.Count > 0 || network.Drives.Max() > 1 || found.Suppression is not null)
            return found;
        throw new DynamicsException(DynamicsStatus.Equilibrium, 0,
            "No drive is above the threshold of 1, and no locked state keeps itself going, so the cells rest. "
            + $"Raise the largest drive, {Failure.Number(network.Drives.Max())}, above 1.");
    }

    private IEnumerable<string> FindWarnings()
    {
        if (Network is { IsUncoupled: true, IsHomogeneous: true })
            yield return "The cells are not coupled, so they keep any phases; "
                + "only the symmetric states are listed, and none attracts.";
        else if (Network.IsUncoupled)
            yield return "The cells are not coupled, so they cannot lock.";
        else if (Clusters.Length > 2 || (Network.Drives.Count > 2 && !Network.IsHomogeneous))
            yield return "For more than two clusters or unequal cells, the states come from a search, which may miss some.";

        if (Locked.Any(state => state.HasCorner && state.Clusters.Max() > 2))
        {
            yield return "Cells of a cluster feel each other's spikes at once, so the map has a corner there. "
                + "The multipliers are those of cells that keep their order.";
        }

        if (Locked.Any(state => state.Multipliers.Count == 0))
            yield return "In a state with no multipliers, the least delay within a cluster stops a cell from firing on time.";
        if (Roots.Count == 0 && Network is { IsHomogeneous: true, Strength: > 0 }
            && Network.ClusterStates(Network.Drives.Count).Count == 0)
        {
            yield return "No period balances the drive and the input: the firing may speed up without bound. "
                + "Try a weaker strength, or a saturating synapse (--saturating).";
        }
    }
}

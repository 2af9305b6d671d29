using System.Numerics;

namespace ModelDsl.Analysis;

/// <summary>A periodic pattern of spikes in which each meets the threshold condition. It never changes.</summary>
public sealed class SpikeLockedState : ILockedState
{
    private readonly Lazy<bool> isRealisable;
    private readonly Lazy<(List<(Complex Value, bool Splits)> Multipliers, double Floor)?> spectrum;

    internal SpikeLockedState(SpikePattern pattern)
    {
        Pattern = pattern;
        SpikeTimes = [.. pattern.Groups.GroupOfEachCell.Select(group => pattern.Times[group])];
        Phases = [.. SpikeTimes.Select(train => train[0] / Period)];
        isRealisable = new(() => pattern.IsRealisable);
        spectrum = new(() => IsRealisable ? SpikeTimeMap.Analyse(pattern) : null);
    }

    /// <summary>The time after which the whole pattern repeats.</summary>
    public double Period => Pattern.Period;

    /// <summary>When each cell first fires, as a fraction of the period after the first cell.</summary>
    public IReadOnlyList<double> Phases { get; }

    /// <summary>Each cell's spike times within the period.</summary>
    public IReadOnlyList<IReadOnlyList<double>> SpikeTimes { get; }

    /// <summary>How many cells fire together, for each phase in rising order.</summary>
    public IReadOnlyList<int> Clusters => [.. Phases.Order().GroupBy(phase => phase).Select(cluster => cluster.Count())];

    /// <summary>False if a cell would have fired earlier, so that the network never shows this pattern.</summary>
    public bool IsRealisable => isRealisable.Value;

    /// <summary>Whether the pattern is realisable and every small disturbance dies away, but for a shift in time.</summary>
    public bool IsStable => spectrum.Value is { } known
        && known.Multipliers.All(multiplier => Stability.Decays(Math.Log(multiplier.Value.Magnitude)))
        && !Pattern.Groups.Network.IsUncoupled;

    /// <summary>The multipliers per period above <see cref="MultiplierFloor"/>, by falling modulus, with the 1 of a shift in time. None if not realisable.</summary>
    public IReadOnlyList<Complex> Multipliers => spectrum.Value is null ? [] : Sorted(Resolved.Select(multiplier => multiplier.Value).Append(1));

    /// <summary>The largest multiplier but that of a shift in time; null if none is resolved.</summary>
    public Complex? Leading => Sorted(Resolved.Select(multiplier => multiplier.Value)) is [var first, ..] ? first : null;

    /// <summary>Those multipliers that split a cluster. None where the map <see cref="HasCorner"/>, as splitting then moves the clusters too.</summary>
    public IReadOnlyList<Complex> SplittingMultipliers => Sorted(Resolved.Where(multiplier => multiplier.Splits).Select(multiplier => multiplier.Value));

    /// <summary>The modulus below which multipliers are left out, as rounding or the kernels' end could have made them.</summary>
    public double MultiplierFloor => spectrum.Value?.Floor ?? 0;

    /// <summary>Whether cells fire together and feel each other's spikes at once. The multipliers are then those of cells that keep their order.</summary>
    public bool HasCorner => Pattern.Groups.Kernels.HasKink && Clusters.Count < Phases.Count;

    /// <summary>Each cell's lead over the first, where <see cref="Phases"/> has its lag.</summary>
    public IReadOnlyList<double> Leads => [.. Phases.Select(lag => PeriodicCurve.Wrap(1 - lag))];

    double ILockedState.Phase => Leads.ElementAtOrDefault(1);

    double? ILockedState.Period => Period;

    internal SpikePattern Pattern { get; }

    private IEnumerable<(Complex Value, bool Splits)> Resolved => spectrum.Value?.Multipliers.Where(multiplier => multiplier.Value.Magnitude > MultiplierFloor) ?? [];

    /// <summary>A cell's voltage just before any time.</summary>
    public double Voltage(int cell, double time) =>
        1 + Pattern.Excess(Pattern.Groups.GroupOfEachCell.ElementAt(cell), Pattern.Wrap(time));

    private static Complex[] Sorted(IEnumerable<Complex> multipliers) => [.. multipliers.OrderByDescending(value => value.Magnitude).ThenByDescending(value => value.Imaginary)];
}

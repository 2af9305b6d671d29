namespace ModelDsl.Analysis;

/// <summary>A network's cells, gathered into groups that have one drive and fire together.</summary>
internal sealed record CellGroups(SpikeResponseNetwork Network, double[] Drives, int[] Sizes)
{
    public int Count => Sizes.Length;

    public SpikeKernels Kernels => Network.Kernels;

    public int[] GroupOfEachCell => [.. Sizes.SelectMany((size, group) => Enumerable.Repeat(group, size))];

    /// <summary>Each cell in a group of its own.</summary>
    public static CellGroups Singly(SpikeResponseNetwork network, IEnumerable<double> drives) => new(network, [.. drives], [.. drives.Select(_ => 1)]);

    /// <summary>J times the number of one group's cells that a cell of another, or the same, hears.</summary>
    public double Weight(int receiver, int sender) => Network.Strength * (Sizes[sender] - (receiver == sender && !Network.IsSelfCoupled ? 1 : 0));
}

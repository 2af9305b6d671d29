using System.CommandLine;

namespace ModelDsl.Cli.Commands;

internal sealed class SpikeResponseCommand() : ToolCommand("spike-response",
    "Finds how cells lock at any strength, from their reset and synaptic kernels.",
    [Drive, Cells, Strength, .. KernelOptions.All, SelfCoupling, Ratio, Clusters, Shared.Samples, .. Shared.Reports])
{
    private static readonly Option<double[]> Drive = Shared.Parsed("--drive", "I1,I2,...", "Each cell's drive; the threshold is 1.",
        text => Array.ConvertAll(text.Split(','), drive => Numbers.Parse(drive)));

    private static readonly Option<int?> Cells = Shared.Count("--cells", "N",
        "The number of cells, if one drive is given for all.", 1, SpikeResponseNetwork.MostCells);

    private static readonly Option<double?> Strength =
        Shared.Number("--strength", "J", "The strength of each connection; below 0 for inhibition.",
            -SpikeResponseNetwork.Largest, SpikeResponseNetwork.Largest);

    private static readonly Option<bool> SelfCoupling =
        Shared.Flag("--self-coupling", "Each cell also hears its own spikes.");

    private static readonly Option<(int P, int Q)[]> Ratio =
        Shared.Repeated("--ratio", "P:Q",
            "Also seeks states in which the first of two cells fires P times to the other's Q. Repeatable.", ParseRatio);

    private static readonly Option<int[]> Clusters = Shared.Parsed("--clusters", "N1,N2,...",
        "Seeks only the states of equal cells with clusters of these sizes.", text =>
        Array.ConvertAll(text.Split(','), size => Numbers.ParseCount(size, 1, SpikeResponseNetwork.MostCells)));

    public override Description Run(Invocation call)
    {
        SpikeResponseNetwork network = Network(call);
        (int P, int Q)[] ratios = call.Get(Ratio) ?? [];
        if (ratios.Length > 0 && network.Drives.Count is not 2 and int cells)
            throw new BadInputException($"--ratio is for two cells, and there {(cells == 1 ? "is one" : $"are {cells}")}.");
        return SpikeLocking.Of(network, call.Get(Clusters), ratios, call.Cancellation).Describe(call.Samples);
    }

    private static SpikeResponseNetwork Network(Invocation call)
    {
        if (call.Get(Drive) is not [_, ..] drives)
            throw new BadInputException("--drive is needed, with a number for each cell, such as --drive 1.51,1.49.");
        double strength = call.Get(Strength)
            ?? throw new BadInputException("--strength is needed, such as --strength -0.5 for inhibition.");
        int count = call.Get(Cells) ?? drives.Length;
        if (drives.Length != count && drives.Length != 1)
            throw new BadInputException($"--cells is {count}, and --drive has {drives.Length} numbers; give it one, or {count}.");
        return new SpikeResponseNetwork(call.Kernels(),
            drives is [var only] ? Enumerable.Repeat(only, count) : drives, strength, call.Get(SelfCoupling));
    }

    private static (int, int) ParseRatio(string text) => text.Split(':') is [var p, var q]
        ? (Numbers.ParseCount(p, 1, SpikeResponseNetwork.MostSpikes), Numbers.ParseCount(q, 1, SpikeResponseNetwork.MostSpikes))
        : throw new BadInputException($"'{text}' is not of the form P:Q, such as 3:2.");
}

using System.CommandLine;
using ModelDsl.Analysis;
using ModelDsl.Cli.Figures;

namespace ModelDsl.Cli.Commands;

internal sealed class SpikeResponseCommand() : ToolCommand("spike-response", "Finds how cells lock at any strength, from their reset and synaptic kernels.",
    [Drive, Cells, Strength, .. KernelOptions.All, SelfCoupling, Ratio, Clusters, Shared.Samples, .. Shared.Reports])
{
    private static readonly Option<double[]> Drive = Shared.Parsed("--drive", "I1,I2,...", "Each cell's drive; the threshold is 1.", Numbers.ParseList);

    private static readonly Option<int?> Cells = Shared.Count("--cells", "N", "The number of cells, if one drive is given for all.", 1, SpikeResponseNetwork.MostCells);

    private static readonly Option<double?> Strength =
        Shared.Number("--strength", "J", "The strength of each connection; below 0 for inhibition.", -SpikeResponseNetwork.Largest, SpikeResponseNetwork.Largest);

    private static readonly Option<bool> SelfCoupling = new("--self-coupling") { Description = "Each cell also hears its own spikes.", Arity = ArgumentArity.Zero };

    private static readonly Option<int[][]> Ratio = Shared.Repeated("--ratio", "P:Q", "Also seeks states in which the first of two cells fires P times to the other's Q. Repeatable.", text =>
        text.Split(':') is [_, _] sides ? Array.ConvertAll(sides, side => Numbers.ParseCount(side, 1, SpikeResponseNetwork.MostSpikes)) : throw new BadInputException($"'{text}' is not of the form P:Q, such as 3:2."));

    private static readonly Option<int[]> Clusters = Shared.Parsed("--clusters", "N1,N2,...", "Seeks only the states of equal cells with clusters of these sizes.", text =>
        Array.ConvertAll(text.Split(','), size => Numbers.ParseCount(size, 1, SpikeResponseNetwork.MostCells)));

    public override Answer Run(Invocation call)
    {
        SpikeResponseNetwork network = Network(call);
        int[][] ratios = call.Get(Ratio) ?? [];
        if (ratios.Length > 0 && network.Drives.Count != 2)
            throw new BadInputException($"--ratio is for two cells, and there {(network.Drives.Count == 1 ? "is one" : $"are {network.Drives.Count}")}.");

        int[] sizes = call.Get(Clusters) ?? [];
        IReadOnlyList<SpikeLockedState> roots = sizes.Length > 0 ? network.ClusterStates(sizes) : network.LockedStates();
        IEnumerable<SpikeLockedState> harmonic = ratios.DistinctBy(ratio => (ratio[0], ratio[1])).SelectMany(ratio => network.HarmonicStates(ratio[0], ratio[1]));
        var study = new SpikeStudy(network, roots, [.. harmonic.Where(state => state.IsRealisable)]) { Clusters = sizes };
        if (study.Locked.Length + study.Harmonic.Length == 0 && network.Drives.Max() <= 1 && study.Suppression is null)
        {
            throw new DynamicsException(DynamicsStatus.Equilibrium, 0,
                $"No drive is above the threshold of 1, and no locked state keeps itself going, so the cells rest. Raise the largest drive, {Words.Number(network.Drives.Max())}, above 1.");
        }

        int samples = call.Get(Shared.Samples) ?? Shared.DefaultSamples;
        var answer = new Answer
        {
            Report = () => SpikeResponseReport.Of(study),
            ["locked"] = study.Locked.Select(Describe).ToArray(),
            ["spurious"] = roots.Where(state => !state.IsRealisable).Select(state => new { phases = state.Phases, period = state.Period }).ToArray(),
        };
        answer.Summary.Line(study.Sentence);
        if (study.Locked.Length + study.Harmonic.Length > 0)
            answer.Summary.Table(["phases", "period", "stability", "leading multiplier"], study.Locked.Concat(study.Harmonic).OrderBy(state => network.Drives.Count > 2 && !state.IsStable).Select(state => Row(state, network.IsUncoupled)));
        if (ratios.Length > 0)
            answer["harmonic"] = study.Harmonic.Select(DescribeHarmonic).ToArray();
        if (network.Drives.Count == 2)
            AddPair(answer, study, samples);
        if (study.Suppression is { } alone && network.Drives.Count > 1)
            answer["suppression"] = new { period = alone.Period, criticalDrive = alone.CriticalDrive, peakTime = alone.PeakTime, suppressed = study.IsSuppressed };

        foreach (string note in study.Notes())
            answer.Summary.Line(note);
        if (ratios.Length > 0 && study.Harmonic.Length == 0)
            answer.Summary.Line($"The search found no state of ratio {Words.List(ratios.Select(ratio => $"{ratio[0]}:{ratio[1]}"))}.");
        call.Warn(Warnings(study));
        return answer;
    }

    private static SpikeResponseNetwork Network(Invocation call)
    {
        double[] drives = call.Get(Drive) is [_, ..] given ? given : throw new BadInputException("--drive is needed, with a number for each cell, such as --drive 1.51,1.49.");
        double strength = call.Get(Strength) ?? throw new BadInputException("--strength is needed, such as --strength -0.5 for inhibition.");
        if (call.Get(Cells) is { } count && count != drives.Length)
            drives = drives is [var only] ? [.. Enumerable.Repeat(only, count)] : throw new BadInputException($"--cells is {count}, and --drive has {drives.Length} numbers; give it one, or {count}.");
        return new SpikeResponseNetwork(call.Kernels(), drives, strength, call.Get(SelfCoupling));
    }

    private static void AddPair(Answer answer, SpikeStudy study, int samples)
    {
        answer["g"] = Array.ConvertAll(PhaseGrid.Even(samples), phase => study.Network.Balance(phase) is [var (_, g), ..] ? g : (double?)null);
        answer["limit"] = study.Limit is not { } limit ? null : new { difference = limit.Difference, phase = limit.State.Phases[1], period = limit.State.Period, lostBy = limit.LostBy };
    }

    private static IEnumerable<string> Warnings(SpikeStudy study)
    {
        SpikeResponseNetwork network = study.Network;
        if (network.IsUncoupled)
            yield return $"The cells are not coupled, so {(network.IsHomogeneous ? "they keep any phases; only the symmetric states are listed, and none attracts" : "they cannot lock")}.";
        else if (study.Clusters.Length > 2 || (network.Drives.Count > 2 && !network.IsHomogeneous))
            yield return "For more than two clusters or unequal cells, the states come from a search, which may miss some.";
        if (study.Locked.Any(state => state.HasCorner && state.Clusters.Max() > 2))
            yield return "Cells of a cluster feel each other's spikes at once, so the map has a corner there. The multipliers are those of cells that keep their order.";
        if (study.Locked.Any(state => state.Multipliers.Count == 0))
            yield return "In a state with no multipliers, the least delay within a cluster stops a cell from firing on time.";
        if (study.Roots.Count == 0 && network is { IsHomogeneous: true, Strength: > 0 } && network.ClusterStates(network.Drives.Count).Count == 0)
            yield return "No period balances the drive and the input: the firing may speed up without bound. Try a weaker strength, or --saturating.";
    }

    private static object Describe(SpikeLockedState state) => new
    {
        phases = state.Phases,
        period = state.Period,
        stable = state.IsStable,
        multipliers = state.Multipliers,
        leading = state.Leading,
        clusters = state.Clusters,
        splitting = state.SplittingMultipliers,
        floor = state.MultiplierFloor,
        corner = state.HasCorner,
    };

    private static object DescribeHarmonic(SpikeLockedState state) => new
    {
        ratio = SpikeStudy.Ratio(state),
        spikeTimes = state.SpikeTimes,
        period = state.Period,
        stable = state.IsStable,
        multipliers = state.Multipliers,
        leading = state.Leading,
    };

    private static string[] Row(SpikeLockedState state, bool isNeutral) =>
    [
        SpikeStudy.Pattern(state),
        Words.Number(state.Period),
        isNeutral ? "neutral" : Words.Stability(state.IsStable),
        state.Leading is { } leading ? Words.Number(leading, 9) : state.IsStable ? $"below {Words.Number(state.MultiplierFloor, 2)}" : "none",
    ];
}

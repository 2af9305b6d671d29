namespace ModelDsl.Analysis;

/// <summary>Which forms of a network to run.</summary>
public enum NetworkPart
{
    /// <summary>The full network, then its phase model.</summary>
    Both,

    /// <summary>The full network alone.</summary>
    Full,

    /// <summary>The phase model alone.</summary>
    PhaseModel,
}

/// <summary>A network run in full and as a phase model, and whether the two agree.</summary>
public sealed class NetworkComparison
{
    /// <summary>Locked runs whose lags or periods differ by more than this part of a period disagree.</summary>
    private const double Near = 0.1;

    /// <summary>The tolerance of a network too large to be read cell by cell.</summary>
    private const double LargeTolerance = 1e-9;

    private readonly List<string> warnings = [];

    private NetworkComparison(Network network) => Network = network;

    /// <summary>The network.</summary>
    public Network Network { get; }

    /// <summary>The run of the full network, if one was asked for.</summary>
    public FullRun? Full { get; private set; }

    /// <summary>The run of the phase model, if one was asked for and there is one.</summary>
    public PhaseRun? Prediction { get; private set; }

    /// <summary>Why there is no phase model, if there is none.</summary>
    public DynamicsException? NoPrediction { get; private set; }

    /// <summary>The strength from which a small network's phase model has a stable locked state.</summary>
    public double? CriticalStrength { get; private set; }

    /// <summary>The exact state in which a small network's phase model has locked.</summary>
    public NetworkLock? Lock { get; private set; }

    /// <summary>The waves of a small ring of equal cells.</summary>
    public IReadOnlyList<RingWave>? Waves { get; private set; }

    /// <summary>The most by which a cell's lag differs between the runs, in periods; null unless both have lags.</summary>
    public double? LagGap =>
        Full?.Lags is { } full && Prediction?.Lags is { } reduced ? LockSearch.Distance(full, reduced) : null;

    /// <summary>Whether both runs end in one state: if locked, within a tenth of a period. It is null with only one run.</summary>
    public bool? Agree => Full is null || Prediction is null ? null : Full.State == Prediction.State
        && (Full.State != NetworkState.Locked || (LagGap <= Near && Prediction.Period / Full.Period is >= 1 - Near and <= 1 + Near));

    /// <summary>Reasons to read either run with care; usually none.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    private bool IsSmall => Network.Topology.Cells <= NetworkRun.MostTracedCells;

    /// <summary>Runs a network for a time.</summary>
    /// <param name="network">The network.</param>
    /// <param name="time">How long to run.</param>
    /// <param name="part">Which forms to run.</param>
    /// <param name="tolerance">The error allowed in one step; by default 1e-12, or 1e-9 for a large network.</param>
    /// <param name="progress">Told the share done of each run in turn.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="DynamicsException">The full network fails, or the phase model does and is run alone.</exception>
    public static NetworkComparison Of(
        Network network, double time, NetworkPart part = NetworkPart.Both, double? tolerance = null,
        IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(network);
        var runs = new NetworkComparison(network);
        tolerance ??= runs.IsSmall ? LimitCycle.DefaultTolerance : LargeTolerance;
        if (part != NetworkPart.PhaseModel)
        {
            runs.Full = network.Simulate(time, tolerance.Value, progress, cancellation);
            runs.warnings.AddRange(runs.Full.Warnings.Select(warning => "Full network: " + warning));
        }

        try
        {
            if (part != NetworkPart.Full)
                runs.Predict(time, tolerance.Value, progress, cancellation);
        }
        catch (DynamicsException none) when (runs.Full is not null)
        {
            runs.NoPrediction = none;
        }

        return runs;
    }

    private void Predict(double time, double tolerance, IProgress<double>? progress, CancellationToken cancellation)
    {
        PhaseNetwork reduced = Network.Reduce(cancellation);
        Prediction = reduced.Simulate(Network.StartingPhases(cancellation), time, tolerance, progress, cancellation);
        warnings.AddRange(Network.Interaction.Response.Cycle.Warnings);
        warnings.AddRange(Prediction.Warnings.Select(warning => "Phase model: " + warning));
        if (Prediction.Frequencies.Min() <= 0)
            warnings.Add("Phase model: a phase stalls or runs backwards, so the coupling is far too strong for the reduction.");
        Topology topology = Network.Topology;
        if (!IsSmall || topology.Cells == 1)
            return;

        CriticalStrength = reduced.CriticalStrength(null, cancellation);
        Lock = Prediction.State == NetworkState.Locked ? reduced.LockedStateNear(Prediction.Phases, cancellation) : null;
        if (topology is { IsRing: true, Cells: > 2 } && reduced.Frequencies.Distinct().Count() == 1)
            Waves = RingWave.All(Network.Interaction, topology.Cells, Network.Strength);
    }
}

using ModelDsl.Analysis;

namespace ModelDsl.Cli.Networks;

internal enum NetworkPart
{
    Both,
    Full,
    PhaseModel,
}

/// <summary>The runs of a network file, full and reduced, and the words for how they compare.</summary>
internal sealed class NetworkStudy
{
    /// <summary>Locked runs whose lags or periods differ by more than this part of a period disagree.</summary>
    private const double Near = 0.1;

    /// <summary>The tolerance of a network too large to be read cell by cell.</summary>
    private const double LargeTolerance = 1e-9;

    public NetworkStudy(Invocation call, NetworkFile file, NetworkPart part)
    {
        File = file;
        double tolerance = file.Tolerance ?? (IsSmall ? LimitCycle.DefaultTolerance : LargeTolerance);
        if (part != NetworkPart.PhaseModel)
        {
            using ProgressLine progress = call.Progress("Full network");
            Full = file.Network.Simulate(file.Time, tolerance, progress, call.Cancellation);
            call.Warn(Full.Warnings.Select(warning => "Full network: " + warning));
        }

        try
        {
            if (part != NetworkPart.Full)
                Predict(call, tolerance);
        }
        catch (DynamicsException none) when (Full is not null)
        {
            NoPrediction = none;
        }
    }

    public NetworkFile File { get; }

    public FullRun? Full { get; }

    public PhaseRun? Prediction { get; private set; }

    /// <summary>Why there is no phase model, if there is none.</summary>
    public DynamicsException? NoPrediction { get; }

    public double? CriticalStrength { get; private set; }

    /// <summary>The exact state that a small phase model has locked in.</summary>
    public NetworkLock? Lock { get; private set; }

    /// <summary>The waves of a small ring of equal cells.</summary>
    public IReadOnlyList<RingWave>? Waves { get; private set; }

    public bool? Agree => Full is null || Prediction is null ? null : Full.State == Prediction.State
        && (Full.State != NetworkState.Locked || (LagGap <= Near && Prediction.Period / Full.Period is >= 1 - Near and <= 1 + Near));

    public string Sentence => (Full, Prediction) switch
    {
        (null, _) => $"The phase model {Behaviour(Prediction!)}.",
        (_, null) => $"The full network {Behaviour(Full)}{(NoPrediction is null ? "" : "; there is no phase model to compare it with")}.",
        _ when Full.State != Prediction.State => $"They disagree: the full network {Behaviour(Full)}, while the phase model {Behaviour(Prediction)}.",
        _ when Full.State != NetworkState.Locked => "They agree: neither the full network nor the phase model locks.",
        _ => $"They {(Agree == true ? "agree: both lock" : "disagree: both lock, but not alike")}. The full network's period is {Period(Full)} "
            + $"and the phase model's {Period(Prediction)}, and their lags differ by at most {Words.Phase(LagGap!.Value)} of a period.",
    };

    private bool IsSmall => File.Topology.Cells <= NetworkRun.MostTracedCells;

    private double? LagGap => Full?.Lags is { } full && Prediction?.Lags is { } reduced ? full.Zip(reduced, (a, b) => Math.Abs(Math.IEEERemainder(a - b, 1))).Max() : null;

    /// <summary>The runs that were made, each with its name.</summary>
    public IEnumerable<(string Name, NetworkRun Run)> Runs()
    {
        if (Full is not null)
            yield return ("full network", Full);
        if (Prediction is not null)
            yield return ("phase model", Prediction);
    }

    private static string Period(NetworkRun run) => run.Period is { } period ? Words.Number(period, 7) : "undefined";

    private string Behaviour(NetworkRun run) => run.State switch
    {
        NetworkState.Locked => run.Period is null ? "locks with its phases stalled" : $"locks with period {Period(run)}",
        NetworkState.Harmonic => $"locks in the ratio {run.Ratio}, with period {Period(run)}",
        NetworkState.Suppressed => run.Frequencies.Index().Where(cell => cell.Item == 0).Select(cell => $"{cell.Index + File.FirstCell}").ToArray() switch
        {
            var silent when silent.Length == File.Topology.Cells => "is silent",
            var silent => $"suppresses cell{(silent.Length > 1 ? "s" : "")} {Words.Some(silent)}",
        },
        _ => "does not lock",
    };

    private void Predict(Invocation call, double tolerance)
    {
        using ProgressLine progress = call.Progress("Phase model");
        Network network = File.Network;
        PhaseNetwork reduced = network.Reduce(call.Cancellation);
        Prediction = reduced.Simulate(network.StartingPhases(call.Cancellation), File.Time, tolerance, progress, call.Cancellation);
        LimitCycle cycle = network.Interaction.Response.Cycle;
        call.Warn(cycle.Warnings);
        call.SetAside = (cycle.Ignored, cycle.Conserved);
        call.Warn(Prediction.Warnings.Select(warning => "Phase model: " + warning));
        if (Prediction.Frequencies.Min() <= 0)
            call.Warn("Phase model: a phase stalls or runs backwards, so the coupling is far too strong for the reduction.");
        if (!IsSmall || File.Topology.Cells == 1)
            return;

        CriticalStrength = reduced.CriticalStrength();
        Lock = Prediction.State == NetworkState.Locked ? reduced.LockedStateNear(Prediction.Phases) : null;
        if (File.IsRing && File.Topology.Cells > 2 && reduced.Frequencies.Distinct().Count() == 1)
            Waves = RingWave.All(network.Interaction, File.Topology.Cells, File.Strength);
    }
}

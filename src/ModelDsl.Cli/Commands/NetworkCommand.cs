using System.CommandLine;
using ModelDsl.Analysis;
using ModelDsl.Cli.Figures;
using ModelDsl.Cli.Networks;

namespace ModelDsl.Cli.Commands;

internal sealed class NetworkCommand() : ToolCommand("network", "Runs a network in full and as a phase model, and says whether they agree.",
    [File, Shared.ModelClass, Shared.Set, Strength, Time, Only, Shared.HoldTime, Shared.Tolerance, .. Shared.Reports])
{
    private static readonly Argument<string> File = new("FILE") { Description = "A network file, in JSON." };

    private static readonly Option<double?> Strength = Shared.Number("--strength", "S", "The strength of each connection, in place of the file's.");

    private static readonly Option<double?> Time = Shared.Number("--time", "T", "How long to run, in place of the file's.", double.Epsilon);

    private static readonly Option<NetworkPart> Only = Shared.Choice<NetworkPart>("--run", "Which to run; both by default.");

    public override Answer Run(Invocation call)
    {
        var file = new NetworkFile(call, call.Get(File), call.Get(Strength), call.Get(Time), call.Get(Shared.Set) ?? []);
        var study = new NetworkStudy(call, file, call.Get(Only));
        var answer = new Answer
        {
            Report = () => NetworkReport.Of(study),
            ["cells"] = file.Topology.Cells,
            ["connections"] = file.Topology.ConnectionCount,
            ["full"] = study.Full is null ? null : Verdict(study.Full),
            ["phaseModel"] = study.Prediction is null && study.NoPrediction is null ? null : PhaseModel(study),
            ["agree"] = study.Agree,
            ["message"] = study.Sentence,
        };

        answer.Summary.Line(study.Sentence).Table(["", "state", "period", "ratio", "order", "lags"], study.Runs().Select(named => new[]
        {
            named.Name,
            Words.Hyphenated($"{named.Run.State}"),
            named.Run.Period is { } period ? Words.Number(period) : "-",
            named.Run.Ratio ?? "-",
            Words.Phase(named.Run.Order),
            named.Run.Lags is { } lags ? Words.Some(lags.Select(lag => Words.Phase(Math.Round(lag, 5) % 1))) : "-",
        }));
        if (study.CriticalStrength is { } critical and not 0)
            answer.Summary.Line($"The phase model has a stable locked state from strength {Words.Number(critical, 7)}; this network's is {Words.Number(file.Strength)}.");
        if (study.Waves is { } waves)
            answer.Summary.Line($"Windings of the ring's stable waves: {Words.Some(waves.Where(wave => wave.IsStable).Select(wave => $"{wave.Winding}"))}.");
        if (study.NoPrediction is { } none)
            answer.Summary.Line($"No phase model: {none.Message}");
        return answer;
    }

    private static OrderedDictionary<string, object?> Verdict(NetworkRun? run) => new()
    {
        ["state"] = run?.State,
        ["period"] = run?.Period,
        ["ratio"] = run?.Ratio,
        ["order"] = run?.Order,
        ["lags"] = run?.Lags,
        ["counts"] = run?.Counts,
        ["frequencies"] = run?.Frequencies,
        ["drift"] = run?.Drift,
    };

    private static OrderedDictionary<string, object?> PhaseModel(NetworkStudy study)
    {
        OrderedDictionary<string, object?> keys = Verdict(study.Prediction);
        keys["criticalStrength"] = study.CriticalStrength;
        keys["stable"] = study.Lock?.IsStable;
        keys["eigenvalues"] = study.Lock?.Eigenvalues;
        if (study.Waves is { } waves)
            keys["waves"] = waves.Select(wave => new { winding = wave.Winding, frequency = wave.Frequency, stable = wave.IsStable });
        if (study.NoPrediction is { } none)
            (keys["status"], keys["message"]) = (none.Status, none.Message);
        return keys;
    }
}

using ModelDsl.Analysis;
using ModelDsl.Reports;

namespace ModelDsl.Cli.Figures;

/// <summary>The page of <c>isostable</c>.</summary>
internal static class IsostableReport
{
    private const int MostStates = 6;

    public static Report Of(LoadedModel model, Isostable isostable, SecondOrderPair? pair, TheoryComparison? theories, int samples)
    {
        var report = new Report($"{model.Name}: isostable reduction",
            $"{ReductionReport.Sentence(model, isostable.Response.Cycle)} Its slowest multiplier is {Words.Number(isostable.Multiplier, 7)}. {theories?.Sentence}".TrimEnd());
        theories?.AddTo(report);
        if (pair is not null)
        {
            report.Section("Interaction functions", "H1 drives the phase and H4 the isostable coordinate Ψ. H2 and H5 are their slopes by the receiver's Ψ, H3 and H6 by the sender's.");
            string[] names = [.. Enumerable.Range(1, pair.Functions.Count).Select(i => $"H{i}")];
            foreach ((string name, PeriodicCurve h) in names.Zip(pair.Functions))
                report.Add(new LinePlot(name.ToLowerInvariant(), name, "phase difference φ", name) { SavesData = false, Baseline = 0 }.Curve(name, h));
            report.AddData(PhaseGrid.Table("h", names, pair.Functions, samples));
        }

        void Add(string file, string symbol, string heading, string text, IReadOnlyList<PeriodicCurve> curves)
        {
            report.Section(heading, text + (curves.Count > MostStates ? $" The first {MostStates} of {curves.Count} states; {file}.csv has them all." : ""));
            foreach ((int i, string name) in model.States.Index().Take(MostStates))
                report.Add(new LinePlot($"{file}-{i + 1}-{name}", $"{symbol} for {name}", "phase", $"{symbol} for {name}") { SavesData = false, Baseline = 0 }.Curve(name, curves[i]));
            report.AddData(PhaseGrid.Table(file, model.States, curves, samples));
        }

        Add("q", "q", "Eigenfunction", "The displacement that dies away most slowly." + (isostable.Flips ? " It changes sign every cycle, as I and b do; this is the first." : ""), isostable.Eigenfunction);
        Add("irc", "I", "Isostable response", "How much a small kick to each state changes ψ, per unit of the kick.", isostable.IsostableResponse);
        Add("b", "b", "Correction of the phase response", "At X + ψq the phase response is Z + ψb.", isostable.PhaseCorrection);
        Add("c", "c", "Correction of the isostable response", "At X + ψq the isostable response is I + ψc.", isostable.IsostableCorrection);
        return report.AddModel(model);
    }
}

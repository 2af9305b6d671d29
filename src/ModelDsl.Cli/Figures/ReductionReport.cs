using ModelDsl.Analysis;
using ModelDsl.Reports;

namespace ModelDsl.Cli.Figures;

/// <summary>The page of <c>reduce</c>.</summary>
internal static class ReductionReport
{
    public static Report Of(NamedModel model, LimitCycle cycle, PhaseResponse? response, InteractionParts? interaction, int samples)
    {
        Report report = new Report($"{model.Name}: phase reduction", $"{Sentence(model, cycle)} {interaction?.Sentence}".TrimEnd())
            .AddCycle(cycle, samples);
        if (response is not null)
            report.AddResponse(response, samples);
        interaction?.AddTo(report.AddLocking(interaction.H, interaction.Locked, samples), samples);

        report.Section("Stability and accuracy").Add(Multipliers(cycle)).Add(Errors(cycle, response, interaction));
        if (cycle.Events.Count > 0)
            report.Add(Events(model, cycle));
        return report.AddModel(model).AddData(Samples(cycle, response, interaction, samples));
    }

    public static string Sentence(NamedModel model, LimitCycle cycle) =>
        $"{model.Name} has a{(cycle.IsStable ? " stable" : cycle.Repels ? "n unstable" : " neutral")} cycle of period {Words.Number(cycle.Period)}"
        + (cycle.ResetsPerCycle > 0 ? $", with {Words.Count(cycle.ResetsPerCycle, "reset")}." : ".");

    private static Table Multipliers(LimitCycle cycle)
    {
        var table = new Table("multipliers", "Floquet multipliers", "real", "imaginary", "ln modulus", "note");
        foreach (FloquetMultiplier multiplier in cycle.Multipliers)
            table.Row(multiplier.Value.Real, multiplier.Value.Imaginary, multiplier.LogModulus, multiplier.IsTrivial ? "trivial" : multiplier.IsResolved ? "" : "unresolved");
        return table;
    }

    private static Table Errors(LimitCycle cycle, PhaseResponse? response, InteractionParts? interaction)
    {
        // An estimate has no more than two digits worth giving.
        static double? Rough(double error) => Numbers.TryParse(Words.Number(error, 2), out double rough) ? rough : null;

        CycleError error = cycle.Error;
        Table table = new Table("errors", "Error estimates", "quantity", "error")
            .Row("period, relative", Rough(error.Period))
            .Row("states, relative", Rough(error.State))
            .Row("trivial multiplier", Rough(error.TrivialMultiplier))
            .Row("response, relative", response is null ? null : Rough(response.Error));
        return interaction is null ? table : table.Row("H, absolute", Rough(interaction.H.Error));
    }

    private static Table Events(NamedModel model, LimitCycle cycle)
    {
        var table = new Table("events", "Events", "name", "kind", "phase", "time");
        foreach (CycleEvent crossing in cycle.Events)
            table.Row(model.Source.NameOf(crossing.Name), Words.Hyphenated($"{crossing.Kind}"), crossing.Phase, crossing.Phase * cycle.Period);
        return table;
    }

    private static Table Samples(LimitCycle cycle, PhaseResponse? response, InteractionParts? interaction, int samples)
    {
        double[] phases = PhaseGrid.Even(samples);
        List<(string, IReadOnlyList<double>)> columns = [("phase", phases), ("time", Array.ConvertAll(phases, phase => phase * cycle.Period))];
        columns.AddRange(cycle.StateNames.Zip(cycle.States, (name, curve) => (name, (IReadOnlyList<double>)curve.Sample(samples))));
        columns.AddRange(cycle.StateNames.Zip(response?.Components ?? [])
            .Select(z => ($"Z for {z.First}", (IReadOnlyList<double>)z.Second.Sample(samples))));
        if (interaction is not null)
            columns.Add(("H", interaction.H.Sample(samples)));
        return Table.FromColumns("samples", "Samples", columns);
    }
}

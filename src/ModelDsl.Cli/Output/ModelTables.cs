using ModelDsl.Reports;

namespace ModelDsl.Cli.Output;

internal static class ModelTables
{
    /// <summary>Ends a report with the values that it was made from.</summary>
    public static Report AddModel(this Report report, NamedModel model)
    {
        report.Section("Model", $"{model.Name}, from {model.Source.Path}.");
        if (model.Parameters.Length > 0)
            report.Add(Values("parameters", "Parameters", "parameter", model.Parameters, model.ParameterValues()));
        return report.Add(Values("initial-state", "Initial state", "state", model.States, model.InitialValues()));
    }

    private static Table Values(string name, string title, string heading, string[] names, double[] values)
    {
        var table = new Table(name, title, heading, "value");
        for (int i = 0; i < names.Length; i++)
            table.Row(names[i], values[i]);
        return table;
    }
}

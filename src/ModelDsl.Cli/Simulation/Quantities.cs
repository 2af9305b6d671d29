namespace ModelDsl.Cli.Simulation;

/// <summary>Evaluates the file's <see cref="ModelSource.Quantities"/>, by putting a spare instance of the model in the run's state.</summary>
internal sealed class Quantities(LoadedModel model)
{
    private readonly IModel? spare = model.Source.Quantities.Count > 0 ? model.Create() : null;

    public IEnumerable<string> Names => model.Source.Quantities.Select(model.Source.NameOf);

    /// <summary>The states, and after them the quantities.</summary>
    public double[] After(ReadOnlySpan<double> states, double time, ReadOnlySpan<double> modes)
    {
        if (spare is null)
            return [.. states];

        ModelMembers members = model.Members;
        for (int i = 0; i < states.Length; i++)
            members[model.States[i]].SetValue(spare, states[i]);
        for (int i = 0; i < modes.Length; i++)
            members[model.Layout.Modes[i].Name].SetValue(spare, model.ModeValue(i, modes[i]));
        members.Time?.SetValue(spare, time);
        double[] values = [.. states, .. model.Source.Quantities.Select(property => members.Evaluate(spare, property))];
        for (int k = states.Length; k < values.Length; k++)
            values[k] = double.IsNaN(values[k]) ? Limit(spare, model.Source.Quantities[k - states.Length], states) : values[k];
        return values;
    }

    /// <summary>A rate function at its 0/0, as the value that its two sides share; NaN if they share none.</summary>
    private double Limit(IModel instance, string property, ReadOnlySpan<double> states)
    {
        Span<double> sides = [1 + 1e-6, 1 - 1e-6, 1];
        foreach (ref double side in sides)
        {
            for (int i = 0; i < states.Length; i++)
                model.Members[model.States[i]].SetValue(instance, states[i] == 0 ? 10 * (side - 1) : side * states[i]);
            side = model.Members.Evaluate(instance, property);
        }

        return Math.Abs(sides[0] - sides[1]) <= 1e-3 * Math.Abs(sides[0]) ? (sides[0] + sides[1]) / 2 : double.NaN;
    }
}

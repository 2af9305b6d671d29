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
        return [.. states, .. model.Source.Quantities.Select(property => members.Evaluate(spare, property))];
    }
}

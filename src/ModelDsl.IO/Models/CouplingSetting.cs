namespace ModelDsl.IO;

/// <summary>A coupling as a command line, a network file or a sweep folder names it.</summary>
/// <param name="Kind"><c>coupling</c> for one of the model's own, or <c>diffusive</c>, <c>kick</c> or <c>synapse</c>.</param>
/// <param name="Value">Its name; or a state; or, for a synapse, GATE,VOLTAGE,REVERSAL.</param>
public sealed record CouplingSetting(string Kind, string Value)
{
    internal static readonly string[] Kinds = ["coupling", "diffusive", "kick", "synapse"];

    /// <summary>Where it was written, for the message that refuses it.</summary>
    public string Place { get; init; } = Kind;

    /// <summary>The rule for a model.</summary>
    /// <exception cref="BadInputException">The model lacks a name, or the setting is malformed.</exception>
    public CouplingRule For(NamedModel model)
    {
        string State(string name) => model.FindState(name, Place);
        string Reversal(string name) => model.FindParameter(name, $"{Place}: the reversal is no finite number");

        return (Kind, Value.Split(',', StringSplitOptions.TrimEntries)) switch
        {
            ("diffusive", _) => CouplingRule.Diffusive(State(Value)),
            ("kick", _) => CouplingRule.Kick(State(Value)),
            ("synapse", [var gate, var voltage, var reversal]) => Numbers.TryParse(reversal, out double potential)
                ? CouplingRule.Synapse(State(gate), State(voltage), potential)
                : CouplingRule.Synapse(State(gate), State(voltage), Reversal(reversal)),
            ("synapse", _) => throw Fault($"'{Value}' is not of the form GATE,VOLTAGE,REVERSAL, such as s,v,-75."),
            (not "coupling", _) => throw Fault($"'{Kind}' is none of {Words.List(Kinds)}."),
            _ when model.Couplings.Count == 0 => throw Fault($"{model.Title} has no coupling named '{Value}', nor any other. "
                + "Give --diffusive STATE, --kick STATE or --synapse GATE,VOLTAGE,REVERSAL."),
            _ => CouplingRule.Named(model.Find(Value, model.Couplings, "coupling", Place)),
        };
    }

    private BadInputException Fault(string cause) => new($"{Place}: {cause}");
}

using System.CommandLine;
using ModelDsl.Analysis;

namespace ModelDsl.Cli.Input;

/// <summary>--coupling, and the three common couplings that any model takes in its place.</summary>
internal static class CouplingOptions
{
    private static readonly Option<string> Named = Shared.Text("--coupling", "NAME", "One of the model's own couplings.");

    private static readonly Option<string> Diffusive = Shared.Text("--diffusive", "STATE", "Couples by the difference in a state, as a gap junction does.");

    private static readonly Option<string> Kick = Shared.Text("--kick", "STATE", "Couples by a jump in a state each time the other cell fires.");

    private static readonly Option<string> Synapse =
        Shared.Text("--synapse", "GATE,VOLTAGE,REVERSAL", "Couples by the other cell's gate times (reversal - voltage). The reversal is a number or a parameter.");

    public static Symbol[] All => [Named, Diffusive, Kick, Synapse];

    /// <summary>The coupling that the options name, checked against the model; null if they name none.</summary>
    public static CouplingRule? Coupling(this Invocation call, LoadedModel model) =>
        new[] { Named, Diffusive, Kick, Synapse }.Where(option => call.Get(option) is not null).ToArray() switch
        {
            [] => null,
            [var option] => Rule(model, option.Name[2..], call.Get(option)!, option.Name),
            var several => throw new BadInputException($"{Words.List(several.Select(option => option.Name))} each name a coupling; give one."),
        };

    /// <summary>The option that names the coupling, with its value; null if there is none.</summary>
    public static string? CouplingAsWritten(this Invocation call) =>
        All.Cast<Option<string>>().Where(option => call.Get(option) is not null).Select(option => $"{option.Name} {call.Get(option)}").FirstOrDefault();

    public static CouplingRule RequireCoupling(this Invocation call, LoadedModel model) =>
        call.Coupling(model) ?? throw new BadInputException($"A coupling is needed. {Hint(model)}");

    /// <summary>Says which couplings the model can take.</summary>
    public static string Hint(LoadedModel model) =>
        $"Give {(model.Couplings.Length > 0 ? $"--coupling ({Words.Some(model.Couplings)}), " : "")}--diffusive STATE, --kick STATE or --synapse GATE,VOLTAGE,REVERSAL.";

    /// <param name="model">The model whose names are meant.</param>
    /// <param name="kind">An option's name without its dashes.</param>
    /// <param name="value">What follows the option.</param>
    /// <param name="place">Where it was written, for the message that refuses it.</param>
    public static CouplingRule Rule(LoadedModel model, string kind, string value, string place)
    {
        string State(string name) => model.Find(name, model.States, "state", place);

        return (kind, value.Split(',', StringSplitOptions.TrimEntries)) switch
        {
            ("diffusive", _) => CouplingRule.Diffusive(State(value)),
            ("kick", _) => CouplingRule.Kick(State(value)),
            ("synapse", [var gate, var voltage, var reversal]) => Numbers.TryParse(reversal, out double potential)
                ? CouplingRule.Synapse(State(gate), State(voltage), potential)
                : CouplingRule.Synapse(State(gate), State(voltage), model.Find(reversal, model.Parameters, "parameter", $"{place}: the reversal is no finite number")),
            ("synapse", _) => throw new BadInputException($"{place}: '{value}' is not of the form GATE,VOLTAGE,REVERSAL, such as s,v,-75."),
            _ when model.Couplings.Length == 0 => throw new BadInputException($"{place}: {model.Name} in {model.Source.Path} has no coupling named '{value}', nor any other. {Hint(model)}"),
            _ => CouplingRule.Named(model.Find(value, model.Couplings, "coupling", place)),
        };
    }
}

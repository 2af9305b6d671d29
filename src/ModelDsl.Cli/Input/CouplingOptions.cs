using System.CommandLine;

namespace ModelDsl.Cli.Input;

/// <summary>--coupling, and the three common couplings that any model takes in its place.</summary>
internal static class CouplingOptions
{
    private static readonly Option<string> Named = Shared.Text("--coupling", "NAME", "One of the model's own couplings.");

    private static readonly Option<string> Diffusive = Shared.Text("--diffusive", "STATE",
        "Couples by the difference in a state, as a gap junction does.");

    private static readonly Option<string> Kick = Shared.Text("--kick", "STATE",
        "Couples by a jump in a state each time the other cell fires.");

    private static readonly Option<string> Synapse =
        Shared.Text("--synapse", "GATE,VOLTAGE,REVERSAL",
            "Couples by the other cell's gate times (reversal - voltage). The reversal is a number or a parameter.");

    public static Symbol[] All => [Named, Diffusive, Kick, Synapse];

    /// <summary>The coupling that the options name; null if they name none.</summary>
    public static CouplingSetting? CouplingSetting(this Invocation call) => All.Cast<Option<string>>().Where(call.Has).ToArray() switch
    {
        [] => null,
        [var option] => new CouplingSetting(option.Name[2..], call.Get(option)!) { Place = option.Name },
        var several =>
            throw new BadInputException($"{Words.List(several.Select(option => option.Name))} each name a coupling; give one."),
    };

    public static CouplingRule? Coupling(this Invocation call, NamedModel model) => call.CouplingSetting()?.For(model);

    public static CouplingRule RequireCoupling(this Invocation call, NamedModel model) =>
        call.Coupling(model) ?? throw new BadInputException($"A coupling is needed. {Hint(model)}");

    /// <summary>A pair's strength, or a range of them.</summary>
    public static Interval? Strength(this Invocation call, Option<Interval?> option) => call.Get(option) is { IsPoint: true, From: 0 }
        ? throw new BadInputException($"{option.Name}: at 0 the cells are not coupled, and every phase difference persists. "
            + "Give another strength, or a range.")
        : call.Get(option);

    /// <summary>Says which couplings the model can take.</summary>
    public static string Hint(NamedModel model) =>
        $"Give {(model.Couplings.Count > 0 ? $"--coupling ({Words.Some(model.Couplings)}), " : "")}"
        + "--diffusive STATE, --kick STATE or --synapse GATE,VOLTAGE,REVERSAL.";
}

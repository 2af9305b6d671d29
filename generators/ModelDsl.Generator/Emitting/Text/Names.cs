using ModelDsl.Generator.Description;

namespace ModelDsl.Generator.Emitting.Text;

/// <summary>Hands out identifiers for one scope: the model's own names where they are free.</summary>
internal sealed class Names
{
    /// <summary>Every name that a kernel uses for itself.</summary>
    private static readonly string[] Reserved =
    [
        "_", "var", "point", "constants", "sender", "senderConstants", "response", "direction", "strength", "result", "spill", "seed", "scale", "order", "table",
        "Math", "Elementary", "Unsafe", "Lanes", "Simd", "LaneWise", "Coefficients", "ConstantFields", "SeedFields", "TNumber", "index", "parameter",
    ];

    private readonly HashSet<string> taken = [.. Reserved];
    private readonly Dictionary<string, int> counts = [];

    /// <summary>A name like the wish, or a numbered one if the wish is not an identifier.</summary>
    public string Take(string? wish, string fallback = "e")
    {
        bool isUsable = wish is { Length: <= 60 } && Code.IsIdentifier(wish) && wish.All(letter => char.IsLetterOrDigit(letter) || letter == '_');
        if (isUsable && taken.Add(wish!))
            return Code.Identifier(wish!);

        string stem = isUsable ? wish + "_" : fallback, name;
        counts.TryGetValue(stem, out int count);
        do
            name = stem + Code.Number(++count);
        while (!taken.Add(name));
        counts[stem] = count;
        return name;
    }
}

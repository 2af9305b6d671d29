using System.Text.RegularExpressions;
using ModelDsl.Xpp.Binding;

namespace ModelDsl.Xpp.Writing;

/// <summary>Gives each name a C# spelling: its own where that is free, and otherwise one with underscores.</summary>
internal sealed partial class Identifiers
{
    private const string Keywords = """
        abstract as base bool break byte case catch char checked class const continue decimal default delegate do double else enum event
        explicit extern false finally fixed float for foreach goto if implicit in int interface internal is lock long namespace new null
        object operator out override params private protected public readonly ref return sbyte sealed short sizeof stackalloc static
        string struct switch this throw true try typeof uint ulong unchecked unsafe ushort using virtual void volatile while
        async await field global nameof var _ __arglist __makeref __reftype __refvalue
        """;

    /// <summary>What a model inherits, what the generator adds to it, and what the translation names.</summary>
    private const string Members = """
        Equals Finalize GetHashCode GetType MemberwiseClone ReferenceEquals ToString
        CreateSolver CreateEnsemble VectorField Jacobian Adjoint Saltation StateVector Thresholds Couplings
        Crossing SpecialFunctions Pow PI System ModelDsl
        """;

    private static readonly HashSet<string> Reserved = [.. $"{Keywords} {Members}".Split(), .. Builtin.Methods];
    private static readonly string[] Types = ["Math", "Model", "Parameter", "State", "Time", "Derivative", "Threshold", "Reset", "Solver", "Ensemble", "Program"];

    private readonly HashSet<string> taken = [];
    private readonly Dictionary<string, int> repeats = [];
    private readonly Dictionary<Symbol, string> spellings = [];

    public Identifiers(SymbolTable symbols, string fileName)
    {
        // Names that need no change go first, so that no changed name takes their place.
        foreach (Symbol symbol in symbols.Declared.Append(symbols.Time).OrderBy(symbol => Legal(symbol.Name) != symbol.Name))
            spellings[symbol] = Fresh(symbol.Name);

        // An argument may hide a field, since the file's formula cannot mean the field either.
        HashSet<string> unhidden = [.. spellings.Where(pair => pair.Key.Kind == SymbolKind.Function || pair.Key.Name != pair.Value).Select(pair => pair.Value)];
        foreach (Symbol argument in symbols.Declared.SelectMany(symbol => symbol.Arguments))
            spellings[argument] = Legal(argument.Name) == argument.Name && !unhidden.Contains(argument.Name) ? argument.Name : "";
        taken.UnionWith(spellings.Values);
        foreach (Symbol argument in spellings.Keys.Where(symbol => spellings[symbol] == "").ToList())
            spellings[argument] = Fresh(argument.Name);

        string name = string.Concat(Word().Matches(fileName).Take(20).Select(word => char.ToUpperInvariant(word.Value[0]) + word.Value[1..]));
        name = name is [>= 'A' and <= 'Z', ..] ? name : "Ode" + name;
        Class = Fresh(taken.Contains(name) || Reserved.Contains(name) || Types.Contains(name) || name.EndsWith("Attribute", StringComparison.Ordinal) ? name + "Model" : name);
    }

    public string Class { get; }

    public string this[Symbol symbol] => spellings[symbol];

    /// <summary>A spelling that nothing else has.</summary>
    public string Fresh(string wanted)
    {
        string stem = Legal(wanted), name = stem;
        while (!taken.Add(name))
            name = $"{stem}_{repeats[stem] = repeats.GetValueOrDefault(stem, 1) + 1}";
        return name;
    }

    private static string Legal(string name)
    {
        string legal = Illegal().Replace(name, "_");

        // C# keeps get_x and set_x for the accessors of a property x.
        if (legal is [>= '0' and <= '9', ..] or ['g' or 's', 'e', 't', '_', ..])
            legal = "_" + legal;
        return Reserved.Contains(legal) ? legal + "_" : legal;
    }

    [GeneratedRegex(@"[^\p{L}0-9_]")]
    private static partial Regex Illegal();

    [GeneratedRegex("[A-Za-z0-9]+")]
    private static partial Regex Word();
}

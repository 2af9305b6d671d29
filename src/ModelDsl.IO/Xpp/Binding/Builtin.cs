using ModelDsl.Xpp.Reading;

namespace ModelDsl.Xpp.Binding;

/// <summary>A function that XPPAUT supplies: its name in C#, and its value.</summary>
internal sealed record Builtin(string Method, int Arity, Func<double[], double> Value)
{
    public static readonly Builtin Heav = Unary("Heav", x => x >= 0 ? 1 : 0);
    public static readonly Builtin Mod = new("Mod", 2, a => a[0] % a[1] is var r && r < 0 ? r + a[1] : r);
    public static readonly Builtin Sign = Unary("Sign", x => x > 0 ? 1 : x < 0 ? -1 : 0);

    private static readonly Dictionary<string, Builtin> ByName = new(Lexicon.Names)
    {
        ["heav"] = Heav,
        ["mod"] = Mod,
        ["sign"] = Sign,
        ["sin"] = Unary("Sin", Math.Sin),
        ["cos"] = Unary("Cos", Math.Cos),
        ["tan"] = Unary("Tan", Math.Tan),
        ["asin"] = Unary("Asin", Math.Asin),
        ["acos"] = Unary("Acos", Math.Acos),
        ["atan"] = Unary("Atan", Math.Atan),
        ["sinh"] = Unary("Sinh", Math.Sinh),
        ["cosh"] = Unary("Cosh", Math.Cosh),
        ["tanh"] = Unary("Tanh", Math.Tanh),
        ["exp"] = Unary("Exp", Math.Exp),
        ["ln"] = Unary("Log", Math.Log),
        ["log"] = Unary("Log", Math.Log),
        ["log10"] = Unary("Log10", Math.Log10),
        ["sqrt"] = Unary("Sqrt", Math.Sqrt),
        ["abs"] = Unary("Abs", Math.Abs),
        ["flr"] = Unary("Floor", Math.Floor),
        ["ceil"] = Unary("Ceiling", Math.Ceiling),
        ["erf"] = Unary("SpecialFunctions.Erf", SpecialFunctions.Erf),
        ["erfc"] = Unary("SpecialFunctions.Erfc", SpecialFunctions.Erfc),
        ["atan2"] = new("Atan2", 2, a => Math.Atan2(a[0], a[1])),
        ["max"] = new("Max", 2, a => Math.Max(a[0], a[1])),
        ["min"] = new("Min", 2, a => Math.Min(a[0], a[1])),
    };

    public static IEnumerable<string> Methods => ByName.Values.Select(builtin => builtin.Method);

    public static Builtin? Named(string name) => ByName.GetValueOrDefault(name);

    /// <summary>Whether XPPAUT has a function of this name that ModelDsl cannot differentiate.</summary>
    public static bool IsLacking(string name) => name.ToLowerInvariant() is "besselj" or "bessely" or "besseli" or "lgamma";

    private static Builtin Unary(string method, Func<double, double> value) => new(method, 1, a => value(a[0]));
}

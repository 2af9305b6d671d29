using ModelDsl.Xpp.Binding;

namespace ModelDsl.Xpp.Writing;

/// <summary>Turns the name of a switch, which the generator quotes from the C#, back into the text of the file.</summary>
internal sealed class Quotations
{
    /// <summary>The generator names a switch by its expression and, within a helper, the call. It cuts each to this length.</summary>
    private const int Longest = 60;
    private const string Within = " in ", Cut = "...";

    private readonly Dictionary<string, string> texts = [];

    public void Add(string code, string text) => texts.TryAdd(code.Length <= Longest ? code : code[..(Longest - Cut.Length)] + Cut, text);

    /// <summary>The file has no text for the inside of <c>heav</c> or <c>mod</c>, so there the call stands alone.</summary>
    public string InFile(string name)
    {
        string[] parts = name.Split(Within);
        bool isBuiltIn = parts[^1].Split('(')[0] is var method && (method == Builtin.Heav.Method || method == Builtin.Mod.Method);
        return string.Join(Within, parts[(isBuiltIn ? ^1 : 0)..].Select(part => texts.GetValueOrDefault(part, part)));
    }
}

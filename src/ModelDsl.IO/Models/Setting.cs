namespace ModelDsl.IO;

/// <summary>A value for a parameter, an initial state, a mode or the time. It stays text until a model says which it is.</summary>
/// <param name="Name">The name, as the model's file spells it.</param>
/// <param name="Value">A number, or one of a mode's values.</param>
public sealed record Setting(string Name, string Value)
{
    /// <summary>Where it was written, for the message that refuses it.</summary>
    public string Place { get; init; } = $"{Name}={Value}";
}

namespace ModelDsl.Cli.Input;

/// <summary>NAME=VALUE. The value stays text until the model says what the name stands for.</summary>
internal sealed record Setting(string Name, string Value)
{
    /// <summary>Where it was written, for the message that refuses it.</summary>
    public string Place { get; init; } = $"--set {Name}={Value}";

    public static Setting Parse(string text) => text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, { Length: > 0 } value]
        ? new Setting(name, value)
        : throw new BadInputException($"'{text}' is not of the form NAME=VALUE.");
}

using ModelDsl.Reports;

namespace ModelDsl.Cli.Output;

internal enum ExitStatus
{
    Answered = 0,
    NoAnswer = 1,
    BadInput = 2,
    Interrupted = 130,
}

/// <summary>What a command found, in three forms: JSON keys, a summary for a person, and a report.</summary>
internal sealed class Answer
{
    /// <summary>The JSON object's keys, in order.</summary>
    public OrderedDictionary<string, object?> Keys { get; } = new() { ["status"] = "ok" };

    public Summary Summary { get; } = new();

    /// <summary>Makes the report; called only if an option asks for one. The warnings and the command line are added to it.</summary>
    public Func<Report>? Report { get; set; }

    public ExitStatus ExitStatus { get; private init; }

    /// <summary>Why there is no answer, as standard error says it.</summary>
    public string? Complaint { get; private init; }

    /// <summary>A key of the JSON, with any value that <see cref="Json"/> can write.</summary>
    public object? this[string key]
    {
        get => Keys[key];
        set => Keys[key] = value;
    }

    /// <summary>The input is valid and has no answer. A command may add what it did find.</summary>
    public static Answer None(DynamicsException verdict) => new()
    {
        ExitStatus = ExitStatus.NoAnswer,
        Complaint = $"{Words.Hyphenated(verdict.Status.ToString())}: {verdict.Message}",
        ["status"] = verdict.Status,
        ["message"] = verdict.Message,
    };

    public static Answer Refusal(BadInputException bad) => new()
    {
        ExitStatus = ExitStatus.BadInput,
        Complaint = bad.Diagnostics.Count > 0 ? bad.Message : $"error: {bad.Message}",
        ["status"] = "bad-input",
        ["message"] = bad.Message,
        ["diagnostics"] = bad.Diagnostics,
    };

    public static Answer Interrupted() => new()
    {
        ExitStatus = ExitStatus.Interrupted,
        Complaint = "Interrupted.",
        ["status"] = "interrupted",
        ["message"] = "The run was interrupted before it had an answer.",
    };
}

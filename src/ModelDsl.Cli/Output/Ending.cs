namespace ModelDsl.Cli.Output;

internal enum ExitStatus
{
    Answered = 0,
    NoAnswer = 1,
    BadInput = 2,
    Interrupted = 130,
}

/// <summary>How a command ended: its standard output, and for standard error its warnings and why there is no answer.</summary>
internal sealed record Ending(ExitStatus Status, string Output, string[] Warnings, string? Complaint)
{
    public static Ending Of(Description result, Invocation call) => result.Failure is { } none
        ? Of(result, call, ExitStatus.NoAnswer, $"{Words.Hyphenated(none.Status)}: {none.Message}")
        : Of(result, call, ExitStatus.Answered, null);

    public static Ending Of(Exception exception, Invocation call) => exception switch
    {
        AggregateException { InnerException: { } first } => Of(first, call),
        DynamicsException none => Of(Description.Of(none), call),
        BadInputException bad => Of(
            new Description { ["status"] = "bad-input", ["message"] = bad.Message, ["diagnostics"] = bad.Diagnostics },
            call, ExitStatus.BadInput, bad.Diagnostics.Count > 0 ? bad.Message : $"error: {bad.Message}"),
        OperationCanceledException => Of(
            new Description { ["status"] = "interrupted", ["message"] = "The run was interrupted before it had an answer." },
            call, ExitStatus.Interrupted, "Interrupted."),
        ArgumentException refused when IsRefusal(refused) => Of(new BadInputException(Cause(refused)), call),
        IOException or UnauthorizedAccessException => Of(new BadInputException(exception.Message), call),
        OutOfMemoryException =>
            Of(new DynamicsException(DynamicsStatus.Failed, 0, "The memory ran out. Try a smaller problem."), call),
        _ => Of(new DynamicsException(DynamicsStatus.Failed, 0,
            $"ModelDsl failed, which is a fault of its own: {exception.GetType().Name}: {exception.Message}"), call),
    };

    private static Ending Of(Description result, Invocation call, ExitStatus status, string? complaint)
    {
        call.PassWarnings(result);
        string output = call.WantsJson ? result.ToJson() + Environment.NewLine : result.ToString();
        return new Ending(status, output, [.. result.Warnings.Distinct()], complaint);
    }

    /// <summary>Whether one of the libraries' own checks refused a user's value, in words that are written for users.</summary>
    /// <remarks>
    /// The same exception from the framework, MathNet or a figure means that we passed nonsense, and so does one about a curve or
    /// a phase, which no user gives. The tool throws none itself, but a library's check may have been inlined into it.
    /// </remarks>
    public static bool IsRefusal(ArgumentException exception)
    {
        Type? thrower = exception.TargetSite?.DeclaringType;
        bool isOurs = new[] { typeof(IModel), typeof(LimitCycle), typeof(Ending) }.Any(type => type.Assembly == thrower?.Assembly);
        return isOurs && thrower != typeof(PeriodicCurve) && exception.ParamName != "phase";
    }

    /// <summary>The message without the name of the C# argument, which means nothing at the command line.</summary>
    private static string Cause(ArgumentException exception) => exception.Message.Split($" (Parameter '{exception.ParamName}')")[0];
}

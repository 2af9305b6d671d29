using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using ModelDsl.Cli.Commands;

namespace ModelDsl.Cli;

/// <summary>Parses a command line, runs its command, and turns every outcome into output and an exit status.</summary>
internal static class Tool
{
    /// <summary>The JIT recurses on a model's expressions.</summary>
    private const int StackSize = 256 << 20;

    /// <summary>How long a command that was interrupted may take to save its work.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    private static readonly Command Root = new("modeldsl",
        "Simulates oscillators that spike, reset and switch, and finds how they lock.")
    {
        new NewCommand(),
        new ImportCommand(),
        new CheckCommand(),
        new SimulateCommand(),
        new ReduceCommand(),
        new LockCommand(),
        new SweepCommand(),
        new FollowCommand(),
        new NetworkCommand(),
        new ShapesCommand(),
        new SpikeResponseCommand(),
        new IsostableCommand(),
        new PulseCommand(),

        new System.CommandLine.Help.HelpOption(),
        new VersionOption(),
    };

    public static int Run(string[] args, Terminal terminal, CancellationToken cancellation = default)
    {
        ParseResult parsed;
        lock (Root)
            parsed = Root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count == 0 && parsed.Action is not null && parsed.Action != parsed.CommandResult.Command.Action)
            return parsed.Invoke(new InvocationConfiguration { Output = terminal.Output, Error = terminal.Error });

        var call = new Invocation(args, parsed, terminal, cancellation);
        Ending ending = parsed.Errors.Count == 0 && parsed.CommandResult.Command is ToolCommand command
            ? RunUntilInterrupted(command, call)
            : Ending.Of(new BadInputException(Usage(parsed)), call);
        terminal.Print(ending);
        return (int)ending.Status;
    }

    private static string Usage(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        if (command == Root)
        {
            string cause = parsed.UnmatchedTokens is [var first, ..] ? $"'{first}' is not a command" : "A command is needed";
            return $"{cause}. The commands are {Words.List(Root.Subcommands.Select(known => known.Name))}.";
        }

        // The parser takes an unknown option for the file's name, and then blames the file.
        string? unknown = parsed.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens).Select(token => token.Value)
            .Concat(parsed.UnmatchedTokens).FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal));
        return unknown is null
            ? $"{string.Join(" ", parsed.Errors.Select(error => error.Message).Distinct())} See 'modeldsl {command.Name} --help'."
            : $"'{command.Name}' has no option '{unknown}'. It takes {Words.List(command.Options.Select(option => option.Name))}.";
    }

    private static Ending RunUntilInterrupted(ToolCommand command, Invocation call)
    {
        Ending? ending = null;
        var worker = new Thread(() => ending = Attempt(command, call), StackSize) { IsBackground = true };
        worker.Start();

        // A model's own constructor, for one, never looks at the token.
        while (!worker.Join(100))
        {
            if (call.Cancellation.IsCancellationRequested && !worker.Join(Grace))
                break;
        }

        return ending ?? Ending.Of(new OperationCanceledException(), call);
    }

    private static Ending Attempt(ToolCommand command, Invocation call)
    {
        CultureInfo.CurrentCulture = CultureInfo.CurrentUICulture = CultureInfo.InvariantCulture;
        try
        {
            call.Files.CheckDestinations();
            Description result = command.Run(call);
            call.Files.Save(result, call);
            return Ending.Of(result, call);
        }
        catch (Exception exception)
        {
            return Ending.Of(exception, call);
        }
    }
}

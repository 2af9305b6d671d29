using System.CommandLine;

namespace ModelDsl.Cli;

/// <summary>One run of one command: its options, and all that it may ask of the outside.</summary>
internal sealed class Invocation(string[] args, ParseResult parsed, Terminal terminal, CancellationToken cancellation)
{
    private readonly List<string> warnings = [];

    /// <summary>Set by Ctrl+C.</summary>
    public CancellationToken Cancellation => cancellation;

    /// <summary>The files that were read, and those that the options ask for.</summary>
    public ReportFiles Files => field ??= new ReportFiles(Get(Shared.Report), Get(Shared.Csv), Get(Shared.Svg));

    /// <summary>It is read from the words themselves, so that it holds for a line that cannot be parsed.</summary>
    public bool WantsJson => args.Contains(Shared.Json.Name);

    public string CommandLine => string.Join(' ', args.Select(word => word.Contains(' ') ? $"\"{word}\"" : word).Prepend("modeldsl"));

    public int Samples => Get(Shared.Samples) ?? Shared.DefaultSamples;

    public double Tolerance => Get(Shared.Tolerance) ?? LimitCycle.DefaultTolerance;

    public Setting[] Settings => Get(Shared.Set) ?? [];

    public bool NamesNetwork => Get(Shared.ModelFile).EndsWith(".json", StringComparison.OrdinalIgnoreCase);

    /// <summary>An option's value; the type's default if it was not given, or if the command has no such option.</summary>
    public T? Get<T>(Option<T> option) => parsed.CommandResult.Command.Options.Contains(option) ? parsed.GetValue(option) : default;

    public T Get<T>(Argument<T> argument) => parsed.GetRequiredValue(argument);

    /// <summary>Whether an option was given.</summary>
    public bool Has(Option option) => parsed.GetResult(option) is { Implicit: false };

    /// <summary>Notes what was seen on the way. It is told whether or not there is an answer.</summary>
    public void Warn(params IEnumerable<string> messages) => warnings.AddRange(messages);

    /// <summary>Puts those warnings before a result's own.</summary>
    public void PassWarnings(Description result)
    {
        foreach ((int place, string warning) in warnings.ToArray().Index())
            result.Warnings.Insert(place, warning);
    }

    /// <summary>The model that MODEL, --model, --set and --hold-time describe.</summary>
    public NamedModel LoadModel(bool forEnsembles = false) => NamesNetwork
        ? throw new BadInputException(
            $"{Get(Shared.ModelFile)}: this command takes one cell's model. A network file is for network, reduce and follow.")
        : LoadModel(Get(Shared.ModelFile), forEnsembles);

    public NamedModel LoadModel(string path, bool forEnsembles = false)
    {
        var file = ModelFile.Load(path, forEnsembles, cancellation);
        Files.Protect(path);
        Warn(file.Warnings);
        NamedModel model = file.Choose(Get(Shared.ModelClass)).With(Settings);
        return Get(Shared.HoldTime) is { } time ? model.HeldAt(time) : model;
    }

    /// <summary>MODEL may be a network file too. There --set changes the strength, one cell's value as in I[0], or every cell's.</summary>
    public NamedModel LoadModelOrNetwork()
    {
        if (!NamesNetwork)
            return LoadModel();
        ILookup<bool, Setting> isOwn = Settings.ToLookup(setting => setting.Name is "strength" or [.., ']']);
        return LoadNetwork(Get(Shared.ModelFile), [.. isOwn[false]], strength: null).AsModel().With(isOwn[true]);
    }

    public NetworkFile LoadNetwork(string path, Setting[] shared, double? strength)
    {
        var settings =
            new NetworkSettings { Class = Get(Shared.ModelClass), Set = shared, Strength = strength, HoldTime = Get(Shared.HoldTime) };
        var file = NetworkFile.Read(path, settings, cancellation);
        Files.Protect(file.Files);
        Warn(file.Warnings);
        return file;
    }

    public LimitCycle FindCycle(NamedModel model)
    {
        LimitCycle cycle = LimitCycle.Find(model, Tolerance, null, cancellation);
        Warn(cycle.Warnings);
        return cycle;
    }

    public PhaseResponse FindResponse(NamedModel model) => PhaseResponse.Of(FindCycle(model), null, cancellation);

    /// <summary>Shows on standard error how far a task has come, once it has proved slow.</summary>
    public T Watch<T>(string task, Func<IProgress<double>, T> work)
    {
        using var progress = new ProgressLine(task, terminal);
        return work(progress);
    }
}

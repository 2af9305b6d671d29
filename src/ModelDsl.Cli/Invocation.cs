using System.CommandLine;
using ModelDsl.Analysis;
using ModelDsl.Cli.Networks;

namespace ModelDsl.Cli;

/// <summary>One run of one command: its options, and all that it may ask of the outside.</summary>
internal sealed class Invocation(string[] args, ParseResult parsed, Terminal terminal, CancellationToken cancellation)
{
    private readonly List<string> warnings = [];

    /// <summary>Set by Ctrl+C.</summary>
    public CancellationToken Cancellation => cancellation;

    /// <summary>The files that were read, and those that the options ask for.</summary>
    public ReportFiles Files => field ??= new ReportFiles(Get(Shared.Report), Get(Shared.Csv), Get(Shared.Svg));

    public IReadOnlyList<string> Warnings => [.. warnings];

    /// <summary>The ignored states and the count of conserved sums, for the JSON of a command that found a cycle.</summary>
    public (IReadOnlyList<string> Ignored, int Conserved)? SetAside { get; set; }

    public string CommandLine => string.Join(' ', args.Select(word => word.Contains(' ') ? $"\"{word}\"" : word).Prepend("modeldsl"));

    /// <summary>An option's value; the type's default if it was not given, or if the command has no such option.</summary>
    public T? Get<T>(Option<T> option) => parsed.CommandResult.Command.Options.Contains(option) ? parsed.GetValue(option) : default;

    public T Get<T>(Argument<T> argument) => parsed.GetRequiredValue(argument);

    /// <summary>Whether an option was given.</summary>
    public bool Has(Option option) => parsed.GetResult(option) is { Implicit: false };

    /// <summary>Adds to what standard error, the JSON and the report warn of.</summary>
    public void Warn(params IEnumerable<string> messages) => warnings.AddRange([.. messages.Except(warnings)]);

    /// <summary>Reads a user's file as <see cref="TextFile"/> does, and keeps any output from replacing it.</summary>
    public string ReadText(string path, int limit = TextFile.DefaultLimit)
    {
        string text = TextFile.Read(path, limit);
        Files.Protect(path);
        return text;
    }

    /// <summary>Reads a user's table, and keeps any output from replacing it.</summary>
    public InputTable ReadTable(string path) => new(path, ReadText(path, InputTable.SizeLimit));

    /// <summary>The model that MODEL, --model and --set describe.</summary>
    /// <param name="forEnsembles">Whether to compile the vector kernels too, which takes longer.</param>
    public LoadedModel LoadModel(bool forEnsembles = false)
    {
        string path = Get(Shared.ModelFile);
        if (LoadedNetwork.Reads(path))
            throw new BadInputException($"{path}: this command takes one cell's model. A network file is for network, reduce and follow.");
        return LoadFile(path, forEnsembles).Choose(Get(Shared.ModelClass)).With(Get(Shared.Set) ?? []);
    }

    /// <summary>As <see cref="LoadModel"/>, but MODEL may be a network file too.</summary>
    public NamedModel LoadModelOrNetwork() =>
        LoadedNetwork.Reads(Get(Shared.ModelFile)) ? LoadedNetwork.Load(this, Get(Shared.ModelFile)) : LoadModel();

    /// <summary>An instance of a model for the analysis, with its time held if --hold-time says so.</summary>
    public IModel Held(NamedModel model) => (Get(Shared.HoldTime), model.Source.GivenDuration) switch
    {
        ({ } time, _) => model.Create().HeldAt(time),
        (_, > 0 and double length) => model.Create().MeantToRunFor(length),
        _ => model.Create(),
    };

    /// <summary>A model's cycle, for --hold-time and --tolerance. Its warnings are passed on.</summary>
    public LimitCycle FindCycle(NamedModel model)
    {
        var cycle = LimitCycle.Find(Held(model), Get(Shared.Tolerance) ?? LimitCycle.DefaultTolerance);
        Warn(cycle.Warnings);
        SetAside = (cycle.Ignored, cycle.Conserved);
        return cycle;
    }

    /// <summary>Compiles a model file, or takes it from the cache, and passes on its warnings.</summary>
    public ModelFile LoadFile(string path, bool forEnsembles = false)
    {
        ModelFile file = Compile(path, forEnsembles);
        Warn(file.Diagnostics.Select(warning => $"{warning.Place(path)}: {warning.Id}: {warning.Message}"));
        return file;
    }

    /// <summary>As <see cref="LoadFile"/>, leaving the warnings to the caller.</summary>
    public ModelFile Compile(string path, bool forEnsembles = false) =>
        ModelFile.Load(ModelSource.Of(path, ReadText(path, ModelSource.SizeLimit)), forEnsembles, cancellation);

    /// <summary>Shows on standard error how far a long task has come. Dispose of it when the task ends.</summary>
    public ProgressLine Progress(string task) => new(task, terminal);
}

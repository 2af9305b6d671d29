using ModelDsl.Stepping;

namespace ModelDsl.IO;

/// <summary>What is to take the place of a network file's own values.</summary>
public sealed record NetworkSettings
{
    /// <summary>The model's class, if its file has several.</summary>
    public string? Class { get; init; }

    /// <summary>Values for every cell. They follow the file's "set", and come before each cell's own.</summary>
    public IReadOnlyList<Setting> Set { get; init; } = [];

    /// <summary>The strength of each connection.</summary>
    public double? Strength { get; init; }

    /// <summary>The time at which to hold the cells' equations, as by <see cref="HeldTime.HeldAt"/>.</summary>
    public double? HoldTime { get; init; }
}

/// <summary>A network file, read and checked. docs/network.schema.json describes the same format.</summary>
public sealed class NetworkFile
{
    internal static readonly string[] Keys =
    [
        "$schema", "version", "description", "model", "class", .. CouplingSetting.Kinds,
        "strength", "topology", "firstCell", "cells", "set", "phases", "seed", "time", "tolerance",
    ];

    private const int Version = 1, SizeLimit = 64 << 20;

    private readonly JsonItem root;
    private readonly Dictionary<string, JsonItem> keys;
    private readonly List<string> files;
    private readonly double[]? phases;

    private NetworkFile(string path, NetworkSettings settings, CancellationToken cancellation)
    {
        files = [path];
        root = JsonItem.Parse(path, TextFile.Read(path, SizeLimit));

        // A later version may have keys that this one does not know, so its number is looked at first.
        JsonItem? version = root.Children.FirstOrDefault(item => "version".Equals(item.Key, StringComparison.OrdinalIgnoreCase));
        if (version is { Scalar: not null } && version.Count(1, int.MaxValue) > Version)
            throw version.Fault($"the file is of version {version.Scalar}, and this modeldsl reads version {Version}. "
                + "Update the tool.");
        keys = root.Members(Keys);

        JsonItem model = Required("model", "the model's file");
        FirstCell = this["firstCell"]?.Count(0, 1) ?? 0;
        Topology topology = ReadTopology();
        double? own = this["strength"]?.Number();
        double strength = settings.Strength ?? own ?? throw Missing("strength", "the strength of each connection");
        Time = this["time"]?.Number(double.Epsilon);
        Tolerance = this["tolerance"]?.Number(StepControl.TightestTolerance, StepControl.LoosestTolerance);
        phases = ReadPhases(topology.Cells);

        var file = ModelFile.Load(Beside(model, ""), forEnsembles: false, cancellation);
        NamedModel loaded = file.Choose(settings.Class ?? this["class"]?.Text(), "\"class\"");
        loaded = loaded.With([.. Settings(loaded, this["set"]), .. settings.Set]);
        Model = settings.HoldTime is { } time ? loaded.HeldAt(time) : loaded;
        Warnings = [.. file.Warnings];
        Network = Join(ReadCoupling(), topology, strength, cancellation);
    }

    /// <summary>The network.</summary>
    public Network Network { get; }

    /// <summary>The cells' model, with the values that they share.</summary>
    public NamedModel Model { get; }

    /// <summary>The number by which the file knows the first cell: 0 or 1.</summary>
    public int FirstCell { get; }

    /// <summary>How long the file asks to be run, if it says.</summary>
    public double? Time { get; }

    /// <summary>The file's tolerance, if it has one.</summary>
    public double? Tolerance { get; }

    /// <summary>The file itself, and the others that it names.</summary>
    public IReadOnlyList<string> Files => files;

    /// <summary>The warnings of the model's file.</summary>
    public IReadOnlyList<string> Warnings { get; }

    private JsonItem? this[string key] => keys.GetValueOrDefault(key);

    /// <summary>Reads a file, and compiles its model.</summary>
    /// <exception cref="BadInputException">It, its model or its table of connections is malformed.</exception>
    public static NetworkFile Read(string path, NetworkSettings? settings = null, CancellationToken cancellation = default) =>
        new(path, settings ?? new(), cancellation);

    /// <summary>As <see cref="Network.AsModel"/>, with values that can be set by name, such as <c>strength</c> and <c>I[0]</c>.</summary>
    public NamedModel AsModel()
    {
        var cell = Cell.Of(Network.AsModel());
        cell.Choice = ((IHeldModel)Model).Choice;
        return new NamedModel(cell, files[0], Model.Comparer, null);
    }

    /// <summary>As <see cref="NetworkComparison.Of"/>, with the file's time and tolerance unless others are given.</summary>
    /// <exception cref="BadInputException">Neither the file nor the caller gives a time.</exception>
    public NetworkComparison Run(
        NetworkPart part = NetworkPart.Both, double? time = null, double? tolerance = null,
        IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        NetworkComparison.Of(Network, time ?? Time ?? throw Missing("time", "how long to run"),
            part, tolerance ?? Tolerance, progress, cancellation);

    /// <summary>The names are the model's, in any case that leaves no doubt.</summary>
    private static IEnumerable<Setting> Settings(NamedModel model, JsonItem? overrides)
    {
        HashSet<string> seen = [];
        if (overrides is { IsObject: false })
            throw overrides.Expected("an object of names and values");
        foreach (JsonItem item in overrides?.Children ?? [])
        {
            string name = item.Key!.Trim();
            if (model.Names.Where(known => known.Equals(name, StringComparison.OrdinalIgnoreCase)).ToArray() is [var only])
                name = only;
            yield return seen.Add(name)
                ? new Setting(name, item.Scalar ?? throw item.Expected("a number")) { Place = item.Place }
                : throw item.Fault("this name is given twice; keep one.");
        }
    }

    private JsonItem Required(string key, string meaning) => this[key] ?? throw Missing(key, meaning);

    private BadInputException Missing(string key, string meaning) => root.Fault($"the key '{key}' is missing; it gives {meaning}.");

    /// <summary>A file's path from the network file's folder. A name written on Windows works elsewhere too.</summary>
    private string Beside(JsonItem name, string hint)
    {
        string folder = Path.GetDirectoryName(files[0]) ?? "";
        string[] candidates = [Path.Combine(folder, name.Text()), Path.Combine(folder, name.Text().Replace('\\', '/'))];
        files.Add(Array.Find(candidates, File.Exists) ?? throw name.Fault($"{hint}there is no file {candidates[0]}."));
        return files[^1];
    }

    private Topology ReadTopology()
    {
        int? cells = this["cells"] switch
        {
            null => null,
            { IsList: true, Children.Count: > 0 and <= Topology.MostCells } list => list.Children.Count,
            { IsList: true } list =>
                throw list.Fault($"the list has {list.Children.Count} cells; a network has from 1 to {Topology.MostCells}."),
            { IsObject: true } other => throw other.Expected("a count, or a list with an object for each cell"),
            var count => count.Count(1, Topology.MostCells),
        };
        int Cells() => cells ?? Required("cells", "their count, or a list with an object for each").Count(1, 1);

        JsonItem? topology = this["topology"];
        if (topology is { IsList: true })
            return new EdgeList(cells, FirstCell).FromList(topology);
        return (topology?.Text().ToLowerInvariant() ?? "all-to-all") switch
        {
            "all-to-all" => Topology.AllToAll(Cells()),
            "ring" => Topology.Ring(Cells()),
            "chain" => Topology.Chain(Cells()),
            _ => new EdgeList(cells, FirstCell)
                .FromTable(InputTable.Read(Beside(topology!, "it is none of all-to-all, ring and chain, and "))),
        };
    }

    private double[]? ReadPhases(int cells)
    {
        var random = new Random(this["seed"]?.Count(0, int.MaxValue) ?? 1);
        return this["phases"] switch
        {
            null => null,
            { IsList: true } list => list.Children.Count == cells
                ? [.. list.Children.Select(phase => phase.Number())]
                : throw list.Fault($"there are {list.Children.Count} phases for {Words.Count(cells, "cell")}."),
            var word => word.Scalar?.ToLowerInvariant() switch
            {
                "random" => [.. Enumerable.Range(0, cells).Select(_ => random.NextDouble())],
                "splay" => [.. Enumerable.Range(0, cells).Select(cell => (double)cell / cells)],
                _ => throw word.Expected("a list of phases, \"random\" or \"splay\""),
            },
        };
    }

    private CouplingRule ReadCoupling()
    {
        string[] given = Array.FindAll(CouplingSetting.Kinds, keys.ContainsKey);
        if (given.Length > 1)
            throw keys[given[1]].Fault($"{Words.List(given)} each name a coupling; give one.");
        if (given is not [var kind])
        {
            throw root.Fault($"a coupling is missing. Give one of the keys {Words.List(CouplingSetting.Kinds)}; "
                + $"the model's own couplings are: {Words.Some(Model.Couplings)}.");
        }

        JsonItem item = keys[kind];
        string value = item.IsList ? string.Join(',', item.Children.Select(part => part.Scalar)) : item.Text();
        return new CouplingSetting(kind, value) { Place = item.Place }.For(Model);
    }

    private Network Join(CouplingRule coupling, Topology topology, double strength, CancellationToken cancellation)
    {
        NamedModel[] cells = this["cells"] is { IsList: true } list
            ? [.. list.Children.Select(overrides => Create(overrides, cancellation))]
            : [.. Enumerable.Repeat(Model, topology.Cells)];

        // The shared settings stand for all cells unless they lie outside the cells' own range.
        double[][] parameters = [.. cells.Distinct().Select(cell => Cell.Of(cell).Parameters.ToArray())];
        bool isTypical = Model.Parameters.Select(name => Model[name]).Index().All(shared =>
            parameters.Any(own => own[shared.Index] <= shared.Item) && parameters.Any(own => own[shared.Index] >= shared.Item));
        var network = new Network(cells, coupling, topology, strength, isTypical ? Model : null);
        return phases is null ? network : network.StartedAt(phases);
    }

    private NamedModel Create(JsonItem overrides, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Setting[] settings = [.. Settings(Model, overrides)];
        return phases is not null && Array.Find(settings, setting => Model.States.Contains(setting.Name)) is { } start
            ? throw new BadInputException($"{start.Place}: 'phases' also gives this cell's start; keep one.")
            : Model.With(settings);
    }
}

using ModelDsl.Analysis;
using ModelDsl.Stepping;

namespace ModelDsl.Cli.Networks;

/// <summary>A network file, read and checked. docs/network.schema.json describes the same format.</summary>
internal sealed class NetworkFile
{
    public const int Version = 1, SizeLimit = 64 << 20;

    public static readonly string[] CouplingKeys = ["coupling", "diffusive", "kick", "synapse"];

    public static readonly string[] Keys =
        ["$schema", "version", "description", "model", "class", .. CouplingKeys, "strength", "topology", "firstCell", "cells", "set", "phases", "seed", "time", "tolerance"];

    private readonly Invocation call;
    private readonly JsonItem root;
    private readonly Dictionary<string, JsonItem> keys;

    /// <param name="call">Its --model and --tolerance win over the file's.</param>
    /// <param name="path">The file.</param>
    /// <param name="strength">In place of the file's.</param>
    /// <param name="time">In place of the file's.</param>
    /// <param name="settings">For every cell, after the file's own "set".</param>
    public NetworkFile(Invocation call, string path, double? strength, double? time, Setting[] settings)
    {
        (this.call, Path) = (call, path);
        root = JsonItem.Parse(path, call.ReadText(path, SizeLimit));

        // A later version may have keys that this one does not know, so its number is looked at first.
        if (root.Children.FirstOrDefault(item => "version".Equals(item.Key, StringComparison.OrdinalIgnoreCase)) is { Scalar: not null } version && version.Count(1, int.MaxValue) > Version)
            throw version.Fault($"the file is of version {version.Scalar}, and this modeldsl reads version {Version}. Update the tool.");
        keys = root.Members(Keys);

        JsonItem model = Required("model", "the model's file");
        FirstCell = this["firstCell"]?.Count(0, 1) ?? 0;
        Topology = ReadTopology();
        Strength = new[] { strength, this["strength"]?.Number() }.FirstOrDefault(value => value is not null) ?? Required("strength", "the strength of each connection").Number();
        Time = new[] { time, this["time"]?.Number(double.Epsilon) }.FirstOrDefault(value => value is not null) ?? Required("time", "how long to run").Number();
        Tolerance = call.Get(Shared.Tolerance) ?? this["tolerance"]?.Number(StepControl.TightestTolerance, StepControl.LoosestTolerance);
        Phases = ReadPhases();

        LoadedModel loaded = call.LoadFile(Beside(model, "")).Choose(call.Get(Shared.ModelClass) ?? this["class"]?.Text(), "\"class\"");
        Model = loaded.With(Settings(loaded, this["set"])).With(settings);
        Network = Join(ReadCoupling());
    }

    public string Path { get; }

    /// <summary>The model with the shared settings.</summary>
    public LoadedModel Model { get; }

    public Network Network { get; }

    public Topology Topology { get; }

    public bool IsRing { get; private set; }

    public int FirstCell { get; }

    public double Strength { get; }

    public double Time { get; }

    public double? Tolerance { get; }

    private double[]? Phases { get; }

    private JsonItem? this[string key] => keys.GetValueOrDefault(key);

    /// <summary>The names are the model's, in any case that leaves no doubt.</summary>
    private static IEnumerable<Setting> Settings(LoadedModel model, JsonItem? overrides)
    {
        HashSet<string> seen = [];
        foreach (JsonItem item in overrides is null ? [] : overrides.IsObject ? overrides.Children : throw overrides.Expected("an object of names and values"))
        {
            string name = item.Key!.Trim();
            if (!model.Members.Names.Contains(name) && model.Members.Names.Where(known => known.Equals(name, StringComparison.OrdinalIgnoreCase)).ToArray() is [var only])
                name = only;
            yield return seen.Add(name)
                ? new Setting(name, item.Scalar ?? throw item.Expected("a number")) { Place = item.Place }
                : throw item.Fault("this name is given twice; keep one.");
        }
    }

    private JsonItem Required(string key, string meaning) => this[key] ?? throw root.Fault($"the key '{key}' is missing; it gives {meaning}.");

    /// <summary>A file's path from the network file's folder. A name written on Windows works elsewhere too.</summary>
    private string Beside(JsonItem name, string hint)
    {
        string folder = System.IO.Path.GetDirectoryName(Path) ?? "";
        string[] candidates = [System.IO.Path.Combine(folder, name.Text()), System.IO.Path.Combine(folder, name.Text().Replace('\\', '/'))];
        return Array.Find(candidates, File.Exists) ?? throw name.Fault($"{hint}there is no file {candidates[0]}.");
    }

    private Topology ReadTopology()
    {
        int? cells = this["cells"] switch
        {
            null => null,
            { IsList: true, Children.Count: > 0 and <= Topology.MostCells } list => list.Children.Count,
            { IsList: true } list => throw list.Fault($"the list has {list.Children.Count} cells; a network has from 1 to {Topology.MostCells}."),
            { IsObject: true } other => throw other.Expected("a count, or a list with an object for each cell"),
            var count => count.Count(1, Topology.MostCells),
        };
        int Cells() => cells ?? Required("cells", "their count, or a list with an object for each").Count(1, 1);

        JsonItem? topology = this["topology"];
        if (topology is { IsList: true })
            return new EdgeList(cells, FirstCell).FromList(topology);
        string name = topology?.Text().ToLowerInvariant() ?? "all-to-all";
        IsRing = name == "ring";
        return name switch
        {
            "all-to-all" => Topology.AllToAll(Cells()),
            "ring" => Topology.Ring(Cells()),
            "chain" => Topology.Chain(Cells()),
            _ => new EdgeList(cells, FirstCell).FromTable(call.ReadTable(Beside(topology!, "it is none of all-to-all, ring and chain, and "))),
        };
    }

    private double[]? ReadPhases()
    {
        var random = new Random(this["seed"]?.Count(0, int.MaxValue) ?? 1);
        return this["phases"] switch
        {
            null => null,
            { IsList: true } list => list.Children.Count == Topology.Cells
                ? [.. list.Children.Select(phase => phase.Number())]
                : throw list.Fault($"there are {list.Children.Count} phases for {Words.Count(Topology.Cells, "cell")}."),
            var word => word.Scalar?.ToLowerInvariant() switch
            {
                "random" => [.. Enumerable.Range(0, Topology.Cells).Select(_ => random.NextDouble())],
                "splay" => [.. Enumerable.Range(0, Topology.Cells).Select(cell => (double)cell / Topology.Cells)],
                _ => throw word.Expected("a list of phases, \"random\" or \"splay\""),
            },
        };
    }

    private CouplingRule ReadCoupling() => Array.FindAll(CouplingKeys, keys.ContainsKey) switch
    {
        [] => throw root.Fault($"a coupling is missing. Give one of the keys {Words.List(CouplingKeys)}; the model's own couplings are: {Words.Some(Model.Couplings)}."),
        [var key] => CouplingOptions.Rule(Model, key, keys[key].IsList ? string.Join(',', keys[key].Children.Select(part => part.Scalar)) : keys[key].Text(), keys[key].Place),
        var several => throw keys[several[1]].Fault($"{Words.List(several)} each name a coupling; give one."),
    };

    private Network Join(CouplingRule coupling)
    {
        IModel shared = call.Held(Model);
        IModel[] cells = this["cells"] is { IsList: true } list ? [.. list.Children.Select(Create)] : [.. Enumerable.Repeat(shared, Topology.Cells)];

        // The shared settings stand for all cells unless they lie outside the cells' own range.
        double[][] parameters = [.. cells.Distinct().Select(cell => Cell.Of(cell).Parameters.ToArray())];
        bool isTypical = Model.ParameterValues().Index().All(parameter =>
            parameters.Any(own => own[parameter.Index] <= parameter.Item) && parameters.Any(own => own[parameter.Index] >= parameter.Item));
        var network = new Network(cells, coupling, Topology, Strength, isTypical ? shared : null);
        return Phases is null ? network : network.StartedAt(Phases);
    }

    private IModel Create(JsonItem overrides)
    {
        call.Cancellation.ThrowIfCancellationRequested();
        Setting[] settings = [.. Settings(Model, overrides)];
        return Phases is not null && Array.Find(settings, setting => Model.States.Contains(setting.Name)) is { } start
            ? throw new BadInputException($"{start.Place}: 'phases' also gives this cell's start; keep one.")
            : call.Held(Model.With(settings));
    }
}

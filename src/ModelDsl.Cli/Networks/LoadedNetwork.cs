using ModelDsl.Analysis;
using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Cli.Networks;

/// <summary>A network file as one model, for the commands that find and follow cycles.</summary>
internal sealed class LoadedNetwork(ModelSource source, string name, Cell start) : NamedModel(source)
{
    public override ModelLayout Layout => start.Layout;

    public override string Name => name;

    public static bool Reads(string path) => path.EndsWith(".json", StringComparison.OrdinalIgnoreCase);

    /// <summary>Reads a file. --set changes the strength, one cell's value as in I[0], or every cell's.</summary>
    public static NamedModel Load(Invocation call, string path)
    {
        ILookup<bool, Setting> isOwn = (call.Get(Shared.Set) ?? []).ToLookup(setting => setting.Name is "strength" or [.., ']']);

        // No run is made, so the file need give no time.
        var file = new NetworkFile(call, path, strength: null, time: 1, [.. isOwn[false]]);
        string name = $"The network of {file.Topology.Cells} {file.Model.Name} cell{(file.Topology.Cells == 1 ? "" : "s")}";
        NamedModel network = new LoadedNetwork(new Names(path, file.Model.Source), name, Cell.Of(file.Network.AsModel()));
        foreach (Setting setting in isOwn[true])
        {
            string known = network.Find(setting.Name, [.. network.Parameters, .. network.States], "parameter or state", setting.Place);
            network = network.With(known, Numbers.TryParse(setting.Value, out double value)
                ? value
                : throw new BadInputException($"{setting.Place}: '{setting.Value}' is not a number."));
        }

        return network;
    }

    public override IModel Create() => new NetworkModel(start);

    public override LoadedNetwork With(string name, double value)
    {
        Cell changed = start.Copy();
        if (Array.IndexOf(Parameters, name) is >= 0 and int parameter)
            changed.Parameters[parameter] = value;
        else
            changed.States[Array.IndexOf(States, name)] = value;
        return new LoadedNetwork(Source, Name, changed);
    }

    /// <summary>The cells' file names the members, and each keeps its cell's number.</summary>
    private sealed class Names(string path, ModelSource cells) : ModelSource(path, "")
    {
        public override StringComparer NameComparer => cells.NameComparer;

        public override double? GivenDuration => cells.GivenDuration;

        public override string NameOf(string member) =>
            member.LastIndexOf('[') is > 0 and int number ? cells.NameOf(member[..number]) + member[number..] : member;
    }
}

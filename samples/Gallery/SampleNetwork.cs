using System.Text.Json;
using ModelDsl;

namespace Gallery;

/// <summary>A file of samples/Networks, as far as the gallery needs to read it.</summary>
internal sealed record SampleNetwork(string Coupling, double Strength, string Topology, double Time, Dictionary<string, double> Set, Dictionary<string, double>[] Cells)
{
    public static SampleNetwork Read(string name) => JsonSerializer.Deserialize<SampleNetwork>(File.ReadAllText(PathOf(name + ".json")), JsonSerializerOptions.Web)!;

    /// <summary>The network, with some of the values that its cells share changed.</summary>
    public Network Of<TModel>(params (string Name, double Value)[] changes)
        where TModel : IModel, new()
    {
        IModel Cell(Dictionary<string, double> own)
        {
            IModel cell = new TModel();
            foreach ((string name, double value) in Set.Concat(changes.ToDictionary()).Concat(own))
                typeof(TModel).GetField(name)!.SetValue(cell, value);
            return cell;
        }

        return new Network(Cells.Select(Cell), CouplingRule.Named(Coupling), Connections(), Strength, typical: Cell([]));
    }

    private static string PathOf(string file) => Path.Combine(AppContext.BaseDirectory, "Networks", file);

    private Topology Connections() => Topology == "all-to-all"
        ? ModelDsl.Analysis.Topology.AllToAll(Cells.Length)
        : ModelDsl.Analysis.Topology.Of(Cells.Length, File.ReadLines(PathOf(Topology)).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), double.Parse))
            .Select(row => new Connection((int)row[0], (int)row[1], row[2])));
}

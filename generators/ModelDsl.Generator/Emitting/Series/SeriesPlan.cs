using ModelDsl.Generator.Description;
using ModelDsl.Generator.Emitting.Text;
using ModelDsl.Generator.Expressions;
using ModelDsl.Generator.Symbolic;

namespace ModelDsl.Generator.Emitting.Series;

/// <summary>Where the Taylor kernels keep each number. It is the same for every width of vector.</summary>
internal sealed class SeriesPlan
{
    /// <summary>A looped expansion is cut into methods of about this many terms.</summary>
    private const int PartSize = 120;

    /// <summary>Past this many terms each width adds much to a build, and the widest gains little, as its table outgrows the cache.</summary>
    private const int LargeModel = 400;

    /// <summary>The runtime allows a struct 65,535 fields.</summary>
    private const int MostFields = 60_000;

    private readonly ConstantTable constants;
    private readonly Dictionary<Node, string> seedFields = [];
    private readonly Dictionary<Row, string> rowNames = [];
    private readonly Names seedNames = new(), constantNames = new();

    public SeriesPlan(HybridSystem model)
    {
        Graph graph = model.Graph;
        constants = model.Constants;
        System = new SeriesSystem(graph, [.. model.Rates, .. model.Coordinates.Skip(model.StateCount).Select(_ => graph.One)], model.Guards);
        string[] labels = [.. model.Coordinates, .. model.GuardNames];
        for (int j = 0; j < model.Guards.Length; j++)
            labels[System.GuardRows[j]] = model.GuardNames[j];
        Recurrence = RecurrenceBuilder.Build(graph, System, labels);

        var names = new Names();
        foreach (Row row in Recurrence.Rows)
            rowNames[row] = names.Take(row.Label, "u");
        Parts = Split([.. Recurrence.Inner, .. Recurrence.Controlled]);
        var kept = new HashSet<Row>(Parts.SelectMany(part => part.SelectMany(row => row.Terms)
            .SelectMany(term => term.Partner is not null ? [term.Row, term.Partner] : part.Contains(term.Row) ? Array.Empty<Row>() : [term.Row])));
        Table = [.. Recurrence.Controlled, .. Recurrence.Flat, .. Recurrence.Inner.Where(kept.Contains)];

        for (int i = 0; i < System.Rates.Length; i++)
            AddSeed(System.Rates[i], "rate_" + labels[i]);
        AddSeed(System.Pace, "pace");
        AddSeed(System.Clearance, "clearance");
        foreach (Node factor in Factors.Where(factor => factor.Varies && factor.Op != Op.State && !seedFields.ContainsKey(factor)))
            AddSeed(factor, factor.Label);

        // The point kernels are written later, and hoist after these.
        foreach (Node node in Traversal.PostOrder([.. Seeds.Select(seed => seed.Value), .. System.Guards, .. Factors], node => !node.Varies))
            _ = node.Varies ? null : Place(node);
        if (Math.Max(Table.Count, Math.Max(Seeds.Count, ConstantFields.Count)) > MostFields)
            throw new LimitException($"more than {MostFields} series or factors in its Taylor step");
    }

    public SeriesSystem System { get; }

    public Recurrence Recurrence { get; }

    /// <summary>The rows that are stored: those of a point, then those that a later order or another part reads.</summary>
    public List<Row> Table { get; }

    /// <summary>The inner and controlled rows in the order of evaluation, a method's worth at a time.</summary>
    public List<Row[]> Parts { get; }

    /// <summary>The fields of a seed, and their values.</summary>
    public List<Output> Seeds { get; } = [];

    public List<string> ConstantFields { get; } = [];

    /// <summary>All that the orders above 0 take from order 0.</summary>
    public IEnumerable<Node> Factors => Recurrence.Rows.SelectMany(row =>
        (IEnumerable<Node>)[.. row.Form.Factors, .. row.Otherwise?.Factors ?? [], .. row.Condition is null ? Array.Empty<Node>() : [row.Condition]]).Where(node => !node.IsConstant).Distinct();

    public static List<Row[]> Split(IEnumerable<Row> rows)
    {
        int size = 0;
        return [.. rows.Select(row => (Row: row, Part: (size += 1 + row.Terms.Count()) / PartSize)).GroupBy(item => item.Part, item => item.Row).Select(part => part.ToArray())];
    }

    /// <summary>The widths to write, in bits; 64 is a double.</summary>
    public int[] Widths(Target target) => !target.HasLanes ? [64] : Recurrence.LinearCost > LargeModel ? [64, 256] : [64, 128, 256, 512];

    public string NameOf(Row row) => rowNames[row];

    /// <summary>Where order 0 reads a node; null if it computes it.</summary>
    public string? Place(Node node)
    {
        if (node.IsConstant || (node.Varies && node.Op != Op.State))
            return null;
        if (node.Op == Op.State)
            return "point." + NameOf(Recurrence.Controlled[node.Index]);

        int slot = constants.SlotOf(node);
        while (ConstantFields.Count <= slot)
            ConstantFields.Add(constantNames.Take(constants.Labels[ConstantFields.Count], "c"));
        return "constants." + ConstantFields[slot];
    }

    /// <summary>Where the higher orders read a factor.</summary>
    public string PlaceOfFactor(Node factor) => Place(factor) ?? "seed." + seedFields[factor];

    private void AddSeed(Node value, string? label)
    {
        string name = seedFields[value] = seedNames.Take(label, "f");
        Seeds.Add(new Output(name, value));
    }
}

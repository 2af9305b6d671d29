namespace ModelDsl.IO;

/// <summary>Reads the connections of a network file, from its own list or from a table.</summary>
/// <param name="cells">How many cells there are, if the file says.</param>
/// <param name="first">The number of the first cell.</param>
internal sealed class EdgeList(int? cells, int first)
{
    private static readonly string[][] Headings = [["from", "source", "sender", "pre"],
        ["to", "target", "receiver", "post"], ["weight", "w", "strength"]];

    public Topology FromList(JsonItem list) => Build(list.Children.Select(item =>
    {
        JsonItem?[] parts = item.IsObject && item.Members("from", "to", "weight") is var members
            ? [members.GetValueOrDefault("from"), members.GetValueOrDefault("to"), members.GetValueOrDefault("weight")]
            : item.Children.Count is 2 or 3 ? [.. item.Children, null] : throw item.Fault("a connection is [from, to] "
                + "or [from, to, weight], or an object with those keys.");
        return parts is [{ } from, { } to, var weight, ..]
            ? new Connection(Cell(from.Number(), from.Fault), Cell(to.Number(), to.Fault), weight?.Number() ?? 1)
            : throw item.Fault("a connection needs both 'from' and 'to'.");
    }));

    public Topology FromTable(InputTable table)
    {
        (int from, int to, int? weight) = Columns(table);
        table.RequireEvenRows();
        return Build(Enumerable.Range(0, table.Count).Select(row =>
        {
            int End(int column) => Cell(table.Number(row, column), cause => table.Fault(row, $"in {table.Describe(column)}, {cause}"));
            return new Connection(End(from), End(to), weight is { } column ? table.Number(row, column) : 1);
        }));
    }

    /// <summary>Columns go by their headings if they have the usual ones, and otherwise by their order.</summary>
    private static (int From, int To, int? Weight) Columns(InputTable table)
    {
        int?[] named = Array.ConvertAll(Headings, names => table.Column(names));
        if (named is [int from, int to, var weight])
        {
            // A weight under an unknown heading must not be dropped in silence.
            int[] others = [.. Enumerable.Range(0, table.Width)
                .Where(column =>
                    column != from && column != to && table.Heading(column).Length > 0 && CellText.IsNumber(table.Text(0, column)))];
            if (weight is not null || others.Length == 0)
                return (from, to, weight);
            throw table.Fault(0, $"{table.Describe(others[0])} holds numbers, and no column is headed 'weight'. "
                + "Head the weights so, or remove the column.");
        }

        return table.Width is 2 or 3 && named[0] is null or 0 && named[1] is null or 1 && named[2] is null or 2
            ? (0, 1, table.Width == 3 ? 2 : null)
            : throw table.Fault(0, $"the table has {Words.Count(table.Width, "column")}. It needs from, to and perhaps weight, "
                + "in that order or under those headings.");
    }

    private int Cell(double number, Func<string, BadInputException> fault)
    {
        int count = cells ?? Topology.MostCells;
        if (double.IsInteger(number) && number >= first && number < first + count)
            return (int)number - first;
        throw fault($"cell {Words.Number(number)} is out of range: the cells are numbered {first} to {first + count - 1}."
            + (first == 0 && number == count ? " If yours are numbered from 1, add \"firstCell\": 1." : ""));
    }

    private Topology Build(IEnumerable<Connection> connections)
    {
        Connection[] all = [.. connections];
        return Topology.Of(cells ?? 1 + all.Select(connection => Math.Max(connection.From, connection.To)).DefaultIfEmpty().Max(), all);
    }
}

using System.Globalization;

namespace ModelDsl.Analysis;

/// <summary>One cell's action on another, or on itself. Cells are numbered from 0.</summary>
/// <param name="From">The sender.</param>
/// <param name="To">The receiver.</param>
/// <param name="Weight">The factor on the network's strength.</param>
public readonly record struct Connection(int From, int To, double Weight = 1);

/// <summary>Who acts on whom in a network: a weighted, directed graph. It never changes.</summary>
public sealed class Topology
{
    /// <summary>The most cells in a network.</summary>
    public const int MostCells = 1_000_000;

    /// <summary>The most connections that can be listed. Those of <see cref="AllToAll"/> are not listed.</summary>
    public const int MostConnections = 20_000_000;

    /// <summary>Where each sender's connections begin; null for all-to-all.</summary>
    private readonly int[]? firsts;
    private readonly int[] targets;
    private readonly double[] weights;

    private Topology(int cells, int[]? firsts, int[] targets, double[] weights) => (Cells, this.firsts, this.targets, this.weights) = (cells, firsts, targets, weights);

    /// <summary>How many cells there are.</summary>
    public int Cells { get; }

    /// <summary>How many connections there are.</summary>
    public long ConnectionCount => firsts is null ? (long)Cells * (Cells - 1) : targets.Length;

    /// <summary>The connections, by rising sender.</summary>
    public IEnumerable<Connection> Connections => Enumerable.Range(0, Cells)
        .SelectMany(from => Enumerable.Range(0, Fan(from)).Select(k => Outgoing(from, k)));

    internal bool IsAllToAll => firsts is null;

    internal bool IsRing { get; private set; }

    /// <summary>Every cell acts on every other with weight 1, and none on itself.</summary>
    public static Topology AllToAll(int cells) => new(Admit(cells), null, [], []);

    /// <summary>Each cell acts on both its neighbours with weight 1, the last and the first being neighbours. Two cells are joined once each way.</summary>
    public static Topology Ring(int cells)
    {
        Topology ring = Of(cells, Neighbours(cells, cells > 2 ? cells : cells - 1));
        ring.IsRing = true;
        return ring;
    }

    /// <summary>A ring that is cut between its last cell and its first.</summary>
    public static Topology Chain(int cells) => Of(cells, Neighbours(cells, cells - 1));

    /// <summary>Any connections. Those listed twice act twice.</summary>
    /// <exception cref="ArgumentException">A cell is out of range, a weight is not finite, or there are too many.</exception>
    public static Topology Of(int cells, IEnumerable<Connection> connections)
    {
        ArgumentNullException.ThrowIfNull(connections);
        int[] firsts = new int[Admit(cells) + 1];
        IReadOnlyList<Connection> list = connections as IReadOnlyList<Connection> ?? [.. connections.Take(MostConnections + 1)];
        if (list.Count > MostConnections)
            throw new ArgumentException(Text($"A network may list at most {MostConnections:N0} connections."), nameof(connections));
        for (int k = 0; k < list.Count; k++)
        {
            (int from, int to, double weight) = list[k];
            if ((uint)from >= cells || (uint)to >= cells)
                throw new ArgumentException(Text($"Connection {k} is from cell {from} to cell {to}, but the cells are numbered 0 to {cells - 1}."), nameof(connections));
            if (!double.IsFinite(weight))
                throw new ArgumentException(Text($"Connection {k} has weight {weight}; it must be a finite number."), nameof(connections));
            firsts[from + 1]++;
        }

        for (int i = 0; i < cells; i++)
            firsts[i + 1] += firsts[i];
        int[] next = [.. firsts], targets = new int[list.Count];
        double[] weights = new double[list.Count];
        foreach ((int from, int to, double weight) in list)
            (targets[next[from]], weights[next[from]++]) = (to, weight);
        return new(cells, firsts, targets, weights);
    }

    /// <summary>How many connections leave a cell.</summary>
    internal int Fan(int from) => firsts is null ? Cells - 1 : firsts[from + 1] - firsts[from];

    internal Connection Outgoing(int from, int k) => firsts is null
        ? new(from, k < from ? k : k + 1)
        : new(from, targets[firsts[from] + k], weights[firsts[from] + k]);

    /// <summary>A connection by its place in <see cref="Connections"/>.</summary>
    internal Connection Numbered(int number)
    {
        if (firsts is null)
            return Outgoing(number / (Cells - 1), number % (Cells - 1));
        int from = PeriodicCurve.Locate(firsts, number);
        return Outgoing(from, number - firsts[from]);
    }

    private static int Admit(int cells) => cells is >= 1 and <= MostCells
        ? cells
        : throw new ArgumentOutOfRangeException(nameof(cells), cells, Text($"A network has from 1 to {MostCells:N0} cells."));

    private static IEnumerable<Connection> Neighbours(int cells, int links)
    {
        for (int i = 0; i < links; i++)
        {
            yield return new(i, (i + 1) % cells);
            yield return new((i + 1) % cells, i);
        }
    }

    private static string Text(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);
}

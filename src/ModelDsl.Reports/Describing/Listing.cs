namespace ModelDsl.Reports;

/// <summary>A list of results with each field stated once, for the JSON, the page's table and the summary's.</summary>
internal sealed class Listing<T>(IEnumerable<T> source)
{
    private readonly T[] items = [.. source];
    private readonly List<(string Key, Func<T, object?> Read)> keys = [];
    private readonly List<(string Heading, Func<T, object?> Read)> columns = [];
    private readonly List<(string Heading, Func<T, string> Read)> texts = [];

    public bool IsEmpty => items.Length == 0;

    /// <summary>The JSON: an object for each item.</summary>
    public IEnumerable<OrderedDictionary<string, object?>> Objects =>
        items.Select(item => Json.Named(keys.Select(at => at.Key), keys.Select(at => at.Read(item))));

    /// <summary>A field of the JSON alone.</summary>
    public Listing<T> Key(string key, Func<T, object?> read)
    {
        keys.Add((key, read));
        return this;
    }

    /// <summary>A column of the page's table, and a field of the JSON too if it has a key.</summary>
    public Listing<T> Column(string heading, Func<T, object?> read, string? key = null)
    {
        columns.Add((heading, item => read(item) switch { Enum kind => Words.Hyphenated(kind), var value => value }));
        return key is null ? this : Key(key, read);
    }

    /// <summary>A column of the summary alone.</summary>
    public Listing<T> Text(string heading, Func<T, string> read)
    {
        texts.Add((heading, read));
        return this;
    }

    /// <summary>A number in all three, under one name unless a key is given.</summary>
    public Listing<T> Number(string name, Func<T, double?> read, string? key = null, int digits = 10) =>
        Column(name, item => read(item), key ?? name).Text(name, item => read(item) is { } value ? Words.Number(value, digits) : "-");

    public Listing<T> Phase(Func<T, double> read) =>
        Column("phase", item => read(item), "phase").Text("phase", item => Words.Phase(read(item)));

    /// <summary>The field "stable" in all three; a word of its own in the summary, if one is given.</summary>
    public Listing<T> Stability(Func<T, bool> read, Func<T, string?>? word = null) =>
        Column("stable", item => read(item), "stable").Text("stability", item => word?.Invoke(item) ?? Words.Stability(read(item)));

    public Listing<T> Kind(Func<T, BifurcationKind> read) =>
        Column("kind", item => read(item), "kind").Text("kind", item => BranchDescription.Label(read(item)));

    /// <summary>The same fields of some of the items, or of others.</summary>
    public Listing<T> Of(IEnumerable<T> others)
    {
        var listing = new Listing<T>(others);
        listing.keys.AddRange(keys);
        listing.columns.AddRange(columns);
        listing.texts.AddRange(texts);
        return listing;
    }

    public Table ToTable(string name, string title)
    {
        var table = new Table(name, title, columns.Select(column => column.Heading));
        foreach (T item in items)
            table.Row([.. columns.Select(column => column.Read(item))]);
        return table;
    }

    /// <summary>Shows the table on a page. An empty one goes only to the CSV files.</summary>
    public Report AddTo(Report report, string name, string title) =>
        IsEmpty ? report.AddData(ToTable(name, title)) : report.Add(ToTable(name, title));

    /// <summary>The summary's table, headings first.</summary>
    public List<string[]> Lines() =>
        [[.. texts.Select(text => text.Heading)], .. items.Select(item => texts.Select(text => text.Read(item)).ToArray())];
}

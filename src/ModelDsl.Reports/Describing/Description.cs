using ModelDsl.Stepping;

namespace ModelDsl.Reports;

/// <summary>A result, described once, as JSON, as a summary for a person and as a page of figures.</summary>
/// <remarks>Each result of the analysis has a <c>Describe</c> method that gives one. The tool prints nothing else.</remarks>
public sealed class Description
{
    private readonly OrderedDictionary<string, object?> keys = new() { ["status"] = "ok" };
    private readonly Summary summary = new();
    private readonly List<string> sentences = [];
    private readonly List<Action<Report>> sections = [];

    /// <summary>What the reader must know before trusting the result. The JSON and the page have them, each once.</summary>
    public IList<string> Warnings { get; } = [];

    /// <summary>Why there is no answer, or only part of one.</summary>
    public DynamicsException? Failure { get; private init; }

    /// <summary>The page's heading; null if there is no page.</summary>
    internal string? Title { get; set; }

    /// <summary>Sets a key of the JSON: to a number, text, an enum, a list, a dictionary or an object's public properties.</summary>
    public object? this[string key]
    {
        get => keys[key];
        set => keys[key] = value;
    }

    /// <summary>Describes the lack of an answer, by the keys <c>status</c> and <c>message</c>.</summary>
    public static Description Of(DynamicsException failure)
    {
        ArgumentNullException.ThrowIfNull(failure);
        return new Description { Failure = failure, ["status"] = failure.Status, ["message"] = failure.Message };
    }

    /// <summary>Adds a line to the summary.</summary>
    public Description Line(string text = "")
    {
        summary.Line(text);
        return this;
    }

    /// <summary>Ends the page with the model's parameters and initial state.</summary>
    /// <param name="model">The model from which the result came.</param>
    /// <param name="origin">Its file, if it has one.</param>
    public Description AddModel(IModel model, string? origin = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        var cell = Cell.Of(model);
        return Page(report =>
        {
            report.Section("Model", $"{Words.Subject(cell.Layout.Name)}{(origin is null ? "" : $", from {origin}")}.");
            if (cell.Layout.Parameters.Length > 0)
                report.Add(Values("parameters", "Parameters", "parameter", cell.Layout.Parameters, cell.Constants));
            report.Add(Values("initial-state", "Initial state", "state", cell.Layout.States, cell.Point));
        });
    }

    /// <summary>One JSON object, with the keys that the manual lists for the matching command.</summary>
    public string ToJson() => Json.Of(new OrderedDictionary<string, object?>(keys) { ["warnings"] = Warnings.Distinct() });

    /// <summary>The summary: a screen of sentences, facts and small tables.</summary>
    public override string ToString() => summary.ToString();

    /// <summary>Draws the page; null if the result has nothing to draw.</summary>
    public Report? ToReport()
    {
        if (Title is null)
            return null;
        var report = new Report(Words.Subject(Title), string.Join(' ', sentences));
        sections.ForEach(add => add(report));
        foreach (string warning in Warnings.Distinct())
            report.Warnings.Add(warning);
        return report;
    }

    /// <summary>Adds a sentence of the answer, to the summary and under the page's heading.</summary>
    internal Description Say(string sentence) => Headline(sentence).Line(sentence);

    internal Description Headline(string sentence)
    {
        sentences.Add(sentence);
        return this;
    }

    internal Description Fact(string label, string value)
    {
        summary.Fact(label, value);
        return this;
    }

    /// <summary>Shows a list in the summary, unless it is empty.</summary>
    internal Description Show<T>(Listing<T> listing)
    {
        if (!listing.IsEmpty)
            summary.Table(listing.Lines());
        return this;
    }

    internal Description Warn(params IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
            Warnings.Add(warning);
        return this;
    }

    /// <summary>Adds to the page, which is drawn only if it is asked for.</summary>
    internal Description Page(Action<Report> add)
    {
        sections.Add(add);
        return this;
    }

    /// <summary>Gives a cycle's warnings, and what was set aside to find it.</summary>
    internal Description Note(LimitCycle cycle)
    {
        (this["ignored"], this["conserved"]) = (cycle.Ignored, cycle.Conserved);
        return Warn(cycle.Warnings);
    }

    private static Table Values(string name, string title, string heading, string[] names, double[] values) =>
        new Listing<(string Name, double Value)>(names.Zip(values))
            .Column(heading, at => at.Name).Column("value", at => at.Value).ToTable(name, title);
}

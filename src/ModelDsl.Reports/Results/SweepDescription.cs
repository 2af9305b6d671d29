namespace ModelDsl.Reports;

/// <summary>Describes a sweep, as <c>sweep</c> does.</summary>
public static class SweepDescription
{
    /// <summary>How many points have each status, and lines or maps of their results.</summary>
    /// <param name="sweep">The grid.</param>
    /// <param name="points">Every point in order, as <see cref="Sweep.Run"/> gives them. They are read once, and few are kept.</param>
    /// <exception cref="ArgumentException">A point is missing.</exception>
    public static Description Describe(this Sweep sweep, IEnumerable<SweepPoint> points)
    {
        var tally = new SweepTally();
        var slices = new SweepSlices(sweep, points.Select(point => tally.Count(point)));
        if (tally.Total != sweep.Count)
            throw new ArgumentException($"There are {tally.Total} points for a grid of {sweep.Count}.", nameof(points));
        return Describe(new Description(), null, sweep, tally, () => slices);
    }

    internal static Description Describe(Description description,
        string? model, Sweep sweep, SweepTally tally, Func<SweepSlices> slices)
    {
        (description["points"], description["failed"], description["missing"]) =
            (sweep.Count, tally.Failed, sweep.Count - tally.Total);
        description["statuses"] = tally.Statuses;
        if (tally.Total < sweep.Count)
            return description;

        if (tally.Failed > 0)
            description.Warn($"The numerical methods failed at {Words.Count(tally.Failed, "point")}; each one's message says why.");
        if (tally.Warned > 0)
            description.Warn($"The results at {Words.Count(tally.Warned, "point")} need care; each one's message says why.");
        string counts = Words.List(tally.Statuses.Where(status => status.Value > 0).Select(status => $"{status.Value} {status.Key}"));
        description.Title = model is null ? "Sweep" : $"Sweep of {model}";
        string axes = Words.List(sweep.Axes.Select(axis => axis.Name));
        return description.Say($"{model ?? "The model"} over {axes}, at {Words.Count(sweep.Count, "point")}: {counts}.")
            .Page(report => SweepFigures.AddTo(report, sweep, slices()))
            .Page(report => report.Section("The grid").Add(new Listing<SweepAxis>(sweep.Axes)
                .Column("varied", axis => axis.Name).Column("from", axis => axis.From).Column("to", axis => axis.To)
                .Column("count", axis => axis.Count).ToTable("grid", "The grid, which overrides the model's own values")));
    }
}

/// <summary>How many of a sweep's points have each status.</summary>
internal sealed class SweepTally
{
    private readonly int[] counts = new int[Enum.GetValues<DynamicsStatus>().Length];

    public int Total => counts.Sum();

    public int Failed => counts[(int)DynamicsStatus.Failed];

    /// <summary>How many have an answer with a warning.</summary>
    public int Warned { get; private set; }

    public OrderedDictionary<string, int> Statuses =>
        Json.Named(Enum.GetValues<DynamicsStatus>().Select(status => Words.Hyphenated(status)), counts);

    public SweepPoint Count(SweepPoint point)
    {
        counts[(int)point.Status]++;
        Warned += point is { Status: DynamicsStatus.Ok, Message.Length: > 0 } ? 1 : 0;
        return point;
    }
}

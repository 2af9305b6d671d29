namespace Gallery;

/// <summary>The gallery as Markdown.</summary>
internal static class Page
{
    public const string FigureFolder = "gallery";

    public static string Of(IReadOnlyList<(Paper Paper, Result[] Results)> chapters)
    {
        List<string> lines =
        [
            "# Gallery",
            "",
            "The main results of five papers, redrawn from the models in `samples/` through the public API. This command writes the figures and this page:",
            "",
            "```sh",
            "dotnet run --project samples/Gallery",
            "```",
            "",
            "Under each result, the computed value comes first and the paper's follows as \"printed\". The command fails if the two differ anywhere",
            "but in [the last table](#where-our-numbers-differ). Phases are fractions of a period, and a dotted line is a jump.",
            "The ranges of the axes, and any parameters that a paper's text does not give, are chosen here.",
        ];
        foreach ((Paper paper, Result[] results) in chapters)
            lines.AddRange(["", $"## {paper.Authors}", "", paper.Subject, .. results.SelectMany(Section)]);

        lines.AddRange(["", "## Where our numbers differ", "", Row(["Paper", "Result", "Printed", "Computed", "Why"]), Rule(5)]);
        lines.AddRange(
            from chapter in chapters
            from claim in chapter.Results.SelectMany(result => result.Claims)
            where !claim.Holds
            select Row([chapter.Paper.Authors, claim.Subject, claim.Printed, claim.Found, claim.Cause ?? "Unknown"]));
        return string.Join('\n', lines) + '\n';
    }

    private static IEnumerable<string> Section(Result result) =>
        ["", $"### {result.Title}", "", result.Description, .. result.Figures.Chunk(2).SelectMany(SideBySide), "", .. result.Claims.Select(claim => $"- {claim}")];

    private static IEnumerable<string> SideBySide(Figure[] figures) =>
        ["", Row(figures.Select(figure => figure.Title)), Rule(figures.Length), Row(figures.Select(figure => $"![{figure.Title}]({FigureFolder}/{figure.Name}.svg)"))];

    private static string Row(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";

    private static string Rule(int columns) => string.Concat(Enumerable.Repeat("|---", columns)) + '|';
}

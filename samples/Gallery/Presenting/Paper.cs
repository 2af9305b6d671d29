namespace Gallery;

/// <summary>A paper, with a function that computes each of its results. The key names it on the command line.</summary>
internal sealed record Paper(string Key, string Authors, string Subject, Func<Result>[] Results);

/// <summary>One result of a paper: what is drawn, and how it compares with what is printed.</summary>
internal sealed record Result(string Title, string Description, Figure[] Figures, Claim[] Claims);

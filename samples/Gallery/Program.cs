// Redraws the main results of five papers into FOLDER/gallery/, and compares each with the printed one in FOLDER/gallery.md.
using System.Diagnostics;
using Gallery;

Paper[] all = [ErmentroutParkWilson.Paper, ChartrandGoldmanLewis.Paper, DodlaWilson.Paper, Boergers.Paper, Chow.Paper];
string folder = args.FirstOrDefault("docs");
Paper[] papers = args.Length > 1 ? [.. all.Where(paper => args.Skip(1).Contains(paper.Key))] : all;
if (folder is "" or ['-', ..] || args.Skip(1).Except(all.Select(paper => paper.Key)).Any())
{
    Console.Error.WriteLine($"""
        Usage: dotnet run --project samples/Gallery [FOLDER [PAPER ...]]
        FOLDER is docs by default. A PAPER is one of {string.Join(", ", all.Select(paper => paper.Key))}; naming some leaves the page as it is.
        """);
    return args is ["--help" or "-h"] ? 0 : 2;
}

try
{
    var clock = Stopwatch.StartNew();
    string figures = Directory.CreateDirectory(Path.Combine(folder, Page.FigureFolder)).FullName;
    (Paper Paper, Result[] Results)[] chapters = await Task.WhenAll(papers.Select(async paper =>
        (paper, await Task.WhenAll(paper.Results.Select(compute => Task.Run(() => Save(compute(), figures)))))));
    if (papers == all)
        await File.WriteAllTextAsync(Path.Combine(folder, "gallery.md"), Page.Of(chapters));

    Result[] results = [.. chapters.SelectMany(chapter => chapter.Results)];
    Console.WriteLine($"Drew {results.Sum(result => result.Figures.Length)} figures into {figures} in {clock.Elapsed.TotalSeconds:F0} s.");
    Claim[] surprises = [.. results.SelectMany(result => result.Claims).Where(claim => claim.IsSurprise)];
    foreach (Claim claim in surprises)
        Console.Error.WriteLine($"Not as expected: {claim}");
    return surprises.Length == 0 ? 0 : 1;
}
catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine($"The gallery cannot be written to '{folder}': {fault.Message}");
    return 2;
}

static Result Save(Result result, string folder)
{
    foreach (Figure figure in result.Figures)
        figure.SaveSvg(Path.Combine(folder, figure.Name + ".svg"));
    Console.WriteLine($"{result.Title}\n  {string.Join("\n  ", result.Claims.AsEnumerable())}");
    return result;
}

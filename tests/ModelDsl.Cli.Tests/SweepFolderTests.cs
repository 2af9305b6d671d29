using System.Diagnostics;
using System.Globalization;
using System.Text.Json;

namespace ModelDsl.Cli.Tests;

public sealed class SweepFolderTests : IDisposable
{
    private const int Points = 60;

    private static readonly string Leaky = Modeldsl.Sample("LeakyIntegrateAndFire");
    private static readonly string[] Small = [Leaky, "--vary", $"I=0.5:3:{Points}", "--coupling", "Kick"];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_sweep_that_is_killed_again_and_again_ends_as_an_undisturbed_one()
    {
        // More points than the journals are merged by at a time.
        string[] large = [Leaky, "--vary", "I=0.5:3:5000"];
        List<int> saved = [];
        foreach (int lines in (int[])[0, 1, 2500, 5000])
        {
            using Process tool = Start("", large);
            while (!tool.HasExited && (!Directory.Exists(scratch["map"]) || SavedLines() < lines))
                Thread.Sleep(10);
            tool.Kill();
            tool.WaitForExit();
            saved.Add(SavedLines());
        }

        Assert.Contains(saved, count => count is > 0 and < 5000);
        Assert.Equal(5000, saved[^1]);
        Assert.Equal(0, Sweep(large).Number("computed"));
        AssertUndisturbed(large);
    }

    [Fact]
    public void After_the_disk_fills_the_same_command_goes_on()
    {
        // A limit on the size of files tears a line as a full disk does. The runtime's double mapping of code would break it too.
        Sweep(Small, "--share", $"1/{Points}");
        using Process tool = Start("trap '' XFSZ; ulimit -f 2; export DOTNET_EnableWriteXorExecute=0;", Small);
        Assert.Contains("The points saved so far are kept", tool.StandardError.ReadToEnd());
        tool.WaitForExit();
        Assert.Equal(2, tool.ExitCode);
        Assert.False(File.Exists(scratch["map/results.csv"]));
        Assert.InRange(Sweep(Small).Number("computed"), 1, Points - 2);
        AssertUndisturbed(Small);
    }

    [Fact]
    public void Only_torn_and_damaged_lines_are_computed_again()
    {
        Sweep(Small);
        string journal = Directory.GetFiles(scratch["map/points"]).Single();
        string[] lines = File.ReadAllLines(journal);
        (lines[20], lines[30], lines[^1]) = (lines[20].Replace("true", "false"), new string('\0', 200_000), lines[^1][..^3]);
        File.WriteAllText(journal, string.Join('\n', lines));
        File.WriteAllText(scratch["map/results.csv"], "I,status\n");
        Assert.Equal(3, Sweep(Small).Number("computed"));
        AssertUndisturbed(Small);
    }

    [Fact]
    public void Results_wait_for_every_share_and_any_number_of_workers_fills_the_gaps()
    {
        JsonElement first = Sweep(Small, "--share", "2/3", "--report", scratch["report.html"]);
        Assert.Equal((Points, 20, 40), (first.Number("points"), first.Number("computed"), first.Number("missing")));
        Assert.Equal(20, Sweep(Small, "--share", "1/2").Number("computed"));
        Assert.False(File.Exists(scratch["map/results.csv"]) || File.Exists(scratch["report.html"]));
        Assert.Equal(0, Sweep(Small, "--share", "2/2", "--threads", "5").Number("missing"));
        AssertUndisturbed(Small);
    }

    [Fact]
    public async Task Workers_may_start_at_once_even_on_one_share()
    {
        await Task.WhenAll(((string[])["1/2", "1/2", "2/2", "2/2"]).Select(share =>
            Task.Factory.StartNew(() => Sweep(Small, "--share", share), default, TaskCreationOptions.LongRunning, TaskScheduler.Default)));
        AssertUndisturbed(Small);
    }

    [Theory]
    [InlineData("its grid is I=1:2:3, and this command's is I=1:2:4", "--vary", "I=1:2:4")]
    [InlineData("its coupling is none, and this command's is --kick v", "--vary", "I=1:2:3", "--kick", "v")]
    [InlineData("its tolerance", "--vary", "I=1:2:3", "--tolerance", "1e-8")]
    [InlineData("it has v = 0, and this command has 0.5", "--vary", "I=1:2:3", "--set", "v=0.5")]
    public void A_different_sweep_is_refused_and_the_folder_untouched(string cause, params string[] options)
    {
        Sweep([Leaky, "--vary", "I=1:2:3"]);
        AssertRefused(cause, [Leaky, .. options]);
    }

    [Fact]
    public void A_model_may_move_and_change_its_line_ends_but_not_be_edited()
    {
        Sweep(Small);
        string text = File.ReadAllText(Leaky);
        Assert.Equal(0, Sweep([scratch.Write("Moved.cs", text.Replace("\n", "\r\n")), .. Small[1..]], "--set", "v=0").Number("computed"));
        AssertRefused("differs from the manifest's copy, first on line 10", [scratch.Write("Moved.cs", text.Replace("I - v;", "I - 2 * v;")), .. Small[1..]]);
    }

    [Theory]
    [InlineData("results.csv", "mine", "no manifest.json")]
    [InlineData("points", "mine", "no manifest.json")]
    [InlineData("manifest.json", """{ "name": "mine" }""", "not the manifest of a sweep")]
    [InlineData("manifest.json", """{ "format": "modeldsl-sweep", "vers""", "damaged")]
    [InlineData("manifest.json", """{ "format": "modeldsl-sweep", "version": 2 }""", "version 2")]
    public void A_file_that_is_not_this_sweeps_is_never_replaced(string name, string text, string cause)
    {
        Directory.CreateDirectory(scratch["map"]);
        scratch.Write($"map/{name}", text);
        AssertRefused(cause, Small);
    }

    [Fact]
    public void Other_files_in_the_folder_are_left_alone_and_no_report_replaces_the_results()
    {
        Directory.CreateDirectory(scratch["map"]);
        string log = scratch.Write("map/job.log", "mine");
        Sweep(Small);
        Assert.Equal("mine", File.ReadAllText(log));
        AssertRefused("would be overwritten", [.. Small, "--report", scratch["map/results.csv"]]);
    }

    /// <summary>Data/sweep-v1 is the first of two shares, as version 1 of the format stored it. It is never to be made again.</summary>
    [Fact]
    public void A_folder_of_version_1_is_resumed()
    {
        string stored = Path.Combine(Modeldsl.Repository, "tests", "ModelDsl.Cli.Tests", "Data", "sweep-v1");
        Directory.CreateDirectory(scratch["map/points"]);
        foreach (string file in Directory.GetFiles(stored, "*", SearchOption.AllDirectories))
            File.Copy(file, Path.Combine(scratch["map"], Path.GetRelativePath(stored, file)));
        string source = string.Join('\n', JsonElement.Parse(File.ReadAllText(scratch["map/manifest.json"])).Items("source").Select(line => line.GetString()));

        Assert.Equal(2, Sweep([scratch.Write("Cell.cs", source), "--vary", "I=0.5:2.9:5", "--kick", "v", "--set", "v=0.25"]).Number("computed"));
        string[][] rows = [.. File.ReadLines(scratch["map/results.csv"]).Select(line => line.Split(','))];
        Assert.Equal("I,status,period,resetsPerCycle,stable,multiplier,multiplierRe,multiplierIm,oddSlope,oddJump,beta,locked,message".Split(','), rows[0]);
        Assert.All(rows, row => Assert.Equal(rows[0].Length, row.Length));
        Assert.Equal("equilibrium", rows[1][1]);
        Assert.All(rows[2..].Select(row => (Drive: double.Parse(row[0], CultureInfo.InvariantCulture), Period: double.Parse(row[2], CultureInfo.InvariantCulture))),
            row => Assert.Equal(Math.Log(row.Drive / (row.Drive - 1)), row.Period, 1e-10));
    }

    private JsonElement Sweep(string[] sweep, params string[] more) => Modeldsl.Answer(["sweep", .. sweep, "--out", scratch["map"], .. more]);

    /// <summary>Runs the tool in a process of its own, after some lines of shell.</summary>
    private Process Start(string setup, string[] sweep) => Process.Start(new ProcessStartInfo("sh",
        ["-c", $"{setup} exec \"$@\"", "sh", Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", typeof(Tool).Assembly.Location, "sweep", .. sweep, "--out", scratch["map"]])
    {
        RedirectStandardOutput = true,
        RedirectStandardError = true,
    })!;

    private int SavedLines() =>
        Directory.Exists(scratch["map/points"]) ? Directory.GetFiles(scratch["map/points"]).Sum(journal => File.ReadAllBytes(journal).AsSpan().Count((byte)'\n')) : 0;

    private void AssertUndisturbed(string[] sweep)
    {
        Modeldsl.Answer(["sweep", .. sweep, "--out", scratch["undisturbed"], "--threads", "1"]);
        Assert.Equal(File.ReadAllText(scratch["undisturbed/results.csv"]), File.ReadAllText(scratch["map/results.csv"]));
    }

    private void AssertRefused(string cause, string[] sweep)
    {
        string[] Contents() => [.. Directory.GetFileSystemEntries(scratch["map"], "*", SearchOption.AllDirectories).Order()
            .Select(entry => $"{entry} {File.GetLastWriteTimeUtc(entry):O} {(File.Exists(entry) ? File.ReadAllText(entry) : "")}")];

        string[] before = Contents();
        Assert.Contains(cause, Modeldsl.Refusal(["sweep", .. sweep, "--out", scratch["map"]]));
        Assert.Equal(before, Contents());
    }
}

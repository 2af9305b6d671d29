using ModelDsl.IO;

namespace ModelDsl.Cli.Tests;

public sealed class CacheTests : IDisposable
{
    private static readonly CompiledFile Compiled = new([1, 2, 3], [new("A+B", 2, 3)], [new("MDL016", Severity.Warning, 4, 5, "λ")]);
    private readonly Scratch scratch = new();
    private int compilations;

    private string Folder => scratch["cache"];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Each_content_is_compiled_once()
    {
        Get("a");
        Get("a");
        Assert.Equal(1, compilations);
        Get("a ");
        Get("a", forEnsembles: true);
        Assert.Equal(3, compilations);
    }

    [Fact]
    public void A_damaged_or_misplaced_entry_is_replaced()
    {
        Get("other");
        string other = Directory.GetFiles(Folder).Single();
        Get("a");
        string entry = Directory.GetFiles(Folder).Single(path => path != other);
        byte[] sound = File.ReadAllBytes(entry);
        foreach (byte[] damaged in new byte[][] { [], sound[..10], sound[..^1], [.. sound[..^1], 0], File.ReadAllBytes(other) })
        {
            File.WriteAllBytes(entry, damaged);
            Get("a");
            Assert.Equal(sound, File.ReadAllBytes(entry));
        }
    }

    [Fact]
    public void Runs_at_once_leave_one_whole_entry()
    {
        Parallel.For(0, 64, new ParallelOptions { MaxDegreeOfParallelism = 8 }, _ => Get("a"));
        Assert.Single(Directory.GetFiles(Folder));
    }

    [Fact]
    public void A_cache_that_cannot_be_made_only_costs_compilations()
    {
        scratch.Write("cache", "a file in the way");
        Get("a");
        Get("a");
        Assert.Equal(2, compilations);
    }

    [Fact]
    public void Entries_that_others_could_have_written_are_not_run()
    {
        Get("a");
        if (OperatingSystem.IsWindows())
            return;
        const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
        Assert.Equal(OwnerOnly, File.GetUnixFileMode(Folder));
        File.SetUnixFileMode(Folder, OwnerOnly | UnixFileMode.OtherWrite);
        Get("a");
        Assert.Equal((2, OwnerOnly), (compilations, File.GetUnixFileMode(Folder)));
    }

    private void Get(string code, bool forEnsembles = false) => Assert.Equivalent(Compiled, new ModelCache(Folder).GetOrCompile(code, forEnsembles, () =>
    {
        Interlocked.Increment(ref compilations);
        return Compiled;
    }));
}

using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json;

namespace ModelDsl.Benchmarks.Harness;

/// <summary>What a peer prints: its least CPU time, its error, and how it was set up.</summary>
internal sealed record PeerResult(double Seconds, double Error, string Method);

/// <summary>A program in peers/ that solves the same problem with another library.</summary>
internal sealed class Peer(string package, params string[] command)
{
    /// <summary>Where the build copies peers/; the peers run there.</summary>
    public static string Folder { get; } = Path.Combine(AppContext.BaseDirectory, "peers");

    /// <summary>Compiles a C++ peer, unless the program is newer than its sources.</summary>
    /// <param name="name">The source's name, without its extension.</param>
    /// <param name="package">The Debian package that it needs.</param>
    /// <param name="libraries">Arguments for the linker.</param>
    public static Peer Cpp(string name, string package, params string[] libraries)
    {
        string program = Path.Combine(Folder, name);
        if (File.GetLastWriteTimeUtc(program) < File.GetLastWriteTimeUtc(program + ".cpp"))
            new Peer($"g++ and {package}", "g++").Output(["-std=c++17", "-O3", "-march=native", name + ".cpp", "-o", name, .. libraries]);
        return new Peer(package, program);
    }

    /// <summary>A Python peer, run by $PYTHON or else by the system's interpreter, which is the one that sees Debian's packages.</summary>
    public static Peer Python(string script, string package) =>
        new(package, Environment.GetEnvironmentVariable("PYTHON") ?? (File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3"), script);

    /// <summary>A file of true values in peers/.</summary>
    public static JsonElement Truth(string file) => JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(Path.Combine(Folder, file)));

    public PeerResult Run(params string[] arguments) => JsonSerializer.Deserialize<PeerResult>(Output(arguments), JsonSerializerOptions.Web)!;

    /// <summary>Runs the program to its end, and gives what it printed.</summary>
    public string Output(string[] arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(command[0], [.. command[1..], .. arguments])
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["OMP_NUM_THREADS"] = "1", ["OPENBLAS_NUM_THREADS"] = "1" },
        };
        foreach (var (name, value) in environment)
            start.Environment[name] = value;

        try
        {
            using Process process = Process.Start(start)!;
            Task<string> errors = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? output : throw new BenchmarkException($"{command[0]} failed; it needs {package}.\n{output}{errors.Result}");
        }
        catch (Win32Exception exception)
        {
            throw new BenchmarkException($"{command[0]} could not be started ({exception.Message}). Install {package}.");
        }
    }
}

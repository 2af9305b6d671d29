using System.Text.Json;

namespace ModelDsl.Cli.Tests.Harness;

/// <summary>Runs the tool in this process, with a cache beside the tests.</summary>
internal static class Modeldsl
{
    static Modeldsl() => Environment.SetEnvironmentVariable("MODELDSL_CACHE", Path.Combine(AppContext.BaseDirectory, "cache"));

    public static string Repository { get; } = FindRepository(AppContext.BaseDirectory);

    /// <summary>The path of a model in samples/Models.</summary>
    public static string Sample(string name) => Path.Combine(Repository, "samples", "Models", name + ".cs");

    public static Outcome Run(params string[] args) => Run(args, CancellationToken.None);

    public static Outcome Run(string[] args, CancellationToken cancellation)
    {
        using StringWriter output = new(), error = new();
        int status = Tool.Run(args, new Output.Terminal(output, error), cancellation);
        return new Outcome(status, output.ToString(), error.ToString());
    }

    /// <summary>The JSON of a run that must succeed.</summary>
    public static JsonElement Answer(params string[] args) => Run([.. args, "--json"]).Expect(0).Json;

    /// <summary>The status of a run that must have no answer.</summary>
    public static string Verdict(params string[] args) => Run([.. args, "--json"]).Expect(1).Json.Text("status");

    /// <summary>The message of a run that must refuse its input.</summary>
    public static string Refusal(params string[] args) => Run([.. args, "--json"]).Expect(2).Json.Text("message");

    private static string FindRepository(string folder) =>
        File.Exists(Path.Combine(folder, "ModelDsl.sln")) ? folder : FindRepository(Path.GetDirectoryName(folder)!);
}

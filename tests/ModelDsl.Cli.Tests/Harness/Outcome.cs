using System.Text.Json;

namespace ModelDsl.Cli.Tests.Harness;

/// <summary>What a run of the tool left.</summary>
internal sealed record Outcome(int ExitStatus, string Output, string Error)
{
    /// <summary>Standard output, which must be one JSON value and nothing else.</summary>
    public JsonElement Json => JsonDocument.Parse(Output).RootElement;

    public Outcome Expect(int exitStatus)
    {
        Assert.True(ExitStatus == exitStatus, $"Exit status {ExitStatus}, not {exitStatus}:\n{Error}\n{Output}");
        return this;
    }
}

internal static class JsonReading
{
    /// <summary>Follows keys and indices: <c>json.At("events", 0, "time")</c>.</summary>
    public static JsonElement At(this JsonElement json, params object[] path) =>
        path.Aggregate(json, (element, step) => step is int index ? element[index] : element.GetProperty((string)step));

    public static double Number(this JsonElement json, params object[] path) => json.At(path).GetDouble();

    public static string Text(this JsonElement json, params object[] path) => json.At(path).GetString()!;

    public static JsonElement[] Items(this JsonElement json, params object[] path) => [.. json.At(path).EnumerateArray()];

    public static double[] Numbers(this JsonElement json, params object[] path) => [.. json.Items(path).Select(item => item.GetDouble())];
}

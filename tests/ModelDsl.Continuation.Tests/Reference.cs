using System.Text.Json.Nodes;

namespace ModelDsl.Continuation.Tests;

internal static class Reference
{
    public static JsonNode Of(string name) => JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Data", name + ".json")));

    public static double Number(this JsonNode node, string key) => (double)node[key];
}

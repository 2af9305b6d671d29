using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using ModelDsl.Stepping;

namespace ModelDsl.IO;

/// <summary>All that decides a sweep's results. It holds no path and nothing of the build, so a folder may move and the tool be updated.</summary>
internal sealed class Manifest
{
    private const string Format = "modeldsl-sweep";
    private const int Version = 1, IdLength = 12;

    private readonly JsonElement own;

    public Manifest(NamedModel model, Sweep sweep, CouplingSetting? coupling)
    {
        var cell = Cell.Of(model);
        ModelSource source = model.Members!.Source;
        OrderedDictionary<string, double> values = Json.Named<double>(
            [.. model.Parameters, .. model.States, .. model.Layout.Modes.Select(mode => mode.Name)],
            [.. cell.Parameters[..model.Parameters.Count], .. cell.States, .. cell.Modes]);
        OrderedDictionary<string, object?> keys = new()
        {
            ["format"] = Format,
            ["version"] = Version,
            ["grid"] = sweep.Axes.Select(axis => new { name = axis.Name, from = axis.From, to = axis.To, count = axis.Count }),
            ["coupling"] = coupling is null ? null : $"--{coupling.Kind} {coupling.Value}",
            ["tolerance"] = sweep.Tolerance,
            ["values"] = values.ExceptBy(sweep.Axes.Select(axis => axis.Name), value => value.Key).ToDictionary(),

            // The class of a translated file is named after the file, which may be renamed.
            ["class"] = source is OdeSource ? null : model.Members.Type.FullName,
            ["source"] = source.Text.TrimEnd().Split('\n'),
        };

        // Left out unless given, so that a sweep without it has the id that it always had.
        if (cell.Choice.HoldTime is { } holdTime)
            keys["holdTime"] = holdTime;
        keys.Insert(2, "id", Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Json.Of(keys))))[..IdLength]);
        own = JsonElement.Parse(Json.Of(keys));
    }

    public void Write(Stream stream)
    {
        var options = new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using var json = new Utf8JsonWriter(stream, options);
        own.WriteTo(json);
        json.Flush();
        stream.WriteByte((byte)'\n');
    }

    /// <summary>Checks that a stored manifest describes this sweep, and gives the id that its journals bear.</summary>
    /// <exception cref="BadInputException">It is another sweep's, of a later version, damaged, or no sweep's at all.</exception>
    public string Match(string path)
    {
        BadInputException Refuse(string cause) => new($"{path}: {cause} Nothing was changed.");

        try
        {
            var stored = JsonElement.Parse(TextFile.Read(path));
            if (stored.ValueKind != JsonValueKind.Object
                || !stored.TryGetProperty("format", out JsonElement format) || format.ToString() != Format)
                throw Refuse("this is not the manifest of a sweep. Name another folder.");
            if (stored.GetProperty("version").GetInt32() is not Version and int version)
                throw Refuse($"the folder has version {version} of the format, and this modeldsl reads version {Version}. "
                    + "Update it, or name another folder.");
            if (Differences(stored).FirstOrDefault() is { } difference)
                throw Refuse($"the folder holds a different sweep: {difference}. "
                    + "Repeat its command to go on with it, or name another folder.");
            return stored.GetProperty("id").GetString() is { Length: IdLength } id && id.All(char.IsAsciiHexDigit)
                ? id
                : throw new FormatException();
        }
        catch (Exception exception)
            when (exception is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw Refuse("this is damaged, or is not the manifest of a sweep. Restore it, or name another folder.");
        }
    }

    private static string Describe(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Null or JsonValueKind.Undefined => "none",
        JsonValueKind.Array => string.Join(' ', value.EnumerateArray().Select(Describe)),
        JsonValueKind.Object =>
            $"{value.GetProperty("name")}={value.GetProperty("from")}:{value.GetProperty("to")}:{value.GetProperty("count")}",
        _ => value.ToString(),
    };

    private IEnumerable<string> Differences(JsonElement stored)
    {
        string?[] Lines(JsonElement manifest) => [.. manifest.GetProperty("source").EnumerateArray().Select(line => line.GetString())];
        (string?[] before, string?[] now) = (Lines(stored), Lines(own));
        if (!before.SequenceEqual(now))
            yield return "the model file differs from the manifest's copy, "
                + $"first on line {before.AsSpan().CommonPrefixLength(now) + 1}";

        foreach (string key in (string[])["class", "grid", "coupling", "tolerance"])
        {
            if (!JsonElement.DeepEquals(stored.GetProperty(key), own.GetProperty(key)))
                yield return $"its {key} is {Describe(stored.GetProperty(key))}, "
                    + $"and this command's is {Describe(own.GetProperty(key))}";
        }

        static string HoldTime(JsonElement manifest) =>
            manifest.TryGetProperty("holdTime", out JsonElement time) ? time.ToString() : "none";
        if (HoldTime(stored) != HoldTime(own))
            yield return $"its hold time is {HoldTime(stored)}, and this command's is {HoldTime(own)}";

        foreach (JsonProperty value in own.GetProperty("values").EnumerateObject())
        {
            JsonElement other = stored.GetProperty("values").GetProperty(value.Name);
            if (other.GetDouble() != value.Value.GetDouble())
                yield return $"it has {value.Name} = {other}, and this command has {value.Value}";
        }
    }
}

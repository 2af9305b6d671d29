using System.Text;
using System.Text.Json;

namespace ModelDsl.IO;

/// <summary>A value of a user's JSON file that knows where it was written, so that each refusal can name its place.</summary>
internal sealed class JsonItem
{
    private const int MostDepth = 16, LongestQuote = 40;

    private readonly string path;
    private readonly JsonItem? parent;
    private readonly int line, index;
    private List<JsonItem>? children;

    private JsonItem(string path, JsonItem? parent, string? key, int line, JsonTokenType kind) =>
        (this.path, this.parent, Key, this.line, Kind, index) = (path, parent, key, line, kind, parent?.children?.Count ?? 0);

    /// <summary>The key that it stands under, as written; null in a list.</summary>
    public string? Key { get; }

    public JsonTokenType Kind { get; }

    public bool IsList => Kind == JsonTokenType.StartArray;

    public bool IsObject => Kind == JsonTokenType.StartObject;

    /// <summary>A string's content, or a number, true or false as written.</summary>
    public string? Scalar { get; private set; }

    public IReadOnlyList<JsonItem> Children => children ?? [];

    /// <summary>"net.json(7): cells[2].omega".</summary>
    public string Place => $"{path}({line}){(parent is null ? "" : ": " + Route.TrimStart('.'))}";

    private string Route => parent is null ? "" : parent.Route + (Key is null ? $"[{index}]" : "." + Shortened(Key));

    private string Described => IsList ? "a list" : IsObject ? "an object" : Scalar is null ? "null" : $"'{Shortened(Scalar)}'";

    /// <summary>Reads JSON that may have comments and trailing commas.</summary>
    public static JsonItem Parse(string path, string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        var reader = new Utf8JsonReader(bytes,
            new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = MostDepth });
        (JsonItem? root, JsonItem? open, string? key, int line, int counted) = (null, null, null, 1, 0);
        try
        {
            while (!string.IsNullOrWhiteSpace(text) && reader.Read())
            {
                (line, counted) =
                    (line + bytes.AsSpan(counted..(int)reader.TokenStartIndex).Count((byte)'\n'), (int)reader.TokenStartIndex);
                if (reader.TokenType == JsonTokenType.PropertyName)
                {
                    key = reader.GetString();
                    continue;
                }

                if (reader.TokenType is JsonTokenType.EndArray or JsonTokenType.EndObject)
                {
                    open = open!.parent;
                    continue;
                }

                var item = new JsonItem(path, open, key, line, reader.TokenType);
                item.Scalar = item.IsList || item.IsObject || item.Kind == JsonTokenType.Null ? null
                    : item.Kind == JsonTokenType.String ? reader.GetString() : Encoding.UTF8.GetString(reader.ValueSpan);
                if (open is not null)
                    (open.children ??= []).Add(item);
                (root, open, key) = (root ?? item, item.IsList || item.IsObject ? item : open, null);
            }
        }
        catch (JsonException bad)
        {
            string cause = reader.CurrentDepth >= MostDepth - 1
                ? $"lists and objects are nested more than {MostDepth} deep."
                : bad.Message.Split(" LineNumber:")[0];
            throw new BadInputException($"{path}({bad.LineNumber + 1},{bad.BytePositionInLine + 1}): this is not valid JSON: {cause}");
        }
        catch (InvalidOperationException)
        {
            throw new BadInputException(path, line, "a string holds a \\u escape that is no character.");
        }

        return root ?? throw new BadInputException(path, 1, "the file is empty.");
    }

    public BadInputException Fault(string cause) => new($"{Place}: {cause}");

    public BadInputException Expected(string what) => Fault($"expected {what}, not {Described}.");

    public string Text() =>
        Kind == JsonTokenType.String && Scalar!.Trim() is { Length: > 0 } text ? text : throw Expected("a name in quotes");

    /// <summary>A finite number, in quotes or not.</summary>
    public double Number(double least = double.MinValue, double greatest = double.MaxValue) =>
        Checked(text => Numbers.Parse(text, least, greatest));

    public int Count(int least, int greatest) => Checked(text => Numbers.ParseCount(text, least, greatest));

    /// <summary>An object's values by key, in any case. A null counts as left out; any other key, or one given twice, is refused.</summary>
    public Dictionary<string, JsonItem> Members(params string[] known)
    {
        Dictionary<string, JsonItem> members = [];
        foreach (JsonItem member in IsObject ? Children : throw Expected("an object in braces"))
        {
            string key = Array.Find(known, name => name.Equals(member.Key!.Trim(), StringComparison.OrdinalIgnoreCase))
                ?? throw member.Fault($"unknown key. The keys here are {Words.List(known)}.");
            if (member.Kind != JsonTokenType.Null && !members.TryAdd(key, member))
                throw member.Fault($"this key is also given on line {members[key].line}; keep one.");
        }

        return members;
    }

    private static string Shortened(string text) => text.Length > LongestQuote ? text[..LongestQuote] + "..." : text;

    private T Checked<T>(Func<string, T> parse)
    {
        if (Scalar is not { Length: < 1000 } text)
            throw Expected("a number");
        try
        {
            return parse(text);
        }
        catch (BadInputException bad)
        {
            throw Fault(bad.Message);
        }
    }
}

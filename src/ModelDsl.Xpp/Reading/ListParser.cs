using System.Text.RegularExpressions;

namespace ModelDsl.Xpp.Reading;

/// <summary>Reads lists of <c>name=value</c>, parted by commas or spaces.</summary>
internal static partial class ListParser
{
    /// <summary>A name without a value is 0.</summary>
    public static List<NamedValue> Values(SourceText list, List<OdeWarning> warnings)
    {
        var values = new List<NamedValue>();
        foreach ((Match item, Place place) in list.Find(Item()))
        {
            string name = item.Groups["name"].Value;
            if (!WholeName().IsMatch(name))
                throw new OdeException(place, $"expected name=number but found {OdeException.Quote(item.Value)}");
            double value = item.Groups["value"] is { Success: true } text ? Value(name, text.Value, place, warnings) : 0;
            values.Add(new NamedValue(place, Lexicon.Checked(name, place), value));
        }

        return values;
    }

    public static List<Option> Options(SourceText list) =>
        [.. list.Find(Item()).Select(item => new Option(item.Place, item.Match.Groups["name"].Value, item.Match.Groups["value"].Value))];

    /// <summary>XPPAUT reads as much of a value as is a number. Published results rest on that, so it is kept, with a warning.</summary>
    public static double Value(string name, string text, Place place, List<OdeWarning> warnings)
    {
        Match number = LeadingNumber().Match(text);
        if (!number.Success)
            throw new OdeException(place, $"'{name}' needs a number, not {OdeException.Quote(text)}; a formula of parameters is written !name=formula");

        string read = number.Groups["number"].Value;
        if (number.Groups["formula"].Success)
            warnings.Add(new(place, $"'{name}' is {read}, not {OdeException.Quote(text)}: XPPAUT reads only the first number here"));
        return Lexicon.ParseNumber(read, place);
    }

    public static bool StartsWithNumber(string text) => LeadingNumber().IsMatch(text);

    [GeneratedRegex(@"(?=[^\s,;])(?<name>[^\s,;=]*)(?:\s*=\s*(?<value>[^\s,;]*))?")]
    private static partial Regex Item();

    [GeneratedRegex($"^{Lexicon.Name}$")]
    private static partial Regex WholeName();

    [GeneratedRegex($@"^(?<number>[-+]?{Lexicon.Number})(?:;?$|\s*(?<formula>[-+*/^]|(?<=[eE][-+]?[0-9]+)\.))")]
    private static partial Regex LeadingNumber();
}

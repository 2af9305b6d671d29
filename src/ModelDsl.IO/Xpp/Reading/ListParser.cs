using System.Text.RegularExpressions;

namespace ModelDsl.Xpp.Reading;

/// <summary>Reads lists of <c>name=value</c>, parted by commas or spaces.</summary>
internal static partial class ListParser
{
    /// <summary>The list that follows a line's keyword. A name without a value is 0.</summary>
    public static ValueList Values(SourceText line, string keyword, ListKind kind, List<OdeWarning> warnings)
    {
        var values = new List<NamedValue>();
        foreach ((Match item, Place place) in line.From(keyword.Length).Find(Item()))
        {
            string name = item.Groups["name"].Value;
            Group text = item.Groups["value"];
            if (kind == ListKind.InitialValues && name.EndsWith("(0)", StringComparison.Ordinal))
                name = name[..^"(0)".Length];
            if (!WholeName().IsMatch(name))
            {
                warnings.Add(Skip(item, kind, place));
                continue;
            }

            if (kind == ListKind.InitialValues && !StartsWord(line.Text, keyword.Length + item.Index))
                warnings.Add(OdeWarning.Differs(place, $"'{name}' is set", "skips it, since no space or comma comes before it"));
            else if (kind != ListKind.InitialValues && text.Success && item.Value.StartsWith($"{name}= ", StringComparison.Ordinal))
                warnings.Add(OdeWarning.Differs(place, $"'{name}' is {text.Value}", "reads 0, because of the space after ="));
            double value = text.Success ? ValueParser.InList(name, text.Value, place, warnings) : 0;
            values.Add(new NamedValue(place, Lexicon.Checked(name, place), value));
        }

        return new ValueList(line.Start, kind, values);
    }

    /// <summary>The options of a line that begins with @, and those in its comment, where XPPAUT goes on reading.</summary>
    public static List<Option> Options(SourceText line, string? comment)
    {
        Option Read(Match item, Place place, OptionUse use) => new(place, item.Groups["name"].Value, item.Groups["value"].Value, use);

        var options = new List<Option>();
        foreach ((Match item, Place place) in line.From(1).Find(Item()).Where(found => found.Match.Groups["value"].Value != ""))
        {
            bool isShared = line.Start.Column == 1 && StartsWord(line.Text, 1 + item.Index) && !item.Value.Contains(' ');
            options.Add(Read(item, place, isShared ? OptionUse.Both : OptionUse.OnlyHere));
        }

        IEnumerable<Match> remarks = Item().Matches(comment ?? "")
            .Where(item => item.Groups["value"].Success && !item.Value.Contains(' '));
        return [.. options, .. remarks.Select(item => Read(item, line.Start, OptionUse.OnlyInXppaut))];
    }

    /// <summary>XPPAUT takes any text for a parameter's name. Some text is more likely damage, as in a=0,5 and a-b=1.</summary>
    private static OdeWarning Skip(Match item, ListKind kind, Place place)
    {
        string quoted = OdeException.Quote(item.Value), name = item.Groups["name"].Value;
        bool isDamage = name is "" or [>= '0' and <= '9' or '.' or '-' or '+' or '*' or '/' or '^', ..]
            || (item.Groups["value"].Success && name.AsSpan().ContainsAny("-+*/^"));
        if (kind == ListKind.InitialValues || isDamage)
            throw new OdeException(place, $"expected name=number but found {quoted}");
        return new OdeWarning(place, name.EndsWith("(0)", StringComparison.Ordinal)
            ? $"{quoted} sets no initial value on this line, as in XPPAUT; give it a line of its own"
            : $"{quoted} is no name, and has no effect, as in XPPAUT; if it begins a comment, put # before it");
    }

    /// <summary>For XPPAUT only a space or a comma parts items: not a tab, a semicolon or a continued line.</summary>
    private static bool StartsWord(string line, int index) => line.AsSpan(0, index).TrimEnd("\t\n") is [.., ' ' or ','];

    [GeneratedRegex($@"(?=[^\s,;])(?<name>[^\s,;=]*)(?:\s*=\s*(?<value>[^\s,;\[]*(?:\s*{Lexicon.Bounds}|[^\s,;]*)))?")]
    private static partial Regex Item();

    [GeneratedRegex($"^{Lexicon.Name}$")]
    private static partial Regex WholeName();
}

using System.Text.RegularExpressions;

namespace ModelDsl.Xpp.Reading;

/// <summary>Reads what follows the word <c>global</c>.</summary>
internal static partial class FlagParser
{
    public static Flag Parse(SourceText text, Place place)
    {
        Match flag = Form().Match(text.Text);
        if (!flag.Success)
            throw new OdeException(place, "expected a flag such as: global 1 v-30 {v=c; u=u+d}, whose sign is 1, -1 or 0");

        var assignments = new List<Assignment>();
        foreach ((Match item, Place start) in text[flag.Groups["actions"]].Find(Action()))
        {
            var action = new SourceText(item.Value, start);
            Match assignment = Target().Match(action.Text);
            if (!assignment.Success)
                throw new OdeException(start, $"expected name=formula but found {OdeException.Quote(action.Text)}");
            assignments.Add(new Assignment(start, Lexicon.Checked(assignment.Groups[1].Value, start), ExpressionParser.Parse(action.From(assignment.Length))));
        }

        int sign = (int)Lexicon.ParseNumber(flag.Groups["sign"].Value, place);
        return new Flag(place, sign, ExpressionParser.Parse(text[flag.Groups["condition"]]), assignments);
    }

    [GeneratedRegex("""
        ^(?<sign>[-+]?[01]) (?:\.0*)? (?=[\s{]) (?>\s*)
        (?: \{(?<condition>[^{}]*)\}\s* | (?<condition>[^{}]+) )
        \{(?<actions>[^{}]*)\} [\s;,]* (?:%.*)?$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Form();

    [GeneratedRegex(@"[^;\s][^;]*")]
    private static partial Regex Action();

    [GeneratedRegex($@"^({Lexicon.Name})\s*=")]
    private static partial Regex Target();
}

using System.Globalization;
using System.Text.RegularExpressions;

namespace ModelDsl.Xpp.Reading;

/// <summary>Reads a value where XPPAUT takes a number and no formula, and warns if XPPAUT 6.11b takes another.</summary>
internal static partial class ValueParser
{
    /// <summary>The value of an item such as <c>a=2</c>.</summary>
    public static double InList(string name, string text, Place place, List<OdeWarning> warnings)
    {
        double value = Leading(name, text, place, warnings);
        if (text.Contains('[') && Atof(WithoutBounds(text)) is var theirs && theirs != value)
            warnings.Add(Differs(name, value, theirs, "since it joins the lower bound to the value", place));
        return value;
    }

    /// <summary>The value of <c>x(0)=</c>, from all that follows the sign.</summary>
    public static double Initial(string name, SourceText right, bool hasComment, List<OdeWarning> warnings)
    {
        string text = right.Text.Trim();
        if (!LeadingNumber().IsMatch(text))
        {
            ExpressionParser.Parse(right);
            warnings.Add(new(right.Start, $"'{name}' is 0, not {OdeException.Quote(text)}: XPPAUT reads only a number here"));
            return 0;
        }

        double value = Leading(name, text, right.Start, warnings);
        if (InitialInXppaut(right.Text + (hasComment ? "#" : "")) is var theirs && theirs != value)
            warnings.Add(Differs(name, value, theirs, $"so write {name}={Shown(value)} with no space and nothing after it", right.Start));
        return value;
    }

    public static bool IsNumber(string text) =>
        LeadingNumber().Match(text.Trim()) is { Success: true } number && !number.Groups["more"].Success;

    /// <summary>XPPAUT reads as much of a value as is a number. Published results rest on that, so it is kept, with a warning.</summary>
    private static double Leading(string name, string text, Place place, List<OdeWarning> warnings)
    {
        Match number = LeadingNumber().Match(text);
        string quoted = OdeException.Quote(text);
        if (!number.Success)
            throw new OdeException(place, $"'{name}' needs a number, not {quoted}; a formula of parameters is written !name=formula");

        string read = number.Groups["number"].Value;
        if (number.Groups["more"].Success)
            warnings.Add(new(place, $"'{name}' is {read}, not {quoted}: XPPAUT reads only the first number here"));
        return Lexicon.ParseNumber(read, place);
    }

    /// <summary>A minus counts only directly after the equals sign. Any other number must end the line or meet an operator.</summary>
    private static double InitialInXppaut(string right)
    {
        string text = WithoutBounds(right.Replace("\n", "")), packed = string.Concat(text.Split());
        return text.StartsWith('-') ? Atof(text) : Unsigned().IsMatch(packed) ? Atof(packed) : 0;
    }

    /// <summary>XPPAUT takes any brackets for an index, and replaces them by the whole number that they begin with.</summary>
    private static string WithoutBounds(string text) => Bounds().Replace(text, bounds => Shown(Atof(bounds.Groups["whole"].Value)));

    private static double Atof(string text) =>
        Prefix().Match(text) is { Success: true } number ? double.Parse(number.Value, CultureInfo.InvariantCulture) : 0;

    private static OdeWarning Differs(string name, double ours, double theirs, string why, Place place) =>
        OdeWarning.Differs(place, $"'{name}' is {Shown(ours)}", $"reads {Shown(theirs)}, {why}");

    private static string Shown(double value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>A number alone, or before an operator, a unit or a remark. A second point or a decimal comma is damage.</summary>
    [GeneratedRegex($$"""
        ^(?<number>[-+]?{{Lexicon.Number}}) (?>\s*)
        (?: (?:{{Lexicon.Bounds}})? [;,]?$ | (?<more> [-+*/^%(] | [;,]? \s* (?!(?<=0)[xX])\p{L} | (?<=[eE][-+]?[0-9]+)\. ) )
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex LeadingNumber();

    [GeneratedRegex($"^[-+]?{Lexicon.Number}")]
    private static partial Regex Prefix();

    [GeneratedRegex($"^{Lexicon.Number}(?:$|[-+*/^,)|&<>=])")]
    private static partial Regex Unsigned();

    [GeneratedRegex(@"\[\s*(?<whole>[-+]?[0-9]*)[^\[\]]*\]")]
    private static partial Regex Bounds();
}

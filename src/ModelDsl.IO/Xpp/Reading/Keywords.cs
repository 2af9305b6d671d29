using System.Text.RegularExpressions;

namespace ModelDsl.Xpp.Reading;

internal enum Keyword
{
    /// <summary>The line is an equation, or is damaged.</summary>
    None,

    /// <summary>A word that XPPAUT does not know, so that it skips the line.</summary>
    Unknown,
    Options,
    Parameter,
    Number,
    Init,
    Global,
    Aux,
    Wiener,
    Table,
    Boundary,

    /// <summary><c>set</c> and <c>only</c>, which serve XPPAUT's windows and output.</summary>
    Display,
    Done,
}

/// <summary>Tells a line by how it begins. XPPAUT knows a keyword by its first letter or two, so <c>par1-3</c> is <c>par</c>.</summary>
internal static partial class Keywords
{
    /// <summary>The keyword, and the first word in lower case.</summary>
    public static (Keyword Keyword, string Word) Of(string line)
    {
        line = line.TrimStart();
        if (line.StartsWith('@'))
            return (Keyword.Options, "@");
        if (LeftSide().IsMatch(line) || FirstWord().Match(line) is not { Success: true } first)
            return (Keyword.None, "");

        string word = first.Value.ToLowerInvariant();
        Keyword keyword = word switch
        {
            ['p', ..] => Keyword.Parameter,
            ['n', ..] => Keyword.Number,
            ['i', ..] => Keyword.Init,
            ['g', ..] => Keyword.Global,
            ['a', 'u', ..] => Keyword.Aux,
            ['w', ..] => Keyword.Wiener,
            ['t', 'a', ..] => Keyword.Table,
            ['b', ..] => Keyword.Boundary,
            ['s', 'e', ..] or ['o', 'n', ..] => Keyword.Display,
            ['d', ..] => Keyword.Done,
            _ => Keyword.Unknown,
        };
        return (keyword, word);
    }

    /// <summary>Whether a run needs nothing from a line, which may then hold any text.</summary>
    public static bool HasNoEffect(string line) =>
        Of(line).Keyword is Keyword.Unknown or Keyword.Boundary or Keyword.Display or Keyword.Done;

    /// <summary>All of an equation up to its formula.</summary>
    [GeneratedRegex($$"""
        ^(?: [dD](?<name>{{Lexicon.Name}}) \s* (?<rate>/) \s* [dD](?<time>{{Lexicon.Name}})
           | (?<derived>!) \s* (?<name>{{Lexicon.Name}})
           | (?<name>{{Lexicon.Name}}) (?>\s*)
             (?: (?<rate>['’′])
               | \( \s* (?: (?<initial>0) | (?<map>[tT] \s* \+ \s* 1)
                          | (?<argument>{{Lexicon.Name}}) (?: \s*,\s* (?<argument>{{Lexicon.Name}}) )* ) \s* \)
             )?
        ) \s* =
        """, RegexOptions.IgnorePatternWhitespace)]
    public static partial Regex LeftSide();

    /// <summary>A word that a space ends before any sign of an equation does.</summary>
    [GeneratedRegex(@"^(?>[^\s=/'(\[]+)(?=$|(?>\s+)(?!=))")]
    private static partial Regex FirstWord();
}

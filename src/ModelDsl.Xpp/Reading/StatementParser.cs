using System.Text.RegularExpressions;

namespace ModelDsl.Xpp.Reading;

/// <summary>Tells what each line of a file is, and gives it the comments that stand above it.</summary>
internal sealed partial class StatementParser(List<OdeWarning> warnings)
{
    private readonly List<Statement> statements = [];
    private List<Comment> comments = [];

    public static List<Statement> Parse(string text, List<OdeWarning> warnings) => new StatementParser(warnings).ReadAll(new LineReader(text, warnings));

    private List<Statement> ReadAll(LineReader reader)
    {
        foreach (Line line in new ArrayExpansion(reader).Lines())
        {
            if (!line.HasCode && line.Comment is not null)
                comments.Add(new Comment(line.Code.Start.Line, line.Comment));
            else if (statements.Count == 0 && comments.Count > 0)
                Add(new Remarks(new Place(1, 1), IsHeading: true));
            if (!line.HasCode)
                continue;

            SourceText code = line.Code.From(line.Code.Text.Length - line.Code.Text.TrimStart().Length);
            Statement? statement = Equation(code, line.IsFromArray);
            if (statement is null && IsDone(code))
                break;
            if ((statement ?? Directive(code)) is { } found)
                Add(found with { Beside = line.Comment });
            else
                comments.Add(new Comment(code.Start.Line, $"{code.Text} {line.Comment}".Trim()));
        }

        comments.AddRange(reader.Rest());
        Add(new Remarks(new Place(1, 1), IsHeading: false));
        return statements;
    }

    private void Add(Statement statement)
    {
        statements.Add(statement with { Above = comments });
        comments = [];
    }

    private Statement? Equation(SourceText code, bool isFromArray)
    {
        Place place = code.Start;
        if (Constraint().IsMatch(code.Text))
            throw OdeException.Unsupported(place, "'0=' (an algebraic constraint)");
        if (LeftSide().Match(code.Text) is not { Success: true } left)
            return null;

        string name = Lexicon.Checked(left.Groups["name"].Value, place);
        SourceText right = code.From(left.Length);
        if (left.Groups["map"].Success)
            throw OdeException.Unsupported(place, $"'{name}(t+1)=' (a map, or difference equation)");
        if (left.Groups["initial"].Success && !isFromArray)
            return new ValueList(place, ListKind.InitialValues, [new NamedValue(place, name, InitialValue(name, right))]);

        FormulaKind kind = left.Groups["rate"].Success ? FormulaKind.Rate
            : left.Groups["initial"].Success ? FormulaKind.InitialValue
            : left.Groups["derived"].Success ? FormulaKind.Derived
            : left.Groups["argument"].Success ? FormulaKind.Function
            : FormulaKind.Quantity;
        return new Formula(place, kind, name, ExpressionParser.Parse(right))
        {
            Arguments = [.. left.Groups["argument"].Captures.Select(argument => Lexicon.Checked(argument.Value, place))],
        };
    }

    private double InitialValue(string name, SourceText right)
    {
        string text = right.Text.Trim();
        if (ListParser.StartsWithNumber(text))
            return ListParser.Value($"{name}(0)", text, right.Start, warnings);

        ExpressionParser.Parse(right);
        warnings.Add(new(right.Start, $"'{name}(0)' is 0, not {OdeException.Quote(text)}: XPPAUT reads only a number here"));
        return 0;
    }

    /// <summary>Any word that begins with d ends the file.</summary>
    private bool IsDone(SourceText code)
    {
        if (Keyword().Match(code.Text) is not { Success: true, Value: ['d' or 'D', ..] } word || code.Text.Contains('='))
            return false;
        if (!"done".StartsWith(word.Groups[1].Value, StringComparison.OrdinalIgnoreCase))
            warnings.Add(new(code.Start, $"the file ends here, as in XPPAUT, which reads {OdeException.Quote(word.Value)} as 'done'"));
        return true;
    }

    /// <summary>A line that begins with a keyword; null if it has no effect on a run.</summary>
    private Statement? Directive(SourceText code)
    {
        Place place = code.Start;
        if (code.Text[0] == '@')
            return new OptionList(place, code.Text.Trim(), ListParser.Options(code.From(1)));

        Match keyword = Keyword().Match(code.Text);
        string word = keyword.Groups[1].Value.ToLowerInvariant();
        SourceText rest = code.From(keyword.Length);
        OutOfScope.RefuseDirective(word, place);
        switch (word)
        {
            case ['p', ..]:
                return new ValueList(place, ListKind.Parameters, ListParser.Values(rest, warnings));
            case ['n', ..]:
                return new ValueList(place, ListKind.Numbers, ListParser.Values(rest, warnings));
            case ['i', ..]:
                return new ValueList(place, ListKind.InitialValues, ListParser.Values(rest, warnings));
            case ['g', ..]:
                return FlagParser.Parse(rest, place);
            case ['a', 'u', ..]:
                return Auxiliary(rest, place);
            case ['s', 'e', ..] or ['o', 'n', ..]:
                return null;
        }

        if (!Prose().IsMatch(code.Text))
            throw new OdeException(place, $"cannot read {OdeException.Quote(code.Text)}; expected x'=formula, name=formula, or a keyword such as par, init, aux or global");
        warnings.Add(new(place, $"{OdeException.Quote(code.Text)} is no statement, and is skipped as in XPPAUT; if it is a comment, put # before it"));
        return null;
    }

    private static Formula Auxiliary(SourceText rest, Place place) => AuxiliaryName().Match(rest.Text) is { Success: true } left
        ? new Formula(place, FormulaKind.Auxiliary, Lexicon.Checked(string.Concat(left.Groups[1].Value.Split()), place), ExpressionParser.Parse(rest.From(left.Length)))
        : throw new OdeException(place, "expected aux name=formula");

    [GeneratedRegex($$"""
        ^(?: [dD](?<name>{{Lexicon.Name}}) \s* (?<rate>/) \s* [dD][tT]
           | (?<derived>!) \s* (?<name>{{Lexicon.Name}})
           | (?<name>{{Lexicon.Name}}) (?>\s*)
             (?: (?<rate>['’′])
               | \( \s* (?: (?<initial>0) | (?<map>[tT] \s* \+ \s* 1) | (?<argument>{{Lexicon.Name}}) (?: \s*,\s* (?<argument>{{Lexicon.Name}}) )* ) \s* \)
             )?
        ) \s* =
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex LeftSide();

    [GeneratedRegex(@"^0\s*=")]
    private static partial Regex Constraint();

    [GeneratedRegex(@"^([A-Za-z]+)(?:\s+|$)")]
    private static partial Regex Keyword();

    /// <summary>An aux quantity is never used in a formula, so its name may be any text: <c>P.E.</c>, <c>Ca(uM)</c>.</summary>
    [GeneratedRegex(@"^([^=\p{C}]+)=")]
    private static partial Regex AuxiliaryName();

    /// <summary>Two or more plain words, a rule of dashes, or the word "end": text that cannot be a damaged equation.</summary>
    [GeneratedRegex(@"^(?:[A-Za-z]+ +[A-Za-z][^=()*/^+\p{C}]*|[-*_~]{3,} *|(?i:end) *)$")]
    private static partial Regex Prose();
}

using System.Text.RegularExpressions;

namespace ModelDsl.Xpp.Reading;

/// <summary>Tells what each line of a file is, and gives it the comments that stand above it.</summary>
internal sealed partial class StatementParser(List<OdeWarning> warnings)
{
    private readonly List<Statement> statements = [];
    private readonly HashSet<int> warnedArrayLines = [];
    private List<Comment> comments = [];

    public static List<Statement> Parse(string text, List<OdeWarning> warnings) => new StatementParser(warnings).ReadAll(new LineReader(text, warnings));

    private List<Statement> ReadAll(LineReader reader)
    {
        foreach (Line line in new ArrayExpansion(reader, warnings).Lines())
        {
            if (!line.HasCode && line.Comment is not null)
                comments.Add(new Comment(line.Code.Start.Line, line.Comment));
            else if (statements.Count == 0 && comments.Count > 0)
                Add(new Remarks(new Place(1, 1), IsHeading: true));
            if (!line.HasCode)
                continue;

            SourceText code = line.Code.From(line.Code.Text.Length - line.Code.Text.TrimStart().Length);
            (Keyword keyword, string word) = Keywords.Of(code.Text);
            if (keyword == Keyword.Done)
            {
                if (!"done".StartsWith(word.TrimEnd('.', ';'), StringComparison.Ordinal) || code.Text.Contains('='))
                    warnings.Add(new(code.Start, $"the file ends here, as in XPPAUT, which reads {OdeException.Quote(word)} as 'done'"));
                break;
            }

            if (keyword is Keyword.None or Keyword.Global or Keyword.Aux)
                WarnOfNot(code);
            Line trimmed = line with { Code = code };
            if ((keyword == Keyword.None ? Equation(trimmed) : Directive(trimmed, keyword, word)) is { } found)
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

    private Statement Equation(Line line)
    {
        (SourceText code, Place place) = (line.Code, line.Code.Start);
        if (Constraint().IsMatch(code.Text))
            throw OdeException.Unsupported(place, "'0=' (an algebraic constraint)");
        if (Keywords.LeftSide().Match(code.Text) is not { Success: true } left)
            throw Unreadable(code);

        string name = Lexicon.Checked(left.Groups["name"].Value, place);
        SourceText right = code.From(left.Length);
        if (left.Groups["map"].Success)
            throw OdeException.Unsupported(place, $"'{name}(t+1)=' (a map, or difference equation)");
        if (SpacedLeftSide().IsMatch(left.Value))
            warnings.Add(OdeWarning.Differs(place, "this line is an equation", "takes it for a keyword, since a space follows the name"));
        if (left.Groups["time"] is { Success: true, Value: not ("t" or "T") } time)
            warnings.Add(new(place, $"{OdeException.Quote($"d{time}")} is read as 'dt', as in XPPAUT"));
        if (left.Groups["initial"].Success && InitialNumber(line, name, right) is { } number)
            return new ValueList(place, ListKind.InitialValues, [new NamedValue(place, name, number)]);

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

    /// <summary>Null if the initial value is a formula to be computed.</summary>
    private double? InitialNumber(Line line, string name, SourceText right)
    {
        if (line.Origin == LineOrigin.Plain)
            return ValueParser.Initial($"{name}(0)", right, line.Comment is not null, warnings);

        List<OdeWarning> found = [];
        double? number = null;
        const string Computed = "this initial value is computed";
        if (line.Origin == LineOrigin.Repeated && ValueParser.IsNumber(right.Text))
            number = ValueParser.Initial($"{name}(0)", right, line.Comment is not null, found);
        else if (line.Origin == LineOrigin.Repeated)
            found.Add(OdeWarning.Differs(right.Start, Computed, "reads only its first number; write x[1..9](0)= outside any % block"));
        else if (line.Comment is not null || UnbracketedSign().IsMatch(right.Text))
            found.Add(OdeWarning.Differs(right.Start, Computed, "skips it for a comment, a leading + or a sign after an operator"));

        if (found.Count > 0 && warnedArrayLines.Add(right.Start.Line))
            warnings.AddRange(found);
        return number;
    }

    /// <summary>XPPAUT applies the operator before such a <c>not</c> too early, to whatever its stack holds.</summary>
    private void WarnOfNot(SourceText code)
    {
        if (NotAfterOperator().IsMatch(code.Text))
            warnings.Add(OdeWarning.Differs(code.Start, "'not' is read as meant", "miscomputes it after an operator; write (not(a))"));
    }

    /// <summary>A line that begins with a keyword; null if it has no effect on a run.</summary>
    private Statement? Directive(Line line, Keyword keyword, string word)
    {
        (SourceText code, Place place) = (line.Code, line.Code.Start);
        SourceText rest = code.From(code.Text.Length - code.Text[word.Length..].TrimStart().Length);
        OutOfScope.RefuseDirective(word, place);
        return keyword switch
        {
            Keyword.Options => new OptionList(place, code.Text.Trim(), ListParser.Options(code, line.Comment)),
            Keyword.Parameter => ListParser.Values(code, word, ListKind.Parameters, warnings),
            Keyword.Number => ListParser.Values(code, word, ListKind.Numbers, warnings),
            Keyword.Init => ListParser.Values(code, word, ListKind.InitialValues, warnings),
            Keyword.Global => FlagParser.Parse(rest, place),
            Keyword.Aux => Auxiliary(rest, place),
            Keyword.Wiener => new Unsupported(place, "'wiener' (noise)", [.. Names(rest)]),
            Keyword.Table => new Unsupported(place, "'table' (a lookup table)", [.. Names(rest).Take(1)]),
            Keyword.Display when word is "se" or "set" or "on" or "only" => null,
            Keyword.Boundary when word is "b" or "bc" or "bdry" or "bndry" or "boundary" => null,
            _ => Skip(code),
        };
    }

    private Statement? Skip(SourceText code)
    {
        if (PartOfFormula().IsMatch(code.Text))
            throw Unreadable(code);
        string quoted = OdeException.Quote(code.Text);
        warnings.Add(new(code.Start, $"{quoted} is no statement, and is skipped as in XPPAUT; if it is a comment, put # before it"));
        return null;
    }

    private static OdeException Unreadable(SourceText code) => new(
        code.Start,
        $"cannot read {OdeException.Quote(code.Text)}; expected x'=formula, name=formula, or a keyword such as par, init, aux or global");

    private static IEnumerable<string> Names(SourceText list) => Name().Matches(list.Text).Select(name => name.Value);

    private static Formula Auxiliary(SourceText rest, Place place) => AuxiliaryName().Match(rest.Text) is { Success: true } left
        ? new Formula(place, FormulaKind.Auxiliary, Lexicon.Checked(string.Concat(left.Groups[1].Value.Split()), place), ExpressionParser.Parse(rest.From(left.Length)))
        : throw new OdeException(place, "expected aux name=formula");

    [GeneratedRegex(Lexicon.Name)]
    private static partial Regex Name();

    [GeneratedRegex(@"^0\s*=")]
    private static partial Regex Constraint();

    [GeneratedRegex(@"^(?>[^ =/'(]+)(?> +)[^=]")]
    private static partial Regex SpacedLeftSide();

    [GeneratedRegex(@"(?:^|[(,])\s*\+|[-+*/^<>=&|]\s*[-+]")]
    private static partial Regex UnbracketedSign();

    [GeneratedRegex(@"(?:[&*/^<>]|[<>=!]=|[=(,]\s*-)\s*not\s*\(", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NotAfterOperator();

    /// <summary>An aux quantity is never used in a formula, so its name may be any text: <c>P.E.</c>, <c>Ca(uM)</c>.</summary>
    [GeneratedRegex(@"^((?:[^=\p{C}]|\t)+)=")]
    private static partial Regex AuxiliaryName();

    /// <summary>A term whose backslash was lost, or control characters. A rule of dashes and a list of words are neither.</summary>
    [GeneratedRegex(@"^[-+*^)](?![-+*]{2}|\s*\p{L}+ +\p{L})|[\p{Cc}-[\t\n]]")]
    private static partial Regex PartOfFormula();
}

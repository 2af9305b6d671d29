using System.Text.RegularExpressions;

namespace ModelDsl.Xpp.Reading;

/// <summary>Reads a formula with XPPAUT's precedence, which is not C's.</summary>
/// <remarks>
/// There are three levels, each read from left to right: <c>+ - |</c>, then <c>* / &amp;</c>, then <c>^</c> and the
/// comparisons. A sign or <c>not</c> lies on the second. So 2^3^2 is 64, -2^2 is −4, and 1+1&lt;3 is 2.
/// </remarks>
internal sealed partial class ExpressionParser
{
    private const int Sum = 1, Product = 2, Power = 3;

    private readonly List<Token> tokens;
    private int next, nesting;

    private ExpressionParser(SourceText source) => tokens = Tokens(source);

    private enum Kind
    {
        Number,
        Name,
        Sign,
        End,
    }

    private Token Current => tokens[next];

    public static Expression Parse(SourceText source)
    {
        var parser = new ExpressionParser(source);
        Expression result = parser.Level(Sum);
        if (parser.Current.Text == ")")
            throw new OdeException(parser.Current.Place, "this ')' closes nothing");
        return parser.Current.Kind == Kind.End ? result : throw parser.Expected("an operator");
    }

    private static int LevelOf(Token token) => token.Text switch
    {
        "+" or "-" or "|" => Sum,
        "*" or "/" or "&" => Product,
        "^" or "<" or "<=" or ">" or ">=" or "==" or "!=" => Power,
        _ => 0,
    };

    private Expression Level(int level)
    {
        int first = next;
        Expression left = Operand(level);
        while (LevelOf(Current) == level)
        {
            Token sign = tokens[next++];

            // XPPAUT refuses 2^-1 and x<-1. Here the sign takes only what follows it directly.
            Expression right = level == Power ? Signed(Primary) : Operand(level);
            left = new Operation(sign.Place, sign.Text, left, right) { Text = level == Power ? TextFrom(first) : null };
            if (left.Depth > Limits.Depth)
                throw new OdeException(sign.Place, $"this formula passes the limit of {Limits.Depth} operators in a row; split it into named parts");
        }

        return left;
    }

    private Expression Operand(int level) => level switch
    {
        Sum => Level(Product),
        Product => Signed(() => Level(Power)),
        _ => Primary(),
    };

    private Expression Signed(Func<Expression> operand)
    {
        Token sign = Current;
        if (!(Take("-") || Take("+") || Take(Operation.Not)))
            return operand();

        Expression inner = Nested(() => Signed(operand));
        return sign.Text == "+" ? inner : new Operation(sign.Place, sign.Text == "-" ? Operation.Negate : Operation.Not, inner);
    }

    private Expression Primary()
    {
        Token token = Current;
        if (token.Text == "(")
            return Bracketed();
        if (Take(Operation.If))
            return new Operation(token.Place, Operation.If, Bracketed(), Branch("then"), Branch("else"));
        if (token.Kind is not (Kind.Number or Kind.Name))
            throw Expected("a number, a name or '('");

        int first = next++;
        if (token.Kind == Kind.Number)
            return new Number(token.Place, Lexicon.ParseNumber(token.Text, token.Place));
        if (!Take("("))
            return new Reference(token.Place, token.Text);

        OutOfScope.RefuseIndexing(token.Text, token.Place);
        var arguments = new List<Expression>();
        do
            arguments.Add(Nested(() => Level(Sum)));
        while (Take(","));
        return Take(")") ? new Reference(token.Place, token.Text, [.. arguments]) { Text = TextFrom(first) } : throw Expected("')'");
    }

    private string TextFrom(int first)
    {
        const int MostTokens = 40;
        return string.Concat(tokens.GetRange(first, Math.Min(next - first, MostTokens)).Select(token => token.Text))
            + (next - first > MostTokens ? "..." : "");
    }

    private Expression Branch(string keyword) => Take(keyword) ? Bracketed() : throw Expected($"'{keyword}', as in if(a)then(b)else(c),");

    private Expression Bracketed()
    {
        if (!Take("("))
            throw Expected("'('");
        Expression inner = Nested(() => Level(Sum));
        return Take(")") ? inner : throw Expected("')'");
    }

    private Expression Nested(Func<Expression> read)
    {
        if (++nesting > Limits.Nesting)
            throw new OdeException(Current.Place, $"this formula passes the limit of {Limits.Nesting} levels of nesting; split it into named parts");
        Expression inner = read();
        nesting--;
        return inner;
    }

    private bool Take(string text)
    {
        bool found = Lexicon.Names.Equals(Current.Text, text);
        next += found ? 1 : 0;
        return found;
    }

    private OdeException Expected(string what) =>
        new(Current.Place, $"expected {what} but found {(Current.Kind == Kind.End ? "the end of the formula" : OdeException.Quote(Current.Text))}");

    private static List<Token> Tokens(SourceText source)
    {
        // A line may be continued in the middle of a name or a number, so tokens are cut from the joined text.
        string text = source.Text, joined = text.Replace("\n", "");
        var tokens = new List<Token>();
        (Place place, int index, int passed) = (source.Start, 0, 0);
        foreach (Match match in TokenForm().Matches(joined))
        {
            int from = index;
            for (; passed < match.Index || text[index] == '\n'; index++)
                passed += text[index] == '\n' ? 0 : 1;
            place = SourceText.Advance(place, text.AsSpan(from, index - from));
            tokens.Add(match.Groups["number"].Success ? new Token(Kind.Number, match.Value, place)
                : match.Groups["name"].Success ? new Token(Kind.Name, Lexicon.Checked(match.Value, place), place)
                : new Token(Kind.Sign, string.Concat(match.Value.Split()).Replace("**", "^"), place));
        }

        tokens.Add(new Token(Kind.End, "", source.PlaceOf(text.TrimEnd().Length)));
        return tokens;
    }

    [GeneratedRegex($@"(?<number>{Lexicon.Number})|(?<name>{Lexicon.Name})|\*\s*\*|[<>=!]\s*=|\p{{Cs}}{{2}}|\S")]
    private static partial Regex TokenForm();

    private readonly record struct Token(Kind Kind, string Text, Place Place);
}

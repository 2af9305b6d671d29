using ModelDsl.Xpp.Binding;
using ModelDsl.Xpp.Reading;

namespace ModelDsl.Xpp.Writing;

/// <summary>Writes a formula as C#, with only the brackets and conversions that keep its value.</summary>
internal sealed class ExpressionWriter(SymbolTable symbols, Identifiers names)
{
    private readonly HashSet<string> called = [];

    /// <summary>Locals that stand in for quantities, within a reset.</summary>
    public Dictionary<Symbol, string> Locals { get; } = [];

    public Quotations Quotations { get; } = new();

    public bool UsesMath => called.Any(method => method != Builtin.Heav.Method && method != Builtin.Mod.Method);

    public bool UsesTime { get; set; }

    public string Write(Expression formula) => Of(formula).AsNumber.Text;

    public Code Literal(double value) => value is Math.PI or Math.Tau ? FromMath(value == Math.PI ? new Code("PI") : new Code("2 * PI", Binds.Product)) : Code.Literal(value);

    /// <summary>The definitions of those functions of XPPAUT that were used and that <see cref="Math"/> lacks.</summary>
    public IEnumerable<string> Helpers()
    {
        if (called.Contains(Builtin.Heav.Method))
            yield return "static double Heav(double x) => x >= 0 ? 1 : 0;";
        if (called.Contains(Builtin.Mod.Method))
            yield return "static double Mod(double x, double y) => x < 0 && x % y < 0 ? x % y + y : x % y;";
    }

    private Code Of(Expression formula)
    {
        Code code = Translate(formula);
        if (formula.Text is { } text)
            Quotations.Add(code.Text, text);
        return code;
    }

    private Code Translate(Expression formula) => formula switch
    {
        Number number => Literal(number.Value),
        Reference { IsCall: true } call => Call(symbols[call], call.Operands),
        Reference name => Name(symbols[name]),
        _ => Apply((Operation)formula),
    };

    private Code Name(Symbol symbol)
    {
        UsesTime |= symbol == symbols.Time;
        return symbol.Kind == SymbolKind.Pi ? Literal(Math.PI) : new Code(Locals.GetValueOrDefault(symbol) ?? names[symbol]);
    }

    private Code Call(Symbol function, Expression[] operands)
    {
        Code[] arguments = Array.ConvertAll(operands, Of);
        if (function.Builtin is not { } builtin)
            return Call(names[function], arguments);

        // These have overloads for other types than double.
        if (builtin.Method is "Abs" or "Floor" or "Ceiling" or "Max" or "Min" or "Sign" && arguments.All(argument => argument.Type != CodeType.Double))
            arguments[0] = arguments[0].AsDouble;
        called.Add(builtin.Method);
        return Call(builtin.Method, arguments) with { Type = builtin == Builtin.Sign ? CodeType.Int : CodeType.Double };
    }

    private static Code Call(string method, Code[] arguments) => new($"{method}({string.Join(", ", arguments.Select(argument => argument.AsNumber.Text))})");

    private Code FromMath(Code code)
    {
        called.Add(nameof(Math));
        return code;
    }

    private Code Apply(Operation operation)
    {
        Code[] x = Array.ConvertAll(operation.Operands, Of);
        return operation.Sign switch
        {
            "+" or "-" => Arithmetic(x[0], operation.Sign, x[1], Binds.Sum),
            "*" or "/" => Arithmetic(x[0], operation.Sign, x[1], Binds.Product),
            "^" => FromMath(Call("Pow", x)),
            "&" => new Code($"{x[0].AsTruth.Within(Binds.And)} && {x[1].AsTruth.Within(Binds.And)}", Binds.And, CodeType.Bool),
            "|" => new Code($"{x[0].AsTruth.Within(Binds.Or)} || {x[1].AsTruth.Within(Binds.Or)}", Binds.Or, CodeType.Bool),
            Operation.Not => x[0].Type == CodeType.Bool ? new Code($"!{x[0].Within(Binds.Primary)}", Binds.Unary, CodeType.Bool) : Compare(x[0], "==", Code.Literal(0)),
            Operation.Negate => new Code($"-{x[0].AsNumber.Within(Binds.Primary)}", Binds.Unary, x[0].AsNumber.Type),
            Operation.If => Choose(x[0].AsTruth, x[1].AsNumber, x[2].AsNumber),
            _ => Compare(x[0], operation.Sign, x[1]),
        };
    }

    private static Code Arithmetic(Code left, string sign, Code right, Binds binds)
    {
        // Whole numbers would divide with a remainder, and overflow.
        if (left.Type != CodeType.Double && right.Type != CodeType.Double)
            (left, right) = right.IsWholeLiteral && !left.IsWholeLiteral ? (left, right.AsDouble) : (left.AsDouble, right);
        return new Code($"{left.AsNumber.Within(binds)} {sign} {right.AsNumber.Within(binds + 1)}", binds);
    }

    private static Code Compare(Code left, string sign, Code right) => left.Text == right.Text
        ? new Code(sign is "==" or "<=" or ">=" ? "true" : "false", Binds.Primary, CodeType.Bool) // C# warns of x == x
        : new Code($"{left.AsNumber.Within(Binds.Sum)} {sign} {right.AsNumber.Within(Binds.Sum)}", Binds.Comparison, CodeType.Bool);

    private static Code Choose(Code condition, Code then, Code otherwise) => new(
        $"{condition.Text} ? {then.Within(Binds.Or)} : {otherwise.Text}",
        Binds.Conditional,
        then.Type == CodeType.Int && otherwise.Type == CodeType.Int ? CodeType.Int : CodeType.Double);
}

using ModelDsl.Xpp.Reading;

namespace ModelDsl.Xpp.Binding;

/// <summary>Every name that a file declares, and the one that each name in a formula means.</summary>
internal sealed class SymbolTable
{
    private readonly Dictionary<string, Symbol> byName = new(Lexicon.Names);
    private readonly Dictionary<Reference, Symbol> meanings = [];
    private readonly HashSet<string> auxiliaries = new(Lexicon.Names);

    public SymbolTable(IEnumerable<Statement> statements)
    {
        byName["t"] = Time;
        byName["pi"] = new Symbol("pi", SymbolKind.Pi, default) { Value = Math.PI };
        foreach (Statement statement in statements)
        {
            if (statement is ValueList { Kind: not ListKind.InitialValues } list)
            {
                foreach (NamedValue item in list.Values)
                    Declare(new Symbol(item.Name, list.Kind == ListKind.Numbers ? SymbolKind.Number : SymbolKind.Parameter, item.Place) { Value = item.Value });
            }
            else if (statement is Formula formula)
            {
                Declare(formula);
            }
        }
    }

    public Symbol Time { get; } = new("t", SymbolKind.Time, new Place(1, 1));

    /// <summary>The file's own names, in its order.</summary>
    public List<Symbol> Declared { get; } = [];

    public Symbol this[Reference reference] => meanings[reference];

    public Symbol this[string name] => byName[name];

    public Symbol? Find(string name) => byName.GetValueOrDefault(name);

    /// <summary>What a formula names directly.</summary>
    public IEnumerable<Symbol> In(Expression formula) => formula.Parts().OfType<Reference>().Select(reference => meanings[reference]);

    public void Bind(Expression formula, params Symbol[] arguments)
    {
        Dictionary<string, Symbol> local = arguments.ToDictionary(argument => argument.Name, Lexicon.Names);
        foreach (Reference reference in formula.Parts().OfType<Reference>())
            meanings[reference] = reference.IsCall ? Function(reference) : local.GetValueOrDefault(reference.Name) ?? Value(reference);
    }

    private Symbol Value(Reference reference) => Find(reference.Name) switch
    {
        { Kind: SymbolKind.Function } => throw new OdeException(reference.Place, $"'{reference.Name}' is a function, and needs its arguments"),
        { } symbol => symbol,
        _ when auxiliaries.Contains(reference.Name) =>
            throw new OdeException(reference.Place, $"'{reference.Name}' is an aux quantity, which formulas cannot use; define it as {reference.Name}=formula too"),
        _ => throw new OdeException(reference.Place, $"'{reference.Name}' is not defined; declare it with par, or give it an equation"),
    };

    private Symbol Function(Reference call)
    {
        Symbol? declared = Find(call.Name);
        Symbol function = declared is { Kind: SymbolKind.Function } ? declared
            : Builtin.Named(call.Name) is { } builtin ? new Symbol(call.Name, SymbolKind.Builtin, call.Place) { Builtin = builtin }
            : Builtin.IsLacking(call.Name) ? throw OdeException.Unsupported(call.Place, $"the function '{call.Name}'", "write it out as a series or an approximation")
            : throw new OdeException(call.Place, declared is null ? $"the function '{call.Name}' is not defined" : $"'{call.Name}' is not a function; to multiply, write *");

        int arity = function.Builtin?.Arity ?? function.Arguments.Length;
        return arity == call.Operands.Length
            ? function
            : throw new OdeException(call.Place, $"'{call.Name}' takes {arity} argument{(arity == 1 ? "" : "s")}, not {call.Operands.Length}");
    }

    private void Declare(Formula formula)
    {
        (string name, Place place) = (formula.Name, formula.Place);
        switch (formula.Kind)
        {
            case FormulaKind.Auxiliary:
                auxiliaries.Add(name);
                break;
            case FormulaKind.Rate:
                Declare(new Symbol(name, SymbolKind.State, place));
                break;
            case FormulaKind.Quantity or FormulaKind.Derived:
                Declare(new Symbol(name, formula.Kind == FormulaKind.Derived ? SymbolKind.Derived : SymbolKind.Quantity, place) { Body = formula.Body });
                break;
            case FormulaKind.Function:
                if (formula.Arguments.Distinct(Lexicon.Names).Count() < formula.Arguments.Count)
                    throw new OdeException(place, $"two arguments of '{name}' have the same name; letter case does not tell names apart");
                Declare(new Symbol(name, SymbolKind.Function, place)
                {
                    Body = formula.Body,
                    Arguments = [.. formula.Arguments.Select(argument => new Symbol(argument, SymbolKind.Argument, place))],
                });
                break;
        }
    }

    private void Declare(Symbol symbol)
    {
        if (symbol.Name.ToLowerInvariant() is "t" or "pi" or "if" or "then" or "else" or "not")
            throw new OdeException(symbol.Place, $"'{symbol.Name}' is a reserved word; choose another name");
        if (Find(symbol.Name) is { } earlier)
        {
            string spelling = earlier.Name == symbol.Name ? "" : $" as '{earlier.Name}'; letter case does not tell names apart";
            throw new OdeException(symbol.Place, $"'{symbol.Name}' is already defined on line {earlier.Place.Line}{spelling}");
        }

        if (Declared.Count == Limits.Statements)
            throw new OdeException(symbol.Place, $"'{symbol.Name}' passes the limit of {Limits.Statements} names");
        byName[symbol.Name] = symbol;
        Declared.Add(symbol);
    }
}

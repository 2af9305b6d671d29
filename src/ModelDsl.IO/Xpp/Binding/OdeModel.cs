using ModelDsl.Xpp.Reading;

namespace ModelDsl.Xpp.Binding;

/// <summary>A file's statements, with every name resolved and checked.</summary>
internal sealed class OdeModel
{
    public OdeModel(List<Statement> statements, List<OdeWarning> warnings)
    {
        Statements = statements;
        Options = new RunOptions(statements.OfType<OptionList>().SelectMany(list => list.Options), warnings);
        Symbols = new SymbolTable(statements);
        Symbols.Time.Value = Options.Start;
        foreach (Statement statement in statements)
            Bind(statement);

        CheckSize();
        Folded = [.. Options.Folded.Select(option => State(option.Value, option.Place)).Distinct()];
        Dependencies = new Dependencies(Symbols);
        CheckFormulas();
        SetInitialValues();

        var start = new Evaluator(Symbols);
        Triggers = [.. statements.OfType<Flag>().Select(flag => Trigger.Of(flag, Symbols, start, warnings))];
        warnings.AddRange(new StaleValues(this, start).Warnings());
    }

    public List<Statement> Statements { get; }

    public RunOptions Options { get; }

    public SymbolTable Symbols { get; }

    public Dependencies Dependencies { get; }

    public List<Trigger> Triggers { get; }

    /// <summary>The states that lie on a circle.</summary>
    public List<Symbol> Folded { get; }

    public IEnumerable<Formula> Formulas(FormulaKind kind) => Statements.OfType<Formula>().Where(formula => formula.Kind == kind);

    private void Bind(Statement statement)
    {
        if (statement is Formula formula)
            Symbols.Bind(formula.Body, formula.Kind == FormulaKind.Function ? Symbols[formula.Name].Arguments : []);
        if (statement is not Flag flag)
            return;

        Symbols.Bind(flag.Condition);
        foreach ((Place place, string name, Expression value) in flag.Assignments)
        {
            Symbols.Bind(value);
            if (Symbols.Find(name) is { Kind: SymbolKind.State or SymbolKind.Parameter } target)
                target.IsAssigned = true;
            else if (Lexicon.Names.Equals(name, "arret"))
                throw OdeException.Unsupported(place, "'arret' (a flag that stops the run)", "remove it, and read the flag's time from the events");
            else if (!Lexicon.Names.Equals(name, "out_put"))
                throw new OdeException(place, $"a flag can assign only a state or a parameter, and '{name}' is neither");
        }
    }

    private void CheckSize()
    {
        if (!Formulas(FormulaKind.Rate).Any())
            throw new OdeException(new Place(1, 1), "the file has no differential equation, such as x'=-x");
        if (Symbols.Declared.Where(symbol => symbol.Varies).ElementAtOrDefault(Limits.States) is { } state)
            throw new OdeException(state.Place, $"'{state.Name}' passes the limit of {Limits.States} states");
        if (Statements.OfType<Flag>().ElementAtOrDefault(Limits.Flags) is { } flag)
            throw new OdeException(flag.Place, $"this flag passes the limit of {Limits.Flags} flags");
        if (Formulas(FormulaKind.Auxiliary).ElementAtOrDefault(Limits.Auxiliaries) is { } auxiliary)
            throw new OdeException(auxiliary.Place, $"'{auxiliary.Name}' passes the limit of {Limits.Auxiliaries} aux quantities");
    }

    private void CheckFormulas()
    {
        var flowing = Dependencies.Of(Symbols.Declared.Where(symbol => symbol.Kind == SymbolKind.State).Append(Symbols.Time));
        if (Formulas(FormulaKind.Derived).FirstOrDefault(formula => !(Dependencies.Of(formula.Body) & flowing).IsZero) is { } derived)
            throw new OdeException(derived.Place, $"the derived parameter '{derived.Name}' depends on a state or the time; remove the ! to make it follow them");
        if (Formulas(FormulaKind.Auxiliary).FirstOrDefault(formula => Dependencies.Cost(formula.Body) > Limits.Operations) is { } costly)
            throw new OdeException(costly.Place, $"with its definitions written out, '{costly.Name}' passes the limit of {Limits.Operations} operations");
        if (Statements.OfType<Flag>().FirstOrDefault(flag => !Dependencies.Varies(flag.Condition)) is { } idle)
            throw new OdeException(idle.Place, "this flag's condition depends on no state and not on the time, so it never crosses zero");
    }

    /// <summary>The last value given holds, and the formulas of arrays come last, each seeing none of the others.</summary>
    private void SetInitialValues()
    {
        foreach (NamedValue item in Statements.OfType<ValueList>().Where(list => list.Kind == ListKind.InitialValues).SelectMany(list => list.Values))
            State(item.Name, item.Place).Value = item.Value;

        var start = new Evaluator(Symbols);
        double[] values = [.. Formulas(FormulaKind.InitialValue).Select(formula => start.Value(formula.Body))];
        foreach ((Formula formula, double value) in Formulas(FormulaKind.InitialValue).Zip(values))
        {
            State(formula.Name, formula.Place).Value = double.IsFinite(value)
                ? value
                : throw new OdeException(formula.Place, $"the initial value of '{formula.Name}' is not a finite number");
        }

        foreach (Symbol angle in Folded)
            angle.Value = Builtin.Mod.Value([angle.Value, Options.Period]);
    }

    private Symbol State(string name, Place place) => Symbols.Find(name) is { Kind: SymbolKind.State } state
        ? state
        : throw new OdeException(place, $"{OdeException.Quote(name)} is not a state: it has no differential equation");
}

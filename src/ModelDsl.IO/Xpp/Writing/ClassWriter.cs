using ModelDsl.Xpp.Binding;
using ModelDsl.Xpp.Reading;

namespace ModelDsl.Xpp.Writing;

/// <summary>Writes the model's class: parameters, states, definitions, rates, flags and aux quantities, each in the file's order.</summary>
internal sealed class ClassWriter
{
    private const string StatePrefix = "[State] public double";

    private readonly OdeModel model;
    private readonly SymbolTable symbols;
    private readonly Identifiers names;
    private readonly ExpressionWriter formulas;
    private readonly SourceWriter fields = new("    "), body = new("    ");

    /// <summary>The parameters that flags assign. They follow the file's own states.</summary>
    private readonly List<Symbol> assigned;

    /// <summary>The quantities and states that an aux line shows under their own name, and that need no second property.</summary>
    private readonly HashSet<Symbol> shown;

    public ClassWriter(OdeModel model, string fileName)
    {
        (this.model, symbols) = (model, model.Symbols);
        names = new Identifiers(symbols, fileName);
        formulas = new ExpressionWriter(symbols, names);
        assigned = symbols.Declared.FindAll(symbol => symbol is { Kind: SymbolKind.Parameter, IsAssigned: true });
        shown = [.. model.Formulas(FormulaKind.Auxiliary).Select(Shown).OfType<Symbol>()];
    }

    public OdeTranslation Write(IReadOnlyList<OdeWarning> warnings)
    {
        WriteDefinitions();
        WriteRates();
        new FlagWriter(model, names, formulas, body).Write();
        List<OdeName> auxiliaries = WriteAuxiliaries();
        body.Gap();
        foreach (string helper in formulas.Helpers())
            body.Line(1, helper);
        WriteOptions();
        WriteParameters();
        WriteStates();

        int origin = model.Formulas(FormulaKind.Rate).First().Place.Line;
        List<(string Text, int Origin)> lines = [.. Heading(origin).Lines, .. fields.Lines, ("", origin), .. body.Lines, ("}", origin)];
        List<OdeName> variables =
            [.. symbols.Declared.Where(symbol => symbol.Kind is SymbolKind.State or SymbolKind.Parameter).Select(symbol => new OdeName(symbol.Name, names[symbol]))];
        string source = string.Concat(lines.Select(line => line.Text + "\n"));
        return new OdeTranslation(source, names.Class, variables, auxiliaries, model.Options.Total,
            [.. lines.Select(line => line.Origin)], warnings)
        {
            Quotations = formulas.Quotations,
        };
    }

    private SourceWriter Heading(int origin)
    {
        var heading = new SourceWriter("");
        heading.Line(origin, "using ModelDsl;");
        if (formulas.UsesMath)
            heading.Line(origin, "using static System.Math;");
        heading.Gap();
        heading.Comments(Remarks(isHeading: true));
        heading.Line(origin, "[Model]");
        heading.Line(origin, $"public partial class {names.Class}");
        heading.Line(origin, "{");
        return heading;
    }

    private void WriteParameters()
    {
        foreach (ValueList list in model.Statements.OfType<ValueList>().Where(list => list.Kind != ListKind.InitialValues))
        {
            fields.Comments(list.Above);
            IEnumerable<string> declared = list.Values.Select(item => symbols[item.Name]).Where(symbol => !symbol.IsAssigned).Select(Field);
            fields.Fields(list.Place.Line, list.Kind == ListKind.Numbers ? "const double" : "[Parameter] public double", declared, list.Beside);
        }
    }

    private void WriteStates()
    {
        fields.Gap();
        fields.Comments(model.Statements
            .Where(statement => statement is ValueList { Kind: ListKind.InitialValues } or Formula { Kind: FormulaKind.InitialValue })
            .SelectMany(AllComments));
        List<Symbol> states = symbols.Declared.FindAll(symbol => symbol.Kind == SymbolKind.State);
        fields.Fields(states[0].Place.Line, StatePrefix, states.Select(Field));
        if (assigned.Count > 0)
            fields.Fields(assigned[0].Place.Line, StatePrefix, assigned.Select(Field), "parameters that flags assign");
        if (formulas.UsesTime || symbols.Time.Value != 0)
            fields.Line(states[0].Place.Line, $"[Time] public double {(symbols.Time.Value == 0 ? names[symbols.Time] : Field(symbols.Time))};");
    }

    private void WriteDefinitions()
    {
        foreach (Formula formula in model.Statements.OfType<Formula>().Where(formula => formula.Kind is FormulaKind.Quantity or FormulaKind.Derived or FormulaKind.Function))
        {
            Symbol symbol = symbols[formula.Name];
            string modifier = shown.Contains(symbol) ? "public " : model.Dependencies.Of(symbol).IsZero ? "static " : "";
            string arguments = symbol.Arguments is [] ? "" : $"({string.Join(", ", symbol.Arguments.Select(argument => $"double {names[argument]}"))})";
            Member(formula, $"{modifier}double {names[symbol]}{arguments}");
        }
    }

    private void WriteRates()
    {
        string Rate(Symbol state) => $"[Derivative(nameof({names[state]}))] double {names.Fresh("D" + state.Name)}";

        body.Gap();
        foreach (Formula formula in model.Formulas(FormulaKind.Rate))
            Member(formula, Rate(symbols[formula.Name]));
        foreach (Symbol parameter in assigned)
            body.Line(parameter.Place.Line, $"{Rate(parameter)} => 0;");
    }

    private List<OdeName> WriteAuxiliaries()
    {
        body.Gap();
        var auxiliaries = new List<OdeName>();
        var columns = new HashSet<string>(symbols.Declared.Where(symbol => symbol.Varies).Select(symbol => symbol.Name), Lexicon.Names);
        foreach (Formula formula in model.Formulas(FormulaKind.Auxiliary))
        {
            Symbol? same = Shown(formula);
            string member = same is null ? names.Fresh(formula.Name) : names[same];
            if (same is null)
                Member(formula, $"public double {member}");
            else
                body.Comments(AllComments(formula));

            // XPPAUT lets two columns share a name, but results are looked up by it.
            string column = formula.Name;
            for (int k = 2; same is not { Varies: true } && !columns.Add(column); k++)
                column = $"{formula.Name}_{k}";
            if (same is not { Varies: true } && !auxiliaries.Exists(earlier => earlier.Member == member))
                auxiliaries.Add(new OdeName(column, member));
        }

        return auxiliaries;
    }

    private void WriteOptions()
    {
        body.Comments(model.Statements.OfType<OptionList>().SelectMany(list => AllComments(list).Append(new Comment(list.Place.Line, list.Text))));
        body.Comments(Remarks(isHeading: false));
    }

    private void Member(Formula formula, string declaration)
    {
        body.Comments(formula.Above);
        body.Line(formula.Place.Line, $"{declaration} => {formulas.Write(formula.Body)};", formula.Beside);
    }

    private string Field(Symbol symbol) => $"{names[symbol]} = {formulas.Literal(symbol.Value).Text}";

    private Symbol? Shown(Formula auxiliary) =>
        auxiliary.Body is Reference name && symbols[name] is { Kind: SymbolKind.Quantity or SymbolKind.State } or { IsAssigned: true }
        && Lexicon.Names.Equals(auxiliary.Name, name.Name) && !model.Dependencies.Of(name).IsZero ? symbols[name] : null;

    private IEnumerable<Comment> Remarks(bool isHeading) =>
        model.Statements.OfType<Remarks>().Where(remarks => remarks.IsHeading == isHeading).SelectMany(remarks => remarks.Above);

    private static IEnumerable<Comment> AllComments(Statement statement) =>
        statement.Beside is { } beside ? statement.Above.Append(new Comment(statement.Place.Line, beside)) : statement.Above;
}

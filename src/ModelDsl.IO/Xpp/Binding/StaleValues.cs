using System.Numerics;
using ModelDsl.Xpp.Reading;

namespace ModelDsl.Xpp.Binding;

/// <summary>Finds the formulas that read an old value in XPPAUT, and the present one here.</summary>
/// <remarks>XPPAUT stores its named quantities. It computes them in the file's order, and only along with the rates.</remarks>
internal sealed class StaleValues(OdeModel model, Evaluator start)
{
    private readonly SymbolTable symbols = model.Symbols;
    private readonly Dependencies reads = model.Dependencies;
    private readonly Dictionary<Symbol, int> order =
        model.Symbols.Declared.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
    private readonly Dictionary<Symbol, Stored> functions = [];

    public IEnumerable<OdeWarning> Warnings() =>
        UsedAbove().Concat(UsedAtStart()).Concat(FiredTwice()).Concat(Simultaneous()).DistinctBy(warning => warning.Place.Line);

    private IEnumerable<OdeWarning> UsedAbove()
    {
        foreach (Symbol symbol in symbols.Declared.Where(symbol => symbol.Kind is SymbolKind.Quantity or SymbolKind.Derived))
        {
            Stored stored = StoredIn(symbol.Body!);
            Symbol? last = symbol.Kind == SymbolKind.Quantity ? stored.LastQuantity : stored.LastDerived;
            if (last is not null && order[last] > order[symbol])
                yield return Differs(symbol.Place, last, "reads an earlier one, since it is defined below; move it up");
        }
    }

    private IEnumerable<OdeWarning> UsedAtStart()
    {
        var formulas = model.Formulas(FormulaKind.Derived).Concat(model.Formulas(FormulaKind.InitialValue))
            .Select(formula => (formula.Place, formula.Body));
        var assignments = StartFlags().SelectMany(flag => flag.Assignments).Select(item => (item.Place, item.Value));
        foreach ((Place place, Expression value) in formulas.Concat(assignments))
        {
            if (StoredIn(value).LastQuantity is { } quantity)
                yield return Differs(place, quantity, "reads 0, since it computes no named quantity before the run");
        }

        foreach (Formula formula in model.Formulas(FormulaKind.InitialValue))
        {
            if (symbols.Time.Value != 0 && !(reads.Of(formula.Body) & reads.Of(symbols.Time)).IsZero)
                yield return Differs(formula.Place, symbols.Time, "reads 0, not t0");
        }
    }

    private IEnumerable<Flag> StartFlags() => model.Triggers.Where(trigger => trigger.FiresAtStart).Select(trigger => trigger.Flag);

    /// <summary>A second firing matters if an assignment reads what it or a later one assigns.</summary>
    private IEnumerable<OdeWarning> FiredTwice()
    {
        foreach (Flag flag in StartFlags())
        {
            BigInteger read = 0;
            foreach (Assignment item in flag.Assignments)
            {
                read |= reads.Of(item.Value);
                if (symbols.Find(item.Name) is { } target && !(read & reads.Of(target)).IsZero)
                    yield return OdeWarning.Differs(flag.Place, "this flag fires once at the start", "fires it twice there");
            }
        }
    }

    /// <summary>Of flags that fire together, XPPAUT runs all before it sets a parameter or computes a quantity.</summary>
    private IEnumerable<OdeWarning> Simultaneous()
    {
        BigInteger parameters = reads.Of(symbols.Declared.Where(symbol => symbol is { Kind: SymbolKind.Parameter, IsAssigned: true }));
        BigInteger flowing = reads.Of(symbols.Declared.Where(symbol => symbol.Kind == SymbolKind.State).Append(symbols.Time));
        var earlier = new List<(int Line, BigInteger Watches, Level? Level, BigInteger Assigns)>();
        foreach (Trigger trigger in model.Triggers)
        {
            Flag flag = trigger.Flag;
            (BigInteger watches, Level? level) = (reads.Of(flag.Condition) & flowing, LevelOf(trigger));
            BigInteger old = 0;
            foreach (Assignment item in flag.Assignments)
                old |= StoredIn(item.Value).Reads | (reads.Of(item.Value) & parameters);

            int other = earlier.FindIndex(first =>
                first.Watches == watches && !(first.Assigns & old).IsZero && !Level.AreApart(first.Level, level));
            if (other >= 0)
            {
                string ours = $"if this flag fires together with that on line {earlier[other].Line}, it sees the other's changes";
                yield return OdeWarning.Differs(flag.Place, ours, "gives it the parameters and named quantities from before both");
            }

            BigInteger assigns = reads.Of(flag.Assignments.Select(item => symbols.Find(item.Name)).OfType<Symbol>());
            earlier.Add((flag.Place.Line, watches, level, assigns));
        }
    }

    /// <summary>Null unless the guard is a variable, or the sum or difference of a variable and a constant.</summary>
    private Level? LevelOf(Trigger trigger) => (trigger.Guard ?? trigger.Flag.Condition) switch
    {
        Reference { IsCall: false } name => new Level(symbols[name], 0, trigger.Sign),
        Operation { Sign: "-" or "+", Operands: [Reference { IsCall: false } name, var constant] } sum when !reads.Varies(constant) =>
            new Level(symbols[name], (sum.Sign == "-" ? 1 : -1) * start.Value(constant), trigger.Sign),
        Operation { Sign: "-", Operands: [var constant, Reference { IsCall: false } name] } when !reads.Varies(constant) =>
            new Level(symbols[name], start.Value(constant), -trigger.Sign),
        _ => null,
    };

    /// <summary>The stored values that a formula reads, itself or through functions.</summary>
    private Stored StoredIn(Expression formula)
    {
        Symbol? Later(Symbol? a, Symbol? b) => a is null || (b is not null && order[b] > order[a]) ? b : a;

        Stored all = default;
        foreach (Symbol symbol in symbols.In(formula))
        {
            Stored part = symbol.Kind switch
            {
                SymbolKind.Quantity => new Stored(symbol, null, reads.Of(symbol)),
                SymbolKind.Derived => new Stored(null, symbol, BigInteger.Zero),
                SymbolKind.Function => StoredIn(symbol),
                _ => default,
            };
            all = new Stored(
                Later(all.LastQuantity, part.LastQuantity), Later(all.LastDerived, part.LastDerived), all.Reads | part.Reads);
        }

        return all;
    }

    private Stored StoredIn(Symbol function) =>
        functions.TryGetValue(function, out Stored known) ? known : functions[function] = StoredIn(function.Body!);

    private static OdeWarning Differs(Place place, Symbol read, string theirs) =>
        OdeWarning.Differs(place, $"'{read.Name}' has its present value here", theirs);

    /// <summary>The quantity and the derived parameter that are defined last, and the variables behind all the quantities.</summary>
    private readonly record struct Stored(Symbol? LastQuantity, Symbol? LastDerived, BigInteger Reads);

    /// <summary>The value that a variable crosses, and the direction.</summary>
    private sealed record Level(Symbol Variable, double Value, int Sign)
    {
        public static bool AreApart(Level? a, Level? b) =>
            a is not null && b is not null && a.Variable == b.Variable && (a.Value != b.Value || a.Sign * b.Sign < 0);
    }
}

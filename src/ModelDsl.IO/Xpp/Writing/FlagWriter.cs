using System.Numerics;
using ModelDsl.Xpp.Binding;
using ModelDsl.Xpp.Reading;

namespace ModelDsl.Xpp.Writing;

/// <summary>Writes flags, and the folding of states onto a circle, as thresholds and resets.</summary>
internal sealed class FlagWriter(OdeModel model, Identifiers names, ExpressionWriter formulas, SourceWriter body)
{
    /// <summary>A threshold does not fire on a guard that starts at zero, so a flag that fires at the start waits this long.</summary>
    private const double Instant = 1e-12;

    private readonly SymbolTable symbols = model.Symbols;
    private readonly Dependencies reads = model.Dependencies;

    public void Write()
    {
        BigInteger[] assigns = [.. model.Triggers.Select(trigger => reads.Of(Assignments(trigger.Flag).Select(item => item.Target)))];
        foreach ((int i, Trigger trigger) in model.Triggers.Index())
        {
            BigInteger watched = reads.Of(trigger.Flag.Condition);
            Write(trigger, i + 1, isMovedByOthers: assigns.Where((assigned, k) => k != i && !(assigned & watched).IsZero).Any());
        }

        foreach (Symbol state in model.Folded)
            Fold(state);
    }

    private void Write(Trigger trigger, int number, bool isMovedByOthers)
    {
        Flag flag = trigger.Flag;
        int line = flag.Place.Line;
        List<string> actions = Actions(flag);
        body.Gap();
        body.Comments(flag.Above);
        if (flag.Beside is { } comment)
            body.Comment(line, comment);

        if (trigger.Guard is { } guard)
        {
            string?[] options = [trigger.Sign switch { 1 => null, -1 => "Crossing.Falling", _ => "Crossing.Either" }, isMovedByOthers ? "FiresOnReset = true" : null];
            Event(line, string.Join(", ", options.OfType<string>()), $"Flag{number}", formulas.Write(guard), $"Fire{number}", actions);
        }

        if (trigger.FiresAtStart)
        {
            formulas.UsesTime = true;
            string when = Code.Literal(model.Options.Start + Instant * Math.Max(1, Math.Abs(model.Options.Start))).Within(Binds.Primary);
            Event(line, "", $"Start{number}", $"{names[symbols.Time]} - {when}", $"Begin{number}", actions);
        }
    }

    private void Fold(Symbol state)
    {
        (string x, string period, int line) = (names[state], formulas.Literal(model.Options.Period).Text, state.Place.Line);
        body.Gap();
        body.Comment(line, $"{state.Name} lies on a circle.");
        Event(line, "", $"{x}Top", $"{x} - {period}", $"{x}ToBottom", [$"{x} -= {period};"]);
        Event(line, "Crossing.Falling", $"{x}Bottom", x, $"{x}ToTop", [$"{x} += {period};"]);
    }

    private void Event(int line, string arguments, string threshold, string guard, string reset, List<string> actions)
    {
        threshold = names.Fresh(threshold);
        body.Line(line, $"[Threshold{(arguments == "" ? "" : $"({arguments})")}] double {threshold} => {guard};");
        if (actions.Count > 0)
            body.Line(line, $"[Reset(nameof({threshold}))] void {names.Fresh(reset)}() {{ {string.Join(' ', actions)} }}");
    }

    /// <summary>All but <c>out_put</c>, which only makes XPPAUT store a row.</summary>
    private IEnumerable<(Symbol Target, Expression Value)> Assignments(Flag flag) =>
        flag.Assignments.Where(item => symbols.Find(item.Name) is { IsAssigned: true }).Select(item => (symbols[item.Name], item.Value));

    /// <summary>In XPPAUT an assignment sees the states assigned before it, but parameters and quantities as they were before the flag.</summary>
    private List<string> Actions(Flag flag)
    {
        List<string> first = [], inOrder = [], last = [];
        (Symbol Target, Expression Value)[] assignments = [.. Assignments(flag)];
        var readLater = new BigInteger[assignments.Length];
        for (int i = assignments.Length - 1; i > 0; i--)
            readLater[i - 1] = readLater[i] | reads.Of(assignments[i].Value);

        BigInteger changed = 0;
        HashSet<Symbol> deferred = [];
        foreach ((int i, (Symbol target, Expression value)) in assignments.Index())
        {
            foreach (Symbol quantity in Stale(value, changed).Where(quantity => !formulas.Locals.ContainsKey(quantity)))
                first.Add($"double {formulas.Locals[quantity] = names.Fresh(quantity.Name + "Before")} = {names[quantity]};");

            if (target.Kind == SymbolKind.Parameter && (deferred.Contains(target) || !(readLater[i] & reads.Of(target)).IsZero))
            {
                string next = names.Fresh(target.Name + "After");
                inOrder.Add($"double {next} = {formulas.Write(value)};");
                last.Add($"{names[target]} = {next};");
                deferred.Add(target);
            }
            else if (formulas.Write(value) is var code && code != names[target])
            {
                inOrder.Add($"{names[target]} = {code};");
                changed |= reads.Of(target);
            }
        }

        formulas.Locals.Clear();
        return [.. first, .. inOrder, .. last];
    }

    /// <summary>The quantities in a formula that the flag has changed by now.</summary>
    private IEnumerable<Symbol> Stale(Expression formula, BigInteger changed)
    {
        bool IsChanged(Symbol symbol) => symbol.Body is not null && !(reads.Of(symbol) & changed).IsZero;

        var functions = new Queue<Symbol>(symbols.In(formula).Where(symbol => symbol.Kind == SymbolKind.Function && IsChanged(symbol)).Distinct());
        for (HashSet<Symbol> seen = []; functions.TryDequeue(out Symbol? function);)
        {
            foreach (Symbol used in symbols.In(function.Body!).Where(symbol => IsChanged(symbol) && seen.Add(symbol)))
            {
                functions.Enqueue(used.Kind == SymbolKind.Function ? used : throw new OdeException(formula.Place,
                    $"'{function.Name}' reads '{used.Name}', which this flag has just changed; pass '{used.Name}' as an argument, or reorder the assignments"));
            }
        }

        return symbols.In(formula).Where(symbol => symbol.Kind == SymbolKind.Quantity && IsChanged(symbol));
    }
}

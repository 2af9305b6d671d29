using ModelDsl.Xpp.Reading;

namespace ModelDsl.Xpp.Binding;

/// <summary>When a flag fires, as a guard that crosses zero.</summary>
/// <param name="Flag">The flag.</param>
/// <param name="Guard">What crosses zero; null if the flag fires only at the start.</param>
/// <param name="Sign">1 for rising, −1 for falling, 0 for either.</param>
/// <param name="FiresAtStart">Whether it fires as the run begins, which is how <c>global 0 t</c> sets initial values.</param>
internal sealed record Trigger(Flag Flag, Expression? Guard, int Sign, bool FiresAtStart)
{
    public static Trigger Of(Flag flag, SymbolTable symbols, Evaluator start, List<OdeWarning> warnings)
    {
        (Expression condition, Place place) = (flag.Condition, flag.Place);
        Symbol? outer = condition is Reference reference ? symbols[reference] : null;
        if (condition is Operation { IsLogical: true } || outer?.Builtin == Builtin.Heav)
            return OfTruth(flag, warnings);

        bool atStart = flag.Sign == 0 && start.Value(condition) == 0;
        if (atStart && outer == symbols.Time)
            return new Trigger(flag, null, 0, atStart);

        // A remainder touches zero without crossing it. sin(πa/b) crosses at the same places.
        if (outer?.Builtin == Builtin.Mod && flag.Sign <= 0)
        {
            var angle = new Operation(place, "/", new Operation(place, "*", new Number(place, Math.PI), condition.Operands[0]), condition.Operands[1]);
            var sine = new Reference(place, "sin", [angle]);
            symbols.Bind(sine);
            warnings.Add(OdeWarning.Differs(place, "this flag fires each time that the remainder wraps", flag.Sign == 0
                ? "fires it only if a step happens to end on zero"
                : "never fires it, since the remainder is never negative"));
            return new Trigger(flag, sine, 0, atStart);
        }

        if (flag.Sign == 0)
            warnings.Add(new(place, "this flag fires at each crossing of zero, in either direction; XPPAUT fires it only if a step happens to end on zero"));
        if (flag.Sign != 0 && StopsAtZero(condition, flag.Sign, symbols))
            warnings.Add(OdeWarning.Differs(place, "this flag fires as its condition stops at zero", "never fires it"));
        return new Trigger(flag, condition, flag.Sign, atStart);
    }

    /// <summary>Whether a condition is plainly never of this sign, as a product of steps is never negative.</summary>
    private static bool StopsAtZero(Expression condition, int sign, SymbolTable symbols)
    {
        var seen = new HashSet<Expression>();
        for (var pending = new Stack<Expression>([condition]); pending.TryPop(out Expression? part);)
        {
            Symbol? symbol = part is Reference name ? symbols[name] : null;
            bool isClipped = symbol?.Builtin?.Method == (sign < 0 ? "Max" : "Min")
                && part.Operands.Any(operand => operand is Number { Value: 0 });
            bool isTruth = part is Operation { IsLogical: true } || symbol?.Builtin == Builtin.Heav;
            if (!seen.Add(part) || isClipped || (sign < 0 && (isTruth || part is Number)))
                continue;

            if (symbol?.Body is { } body)
                pending.Push(body);
            else if (part is Operation { Sign: "+" } || (sign < 0 && part is Operation { Sign: "*" }))
                Array.ForEach(part.Operands, pending.Push);
            else
                return false;
        }

        return true;
    }

    /// <summary>A condition that is 0 or 1 fires when it becomes true, or with the sign −1 when it becomes false.</summary>
    private static Trigger OfTruth(Flag flag, List<OdeWarning> warnings)
    {
        Place place = flag.Place;
        if (flag.Sign == 0)
            throw new OdeException(place, "with the sign 0, this flag would fire all the while that its condition is false; write a difference that crosses zero, such as t-10");
        string ours = $"this flag fires when its condition becomes {(flag.Sign == 1 ? "true" : "false")}";
        warnings.Add(OdeWarning.Differs(place, ours, "never fires it, since the condition is never negative"));

        Expression guard = flag.Condition switch
        {
            Operation { Sign: ">" or ">=" or "==", Operands: [var high, var low] } => new Operation(place, "-", high, low),
            Operation { Sign: "<" or "<=", Operands: [var low, var high] } => new Operation(place, "-", high, low),
            Reference heav => heav.Operands[0],
            var truth => new Operation(place, "-", truth, new Number(place, 0.5)),
        };
        return new Trigger(flag, guard, flag.Condition is Operation { Sign: "==" } ? 0 : flag.Sign, FiresAtStart: false);
    }
}

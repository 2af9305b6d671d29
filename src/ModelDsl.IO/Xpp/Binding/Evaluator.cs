using System.Runtime.CompilerServices;
using ModelDsl.Xpp.Reading;

namespace ModelDsl.Xpp.Binding;

/// <summary>The value of a formula at the start of a run.</summary>
internal sealed class Evaluator(SymbolTable symbols)
{
    private readonly Dictionary<Symbol, double> known = [];
    private int operations;

    public double Value(Expression formula) => Value(formula, []);

    private static double Truth(bool holds) => holds ? 1 : 0;

    private double Value(Expression formula, Dictionary<Symbol, double> arguments)
    {
        if (++operations > Limits.Operations || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw new OdeException(formula.Place, $"the values at the start are nested too deeply, or pass the limit of {Limits.Operations} operations");

        double[] x = Array.ConvertAll(formula.Operands, operand => Value(operand, arguments));
        return formula switch
        {
            Number number => number.Value,
            Reference reference => symbols[reference] switch
            {
                { Builtin: { } builtin } => builtin.Value(x),
                { Kind: SymbolKind.Argument } argument => arguments[argument],
                { Kind: SymbolKind.Function } function => Value(function.Body!, function.Arguments.Zip(x).ToDictionary()),
                { Body: { } body } quantity => known.TryGetValue(quantity, out double value) ? value : known[quantity] = Value(body),
                var variable => variable.Value,
            },
            _ => Apply(((Operation)formula).Sign, x),
        };
    }

    private static double Apply(string sign, double[] x) => sign switch
    {
        "+" => x[0] + x[1],
        "-" => x[0] - x[1],
        "*" => x[0] * x[1],
        "/" => x[0] / x[1],
        "^" => Math.Pow(x[0], x[1]),
        "<" => Truth(x[0] < x[1]),
        "<=" => Truth(x[0] <= x[1]),
        ">" => Truth(x[0] > x[1]),
        ">=" => Truth(x[0] >= x[1]),
        "==" => Truth(x[0] == x[1]),
        "!=" => Truth(x[0] != x[1]),
        "&" => Truth(x[0] != 0 && x[1] != 0),
        "|" => Truth(x[0] != 0 || x[1] != 0),
        Operation.Not => Truth(x[0] == 0),
        Operation.Negate => -x[0],
        _ => x[0] != 0 ? x[1] : x[2],
    };
}

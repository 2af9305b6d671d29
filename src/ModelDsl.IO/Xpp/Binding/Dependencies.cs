using System.Numerics;
using ModelDsl.Xpp.Reading;

namespace ModelDsl.Xpp.Binding;

/// <summary>What each formula reads, through all the definitions that it uses. A set of variables is held as bits.</summary>
internal sealed class Dependencies
{
    /// <summary>The one bit that stands for all parameters that no flag assigns.</summary>
    private static readonly BigInteger AnyParameter = BigInteger.One;

    private readonly SymbolTable symbols;
    private readonly Dictionary<Symbol, Summary> summaries = [];

    public Dependencies(SymbolTable symbols)
    {
        this.symbols = symbols;
        int bit = 1;
        foreach (Symbol symbol in symbols.Declared.Append(symbols.Time))
        {
            if (symbol.Varies || symbol.Kind == SymbolKind.Parameter)
                summaries[symbol] = new Summary(symbol.Varies ? BigInteger.One << bit++ : AnyParameter, 0, 0);
        }

        foreach (Symbol symbol in symbols.Declared)
            Summarise(symbol, []);
    }

    public BigInteger Of(Symbol symbol) => summaries.GetValueOrDefault(symbol).Reads;

    public BigInteger Of(IEnumerable<Symbol> read) => read.Aggregate(BigInteger.Zero, (all, symbol) => all | Of(symbol));

    public BigInteger Of(Expression formula) => Of(symbols.In(formula));

    /// <summary>Whether a formula can change during a run.</summary>
    public bool Varies(Expression formula) => Of(formula) > AnyParameter;

    /// <summary>The operations in one evaluation, if no value is remembered.</summary>
    public double Cost(Expression formula) => formula.Parts().Count() + symbols.In(formula).Sum(symbol => summaries.GetValueOrDefault(symbol).Cost);

    private void Summarise(Symbol symbol, List<Symbol> path)
    {
        if (symbol.Body is not { } body || summaries.ContainsKey(symbol))
            return;
        if (path.IndexOf(symbol) is >= 0 and int start)
        {
            string circle = string.Join(" → ", path.Skip(start).Take(10).Append(symbol).Select(link => link.Name));
            throw new OdeException(symbol.Place, $"'{symbol.Name}' is defined by itself ({circle}); a quantity with a memory needs a differential equation or a flag");
        }

        path.Add(symbol);
        int chain = 0;
        foreach (Symbol used in symbols.In(body))
        {
            if (path.Count <= Limits.Chain)
                Summarise(used, path);
            chain = Math.Max(chain, summaries.GetValueOrDefault(used).Chain);
        }

        if (path.Count + chain > Limits.Chain)
            throw new OdeException(symbol.Place, $"'{symbol.Name}' passes the limit of {Limits.Chain} definitions that rest one on another");
        path.RemoveAt(path.Count - 1);
        summaries[symbol] = new Summary(Of(body), Cost(body), chain + 1);
    }

    private readonly record struct Summary(BigInteger Reads, double Cost, int Chain);
}

using ModelDsl.Generator.Description;
using ModelDsl.Generator.Emitting.Text;
using ModelDsl.Generator.Symbolic;

namespace ModelDsl.Generator.Emitting.Series;

/// <summary>The recurrence written out order by order, with every coefficient in a local. It returns at the order asked for.</summary>
internal sealed class UnrolledExpansion(Writer writer, SeriesPlan plan, Arithmetic arithmetic) : Expansion(writer, plan, arithmetic)
{
    /// <summary>The orders that step control chooses from.</summary>
    public const int LeastOrder = 6, GreatestOrder = 24;

    private readonly Dictionary<Node, string> factors = [];
    private readonly Dictionary<(Row Row, int Order), string?> coefficients = [];
    private readonly Dictionary<Term, string?> histories = [];
    private int k;

    public void Write(Signature signature, int greatest, Signature beyond)
    {
        Writer.Summary("The Taylor coefficients of x(t + scale·s) in s. A local x_k is the one of order k.");
        signature.Write(Writer, () =>
        {
            if (greatest < GreatestOrder)
            {
                Writer.Block($"if (order > {Code.Number(greatest)})", () =>
                {
                    Writer.Line(beyond.Call);
                    Writer.Line("return;");
                });
            }

            WriteOrders(greatest);
        });
    }

    protected override string Factor(Node factor) => factors[factor];

    protected override string? ValueOf(Term term)
    {
        if (term.Partner is null)
            return coefficients[(term.Row, k)];
        return histories.TryGetValue(term, out string? known) ? known : histories[term] = History(term) is { } sum ? Declare(null, sum, "h") : null;
    }

    protected override double Multiplier(Term term) => term.Partner is null ? 1 : term.Row.IsWeighted ? 1.0 / k : term.IsSquare && k > 2 ? 2 : 1;

    private void WriteOrders(int greatest)
    {
        Recurrence recurrence = Plan.Recurrence;
        string unit = Declare("unit", Arithmetic.Load("scale"));
        foreach (Node factor in Plan.Factors)
            factors[factor] = Declare(null, Arithmetic.Load(Plan.PlaceOfFactor(factor)), "f");
        foreach (Row row in recurrence.Controlled.Concat(recurrence.Flat))
            Writer.Line($"table.{Plan.NameOf(row)} = point.{Plan.NameOf(row)};");

        string?[] rates = [.. recurrence.Controlled.Select((_, i) => Arithmetic.Load("seed." + Plan.Seeds[i].Place))];
        for (k = 1; ; k++)
        {
            Writer.Gap();
            string at = Names.Take("order" + Code.Number(k)), step = k == 1 ? unit : Declare("unit_" + Code.Number(k), $"{unit} * {Arithmetic.Constant(1.0 / k)}");
            Writer.Line($"ref Coefficients<{Arithmetic.Stored}> {at} = ref Unsafe.Add(ref table, {Code.Number(k)});");
            foreach ((Row row, string? rate) in recurrence.Controlled.Zip(rates, (row, rate) => (row, rate)))
                Store(at, row, rate is null ? null : $"{step} * {rate}");
            foreach (Row row in recurrence.Flat)
                Store(at, row, ValueOf(row));
            if (k == greatest)
                return;
            if (k >= LeastOrder)
                Writer.Line($"if (order == {Code.Number(k)}) return;");

            histories.Clear();
            foreach (Row row in recurrence.Inner)
                Keep(row, ValueOf(row) is not { } value ? null : row.IsWeighted && k > 1 ? $"{Arithmetic.Constant(k)} * {value}" : value);
            rates = [.. recurrence.Controlled.Select(ValueOf)];
        }
    }

    private string? Keep(Row row, string? value) => coefficients[(row, k)] = value is null ? null : Declare($"{Plan.NameOf(row).TrimStart('@')}_{Code.Number(k)}", value);

    private void Store(string at, Row row, string? value) => Writer.Line(Arithmetic.Store($"{at}.{Plan.NameOf(row)}", Keep(row, value) ?? Zero));

    /// <summary>The products are added from the middle outwards, so those that wait for the last order come last. A square's sum is halved.</summary>
    private string? History(Term term)
    {
        string? sum = null;
        if (term.IsSquare && k % 2 == 0 && coefficients[(term.Row, k / 2)] is { } middle)
            sum = Accumulate(null, k == 2 ? middle : $"{Arithmetic.Constant(0.5)} * {middle}", middle);
        foreach (int j in Enumerable.Range(1, k - 1).Where(j => !term.IsSquare || 2 * j < k).OrderBy(j => Math.Abs(2 * j - k)))
            sum = Add(sum, j);
        return sum;

        string? Add(string? partial, int j) =>
            coefficients[(term.Row, j)] is { } a && coefficients[(term.Partner!, k - j)] is { } b ? Accumulate(partial, a, b) : partial;
    }
}

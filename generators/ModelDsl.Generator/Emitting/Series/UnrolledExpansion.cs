using ModelDsl.Generator.Description;
using ModelDsl.Generator.Emitting.Text;
using ModelDsl.Generator.Symbolic;

namespace ModelDsl.Generator.Emitting.Series;

/// <summary>The recurrence written out order by order. It returns at the order asked for.</summary>
/// <remarks>A square's history is written as half of itself, and a weighted row's without its 1/k: see <see cref="Multiplier"/>.</remarks>
internal abstract class UnrolledExpansion(Writer writer, SeriesPlan plan, Arithmetic arithmetic) : Expansion(writer, plan, arithmetic)
{
    /// <summary>The orders that step control chooses from, in steps of two.</summary>
    public const int LeastOrder = 6, GreatestOrder = 24;

    private readonly Dictionary<(Row Row, int Order), string?> coefficients = [];
    private readonly Dictionary<Term, string?> histories = [];
    private readonly List<string> orders = ["table"];

    /// <summary>The order being written.</summary>
    protected int K { get; private set; }

    public static UnrolledExpansion For(Writer writer, SeriesPlan plan, Arithmetic arithmetic) =>
        RegisterExpansion.Suits(plan.Recurrence) ? new RegisterExpansion(writer, plan, arithmetic) : new TableExpansion(writer, plan, arithmetic);

    /// <summary>A bound on the IL that it takes to reach an order.</summary>
    public static double Bytes(Recurrence recurrence, int order) =>
        order * (27 * recurrence.LinearCost + 25 * recurrence.Rows.Count()) + 33 * recurrence.Convolutions * (order - 1) * (order - 2) / 2;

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

    /// <summary>Declares what all orders use.</summary>
    protected abstract void Begin();

    /// <summary>Σ aⱼ bₖ₋ⱼ over 0 &lt; j &lt; k.</summary>
    protected abstract string? History(Term term);

    /// <summary>A controlled row's next coefficient: the step times its rate's.</summary>
    protected virtual string? Integrated(Row row, string step) => ValueOf(row) is { } rate ? $"{step} * {rate}" : null;

    protected virtual bool IsStored(Row inner) => false;

    protected override string? ValueOf(Term term)
    {
        if (term.Partner is null)
            return Local(term.Row, K);
        return histories.TryGetValue(term, out string? known) ? known : histories[term] = History(term) is { } sum ? Declare(null, sum, "h") : null;
    }

    protected override double Multiplier(Term term) => term.Partner is null ? 1 : term.Row.IsWeighted ? 1.0 / K : term.IsSquare && K > 2 ? 2 : 1;

    protected string? Local(Row row, int order) => coefficients[(row, order)];

    protected string Place(Row row, int order) => $"{orders[order]}.{Plan.NameOf(row)}";

    /// <summary>Adds the products of a history of order k whose lower index is in a range.</summary>
    /// <remarks>They go from the middle outwards, so those that wait for the last order come last.</remarks>
    protected string? AddProducts(string? sum, Term term, int k, int least, int most, Func<Row, int, string> operand)
    {
        foreach (int j in Enumerable.Range(1, k - 1).Where(j => !term.IsSquare || 2 * j <= k).OrderBy(j => Math.Abs(2 * j - k)))
        {
            if (Math.Min(j, k - j) < least || Math.Min(j, k - j) > most || Local(term.Row, j) is null || Local(term.Partner!, k - j) is null)
                continue;
            string a = operand(term.Row, j), b = operand(term.Partner!, k - j);
            sum = Accumulate(sum, term.IsSquare && 2 * j == k && k > 2 ? $"{Arithmetic.Constant(0.5)} * {a}" : a, b);
        }

        return sum;
    }

    private void WriteOrders(int greatest)
    {
        Recurrence recurrence = Plan.Recurrence;
        string unit = Declare("unit", Arithmetic.Load("scale"));
        Begin();
        foreach (Row row in recurrence.Controlled.Concat(recurrence.Flat))
            Writer.Line($"{Place(row, 0)} = point.{Plan.NameOf(row)};");

        string?[] next = [.. recurrence.Controlled.Select((_, i) => $"{unit} * {Arithmetic.Load("seed." + Plan.Seeds[i].Place)}")];
        for (K = 1; ; K++)
        {
            Writer.Gap();
            orders.Add(Names.Take("order" + Code.Number(K)));
            Writer.Line($"ref Coefficients<{Arithmetic.Stored}> {orders[K]} = ref Unsafe.Add(ref table, {Code.Number(K)});");
            for (int i = 0; i < next.Length; i++)
                Keep(recurrence.Controlled[i], next[i], isStored: true);
            foreach (Row row in recurrence.Flat)
                Keep(row, ValueOf(row), isStored: true);
            if (K == greatest)
                return;
            if (K >= LeastOrder && K % 2 == 0)
                Writer.Line($"if (order <= {Code.Number(K)}) return;");

            histories.Clear();
            foreach (Row row in recurrence.Inner)
                Keep(row, ValueOf(row) is not { } value ? null : row.IsWeighted && K > 1 ? $"{Arithmetic.Constant(K)} * {value}" : value, IsStored(row));
            string step = Declare("unit_" + Code.Number(K + 1), $"{unit} * {Arithmetic.Constant(1.0 / (K + 1))}");
            next = [.. recurrence.Controlled.Select(row => Integrated(row, step))];
        }
    }

    private void Keep(Row row, string? value, bool isStored)
    {
        string? local = coefficients[(row, K)] = value is null ? null : Declare($"{Plan.NameOf(row).TrimStart('@')}_{Code.Number(K)}", value);
        if (isStored)
            Writer.Line(Arithmetic.Store(Place(row, K), local ?? Zero));
    }
}

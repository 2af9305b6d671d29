using ModelDsl.Generator.Description;
using ModelDsl.Generator.Emitting.Text;
using ModelDsl.Generator.Expressions;
using ModelDsl.Generator.Symbolic;

namespace ModelDsl.Generator.Emitting.Series;

/// <summary>The recurrence as a loop over the order, with many convolutions in each pass over the table.</summary>
internal sealed class LoopedExpansion(Writer writer, SeriesPlan plan, Arithmetic arithmetic) : Expansion(writer, plan, arithmetic)
{
    /// <summary>As many sums as stay in registers.</summary>
    private const int Accumulators = 14;

    private readonly HashSet<Row> stored = [.. plan.Table];
    private readonly HashSet<Row> controlled = [.. plan.Recurrence.Controlled];
    private readonly Dictionary<Term, string> locals = [];

    private string Order => $"Coefficients<{Arithmetic.Type}>";

    public void Write(Signature signature)
    {
        string type = Arithmetic.Type;
        List<Row[]> flat = SeriesPlan.Split(Plan.Recurrence.Flat);
        bool isWhole = flat.Count <= 1 && Plan.Parts.Count == 1;
        Signature Part(int index) => new("private static", "Part" + Code.Number(index), [.. SeriesEmitter.Parameters(type), $"ref {type} scale", "int k", $"ref {Order} table"]);

        void Run(Row[] rows, int index)
        {
            if (isWhole)
                WriteRows(rows);
            else
                Writer.Line(Part(index).Call);
        }

        Writer.Summary("The Taylor coefficients of x(t + scale·s) in s, one order k at a time.");
        signature.Write(Writer, () =>
        {
            Begin();
            string Element(string fields, string start) => $"Unsafe.Add(ref Unsafe.As<{fields}, {type}>(ref {start}), j)";
            Writer.Line($"for (int j = 0; j < {Code.Number(controlled.Count + Plan.Recurrence.Flat.Length)}; j++)");
            Writer.Line($"    {Element(Order, "table")} = {Element(Order, "point")};");
            Writer.Line($"for (int j = 0; j < {Code.Number(controlled.Count)}; j++)");
            Writer.Line($"    {Element(Order, "Unsafe.Add(ref table, 1)")} = scale * {Element($"SeedFields<{type}>", "seed")};");
            Writer.Block("for (int k = 1; ; k++)", () =>
            {
                if (isWhole)
                    WriteOrder();
                for (int i = 0; i < flat.Count; i++)
                    Run(flat[i], i);
                Writer.Line("if (k == order) return;");
                for (int i = 0; i < Plan.Parts.Count; i++)
                    Run(Plan.Parts[i], flat.Count + i);
            });
        });

        foreach ((Row[] rows, int index) in isWhole ? [] : flat.Concat(Plan.Parts).Select((rows, index) => (rows, index)))
        {
            Writer.Gap();
            Part(index).Write(Writer, () =>
            {
                Begin();
                WriteOrder();
                WriteRows(rows);
            });
        }
    }

    protected override string Factor(Node factor) => Plan.PlaceOfFactor(factor);

    protected override string ValueOf(Term term) => locals.TryGetValue(term, out string? local) ? local : "now." + Plan.NameOf(term.Row);

    private void Begin()
    {
        locals.Clear();
        Names = new Names();
        foreach (string name in (string[])["j", "k", "now", "next", "low", "high", "weight", "inverse", "step"])
            Names.Take(name);
    }

    private void WriteOrder()
    {
        Writer.Line($"ref {Order} now = ref Unsafe.Add(ref table, k), next = ref Unsafe.Add(ref now, 1), low = ref now, high = ref now;");
        Writer.Line($"{Arithmetic.Type} weight = {Arithmetic.Broadcast("(double)k")}, inverse = {Arithmetic.Broadcast("1.0 / k")}, step = scale * {Arithmetic.Broadcast("1.0 / (k + 1)")};");
    }

    private void WriteRows(Row[] rows)
    {
        var histories = rows.SelectMany(row => row.Terms).Where(term => term.Partner is not null).Distinct().ToList();

        // A lone square is cheaper in the common pass than in a half pass of its own.
        bool halvesSquares = histories.Count(term => term.IsSquare) > 2 || histories.TrueForAll(term => term.IsSquare);
        foreach (var kind in histories.GroupBy(term => halvesSquares && term.IsSquare))
        {
            int passes = (kind.Count() + Accumulators - 1) / Accumulators, count = kind.Count();
            foreach (var pass in kind.Select((term, i) => (term, i)).GroupBy(item => item.i * passes / count, item => item.term))
                WritePass([.. pass], isHalf: kind.Key);
        }

        foreach (Row row in rows)
        {
            string value = ValueOf(row) ?? Zero, name = Plan.NameOf(row);
            if (controlled.Contains(row))
            {
                Writer.Line($"next.{name} = step * {value};");
                continue;
            }

            string local = locals[new Term(row)] = Declare(name.TrimStart('@'), row.IsWeighted ? $"weight * {value}" : value);
            if (stored.Contains(row))
                Writer.Line($"now.{name} = {local};");
        }
    }

    /// <summary>Σ aⱼ bₖ₋ⱼ for several histories. A square's sum is symmetric, so half a pass gives it.</summary>
    private void WritePass(List<Term> terms, bool isHalf)
    {
        terms.ForEach(term => locals[term] = Declare(null, Zero, "h"));
        Writer.Line("low = ref Unsafe.Add(ref table, 1);");
        Writer.Line("high = ref Unsafe.Subtract(ref now, 1);");
        Writer.Block($"for (; Unsafe.IsAddressLessThan(ref low, ref {(isHalf ? "high" : "now")}); low = ref Unsafe.Add(ref low, 1), high = ref Unsafe.Subtract(ref high, 1))", AddProducts);
        if (isHalf)
        {
            terms.ForEach(term => Writer.Line($"{locals[term]} += {locals[term]};"));
            Writer.Block("if ((k & 1) == 0)", AddProducts);
        }

        foreach (Term term in terms.Where(term => term.Row.IsWeighted))
            Writer.Line($"{locals[term]} *= inverse;");

        void AddProducts() => terms.ForEach(term =>
            Writer.Line($"{locals[term]} = {Arithmetic.MultiplyAdd("low." + Plan.NameOf(term.Row), "high." + Plan.NameOf(term.Partner!), locals[term])};"));
    }
}

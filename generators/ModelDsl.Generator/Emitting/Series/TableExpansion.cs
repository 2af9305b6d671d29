using ModelDsl.Generator.Description;
using ModelDsl.Generator.Emitting.Text;
using ModelDsl.Generator.Expressions;
using ModelDsl.Generator.Symbolic;

namespace ModelDsl.Generator.Emitting.Series;

/// <summary>An unrolled recurrence that reads its past orders back from the table. Its time is that of its loads.</summary>
/// <remarks>
/// A local that lived to the last order would be spilled at once, and its next use would wait for the reload.
/// Each load of a past order serves two orders: an even one also sums all but the newest products of the odd one after it.
/// </remarks>
internal sealed class TableExpansion(Writer writer, SeriesPlan plan, Arithmetic arithmetic) : UnrolledExpansion(writer, plan, arithmetic)
{
    private readonly HashSet<Row> stored = [.. plan.Table];
    private readonly Dictionary<Term, string?> begun = [];

    /// <summary>The locals that loads go to, and what each holds. They are reused, as the JIT gives registers to only so many.</summary>
    private readonly Dictionary<(bool IsPartner, int Order), (string Name, Row Row, int K)> slots = [];

    protected override void Begin() { }

    protected override bool IsStored(Row inner) => stored.Contains(inner);

    protected override string Factor(Node factor) => Arithmetic.Load(Plan.PlaceOfFactor(factor));

    protected override string? History(Term term)
    {
        if (K % 2 == 1)
            return AddProducts(K > 1 ? begun[term] : null, term, K, 1, 1, (row, order) => Arithmetic.Load(Place(row, order)));

        string Operand(Row row, int order) => Loaded(row, order, isPartner: row != term.Row);
        begun[term] = AddProducts(null, term, K + 1, 2, K, Operand) is { } sum ? Declare(null, sum, "g") : null;
        return AddProducts(null, term, K, 1, K, Operand);
    }

    private string Loaded(Row row, int order, bool isPartner)
    {
        string load = Arithmetic.Load(Place(row, order));
        if (!slots.TryGetValue((isPartner, order), out var slot))
            slot.Name = Declare((isPartner ? "b" : "a") + Code.Number(order), load);
        else if (slot.Row != row || slot.K != K)
            Writer.Line($"{slot.Name} = {load};");
        slots[(isPartner, order)] = (slot.Name, row, K);
        return slot.Name;
    }
}

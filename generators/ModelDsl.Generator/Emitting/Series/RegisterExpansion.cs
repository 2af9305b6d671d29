using ModelDsl.Generator.Emitting.Text;
using ModelDsl.Generator.Expressions;
using ModelDsl.Generator.Symbolic;

namespace ModelDsl.Generator.Emitting.Series;

/// <summary>An unrolled recurrence small enough to stay in registers. Its time is that of the longest chain from one order to the next.</summary>
internal sealed class RegisterExpansion(Writer writer, SeriesPlan plan, Arithmetic arithmetic) : UnrolledExpansion(writer, plan, arithmetic)
{
    private readonly Dictionary<Node, string> factors = [];

    public static bool Suits(Recurrence recurrence) => recurrence is { Convolutions: <= 1, LinearCost: <= 16 };

    protected override void Begin()
    {
        foreach (Node factor in Plan.Factors)
            factors[factor] = Declare(null, Arithmetic.Load(Plan.PlaceOfFactor(factor)), "f");
    }

    protected override string Factor(Node factor) => factors[factor];

    protected override string? History(Term term) => AddProducts(null, term, K, 1, K, (row, order) => Local(row, order)!);

    /// <summary>The step goes into the factors, which wait for nothing, and the row's own term comes last.</summary>
    protected override string? Integrated(Row row, string step)
    {
        string? sum = null;
        foreach (Term term in row.Form.Terms.OrderBy(term => term.Partner is not null ? 0 : term.Row.Id >= Plan.Recurrence.Controlled.Length ? 3 : term.Row == row ? 2 : 1))
        {
            Node factor = row.Form[term];
            double literal = Multiplier(term) * (factor.IsConstant ? factor.Value : 1);
            string scaled = step + (factor.IsConstant ? "" : " * " + Factor(factor));
            if (ValueOf(term) is { } value)
                sum = Accumulate(sum, literal == 1 ? scaled : literal == -1 ? "-" + scaled : $"{scaled} * {Arithmetic.Constant(literal)}", value);
        }

        return sum;
    }
}

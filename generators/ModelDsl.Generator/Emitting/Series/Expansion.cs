using ModelDsl.Generator.Emitting.Text;
using ModelDsl.Generator.Expressions;
using ModelDsl.Generator.Symbolic;

namespace ModelDsl.Generator.Emitting.Series;

/// <summary>What both ways of writing the recurrence share: a row's coefficient as a sum of products. Null stands for 0.</summary>
internal abstract class Expansion(Writer writer, SeriesPlan plan, Arithmetic arithmetic)
{
    private const int LongestSum = 200;

    protected Writer Writer { get; } = writer;

    protected SeriesPlan Plan { get; } = plan;

    protected Arithmetic Arithmetic { get; } = arithmetic;

    protected Names Names { get; set; } = new();

    protected string Zero => Arithmetic.IsVector ? "Lanes.Zero" : "0.0";

    /// <summary>A factor that is not a literal.</summary>
    protected abstract string Factor(Node factor);

    /// <summary>A term's value at the order being written.</summary>
    protected abstract string? ValueOf(Term term);

    /// <summary>A number by which <see cref="ValueOf(Term)"/> has yet to be multiplied. It is folded into the term's factor where that is a literal.</summary>
    protected virtual double Multiplier(Term term) => 1;

    protected string? ValueOf(Row row)
    {
        string? value = Sum(row.Form);
        return row.Otherwise is null ? value : Arithmetic.Select(Factor(row.Condition!), value ?? Zero, Sum(row.Otherwise) ?? Zero);
    }

    protected string Declare(string? wish, string value, string fallback = "e")
    {
        string name = Names.Take(wish, fallback);
        Writer.Line($"{Arithmetic.Type} {name} = {value};");
        return name;
    }

    protected string Accumulate(string? sum, string a, string b) =>
        sum is null ? $"({a} * {b})" : Arithmetic.MultiplyAdd(a, b, sum.Length > LongestSum ? Declare(null, sum) : sum);

    private string? Sum(Form form)
    {
        string? sum = null;

        // A term that is known early and needs no multiplication starts the sum for nothing.
        foreach (Term term in form.Terms.OrderBy(term => !(IsEarly(term) && Math.Abs(Literal(term) ?? 0) == 1)))
        {
            if (ValueOf(term) is not { } value)
                continue;
            if (sum?.Length > LongestSum)
                sum = Declare(null, sum);
            sum = Literal(term) switch
            {
                1 => sum is null ? value : $"({sum} + {value})",
                -1 => sum is null ? $"(-{value})" : $"({sum} - {value})",
                { } literal => Accumulate(sum, Arithmetic.Constant(literal), value),
                null => Accumulate(sum, Factor(form[term]), Multiplier(term) == 1 ? value : $"({Arithmetic.Constant(Multiplier(term))} * {value})"),
            };
        }

        return sum;

        double? Literal(Term term) => form[term].IsConstant ? form[term].Value * Multiplier(term) : null;

        bool IsEarly(Term term) => term.Partner is not null || term.Row.Id < Plan.Recurrence.Controlled.Length;
    }
}

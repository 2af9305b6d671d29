using ModelDsl.Generator.Emitting.Text;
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
        foreach (Term term in form.Terms)
        {
            Node factor = form[term];
            if (ValueOf(term) is not { } value)
                continue;
            if (sum?.Length > LongestSum)
                sum = Declare(null, sum);
            sum = factor.Is(1) ? (sum is null ? value : $"({sum} + {value})")
                : factor.Is(-1) ? (sum is null ? $"(-{value})" : $"({sum} - {value})")
                : Accumulate(sum, factor.IsConstant ? Arithmetic.Constant(factor.Value) : Factor(factor), value);
        }

        return sum;
    }
}

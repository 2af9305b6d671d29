namespace ModelDsl.Xpp.Reading;

/// <summary>A formula, as the file has it.</summary>
internal abstract class Expression(Place place, params Expression[] operands)
{
    public Place Place { get; } = place;

    public Expression[] Operands { get; } = operands;

    /// <summary>The file's text, without spaces, if this is a call or a comparison: what may be a switch.</summary>
    public string? Text { get; init; }

    public int Depth { get; } = 1 + operands.Select(operand => operand.Depth).DefaultIfEmpty().Max();

    /// <summary>This and all that is inside it, from left to right.</summary>
    public IEnumerable<Expression> Parts()
    {
        var pending = new Stack<Expression>([this]);
        while (pending.TryPop(out Expression? part))
        {
            yield return part;
            for (int i = part.Operands.Length - 1; i >= 0; i--)
                pending.Push(part.Operands[i]);
        }
    }
}

internal sealed class Number(Place place, double value) : Expression(place)
{
    public double Value { get; } = value;
}

/// <summary>A name alone, or a function with its arguments.</summary>
internal sealed class Reference(Place place, string name, Expression[]? arguments = null) : Expression(place, arguments ?? [])
{
    public string Name { get; } = name;

    public bool IsCall { get; } = arguments is not null;
}

/// <summary>An operator with one or two operands, or <c>if</c> with three.</summary>
internal sealed class Operation(Place place, string sign, params Expression[] operands) : Expression(place, operands)
{
    public const string Negate = "~", Not = "not", If = "if";

    public string Sign { get; } = sign;

    public bool IsComparison => Sign is "<" or "<=" or ">" or ">=" or "==" or "!=";

    /// <summary>Whether the value is always 0 or 1.</summary>
    public bool IsLogical => IsComparison || Sign is "&" or "|" or Not;
}

using System.Globalization;

namespace ModelDsl.Xpp.Writing;

/// <summary>C#'s precedence, from the loosest.</summary>
internal enum Binds
{
    Conditional,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Unary,
    Primary,
}

internal enum CodeType
{
    Double,
    Int,
    Bool,
}

/// <summary>A C# expression. In XPPAUT all values are doubles, so its type says what must be converted.</summary>
internal readonly record struct Code(string Text, Binds Binds = Binds.Primary, CodeType Type = CodeType.Double)
{
    public Code AsNumber => Type == CodeType.Bool ? new Code($"{Text} ? 1 : 0", Binds.Conditional, CodeType.Int) : this;

    public Code AsTruth => Type == CodeType.Bool ? this : new Code($"{Within(Binds.Sum)} != 0", Binds.Comparison, CodeType.Bool);

    public Code AsDouble => Type switch
    {
        CodeType.Bool => new Code($"{Text} ? 1.0 : 0.0", Binds.Conditional),
        CodeType.Int when IsWholeLiteral => new Code(Text + ".0", Binds),
        CodeType.Int => new Code($"(double){Within(Binds.Primary)}", Binds.Unary),
        _ => this,
    };

    public bool IsWholeLiteral => !Text.AsSpan().TrimStart('-').ContainsAnyExceptInRange('0', '9');

    /// <summary>The shortest text that reads back as the value.</summary>
    public static Code Literal(double value)
    {
        string text = value.ToString("R", CultureInfo.InvariantCulture);
        if (Math.Abs(value) > int.MaxValue && !text.AsSpan().ContainsAny(".E"))
            text += ".0";
        var code = new Code(text.Replace("E+", "e").Replace("E-0", "e-").Replace('E', 'e'), value < 0 ? Binds.Unary : Binds.Primary);
        return code.IsWholeLiteral ? code with { Type = CodeType.Int } : code;
    }

    /// <summary>The text, in brackets if it binds more loosely than its place needs.</summary>
    public string Within(Binds needed) => Binds >= needed ? Text : $"({Text})";
}

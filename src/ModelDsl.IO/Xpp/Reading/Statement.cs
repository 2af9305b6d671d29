namespace ModelDsl.Xpp.Reading;

/// <summary>One line of a file, after continuations are joined and arrays expanded.</summary>
internal abstract record Statement(Place Place)
{
    /// <summary>The comment lines just above.</summary>
    public IReadOnlyList<Comment> Above { get; init; } = [];

    /// <summary>The comment that ends the line.</summary>
    public string? Beside { get; init; }
}

internal sealed record Comment(int Line, string Text);

internal sealed record NamedValue(Place Place, string Name, double Value);

internal enum ListKind
{
    Parameters,
    Numbers,
    InitialValues,
}

/// <summary><c>par a=1, b=2</c>, and likewise <c>number</c>, <c>init</c> and <c>x(0)=1</c>.</summary>
internal sealed record ValueList(Place Place, ListKind Kind, IReadOnlyList<NamedValue> Values) : Statement(Place);

internal enum FormulaKind
{
    /// <summary><c>x'=</c> or <c>dx/dt=</c>.</summary>
    Rate,

    /// <summary><c>name=</c>, which XPPAUT calls a fixed variable.</summary>
    Quantity,

    /// <summary><c>!name=</c>.</summary>
    Derived,
    Function,
    Auxiliary,

    /// <summary><c>x[1..9](0)=</c>, the one initial value that XPPAUT evaluates.</summary>
    InitialValue,
}

internal sealed record Formula(Place Place, FormulaKind Kind, string Name, Expression Body) : Statement(Place)
{
    public IReadOnlyList<string> Arguments { get; init; } = [];
}

internal sealed record Assignment(Place Place, string Name, Expression Value);

/// <summary><c>global sign condition {name=value; ...}</c>.</summary>
internal sealed record Flag(Place Place, int Sign, Expression Condition, IReadOnlyList<Assignment> Assignments) : Statement(Place);

/// <summary>Who reads an option. XPPAUT skips one that is spaced unusually, and reads one in a comment.</summary>
internal enum OptionUse
{
    Both,
    OnlyHere,
    OnlyInXppaut,
}

internal sealed record Option(Place Place, string Name, string Value, OptionUse Use);

/// <summary><c>@ name=value, ...</c>.</summary>
internal sealed record OptionList(Place Place, string Text, IReadOnlyList<Option> Options) : Statement(Place);

/// <summary>Names that stand for what is out of scope: <c>wiener w</c> or <c>table f ...</c>.</summary>
internal sealed record Unsupported(Place Place, string Construct, IReadOnlyList<string> Names) : Statement(Place);

/// <summary>Comments that stand before or after all else.</summary>
internal sealed record Remarks(Place Place, bool IsHeading) : Statement(Place);

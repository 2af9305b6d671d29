using ModelDsl.Xpp.Reading;

namespace ModelDsl.Xpp.Binding;

internal enum SymbolKind
{
    Time,
    Pi,
    Number,
    Parameter,
    State,
    Quantity,
    Derived,
    Function,
    Argument,
    Builtin,
}

/// <summary>What a name stands for. It keeps the spelling of its declaration.</summary>
internal sealed class Symbol(string name, SymbolKind kind, Place place)
{
    public string Name { get; } = name;

    public SymbolKind Kind { get; } = kind;

    public Place Place { get; } = place;

    /// <summary>The value at the start, of all but definitions.</summary>
    public double Value { get; set; }

    /// <summary>The definition of a quantity, a derived parameter or a function.</summary>
    public Expression? Body { get; init; }

    public Symbol[] Arguments { get; init; } = [];

    public Builtin? Builtin { get; init; }

    /// <summary>Whether a flag assigns it. Such a parameter becomes a state whose rate is 0.</summary>
    public bool IsAssigned { get; set; }

    public bool Varies => Kind is SymbolKind.Time or SymbolKind.State || IsAssigned;
}

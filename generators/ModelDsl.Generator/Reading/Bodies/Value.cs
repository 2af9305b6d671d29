using Microsoft.CodeAnalysis;
using ModelDsl.Generator.Description;
using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Reading.Bodies;

/// <summary>What an expression of C# gives when it is run on symbols.</summary>
internal abstract record Value
{
    /// <summary>One of two values. Where a branch has none, as it threw or never assigned, the other is taken.</summary>
    public static Value? Select(Graph graph, Node condition, Value? then, Value? otherwise) => (then, otherwise) switch
    {
        (null, _) => otherwise,
        (_, null) => then,
        (Number a, Number b) => new Number(graph.Select(condition, a.Node, b.Node)),
        (TupleValue a, TupleValue b) => new TupleValue(a.Items.Zip(b.Items, (x, y) => Select(graph, condition, x, y)!).ToEquatable()),
        _ => then == otherwise ? then : new CellChoice(),
    };
}

/// <summary>A double, a whole number, an enum, or a bool as 1 or 0.</summary>
internal sealed record Number(Node Node) : Value;

internal sealed record TupleValue(EquatableArray<Value> Items) : Value;

/// <summary>The model's own instance, or the sender of a coupling.</summary>
internal sealed record CellValue(bool IsSender) : Value
{
    public static readonly CellValue Self = new(false), Sender = new(true);
}

/// <summary>Either cell, by a condition. Nothing can be read from it.</summary>
internal sealed record CellChoice : Value;

/// <summary>A place that can be assigned: a local, a member of a cell, or an item of a tuple in a local.</summary>
/// <remarks>A member keeps the type arguments with which it was named, as a reference to it may be read in another method.</remarks>
internal sealed record Variable(ISymbol Symbol, Value? Owner, TypeArguments? Types = null) : Value
{
    /// <summary>The full name of the constructed type that holds a static member; null for any other variable.</summary>
    public string? StaticOwner => Symbol.IsStatic ? Types?.Name(Symbol.ContainingType.OriginalDefinition) : null;
}

/// <summary>What a body is to the model, in a word for messages, and whether it may change the states.</summary>
internal sealed record Role(string Name, bool MayAssign);

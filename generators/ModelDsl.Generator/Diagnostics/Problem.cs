using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using ModelDsl.Generator.Description;

namespace ModelDsl.Generator.Diagnostics;

/// <summary>A diagnostic as a value. The suggestion is the text that a code fix should put in.</summary>
internal sealed record Problem(DiagnosticDescriptor Rule, Location Location, EquatableArray<string> Arguments, string? Suggestion = null)
{
    public Problem(DiagnosticDescriptor rule, Location location, params string[] arguments)
        : this(rule, location, arguments.ToEquatable())
    {
    }

    public bool IsError => Rule.DefaultSeverity == DiagnosticSeverity.Error;

    /// <summary>An exception in the generator itself, which must not take the other models with it.</summary>
    public static Problem Fault(Location location, string model, Exception exception) =>
        new(Rules.WrongClass, location, model, $"the generator failed on it, which is a fault of ModelDsl ({exception.Message})");

    public Diagnostic ToDiagnostic() =>
        Diagnostic.Create(Rule, Location, ImmutableDictionary<string, string?>.Empty.Add(nameof(Suggestion), Suggestion), [.. Arguments]);
}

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

    public Diagnostic ToDiagnostic() =>
        Diagnostic.Create(Rule, Location, ImmutableDictionary<string, string?>.Empty.Add(nameof(Suggestion), Suggestion), [.. Arguments]);
}

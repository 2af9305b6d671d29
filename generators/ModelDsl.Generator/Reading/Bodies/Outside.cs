using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using ModelDsl.Generator.Diagnostics;

namespace ModelDsl.Generator.Reading.Bodies;

/// <summary>Says why something from outside the model cannot be part of its equations.</summary>
internal static class Outside
{
    private const string UseDouble = "use double, which the solver computes in";

    public static void RefuseIfNotDeterministic(ISymbol member, IOperation at)
    {
        string name = (member as IMethodSymbol)?.AssociatedSymbol?.Name ?? member.Name;
        string owner = member.ContainingType is { } type && !member.Place().IsInSource ? type.Name : "";
        if (owner is "Random" or "RandomNumberGenerator" or "Guid")
            throw RefusalException.Of(Rules.NotDeterministic, at, at.Syntax.Excerpt(), "random", "draw the number outside the model, and pass it as a [Parameter]");
        if (owner is "DateTime" or "DateTimeOffset" or "Stopwatch" or "TimeProvider" || (owner == "Environment" && name is "TickCount" or "TickCount64"))
            throw RefusalException.Of(Rules.NotDeterministic, at, at.Syntax.Excerpt(), "a clock", "for the model's own time, declare '[Time] double t;'");
    }

    public static RefusalException NoSource(IMethodSymbol method, IOperation at) =>
        method.ContainingType is { Name: "MathF" } or { SpecialType: SpecialType.System_Single }
            ? RefusalException.Unsupported(at, UseDouble)
            : RefusalException.Of(Rules.NoSource, at, $"{method.ContainingType.Name}.{(method.AssociatedSymbol ?? method).Name}");

    public static RefusalException Refusal(IOperation operation) => operation switch
    {
        _ when operation.DescendantsAndSelf().Any(part => part is IInvalidOperation) => new RefusalException(),
        { Type.SpecialType: SpecialType.System_Single or SpecialType.System_Decimal } => RefusalException.Unsupported(operation, UseDouble),
        { Type.TypeKind: TypeKind.Array } or IArrayElementReferenceOperation => RefusalException.Unsupported(operation, "give each number a name of its own, or write a switch"),
        { Type.TypeKind: TypeKind.Delegate } => RefusalException.Unsupported(operation, "write it as a helper method or a local function"),
        _ => RefusalException.Unsupported(operation),
    };
}

using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace ModelDsl.Generator.Reading.Bodies;

/// <summary>When static fields get their values: a type's in the order of the text, and the types in the order of first use.</summary>
internal sealed class StaticOrder(Sources sources)
{
    /// <summary>Whether a field has its value by the time that another of its type is initialised.</summary>
    public static bool Precedes(ISymbol field, ISymbol other) => !field.Is(other) && !Through(field).Any(earlier => earlier.Is(other));

    /// <summary>Whether nothing but its own initialiser sets a read-only field.</summary>
    public bool IsSetOnce(ISymbol field) =>
        field.ContainingType.StaticConstructors.All(constructor => constructor.IsImplicitlyDeclared)
        && !Statics(field.ContainingType).SelectMany(sources.Operations)
            .Any(operation => operation is IMemberReferenceOperation reference && reference.Member.Is(field) && IsAssigned(reference));

    /// <summary>Whether setting a field can start the initialisers of another type, which would find it still 0.</summary>
    public bool Awaits(ISymbol field, INamedTypeSymbol type)
    {
        var pending = new Stack<ISymbol>(Through(field).Concat(field.ContainingType.StaticConstructors));
        var seen = new HashSet<ISymbol>(SymbolEqualityComparer.Default) { field.ContainingType.OriginalDefinition };
        while (pending.Count > 0)
        {
            foreach (ISymbol used in sources.Operations(pending.Pop()).SelectMany(Uses).Select(member => member.OriginalDefinition))
            {
                if (IsStatic(used) && used.ContainingType.Is(type))
                    return true;
                if (used is IMethodSymbol && seen.Add(used))
                    pending.Push(used);
                if (IsStatic(used) && seen.Add(used.ContainingType))
                    Statics(used.ContainingType).Concat(used.ContainingType.StaticConstructors).ToList().ForEach(pending.Push);
            }
        }

        return false;
    }

    private static IEnumerable<ISymbol> Uses(IOperation operation) => operation switch
    {
        IInvocationOperation call => [call.TargetMethod],
        IObjectCreationOperation { Constructor: { } constructor } => [constructor],
        IPropertyReferenceOperation { Property: { GetMethod: { } getter } property } => [property, getter],
        IMemberReferenceOperation reference => [reference.Member],
        _ => [],
    };

    private static bool IsAssigned(IOperation reference) => reference.Parent switch
    {
        IAssignmentOperation assignment => assignment.Target == reference,
        IIncrementOrDecrementOperation or IArgumentOperation { Parameter.RefKind: RefKind.Ref or RefKind.Out } => true,
        ITupleOperation tuple => IsAssigned(tuple),
        _ => false,
    };

    private static bool IsStatic(ISymbol member) =>
        member is { IsStatic: true, IsImplicitlyDeclared: false } and not IFieldSymbol { IsConst: true } && member.IsStorage();

    private static IEnumerable<ISymbol> Statics(INamedTypeSymbol type) => type.OriginalDefinition.GetMembers().Where(IsStatic);

    /// <summary>The static fields of a field's type, up to and with that field.</summary>
    private static IEnumerable<ISymbol> Through(ISymbol field) =>
        Statics(field.ContainingType).TakeWhile(other => !other.Is(field)).Append(field);
}

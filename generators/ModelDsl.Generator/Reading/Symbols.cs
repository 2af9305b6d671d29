using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace ModelDsl.Generator.Reading;

/// <summary>Questions about symbols that several readers ask.</summary>
internal static class Symbols
{
    /// <summary>One of the language's attributes, on the member or on one that it overrides.</summary>
    public static AttributeData? Attribute(this ISymbol symbol, string name) =>
        symbol.GetAttributes().FirstOrDefault(attribute =>
            attribute.AttributeClass is { ContainingNamespace: { Name: "ModelDsl", ContainingNamespace.IsGlobalNamespace: true } } type
            && type.Name == name + "Attribute")
        ?? symbol.Overridden()?.Attribute(name);

    public static SyntaxNode? Syntax(this AttributeData attribute) => attribute.ApplicationSyntaxReference?.GetSyntax();

    public static Location Place(this ISymbol symbol) => symbol.Locations.FirstOrDefault(location => location.IsInSource) ?? Location.None;

    public static string FullName(this ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    public static bool Is(this ISymbol? symbol, ISymbol? other) => SymbolEqualityComparer.Default.Equals(symbol?.OriginalDefinition, other?.OriginalDefinition);

    public static ISymbol? Overridden(this ISymbol symbol) => symbol switch
    {
        IMethodSymbol method => method.OverriddenMethod,
        IPropertySymbol property => property.OverriddenProperty,
        _ => null,
    };

    /// <summary>The declaration that holds a method's body.</summary>
    public static IMethodSymbol Definition(this IMethodSymbol method) =>
        method.OriginalDefinition.PartialImplementationPart ?? method.OriginalDefinition;

    /// <summary>The type of a variable, or of what a method returns.</summary>
    public static ITypeSymbol? ValueType(this ISymbol symbol) => symbol switch
    {
        IFieldSymbol field => field.Type,
        IPropertySymbol property => property.Type,
        IMethodSymbol method => method.ReturnType,
        _ => null,
    };

    public static bool IsDouble(this ITypeSymbol? type) => type?.SpecialType == SpecialType.System_Double;

    public static bool IsBool(this ITypeSymbol? type) => type?.SpecialType == SpecialType.System_Boolean;

    public static bool IsWhole(this ITypeSymbol? type) => type?.SpecialType is >= SpecialType.System_SByte and <= SpecialType.System_UInt64;

    public static bool IsWholeOrEnum(this ITypeSymbol? type) => type.IsWhole() || type?.TypeKind == TypeKind.Enum;

    /// <summary>Whether a double can stand for a value of this type.</summary>
    public static bool IsNumber(this ITypeSymbol? type) => type.IsDouble() || type.IsBool() || type.IsWholeOrEnum();

    /// <summary>Whether it is a field or an auto-property, which holds a value and computes nothing.</summary>
    public static bool IsStorage(this ISymbol symbol) => symbol switch
    {
        IFieldSymbol => true,
        IPropertySymbol { IsAbstract: false, IsExtern: false, IsIndexer: false, GetMethod: not null } property =>
            property.DeclaringSyntaxReferences.Any(reference => reference.GetSyntax() switch
            {
                PropertyDeclarationSyntax { AccessorList: { } list } declaration => !declaration.Modifiers.Any(modifier => modifier.Text == "partial")
                    && list.Accessors.All(accessor => accessor is { Body: null, ExpressionBody: null }),
                ParameterSyntax => true,
                _ => false,
            }),
        _ => false,
    };

    /// <summary>A type and its base classes, most derived first.</summary>
    public static IEnumerable<INamedTypeSymbol> Lineage(this INamedTypeSymbol type)
    {
        for (INamedTypeSymbol? next = type; next is { SpecialType: not SpecialType.System_Object }; next = next.BaseType)
            yield return next;
    }

    /// <summary>A type and those that enclose it, innermost first.</summary>
    public static IEnumerable<INamedTypeSymbol> Nesting(this INamedTypeSymbol type)
    {
        for (INamedTypeSymbol? next = type; next is not null; next = next.ContainingType)
            yield return next;
    }

    /// <summary>The member that a virtual call on an instance of the type reaches.</summary>
    public static T Implementation<T>(this INamedTypeSymbol type, T member)
        where T : ISymbol
    {
        if (!(member.IsVirtual || member.IsAbstract || member.IsOverride))
            return member;
        if (member.ContainingType.TypeKind == TypeKind.Interface)
            return type.FindImplementationForInterfaceMember(member) is T found && !found.Is(member) ? type.Implementation(found) : member;
        return type.Lineage().SelectMany(owner => owner.GetMembers(member.Name)).OfType<T>().FirstOrDefault(candidate => Overrides(candidate)) ?? member;

        bool Overrides(ISymbol? candidate) => candidate is not null && (candidate.Is(member) || Overrides(candidate.Overridden()));
    }

    /// <summary>A piece of the model's text, on one line and short enough for a message.</summary>
    public static string Excerpt(this SyntaxNode node)
    {
        const int longest = 60;
        string text = node.SyntaxTree.GetText().ToString(new(node.SpanStart, Math.Min(node.Span.Length, 4 * longest)));
        text = string.Join(" ", text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        return text.Length <= longest ? text : text.Substring(0, longest - 3) + "...";
    }
}

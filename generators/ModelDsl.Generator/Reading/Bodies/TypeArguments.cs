using Microsoft.CodeAnalysis;
using ModelDsl.Generator.Description;

namespace ModelDsl.Generator.Reading.Bodies;

/// <summary>What each type parameter stands for in a running body. Each constructed type has static fields of its own.</summary>
internal sealed record TypeArguments(EquatableArray<TypeArguments.Binding> Bindings)
{
    public static readonly TypeArguments None = new(new EquatableArray<Binding>([]));

    /// <summary>The arguments inside a member that is named from here. A local function keeps those of its method.</summary>
    public TypeArguments Inside(ISymbol member)
    {
        var method = member as IMethodSymbol;
        IEnumerable<Binding> outer = method?.MethodKind == MethodKind.LocalFunction
            ? Bindings
            : member.ContainingType.Nesting().SelectMany(type => Bind(type.OriginalDefinition.TypeParameters, type.TypeArguments));
        IEnumerable<Binding> own = method is null ? [] : Bind(method.Definition().TypeParameters, method.TypeArguments);
        return new TypeArguments(own.Concat(outer).ToEquatable());
    }

    /// <summary>The type's full name, as the model's own class may write it.</summary>
    public string Name(ITypeSymbol type) => string.Concat(type.ToDisplayParts(SymbolDisplayFormat.FullyQualifiedFormat)
        .Select(part => Bindings.FirstOrDefault(binding => binding.Parameter.Is(part.Symbol))?.Name ?? part.ToString()));

    private IEnumerable<Binding> Bind(IEnumerable<ITypeParameterSymbol> parameters, IEnumerable<ITypeSymbol> arguments) =>
        parameters.Zip(arguments, (parameter, argument) => new Binding(parameter, Name(argument)));

    internal sealed record Binding(ITypeParameterSymbol Parameter, string Name);
}

using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using ModelDsl.Generator.Description;
using ModelDsl.Generator.Diagnostics;

namespace ModelDsl.Generator.Reading;

/// <summary>The class itself: whether members can be added to it, and how to declare it again.</summary>
internal static class ClassShape
{
    private static readonly string[] GeneratedNames =
        ["CreateSolver", "CreateEnsemble", "VectorField", "Jacobian", "Adjoint", "Saltation", "StateVector", "Thresholds", "Couplings"];

    public static bool CanBeModel(INamedTypeSymbol type, Location location, Findings findings)
    {
        // [Model] on a struct, or a class with no name yet, is the compiler's error.
        if (type.TypeKind != TypeKind.Class || type.Nesting().Any(part => part.Name.Length == 0))
            return false;

        string? reason = type.IsStatic ? "it is static, and a solver needs an instance; remove 'static'"
            : type.IsAbstract ? "it is abstract; put [Model] on the classes that derive from it"
            : type.Nesting().Any(part => part.IsFileLocal) ? "a file-local type cannot be continued in a generated file; remove 'file'"
            : GeneratedNames.Contains(type.Name) ? "a generated member has that name; rename the class"
            : null;
        if (reason is not null)
            findings.Add(new Problem(Rules.WrongClass, location, type.Name, reason));
        return reason is null;
    }

    public static bool CheckPartial(INamedTypeSymbol type, Findings findings)
    {
        TypeDeclarationSyntax[] closed = [.. type.Nesting().SelectMany(Parts).Where(part => !part.Modifiers.Any(SyntaxKind.PartialKeyword))];
        foreach (TypeDeclarationSyntax part in closed)
        {
            string name = part.Identifier.ValueText;
            findings.Add(new Problem(Rules.NotPartial, part.Identifier.GetLocation(), name, name == type.Name ? "it" : $"'{type.Name}'", part.Keyword.Text));
        }

        return closed.Length == 0;
    }

    /// <summary>Whether extension methods can stand in for the generated members.</summary>
    public static bool CanBeExtended(INamedTypeSymbol type) => Reach(type) != Accessibility.Private && !type.IsGenericType;

    /// <returns>The generated names that the class uses itself.</returns>
    public static string[] CheckNames(INamedTypeSymbol type, Findings findings)
    {
        string[] taken = [.. GeneratedNames.Where(name => type.GetMembers(name).Length > 0)];
        foreach (string name in taken)
            findings.Add(new Problem(Rules.NameClash, type.GetMembers(name)[0].Place(), name));
        return taken;
    }

    /// <summary>How far a type can be seen: publicly, in its assembly, or less.</summary>
    public static Accessibility Reach(INamedTypeSymbol type) => type.Nesting().Min(part => part.DeclaredAccessibility switch
    {
        Accessibility.Public => Accessibility.Public,
        Accessibility.Internal or Accessibility.ProtectedOrInternal => Accessibility.Internal,
        _ => Accessibility.Private,
    });

    public static IEnumerable<string> Declarations(INamedTypeSymbol type) => type.Nesting().Reverse().Select(part =>
    {
        string kind = part.TypeKind switch
        {
            TypeKind.Interface => "interface",
            TypeKind.Struct => part.IsRecord ? "record struct" : "struct",
            _ => part.IsRecord ? "record" : "class",
        };
        IEnumerable<string> parameters = part.TypeParameters.Select(parameter =>
            parameter.Variance switch { VarianceKind.In => "in ", VarianceKind.Out => "out ", _ => "" } + Code.Identifier(parameter.Name));
        return $"partial {kind} {Code.Identifier(part.Name)}{(part.Arity > 0 ? $"<{string.Join(", ", parameters)}>" : "")}";
    });

    /// <summary>The full metadata name. File names ignore case and class names do not, so a hash of the spelling follows.</summary>
    public static string HintName(INamedTypeSymbol type)
    {
        string name = string.Join("+", type.Nesting().Reverse().Select(part => part.MetadataName));
        if (!type.ContainingNamespace.IsGlobalNamespace)
            name = type.ContainingNamespace.ToDisplayString() + "." + name;
        uint hash = name.Aggregate(2166136261, (sum, letter) => unchecked((sum ^ letter) * 16777619));
        string safe = new([.. name.Take(150).Select(letter => char.IsLetterOrDigit(letter) || letter is '.' or '+' ? letter : '_')]);
        return $"{safe}.{hash.ToString("x8", CultureInfo.InvariantCulture)}.g.cs";
    }

    private static IEnumerable<TypeDeclarationSyntax> Parts(INamedTypeSymbol type) =>
        type.DeclaringSyntaxReferences.Select(reference => reference.GetSyntax()).OfType<TypeDeclarationSyntax>();
}

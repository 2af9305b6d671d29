using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace ModelDsl.Generator.Reading.Bodies;

/// <summary>The calls that the compiler leaves out, with their arguments.</summary>
internal static class OmittedCalls
{
    /// <summary>Whether it calls a partial method with no body, or a [Conditional] one whose symbols the calling file lacks.</summary>
    public static bool IsOmitted(this IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod.OriginalDefinition;
        if (!method.ReturnsVoid)
            return false;
        if (method is { IsPartialDefinition: true, PartialImplementationPart: null, DeclaredAccessibility: Accessibility.Private })
            return true;

        string[] conditions = [.. Conditions(method)];
        return conditions.Length > 0 && !conditions.Any(symbol => IsDefined(symbol, call.Syntax.SyntaxTree));
    }

    private static IEnumerable<string> Conditions(IMethodSymbol method) => method.GetAttributes()
        .Where(attribute => attribute.AttributeClass?.ToDisplayString() == "System.Diagnostics.ConditionalAttribute")
        .SelectMany(attribute => attribute.ConstructorArguments.Select(argument => argument.Value).OfType<string>())
        .Concat(method.OverriddenMethod is { } overridden ? Conditions(overridden) : []);

    /// <summary>The project's symbols, as the lines before the file's first token change them.</summary>
    private static bool IsDefined(string symbol, SyntaxTree file) => file.GetRoot().GetLeadingTrivia()
        .Aggregate(file.Options.PreprocessorSymbolNames.Contains(symbol), (isDefined, trivia) => trivia.GetStructure() switch
        {
            DefineDirectiveTriviaSyntax { IsActive: true } line when line.Name.ValueText == symbol => true,
            UndefDirectiveTriviaSyntax { IsActive: true } line when line.Name.ValueText == symbol => false,
            _ => isDefined,
        });
}

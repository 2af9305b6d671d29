using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using ModelDsl.Generator.Description;
using ModelDsl.Generator.Diagnostics;
using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Reading;

/// <summary>A model as values, what is wrong with it, and where its name stands.</summary>
internal sealed record ReadModel(ModelDescription? Description, EquatableArray<Problem> Problems, Location Location);

/// <summary>Turns an attributed class into a description that holds nothing of the compilation.</summary>
internal static class ModelReader
{
    /// <summary>With this symbol defined no vector kernels are emitted, and ensembles step one cell at a time.</summary>
    private const string ScalarOnly = "MODELDSL_SCALAR_ONLY";

    public static ReadModel Read(GeneratorAttributeSyntaxContext context, CancellationToken cancellation)
    {
        Location location = ((TypeDeclarationSyntax)context.TargetNode).Identifier.GetLocation();
        var findings = new Findings();
        ModelDescription? description = null;
        try
        {
            // A repeated [Model] is the compiler's error; only the first one is read.
            if (context.TargetSymbol is INamedTypeSymbol type && type.Attribute("Model")?.Syntax()?.Parent?.Parent == context.TargetNode)
                description = Describe(type, location, context, findings, cancellation);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            findings.Add(Problem.Fault(location, context.TargetSymbol.Name, exception));
        }

        return new ReadModel(description, findings.Problems.ToEquatable(), location);
    }

    private static ModelDescription? Describe(INamedTypeSymbol type, Location location, GeneratorAttributeSyntaxContext context, Findings findings, CancellationToken cancellation)
    {
        if (!ClassShape.CanBeModel(type, location, findings))
            return null;

        Compilation compilation = context.SemanticModel.Compilation;
        bool isPartial = ClassShape.CheckPartial(type, findings);
        string[] taken = ClassShape.CheckNames(type, findings);
        var members = new ModelMembers(type, compilation, findings);
        Equations? equations = null;
        try
        {
            equations = new EquationReader(members, context.SemanticModel, findings, cancellation).Read();
        }
        catch (LimitException limit)
        {
            findings.Add(new Problem(Rules.TooLarge, location, limit.Message));
        }

        if (!isPartial && !ClassShape.CanBeExtended(type))
            return null;
        return new ModelDescription(
            type.Name,
            ClassShape.HintName(type),
            type.ContainingNamespace.IsGlobalNamespace ? null : type.ContainingNamespace.ToDisplayString(),
            ClassShape.Declarations(type).ToEquatable(),
            type.FullName(),
            isPartial,
            taken.ToEquatable(),
            new Target(
                compilation.GetSpecialType(SpecialType.System_Double).GetMembers("MultiplyAddEstimate").Length > 0,
                !((CSharpParseOptions)context.TargetNode.SyntaxTree.Options).PreprocessorSymbolNames.Contains(ScalarOnly)),
            members.Describe(),
            findings.HasFailed ? null : equations);
    }
}

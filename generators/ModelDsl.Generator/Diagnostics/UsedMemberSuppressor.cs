using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace ModelDsl.Generator.Diagnostics;

/// <summary>Keeps editors from greying out a model's equations as unused: the generator reads them, and nothing calls them.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class UsedMemberSuppressor : DiagnosticSuppressor
{
    /// <inheritdoc/>
    public override ImmutableArray<SuppressionDescriptor> SupportedSuppressions { get; } = ImmutableArray.Create(
        new SuppressionDescriptor("MDLS01", "IDE0051", "The generator reads this member."),
        new SuppressionDescriptor("MDLS02", "IDE0052", "The generator reads this member."));

    /// <inheritdoc/>
    public override void ReportSuppressions(SuppressionAnalysisContext context)
    {
        foreach (Diagnostic diagnostic in context.ReportedDiagnostics)
        {
            if (diagnostic.Location.SourceTree is not { } tree)
                continue;
            SyntaxNode node = tree.GetRoot(context.CancellationToken).FindNode(diagnostic.Location.SourceSpan);
            if (context.GetSemanticModel(tree).GetDeclaredSymbol(node, context.CancellationToken)?.GetAttributes().Any(IsOurs) == true)
                context.ReportSuppression(Suppression.Create(SupportedSuppressions.First(rule => rule.SuppressedDiagnosticId == diagnostic.Id), diagnostic));
        }
    }

    private static bool IsOurs(AttributeData attribute) => attribute.AttributeClass?.ContainingNamespace.ToDisplayString() == "ModelDsl";
}

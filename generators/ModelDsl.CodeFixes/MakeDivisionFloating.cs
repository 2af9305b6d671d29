using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace ModelDsl.CodeFixes;

/// <summary>Makes the dividend of an integer division a double.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
public sealed class MakeDivisionFloating() : TextFix("MDL016")
{
    private protected override (string, TextChange)? Propose(SyntaxNode node, string? suggestion, SourceText text) =>
        node is BinaryExpressionSyntax division && suggestion is not null ? ("Keep the fraction", new TextChange(division.Left.Span, suggestion)) : null;
}

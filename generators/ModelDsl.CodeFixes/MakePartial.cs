using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace ModelDsl.CodeFixes;

/// <summary>Adds <c>partial</c> to a model or to a type that encloses it.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
public sealed class MakePartial() : TextFix("MDL001")
{
    private protected override (string, TextChange)? Propose(SyntaxNode node, string? suggestion, SourceText text) =>
        node is TypeDeclarationSyntax type ? ($"Make '{type.Identifier.ValueText}' partial", new TextChange(new TextSpan(type.Keyword.SpanStart, 0), "partial ")) : null;
}

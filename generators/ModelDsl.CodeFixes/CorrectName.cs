using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Text;

namespace ModelDsl.CodeFixes;

/// <summary>Replaces a misspelt name in an attribute by the nearest one.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
public sealed class CorrectName() : TextFix("MDL007")
{
    private protected override (string, TextChange)? Propose(SyntaxNode node, string? suggestion, SourceText text) =>
        suggestion is null ? null : ($"Name '{suggestion}'", new TextChange(node.Span, $"nameof({Identifier(suggestion)})"));
}

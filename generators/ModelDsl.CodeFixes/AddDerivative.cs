using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace ModelDsl.CodeFixes;

/// <summary>Gives a state a derivative of 0, to be filled in, after the other derivatives.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
public sealed class AddDerivative() : TextFix("MDL005")
{
    private protected override (string, TextChange)? Propose(SyntaxNode node, string? suggestion, SourceText text)
    {
        if (suggestion is null || node.FirstAncestorOrSelf<MemberDeclarationSyntax>() is not { Parent: TypeDeclarationSyntax type } state)
            return null;
        if ((node is VariableDeclaratorSyntax field ? field.Identifier : (node as PropertyDeclarationSyntax)?.Identifier) is not { } name)
            return null;

        MemberDeclarationSyntax last = type.Members.LastOrDefault(IsDerivative) ?? state;
        TextLine line = text.Lines.GetLineFromPosition(last.SpanStart);
        string indent = new([.. line.ToString().TakeWhile(char.IsWhiteSpace)]);
        string lineBreak = text.ToString(TextSpan.FromBounds(line.End, line.EndIncludingLineBreak));
        return ($"Add a derivative for '{name.ValueText}'",
            new TextChange(new TextSpan(last.FullSpan.End, 0), $"{indent}[Derivative(nameof({name.Text}))] double {suggestion} => 0;{lineBreak}"));
    }

    private static bool IsDerivative(MemberDeclarationSyntax member) =>
        member.AttributeLists.SelectMany(list => list.Attributes).Any(attribute => attribute.Name.GetLastToken().ValueText is "Derivative" or "DerivativeAttribute");
}

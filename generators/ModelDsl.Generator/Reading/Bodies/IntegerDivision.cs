using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using ModelDsl.Generator.Diagnostics;

namespace ModelDsl.Generator.Reading.Bodies;

/// <summary>Warns of <c>1 / 2</c>, which a paper means as a half and C# as 0.</summary>
internal static class IntegerDivision
{
    public static Problem? Check(IBinaryOperation division)
    {
        if (division is not { OperatorKind: BinaryOperatorKind.Divide, Syntax: BinaryExpressionSyntax syntax } || !division.Type.IsWhole())
            return null;

        bool isKnown = Whole(division) is not null;
        bool drops = isKnown
            ? Whole(division) * Whole(division.RightOperand) != Whole(division.LeftOperand)
            : division.Parent is IConversionOperation { IsImplicit: true } conversion && conversion.Type.IsDouble();
        if (!drops)
            return null;

        string left = syntax.Left.ToString();
        string floating = left.All(letter => letter is >= '0' and <= '9') ? left + ".0" : "(double)" + left;
        return new Problem(Rules.IntegerDivision, syntax.GetLocation(), syntax.Excerpt(),
            Whole(division)?.ToString(CultureInfo.InvariantCulture) ?? "rounded towards 0", $"{floating} / {syntax.Right.Excerpt()}")
        { Suggestion = floating };
    }

    private static decimal? Whole(IOperation operation) =>
        operation.ConstantValue.Value is { } value && operation.Type.IsWhole() ? Convert.ToDecimal(value, CultureInfo.InvariantCulture) : null;
}

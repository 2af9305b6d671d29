using Microsoft.CodeAnalysis;
using ModelDsl.Generator.Diagnostics;

namespace ModelDsl.Generator.Reading.Bodies;

/// <summary>Ends the reading of a body. It has no problem if the compiler, or an earlier problem, names the mistake.</summary>
internal sealed class RefusalException(Problem? problem = null, ISymbol? culprit = null) : Exception
{
    private const string Accepted = "use numbers, locals, helpers, conditionals and the functions of Math";

    public Problem? Problem { get; } = problem;

    public ISymbol? Culprit { get; } = culprit;

    public static RefusalException Of(DiagnosticDescriptor rule, IOperation at, params string[] arguments) => new(new Problem(rule, at.Syntax.GetLocation(), arguments));

    public static RefusalException Unsupported(IOperation at, string remedy = Accepted) => Of(Rules.Unsupported, at, $"'{at.Syntax.Excerpt()}'", remedy);

    /// <summary>The same refusal, with later uses of the member passed over in silence.</summary>
    public RefusalException Blaming(ISymbol member) => new(Problem, member);
}

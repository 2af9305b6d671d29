using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace ModelDsl.Generator.Reading.Bodies;

/// <summary>Finds the operations of bodies and initialisers, and checks each for integer division when it is first met.</summary>
internal sealed class Sources(SemanticModel home, Findings findings, CancellationToken cancellation)
{
    private readonly Dictionary<SyntaxTree, SemanticModel> semantics = new() { [home.SyntaxTree] = home };
    private readonly Dictionary<ISymbol, IOperation?> known = new(SymbolEqualityComparer.Default);
    private readonly HashSet<ISymbol> met = new(SymbolEqualityComparer.Default);

    public IOperation? Body(IMethodSymbol method) => Find(method.Definition()) switch
    {
        IMethodBodyOperation body => body.BlockBody ?? body.ExpressionBody,
        ILocalFunctionOperation function => function.Body,
        var other => other as IBlockOperation,
    };

    public IOperation? Initializer(ISymbol variable) => (Find(variable.OriginalDefinition) as ISymbolInitializerOperation)?.Value;

    /// <summary>Every operation of a body or an initialiser. It need not be part of the equations, so nothing is said of it.</summary>
    public IEnumerable<IOperation> Operations(ISymbol member) =>
        Parse(member is IMethodSymbol method ? method.Definition() : member.OriginalDefinition).DescendantsAndSelf();

    private IOperation? Find(ISymbol symbol)
    {
        IOperation? found = Parse(symbol);
        foreach (IOperation operation in met.Add(symbol) ? found.DescendantsAndSelf() : [])
        {
            if (operation is IBinaryOperation division && IntegerDivision.Check(division) is { } problem)
                findings.Add(problem);
            else if (operation is IFieldReferenceOperation { Field: { IsConst: true } or { IsReadOnly: true } } read
                && read.Type.IsDouble())
                Find(read.Field.OriginalDefinition);
        }

        return found;
    }

    private IOperation? Parse(ISymbol symbol)
    {
        if (known.TryGetValue(symbol, out IOperation? found))
            return found;

        SyntaxNode? syntax = symbol.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(cancellation) switch
        {
            VariableDeclaratorSyntax field => field.Initializer,
            PropertyDeclarationSyntax property => property.Initializer,
            var declaration => declaration,
        };

        // An editor shows the source of other projects too, but a build does not.
        if (syntax is null || !home.Compilation.ContainsSyntaxTree(syntax.SyntaxTree))
            return known[symbol] = null;
        if (!semantics.TryGetValue(syntax.SyntaxTree, out SemanticModel? model))
            model = semantics[syntax.SyntaxTree] = home.Compilation.GetSemanticModel(syntax.SyntaxTree);

        return known[symbol] = model.GetOperation(syntax, cancellation);
    }
}

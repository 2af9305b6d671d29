using ModelDsl.Xpp.Reading;

namespace ModelDsl.Xpp.Binding;

/// <summary>Leaves out what rests on noise, delays or tables, provided that no equation, flag or initial value reads it.</summary>
internal static class Unread
{
    /// <exception cref="OdeException">The run itself needs such a construct.</exception>
    public static List<Statement> Remove(List<Statement> statements, List<OdeWarning> warnings)
    {
        ILookup<string, Statement> readers = statements
            .SelectMany(statement => References(statement).Select(reference => (reference.Name, statement)))
            .ToLookup(pair => pair.Name, pair => pair.statement, Lexicon.Names);
        var removed = new HashSet<Statement>(ReferenceEqualityComparer.Instance);
        foreach (Statement source in statements)
        {
            if (Cause(source) is not var (place, construct))
                continue;

            for (var pending = new Queue<Statement>([source]); pending.TryDequeue(out Statement? statement);)
            {
                if (statement is Flag or Formula { Kind: FormulaKind.Rate or FormulaKind.InitialValue })
                    throw OdeException.Unsupported(place, construct);
                if (!removed.Add(statement))
                    continue;

                string what = statement is Formula formula ? $"'{formula.Name}'" : "this line";
                warnings.Add(new(statement.Place, $"{what} is left out: no equation reads it, and {construct} is not supported"));
                foreach (Statement reader in Defined(statement).SelectMany(name => readers[name]))
                    pending.Enqueue(reader);
            }
        }

        return statements.FindAll(statement => !removed.Contains(statement));
    }

    private static (Place Place, string Construct)? Cause(Statement statement)
    {
        if (statement is Unsupported declared)
            return (declared.Place, declared.Construct);
        Reference? call = References(statement)
            .FirstOrDefault(reference => reference.IsCall && OutOfScope.Function(reference.Name) is not null);
        return call is null ? null : (call.Place, OutOfScope.Function(call.Name)!);
    }

    private static IEnumerable<string> Defined(Statement statement) => statement switch
    {
        Unsupported declared => declared.Names,
        Formula { Kind: not FormulaKind.Auxiliary } formula => [formula.Name],
        _ => [],
    };

    private static IEnumerable<Reference> References(Statement statement) => statement switch
    {
        Formula formula => References(formula.Body).Where(name => name.IsCall || !formula.Arguments.Contains(name.Name, Lexicon.Names)),
        Flag flag => flag.Assignments.Select(item => item.Value).Prepend(flag.Condition).SelectMany(References),
        _ => [],
    };

    private static IEnumerable<Reference> References(Expression formula) => formula.Parts().OfType<Reference>();
}

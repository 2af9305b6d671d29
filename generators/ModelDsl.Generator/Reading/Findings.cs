using Microsoft.CodeAnalysis;
using ModelDsl.Generator.Diagnostics;

namespace ModelDsl.Generator.Reading;

/// <summary>Collects a model's problems, so that one mistake is reported once.</summary>
internal sealed class Findings
{
    private readonly HashSet<ISymbol> blamed = new(SymbolEqualityComparer.Default);
    private readonly HashSet<(string Id, Location Location)> places = [];

    public List<Problem> Problems { get; } = [];

    /// <summary>Whether there is an error, be it one of ours or one that the compiler reports.</summary>
    public bool HasFailed { get; private set; }

    /// <param name="problem">What is wrong; null if that has been said already.</param>
    /// <param name="culprit">A member whose later uses are the same mistake.</param>
    public void Add(Problem? problem, ISymbol? culprit = null)
    {
        HasFailed |= problem?.IsError != false;
        if (culprit is not null)
            blamed.Add(culprit.OriginalDefinition);
        if (problem is not null && places.Add((problem.Rule.Id, problem.Location)))
            Problems.Add(problem);
    }

    public bool IsBlamed(ISymbol member) => blamed.Contains(member.OriginalDefinition);
}

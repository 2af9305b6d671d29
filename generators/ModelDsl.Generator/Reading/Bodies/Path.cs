using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Reading.Bodies;

/// <summary>The variables at one place in a body.</summary>
/// <param name="Reached">The condition under which the running method comes here.</param>
/// <param name="Locals">Locals and parameters. Without recursion, their symbols are keys enough.</param>
/// <param name="Assigned">The states and modes that have been assigned, by their leaves.</param>
/// <param name="Thrown">The condition under which an exception was thrown on the way.</param>
/// <param name="Result">The value being returned or chosen, if any.</param>
internal sealed record Path(Node Reached, ImmutableDictionary<ISymbol, Value> Locals, ImmutableDictionary<Node, Node> Assigned, Node Thrown, Value? Result = null)
{
    public static readonly ImmutableDictionary<ISymbol, Value> NoLocals = ImmutableDictionary.Create<ISymbol, Value>(SymbolEqualityComparer.Default);

    public bool IsDead => Reached.Is(0);

    public Node Current(Node leaf) => Assigned.TryGetValue(leaf, out Node? value) ? value : leaf;

    /// <summary>Joins two paths that a condition tells apart.</summary>
    public static Path Join(Graph graph, Node condition, Path then, Path otherwise)
    {
        if (then.IsDead || otherwise.IsDead)
            return then.IsDead ? otherwise : then;

        ImmutableDictionary<ISymbol, Value> locals = otherwise.Locals;
        foreach (var local in then.Locals == locals ? NoLocals : then.Locals)
            locals = locals.SetItem(local.Key, Value.Select(graph, condition, local.Value, otherwise.Locals.GetValueOrDefault(local.Key))!);

        ImmutableDictionary<Node, Node> assigned = otherwise.Assigned;
        foreach (Node leaf in then.Assigned == assigned ? [] : then.Assigned.Keys.Union(assigned.Keys))
            assigned = assigned.SetItem(leaf, graph.Select(condition, then.Current(leaf), otherwise.Current(leaf)));

        return new Path(graph.Or(then.Reached, otherwise.Reached), locals, assigned,
            graph.Select(condition, then.Thrown, otherwise.Thrown), Value.Select(graph, condition, then.Result, otherwise.Result));
    }

    /// <summary>Joins the paths that left by return, break or continue with the one that ran to the end.</summary>
    public Path Rejoin(Graph graph, List<Path> exits) =>
        Enumerable.Reverse(exits).Aggregate(this, (rest, exit) => Join(graph, exit.Reached, exit, rest));
}

using Microsoft.CodeAnalysis;
using ModelDsl.Generator.Description;
using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Reading.Bodies;

/// <summary>The leaf that stands for each variable of the model.</summary>
internal sealed class Variables
{
    private readonly Dictionary<ISymbol, Node> leaves = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<ReadOnlyField, Node> readOnly = [];
    private readonly Graph graph;
    private readonly ModelMembers members;

    public Variables(Graph graph, ModelMembers members)
    {
        (this.graph, this.members) = (graph, members);
        Changeable = [.. Add(Op.State, members.States), .. Add(Op.Mode, members.Modes)];
        Add(Op.Parameter, members.Parameters);
        if (members.Time is { } time)
            leaves[time.OriginalDefinition] = graph.Leaf(Op.State, members.States.Length);
    }

    /// <summary>What a reset may assign: the states, then the modes.</summary>
    public Node[] Changeable { get; }

    /// <summary>The read-only fields met so far. They are read from the instance like parameters, and numbered after them.</summary>
    public List<ReadOnlyField> ReadOnlyFields { get; } = [];

    public static bool IsReadOnly(ISymbol member) => member is IFieldSymbol { IsReadOnly: true } or IPropertySymbol { SetMethod: null or { IsInitOnly: true } };

    /// <summary>The leaf of a field or auto-property; null if it is not part of the model and cannot be made so.</summary>
    public Node? Find(Variable variable)
    {
        ISymbol member = variable.Symbol;
        if (!leaves.TryGetValue(member.OriginalDefinition, out Node? leaf))
        {
            if (!IsReadOnly(member) || !member.ValueType().IsNumber() || !members.IsReachable(member))
                return null;
            leaf = LeafOf(new ReadOnlyField(member.Name, variable.StaticOwner ?? "this", member.ValueType().IsBool()));
        }

        return variable.Owner != CellValue.Sender || member.Is(members.Time) ? leaf : graph.Leaf(leaf.Op switch
        {
            Op.State => Op.SenderState,
            Op.Mode => Op.SenderMode,
            _ => Op.SenderParameter,
        }, leaf.Index);
    }

    private Node LeafOf(ReadOnlyField field)
    {
        if (!readOnly.TryGetValue(field, out Node? leaf))
        {
            leaf = readOnly[field] = graph.Leaf(Op.Parameter, members.Parameters.Length + ReadOnlyFields.Count);
            ReadOnlyFields.Add(field);
        }

        return leaf;
    }

    private Node[] Add(Op op, ISymbol[] symbols) => [.. symbols.Select((symbol, i) => leaves[symbol.OriginalDefinition] = graph.Leaf(op, i))];
}

using ModelDsl.Generator.Description;
using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Emitting;

/// <summary>The slots of a model's constants: parameters, modes and sides, then whatever a kernel needs that depends on those alone.</summary>
internal sealed class ConstantTable(Members members, Equations equations, int sides)
{
    private readonly Dictionary<Node, int> slots = [];
    private readonly int firstMode = members.Parameters.Count + equations.ReadOnlyFields.Count;

    /// <summary>What each slot is called, if anything.</summary>
    public List<string?> Labels { get; } =
    [
        .. members.Parameters, .. equations.ReadOnlyFields.Select(field => field.Name), .. members.Modes.Select(mode => mode.Name),
        .. Enumerable.Range(0, sides).Select(side => "side" + Code.Number(side)),
    ];

    public List<Node> Hoisted { get; } = [];

    public int SideSlot(int side) => firstMode + members.Modes.Count + side;

    /// <summary>The slot of a leaf, the sender's too, or of a fixed expression, which is hoisted if it was not yet.</summary>
    public int SlotOf(Node node)
    {
        if (node.Arguments.Length == 0)
            return node.Op is Op.Parameter or Op.SenderParameter ? node.Index : node.Op == Op.Side ? SideSlot(node.Index) : firstMode + node.Index;
        if (!slots.TryGetValue(node, out int slot))
        {
            slot = slots[node] = Labels.Count;
            Labels.Add(node.Label);
            Hoisted.Add(node);
        }

        return slot;
    }
}

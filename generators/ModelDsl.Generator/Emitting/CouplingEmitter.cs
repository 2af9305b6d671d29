using ModelDsl.Generator.Description;
using ModelDsl.Generator.Symbolic;

namespace ModelDsl.Generator.Emitting;

/// <summary>Couplings and pulses, each followed by the functions whose zeros split the quadrature of H.</summary>
internal sealed class CouplingEmitter(HybridSystem system)
{
    private readonly Node[][] terms = [.. system.Equations.Couplings.Select(coupling => WithIndicators(system.Graph, system.At(coupling.Terms)))];
    private readonly Node[][] kicks = [.. system.Pulses.Select(pulse => Kick(system.Graph, system.At(pulse.Result.Take(system.StateCount))))];

    public void Write(PointKernelWriter kernels)
    {
        kernels.Indexed("Coupling", "A coupling's term G(self, other) for each state that it drives.", terms.Select(PointKernelWriter.Vector),
            parameters: ["ReadOnlySpan<double> sender", "ReadOnlySpan<double> senderConstants"]);
        kernels.Indexed("Pulse", "The states and modes after a pulse.", system.Pulses.Select(pulse => PointKernelWriter.Vector(system.At(pulse.Result))), parameters: "double strength");
        kernels.Indexed("Kick", "A pulse's derivative by its strength, at 0.", kicks.Select(PointKernelWriter.Vector));
    }

    /// <summary>Each coupling's <c>CouplingLayout</c>, as C#.</summary>
    public IEnumerable<string> Layouts()
    {
        int pulseCount = 0;
        for (int c = 0; c < terms.Length; c++)
        {
            Coupling coupling = system.Equations.Couplings[c];
            IEnumerable<int> sources = Traversal.PostOrder(terms[c]).Where(node => node.Op == Op.SenderState).Select(node => node.Index).OrderBy(index => index);
            string pulses = LayoutEmitter.Array("PulseLayout", coupling.Pulses.Select(pulse =>
                $"new({Code.Number(pulseCount)}, threshold: {Code.Number(pulse.Threshold)}, guards: {Code.Number(kicks[pulseCount++].Length - system.StateCount)})"));
            yield return $"new({Code.Text(system.Members.Couplings[c])}, targets: {LayoutEmitter.Array("int", coupling.Targets.Select(Code.Number))}, "
                + $"sources: {LayoutEmitter.Array("int", sources.Select(Code.Number))}, isAffineInSender: {Code.Truth(IsAffineInSender(terms[c]))}, "
                + $"usesTime: {Code.Truth(system.ReadsTime(terms[c]))}, guards: {Code.Number(terms[c].Length - coupling.Terms.Count)}, {pulses})";
        }
    }

    private static Node[] WithIndicators(Graph graph, Node[] values) => [.. values, .. Switching.Indicators(graph, values)];

    /// <summary>A comparison of the strength alone is decided just above 0, so the derivative is the one from the right.</summary>
    private static Node[] Kick(Graph graph, Node[] states)
    {
        Node strength = graph.Leaf(Op.Strength, 0);
        Node[] decided = graph.Rewrite(states, (_, node) => node.IsSwitch && !Reads([node], Op.State) ? graph.Substitute(node, strength, graph.Constant(1e-150)) : node);
        Node[] slopes = Array.ConvertAll(graph.Gradients(decided, Op.Strength), gradient => gradient.TryGetValue(0, out Node? slope) ? slope : graph.Zero);
        return WithIndicators(graph, graph.Rewrite(slopes, (_, node) => node == strength ? graph.Zero : node));
    }

    private static bool Reads(IEnumerable<Node> roots, Op leaf) => Traversal.PostOrder(roots).Exists(node => node.Op == leaf);

    private bool IsAffineInSender(Node[] values) =>
        !Reads(values, Op.SenderMode)
        && !Reads(Traversal.PostOrder(values).Where(node => node.IsSwitch), Op.SenderState)
        && !Reads(system.Graph.Gradients(values, Op.SenderState).SelectMany(gradient => gradient.Values), Op.SenderState);
}

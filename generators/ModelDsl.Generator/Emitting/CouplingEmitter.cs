using ModelDsl.Generator.Description;
using ModelDsl.Generator.Emitting.Text;
using ModelDsl.Generator.Expressions;
using ModelDsl.Generator.Symbolic;

namespace ModelDsl.Generator.Emitting;

/// <summary>Couplings and pulses, each followed by the functions whose zeros split the quadrature of H.</summary>
internal sealed class CouplingEmitter(HybridSystem system)
{
    private readonly Node[][] terms = [.. system.Equations.Couplings.Select(coupling => WithIndicators(system.Graph, system.At(coupling.Terms)))];
    private readonly Node[][] kicks = [.. system.Pulses.Select(pulse => Kick(system.Graph, system.At(pulse.Result.Take(system.StateCount))))];

    /// <summary>Each coupling with the sides of its switches held, as a network steps it.</summary>
    private readonly Switching[] held = [.. system.Equations.Couplings.Select(coupling => new Switching(system.Graph, system.At(coupling.Terms), Op.ConnectionSide))];

    public void Write(PointKernelWriter kernels)
    {
        string[] sender = ["ReadOnlySpan<double> sender", "ReadOnlySpan<double> senderConstants"], connection = [.. sender, "ReadOnlySpan<double> sides"];
        kernels.Indexed("Coupling", "A coupling's term G(self, other) for each state that it drives.", terms.Select(PointKernelWriter.Vector), parameters: sender);
        kernels.Indexed("HeldCoupling", "A coupling's terms on given sides of its switches, then those switches' guards.",
            held.Select(coupling => coupling.SideCount == 0 ? null : PointKernelWriter.Vector(WithGuards(coupling))), parameters: connection);
        kernels.Indexed("CouplingJacobian", "The derivatives of a coupling's terms and guards by the receiver's states, then by the sender's, row by row.",
            held.Select(coupling => coupling.Roots.Length == 0 ? null : InBothCells(WithGuards(coupling))), isSparse: true, parameters: connection);
        kernels.Indexed("Pulse", "The states and modes after a pulse.", system.Pulses.Select(pulse => PointKernelWriter.Vector(system.At(pulse.Result))), parameters: "double strength");
        kernels.Indexed("Kick", "A pulse's derivative by its strength, at 0.", kicks.Select(PointKernelWriter.Vector));
        kernels.Indexed("PulseJacobian", "A pulse's Jacobian, row by row.", system.Pulses.Select(pulse => Jacobian(system.At(pulse.Result))), isSparse: true, parameters: "double strength");
        kernels.Indexed("KickJacobian", "A kick's Jacobian, row by row.", kicks.Select(Jacobian), isSparse: true);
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
            string switches = LayoutEmitter.Array("GuardLayout", held[c].Surfaces.Select(surface =>
                $"new({Code.Text(surface.Label)}, GuardKind.{surface.Kind}, row: -1, slot: {Code.Number(surface.Side)})"));
            yield return $"new({Code.Text(system.Members.Couplings[c])}, targets: {LayoutEmitter.Array("int", coupling.Targets.Select(Code.Number))}, "
                + $"sources: {LayoutEmitter.Array("int", sources.Select(Code.Number))}, isAffineInSender: {Code.Truth(IsAffineInSender(terms[c]))}, "
                + $"usesTime: {Code.Truth(system.ReadsTime(terms[c]))}, guards: {Code.Number(terms[c].Length - coupling.Terms.Count)}, {pulses}, "
                + $"switches: {switches}, readsSenderParameters: {Code.Truth(Reads(terms[c], Op.SenderParameter))})";
        }
    }

    private static Node[] WithIndicators(Graph graph, Node[] values) => [.. values, .. Switching.Indicators(graph, values)];

    private static Node[] WithGuards(Switching coupling) => [.. coupling.Roots, .. coupling.Surfaces.Select(surface => surface.Guard)];

    /// <summary>A comparison of the strength alone is decided just above 0, so the derivative is the one from the right.</summary>
    private static Node[] Kick(Graph graph, Node[] states)
    {
        Node strength = graph.Leaf(Op.Strength, 0);
        Node[] decided = graph.Rewrite(states, (_, node) => node.IsSwitch && !Reads([node], Op.State) ? graph.Substitute(node, strength, graph.Constant(1e-150)) : node);
        Node[] slopes = Array.ConvertAll(graph.Gradients(decided, Op.Strength), gradient => gradient.TryGetValue(0, out Node? slope) ? slope : graph.Zero);
        return WithIndicators(graph, graph.Rewrite(slopes, (_, node) => node == strength ? graph.Zero : node));
    }

    private static bool Reads(IEnumerable<Node> roots, Op leaf) => Traversal.PostOrder(roots).Exists(node => node.Op == leaf);

    private IReadOnlyList<Output> Jacobian(Node[] values) =>
        PointKernelWriter.Matrix(system.Graph.Gradients([.. values.Take(system.StateCount)], Op.State), system.StateCount);

    private IReadOnlyList<Output> InBothCells(Node[] values)
    {
        var receiver = system.Graph.Gradients(values, Op.State);
        var sender = system.Graph.Gradients(values, Op.SenderState);
        return PointKernelWriter.Matrix(values.SelectMany((_, i) => new[] { receiver[i], sender[i] }), system.StateCount);
    }

    private bool IsAffineInSender(Node[] values) =>
        !Reads(values, Op.SenderMode)
        && !Reads(Traversal.PostOrder(values).Where(node => node.IsSwitch), Op.SenderState)
        && !Reads(system.Graph.Gradients(values, Op.SenderState).SelectMany(gradient => gradient.Values), Op.SenderState);
}

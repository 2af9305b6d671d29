using ModelDsl.Generator.Emitting.Text;
using ModelDsl.Generator.Expressions;
using ModelDsl.Generator.Symbolic;

namespace ModelDsl.Generator.Emitting;

/// <summary>Second derivatives of the field, guards and resets along two directions, which stay linear in the model's size.</summary>
internal static class CurvatureEmitter
{
    private const string Directions = "ReadOnlySpan<double> directions";

    public static void Write(PointKernelWriter kernels, HybridSystem system)
    {
        Graph graph = system.Graph;
        int n = system.StateCount;
        Node[] Direction(int first) => [.. system.Coordinates.Select((_, i) => i < n ? graph.Leaf(Op.Direction, first + i) : graph.Zero)];
        Output[]? Curvature(IEnumerable<Node> values) =>
            PointKernelWriter.Nonzero(graph.AlongFlow(graph.AlongFlow([.. values], Direction(0)), Direction(n)));

        if (Curvature(system.Rates) is { } field)
            kernels.Kernel("FieldCurvature", "The field's second derivative along two directions, D²F[u, v].", field, isSparse: true, Directions);
        if (Curvature(system.Guards) is { } guards)
            kernels.Kernel("GuardCurvature", "Each guard's second derivative along two directions, D²g[u, v].", guards, isSparse: true, Directions);
        kernels.Indexed("ResetCurvature", "A reset's second derivative along two directions, D²R[u, v].",
            system.Resets.Select(reset => reset is null ? null : Curvature(reset.Take(n))), isSparse: true, Directions);
    }
}
